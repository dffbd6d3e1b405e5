"""Writes a frame as a file that leaves the command's reader nothing to guess."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._clocks import Clock
from ._messages import InputError
from ._names import Names

LAYOUT = {"header_line": 1, "delimiter": ",", "decimal_comma": False, "across": False, "encoding": "utf-8"}
"""The options that describe what ``Sheet.to_csv`` writes."""


def as_frame(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.Series):
        data = data.to_frame()
    elif isinstance(data, np.ndarray):
        if data.ndim not in (1, 2):
            raise InputError(f"The array has {data.ndim} dimensions. Give it a row for each time and a column a series.")
        data = pd.DataFrame(data)
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"The data must be a pandas DataFrame or Series, an array or a path, not {type(data).__name__}.")
    if data.empty:
        raise InputError(f"The frame is empty: it has {len(data)} rows and {data.shape[1]} columns.")
    return data


class Sheet:
    """A frame's columns and the levels of its index, each under a name of its own.

    An unnamed index of numbers is kept apart as the ``counter``: it stands for the time only if nothing else does.
    """

    def __init__(self, frame: pd.DataFrame, known: Names | None = None) -> None:
        index = frame.index
        counts = index.nlevels == 1 and index.name is None and index.dtype.kind in "iuf"
        levels = [] if counts else [_level(index, number) for number in range(index.nlevels)]
        columns = [
            (label, _typed(column))
            for label, column in frame.items()
            if not any(label == name and _typed(column).equals(level) for name, level in levels)
        ]
        labels = [label for label, _ in columns + levels]

        self.counter = pd.Series(index) if counts else None
        self.names = Names.of(labels) if known is None else known
        self.columns = dict(zip(self.names.distinct(labels), (column for _, column in columns + levels)))
        self.levels = list(self.columns)[len(columns):]
        self.twins = [name for name, (label, _) in zip(self.columns, columns) if name != self.names.name(label)]

    def adopt_counter(self) -> str:
        """Makes the counter a column, and returns its name."""
        name = Names().distinct([*self.columns, "time"])[-1]
        self.columns[name] = self.counter
        return name

    def to_csv(self, spelled: Mapping[str, pd.Series], settled: bool) -> bytes:
        """The file, with the ``spelled`` columns first.

        Once it is ``settled`` which is the time, other dates and levels become text, which is left out with a warning.
        """
        cells = dict(spelled)
        for name, column in self.columns.items():
            if name not in cells:
                spare = settled and (name in self.levels or is_dated(column))
                cells[name] = column.map("label {}".format) if spare else _cells(column)

        # An empty first column is passed over, and keeps a line that would begin with # from being a comment.
        table = pd.DataFrame({"": "", **cells})
        return str(table.to_csv(index=False, na_rep="NA", lineterminator="\r\n")).encode(errors="replace")


def is_dated(column: pd.Series) -> bool:
    kinds = ("datetime64", "datetime", "date", "period")
    return column.dtype.kind == "M" or pd.api.types.infer_dtype(column) in kinds


def _level(index: pd.Index, number: int) -> tuple[Hashable, pd.Series]:
    unnamed = "index" if index.nlevels == 1 else f"level_{number}"
    return unnamed if index.names[number] is None else index.names[number], _typed(index.get_level_values(number))


def _typed(values: pd.Series | pd.Index) -> pd.Series:
    """The values by position, with the type that they have beneath any categories or objects."""
    column = pd.Series(values.array)
    if isinstance(column.dtype, (pd.CategoricalDtype, pd.SparseDtype)):
        column = pd.Series(list(column))
    return column.infer_objects()


def _cells(column: pd.Series) -> pd.Series:
    if column.dtype.kind == "m":
        return column.dt.total_seconds()
    if is_dated(column):
        return column.map(Clock().spell, na_action="ignore")
    if column.dtype.kind == "b" or pd.api.types.infer_dtype(column) == "boolean":
        return column.astype("boolean").astype("Int8")
    return column
