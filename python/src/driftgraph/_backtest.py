"""Replays history beside the baselines."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Unpack

import pandas as pd

from ._command import workspace
from ._input import Data, hand_over
from ._options import FitOptions, Time, require_known
from ._report import Report


@dataclass(frozen=True, eq=False)
class Backtest:
    """How predictions from the past alone would have fared. A notebook shows its report."""

    scores: pd.DataFrame
    """A row for each method, target and horizon."""
    predictions: pd.DataFrame = field(repr=False)
    """Each prediction, with its outcome."""
    report: Report = field(repr=False)

    def _repr_html_(self) -> str:
        return self.report._repr_html_()


def backtest(
    data: Data,
    *,
    target: Hashable | list[Hashable],
    start: Time,
    horizon: int | Iterable[int] = 1,
    nowcast: bool = False,
    refit_every: int | None = None,
    baselines: Iterable[str] | None = None,
    level: float = 0.9,
    **options: Unpack[FitOptions],
) -> Backtest:
    """Predicts each row of ``target`` from ``start`` on, from the rows before it, and scores the predictions.

    With ``nowcast``, a prediction may use the other variables in its own row. All baselines run unless ``baselines``
    lists some, or none.
    """
    require_known(options, FitOptions)
    own = dict(
        target=target,
        start=start,
        horizon=horizon,
        nowcast=nowcast,
        refit_every=refit_every,
        baselines=baselines,
        level=level,
    )
    with workspace() as work:
        arguments, legend = hand_over(work, data, {**options, **own})
        scores = work.ask("backtest", *arguments, "--out=out")["scores"]
        files = work.results()
    return Backtest(
        legend.read_json(scores, "method target horizon rmse crps logScore coverage wilcoxon dieboldMariano"),
        legend.read_csv(files["predictions.csv"]),
        Report(files["backtest.html"].decode()),
    )
