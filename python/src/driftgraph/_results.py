"""What a model's methods return, where one frame is not enough."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ._legend import Legend
from ._report import Report


@dataclass(frozen=True, eq=False)
class Effects:
    """What one unit of each variable does at a time, if the strengths stay as they are then."""

    time: Any
    direct: pd.DataFrame = field(repr=False)
    """Each edge's strength."""
    total: pd.DataFrame
    """The effect along all paths, summed over the horizon."""
    responses: pd.DataFrame = field(repr=False)
    """The same, step by step."""
    variance_shares: pd.DataFrame = field(repr=False)
    """Each shock's share in the variance of each variable's forecast error."""


@dataclass(frozen=True, eq=False)
class Explanation:
    """Why a target differed, over a period, from what was expected before it. A notebook shows its report."""

    target: Hashable
    actual: float
    """The target's mean over the period."""
    expected: float
    """The mean that was expected."""
    parts: pd.DataFrame
    """What each shock, changed link and shifted level added. The means sum to ``actual - expected``."""
    paths: pd.DataFrame = field(repr=False)
    """All of that row by row, and the target's path had some variables been ``set``."""
    report: Report = field(repr=False)

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def read_effects(answer: Mapping[str, Any], legend: Legend) -> Effects:
    return Effects(
        legend.clock.read([answer["time"]])[0],
        legend.read_json(answer["direct"], "cause effect lag lastLag mean lower upper"),
        legend.read_json(answer["total"], "cause effect mean lower upper"),
        legend.read_json(answer["responses"], "cause effect step mean lower upper"),
        legend.read_json(answer["varianceShares"], "cause effect mean lower upper"),
    )


def read_explanation(answer: Mapping[str, Any], files: Mapping[str, bytes], legend: Legend) -> Explanation:
    label = legend.variables.label
    parts = legend.read_json(answer["parts"], "variable kind cause mean lower upper route directionUncertain")
    return Explanation(
        label(answer["target"]),
        answer["actual"],
        answer["expected"],
        parts.assign(route=parts["route"].map(lambda names: [label(name) for name in names])),
        legend.read_csv(files["part-paths.csv"]),
        Report(files["explanation.html"].decode()),
    )
