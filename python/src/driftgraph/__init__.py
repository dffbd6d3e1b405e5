"""Finds what causes what in time series whose relations change over time, and forecasts from that.

    model = driftgraph.fit(frame)
    model.links
    model.forecast(horizon=4)

The statistics are those of the ``driftgraph`` command, which this package carries and runs.
"""

from ._backtest import Backtest, backtest
from ._messages import DriftgraphWarning, InputError
from ._model import Model, fit, load
from ._options import FitOptions, ReadOptions
from ._report import Report
from ._results import Effects, Explanation

__all__ = [
    "Backtest",
    "DriftgraphWarning",
    "Effects",
    "Explanation",
    "FitOptions",
    "InputError",
    "Model",
    "ReadOptions",
    "Report",
    "backtest",
    "fit",
    "load",
]
