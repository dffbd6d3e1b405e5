"""Starting the command takes most of the time, so the tests share a few small fits."""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import driftgraph
from driftgraph._command import executable

Command = Callable[..., Any]


@pytest.fixture(scope="session")
def command() -> Command:
    """Runs the command by itself, and gives its JSON."""

    def run(*arguments: str | Path) -> Any:
        return json.loads(subprocess.run([executable(), *arguments, "--json"], check=True, capture_output=True).stdout)

    return run


@pytest.fixture(scope="session")
def river() -> pd.DataFrame:
    """Rain raises the flow an hour later, over a night in which the clocks go back."""
    random = np.random.default_rng(1)
    rain = random.normal(size=70)
    flow = 2 * np.roll(rain, 1) + 0.3 * random.normal(size=70)
    hours = pd.date_range("2023-10-28", periods=70, freq="60min", tz="Europe/Berlin")
    return pd.DataFrame({("flow", 1): flow, "=rain, <b>": rain}, index=hours)


@pytest.fixture(scope="session")
def model(river: pd.DataFrame) -> driftgraph.Model:
    """A fit of all but the river's last rows."""
    return driftgraph.fit(river.iloc[:-4], lags=2, seasons="none")
