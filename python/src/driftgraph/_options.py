"""The keywords, and the command's flags for them."""

import difflib
import os
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np
import pandas as pd

from ._legend import Legend
from ._messages import InputError

FilePath = str | os.PathLike[str]
Scale = Literal["linear", "sqrt", "log"]
Reading = Literal["continuous", "binary", "count", "rating", "gauge", "bounded"]
Aggregate = Literal["mean", "sum", "last", "none"]

Time = Any
"""A label of the data's own index, or a text such as ``"2008Q4"``."""

Scenario = Mapping[Any, float | Iterable[float | None]]
"""By variable, a value or one for each row."""


class ReadOptions(TypedDict, total=False):
    """How to read data. Each is the command's option of the same name."""

    time: Hashable | list[Hashable] | Literal[False]
    group: Hashable
    pivot: Hashable
    since: Time
    until: Time
    missing: float | str | Sequence[float | str]
    dates: str
    frequency: str | float
    across: bool
    sheet: str | int
    header_line: int
    first_line: int
    last_line: int
    delimiter: str
    decimal_comma: bool
    dash_is_zero: bool
    encoding: str


class FitOptions(ReadOptions, total=False):
    """What to fit, and how. Each is the command's option of the same name."""

    columns: Collection[Hashable]
    transform: str | Mapping[Any, str]
    aggregate: Aggregate | Mapping[Any, Aggregate]
    lags: int | Literal["auto"]
    knowledge: FilePath
    tetrad_lags: bool
    seasons: float | Sequence[float] | Literal["auto", "none"]
    scale: Scale | Mapping[Any, Scale]
    reading: Reading | Mapping[Any, Reading]
    bends: bool
    spreads: bool
    coefficient_order: int
    volatility_order: int
    lagged_order: int
    seed: int
    threads: int
    method: Literal["search", "saem"]
    particles: int
    sweeps: int
    step_size: float
    step_decay: float
    threshold: float
    saem_start: Literal["kalman", "random"]
    scad: float
    scad_steps: float
    constant_variance: bool
    as_published: bool


_FLAGS = {"start": "from", "end": "to", "saem_start": "start", "bends": "no-bends", "spreads": "no-spreads"}
_SWITCHES = {
    *(keyword for keyword, kind in FitOptions.__annotations__.items() if kind is bool),
    *("nowcast", "fill", "original_scale"),
}


def require_known(options: Iterable[str], kind: type) -> None:
    """Python does not check the keywords that a ``TypedDict`` describes."""
    known = list(kind.__annotations__)
    for keyword in options:
        if keyword not in known:
            nearest = difflib.get_close_matches(keyword, known, n=1)
            advice = f"Did you mean `{nearest[0]}`?" if nearest else f"See driftgraph.{kind.__name__}."
            raise InputError(f"There is no option `{keyword}`. {advice}")


def flags(options: Mapping[str, Any], legend: Legend) -> list[str]:
    """The command's arguments for some keywords. None leaves the command's default."""
    return [
        f"--{_FLAGS.get(keyword, keyword.replace('_', '-'))}={text}"
        for keyword, value in options.items()
        if value is not None
        for text in _texts(keyword, value, legend)
    ]


def absolute(path: FilePath) -> str:
    """The command runs in a folder of its own."""
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"A path is needed here, not {type(path).__name__}.")
    return os.path.abspath(os.path.expanduser(path))


def _texts(keyword: str, value: Any, legend: Legend) -> Iterator[str]:
    """A keyword's value as text, once for each time that its flag is to be given."""
    name = legend.variables.name
    items = [value] if value in legend.variables else _listed(value)
    match keyword:
        case _ if isinstance(value, str) and not value and value not in legend.variables:
            raise InputError(f"`{keyword}` is empty. Give it a value, or leave it out.")
        case _ if keyword in _SWITCHES:
            if not isinstance(value, (bool, np.bool_)):
                raise InputError(f"`{keyword}` must be True or False, not {value!r}.")
            yield str(not value if _FLAGS.get(keyword, "").startswith("no-") else value).lower()
        case "transform" | "aggregate" | "scale" | "reading" | "given" | "set" if hasattr(value, "items"):
            yield from (f"{name(label)}={_joined(_listed(own))}" for label, own in value.items())
        case "columns" | "target" | "set":
            if not items:
                raise InputError(f"`{keyword}` is empty. Name at least one variable.")
            yield from map(name, items)
        case "time":
            yield "none" if value is False else ",".join(map(name, items))
        case "group" | "pivot" | "cause":
            yield name(value)
        case "recording":
            yield legend.recordings.name(value)
        case "since" | "start" | "at":
            yield legend.clock.spell(value)
        case "until" | "end":
            yield legend.clock.spell_end(value)
        case "knowledge":
            yield absolute(value)
        case "missing" | "transform":
            yield from map(str, items)
        case _:
            yield _joined(items) or "none"


def _listed(value: Any) -> list[Any]:
    return list(value) if pd.api.types.is_list_like(value) else [value]


def _joined(values: Iterable[Any]) -> str:
    def text(value: Any) -> str:
        return "" if pd.isna(value) is True else str(int(value) if isinstance(value, (bool, np.bool_)) else value)

    return ",".join(map(text, values))
