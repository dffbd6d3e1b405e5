"""Labels, times and options on their way to the command and back."""

import json
from datetime import timedelta, timezone
from typing import Any

import pandas as pd
import pytest

from driftgraph import InputError
from driftgraph._clocks import Clock, Periods, Rows, Zoned, clock_of
from driftgraph._legend import Legend
from driftgraph._names import Names
from driftgraph._options import flags


def saved(legend: Legend) -> Legend:
    return Legend.from_json(json.loads(json.dumps(legend.to_json())))


@pytest.mark.parametrize(
    "index, first",
    [
        (pd.date_range("2020-01-31 12:00:00.25", periods=3), "2020-01-31T12:00:00.250000"),
        (pd.date_range("2023-10-29 01:00", periods=4, freq="60min", tz="Europe/Berlin"), "2023-10-28T23:00:00"),
        (pd.date_range("2023-11-04 16:00", periods=3, tz="America/New_York"), "2023-11-04T16:00:00"),
        (pd.date_range("2020-01", periods=3, freq="MS", tz="dateutil/Asia/Tokyo"), "2020-01-01T00:00:00"),
        (pd.date_range("2020", periods=3, freq="15min", tz=timezone(timedelta(hours=5.5))), "2019-12-31T18:30:00"),
        (pd.period_range("2000Q1", periods=3, freq="Q-NOV"), "1999-12-01 00:00:00.000000"),
        (pd.period_range("1500-01", periods=3, freq="M"), "1500-01-01 00:00:00.000000"),
        (pd.to_timedelta([0, 720, 1440], unit="ms"), "0.000000"),
        (pd.Index([1950, 1951]), "1950"),
    ],
)
def test_times_come_back_as_they_went(index: pd.Index, first: str) -> None:
    clock = clock_of(pd.Series(index))
    texts = [clock.spell(time).removesuffix("+00:00") for time in index]

    assert texts[0] == first
    assert list(saved(Legend(clock=clock)).clock.read(texts)) == list(index)


@pytest.mark.parametrize(
    "clock, time, start, end",
    [
        (Rows(1950, 5), 1960, "3", "3"),
        (Clock(), "2008Q4", "2008Q4", "2008Q4"),
        (Periods("M"), pd.Period("2008Q4"), "2008-10-01", "2008-12-01"),
        (Periods("Q-NOV"), "2008Q4", "2008-09-01", "2008-09-01"),
        (Zoned("Asia/Tokyo", wall=False), "2020-01-01 09:00", "2020-01-01T00:00", "2020-01-01T00:00"),
    ],
)
def test_a_range_is_given_in_the_frames_own_times(clock: Clock, time: Any, start: str, end: str) -> None:
    since, until = flags({"since": time, "until": time}, Legend(clock=clock))

    assert since.startswith(f"--since={start}")
    assert until.startswith(f"--until={end}")


def test_an_end_that_could_be_misread_is_refused() -> None:
    with pytest.raises(InputError, match="at which time '2020-03' ends"):
        flags({"until": "2020-03"}, Legend(clock=Zoned("Asia/Tokyo", wall=False)))


def test_keywords_become_flags() -> None:
    options = {
        "columns": [0, ("x", 1)],
        "target": ("x", 1),
        "scale": {0: "log"},
        "given": {("x", 1): [1.5, None, True]},
        "seasons": [],
        "horizon": range(1, 3),
        "bends": False,
        "saem_start": "random",
        "seed": None,
    }

    assert flags(options, Legend(Names.of([0, ("x", 1)]))) == [
        "--columns=0",
        "--columns=x 1",
        "--target=x 1",
        "--scale=0=log",
        "--given=x 1=1.5,,1",
        "--seasons=none",
        "--horizon=1,2",
        "--no-bends=true",
        "--start=random",
    ]


def test_text_in_results_stays_text() -> None:
    legend = saved(Legend(Names.of(["NA", "007", "=a", 7, "7", ("x", 1)])))

    table = legend.read_csv(b"variable,cause,lag,mean\nNA,007,1,2\n'=a,,,3\n7,7_2,0,4\nx 1,hidden 1,0,5\n")

    assert list(table["variable"]) == ["NA", "=a", 7, ("x", 1)]
    assert list(table["cause"]) == ["007", None, "7", "hidden 1"]
    assert (table["lag"].dtype, table["mean"].dtype) == ("Int64", float)
