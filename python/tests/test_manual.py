"""The samples of docs/python.md, run as they are printed, and its lists of options."""

import re
import shutil
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

import driftgraph

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


@pytest.mark.filterwarnings("ignore::driftgraph.DriftgraphWarning")
def test_the_samples_run(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    made: dict[str, Any] = {}

    exec("".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)), made)

    forecast, effects, replay = made["forecast"], made["effects"], made["replay"]
    assert forecast["time"].iloc[-1] == pd.Timestamp("2010-07-01")
    assert 8 < forecast.query("variable == 'unemployment'")["mean"].iloc[-1] < 12
    assert effects.time == pd.Timestamp("1980-01-01")
    assert effects.total.query("effect == 'unemployment'")["mean"].item() < 0
    assert list(replay.predictions.query("method == 'driftgraph'")["outcome"]) == list(made["frame"]["inflation"][-3:])
    assert len(replay.scores) == 2


def test_every_public_name_is_on_the_page() -> None:
    members = [name for name in vars(driftgraph.Model) if not name.startswith("_")]

    assert [name for name in [*driftgraph.__all__, *members] if not re.search(rf"[`.]{name}\b", PAGE)] == []
