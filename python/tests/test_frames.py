"""What the command reads from an awkward frame."""

import decimal
import re
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import driftgraph
from driftgraph import DriftgraphWarning, InputError
from driftgraph._clocks import Clock, Numbers, Rows
from driftgraph._command import executable, workspace
from driftgraph._input import Data, hand_over
from driftgraph._later import following
from driftgraph._legend import Legend

VALUES = [1.234, 5.678, 2.5, 4.0]
DAYS = pd.date_range("2020-01-01", periods=4)


def inspected(data: Data, **options: Any) -> tuple[dict[str, Any], Legend]:
    with workspace() as work:
        arguments, legend = hand_over(work, data, options)
        return work.ask("inspect", *arguments), legend


def clock_for(data: Data, **options: Any) -> Clock:
    with workspace() as work:
        return hand_over(work, data, options)[1].clock


def test_any_label_comes_back() -> None:
    labels = ["#first", "NA", 'a,"b"', "two\nlines", "温度 °C", " padded ", "", "Unnamed: 0", "date", 2019, 2020, ("x", 1)]
    frame = pd.DataFrame(np.add.outer(VALUES, range(len(labels))), columns=pd.Index(labels, tupleize_cols=False))

    answer, legend = inspected(frame, time=False)

    assert [legend.variables.label(variable["name"]) for variable in answer["variables"]] == labels
    assert [variable["maximum"] for variable in answer["variables"]] == list(frame.max())


def test_any_type_of_number_is_read_and_all_else_is_warned_of() -> None:
    frame = pd.DataFrame(
        {
            "bool": [True, False, True, True],
            "nullable bool": pd.array([True, None, False, False], dtype="boolean"),
            "object bool": [True, None, False, True],
            "nullable int": pd.array([1, 2, None, 6], dtype="Int64"),
            "category": pd.Categorical([10, 20, 10, None]),
            "sparse": pd.arrays.SparseArray([1.0, None, None, 2.0]),
            "decimal": [decimal.Decimal(text) for text in "1.5 2.5 3.5 4.5".split()],
            "duration": pd.to_timedelta([1, 3, 2, 2], unit="min"),
            "text": ["#a", "b", "c,d", "e"],
            "shipped": DAYS.where([False, True, True, False]),
        },
        index=DAYS,
    )

    with pytest.warns(DriftgraphWarning, match="left out 'text', 'shipped'"):
        answer, _ = inspected(frame)

    assert answer["rows"] == 4
    assert [variable["mean"] for variable in answer["variables"]] == pytest.approx([0.75, 1 / 3, 2 / 3, 3, 40 / 3, 1.5, 3, 120])


def test_a_repeated_label_is_numbered_with_a_warning() -> None:
    with pytest.warns(DriftgraphWarning, match="later ones are called 'a_3'"):
        clock_for(pd.DataFrame([[1, 2, 3]], columns=["a", "a", "a_2"]), time=False)


def test_dropped_rows_are_gaps() -> None:
    answer, legend = inspected(pd.DataFrame({"a": VALUES}, index=[0, 1, 2, 5]))

    assert (answer["rows"], answer["gaps"], legend.clock) == (6, 2, Numbers())


def test_dates_as_text_come_before_an_index_that_counts() -> None:
    frame = pd.DataFrame({"a": VALUES, "quarter": ["2000Q1", "2000Q2", "2000Q3", "2000Q4"]}, index=[0, 1, 2, 5])

    answer, _ = inspected(frame)

    assert (answer["frequency"], answer["gaps"]) == ("quarterly", 0)


def test_an_index_out_of_order_is_warned_of() -> None:
    with pytest.warns(DriftgraphWarning, match="runs backwards or starts again"):
        assert clock_for(pd.DataFrame({"a": VALUES}, index=[0, 1, 0, 1])) == Rows()


def test_times_that_are_moved_to_one_clock_are_warned_of(river: pd.DataFrame) -> None:
    with pytest.warns(DriftgraphWarning, match="tz_localize"):
        clock_for(river.tz_localize(None))


def test_later_rows_go_on_counting() -> None:
    legend = Legend(clock=Rows(first=100))

    def rows(*index: int) -> Any:
        return following(pd.DataFrame({"a": 1.0}, index=list(index)), legend, end="10")

    assert list(rows(111, 113)["a"].isna()) == [True, False, True, False]
    assert list(rows(0, 1).index) == [0, 1]
    with pytest.raises(InputError, match="next row is number 110, but the new rows are numbered 109 to 110"):
        rows(109, 110)


@pytest.mark.parametrize(
    "data, options, message",
    [
        ({"a": VALUES}, {}, "must be a pandas DataFrame .* not dict"),
        (np.zeros((2, 2, 2)), {}, "has 3 dimensions"),
        (pd.DataFrame(), {}, "is empty"),
        (pd.Series(VALUES, DAYS.where([True, True, False, True])), {}, "time is missing at position 2"),
        (pd.Series(VALUES, DAYS), {"group": "site"}, "`group`: the frame has no column 'site'"),
        (pd.Series(VALUES, DAYS), {"lag": 2}, "Did you mean `lags`"),
        (pd.Series(VALUES, DAYS), {"bends": "no"}, "`bends` must be True or False"),
        (pd.Series([1, 2, np.inf, 4], DAYS, name="--line 3"), {}, "position 2: 'inf' in column '--line 3' .* to `missing`"),
    ],
)
def test_bad_input_is_refused_in_pythons_terms(data: Any, options: Any, message: str) -> None:
    with pytest.raises(InputError, match=message):
        driftgraph.fit(data, **options)


@pytest.mark.parametrize("name", ["data.dta", "data.npy"])
def test_the_commands_refusal_of_a_file_has_the_line_that_reads_it(name: str, tmp_path: Path) -> None:
    pd.DataFrame({"a": VALUES}).to_stata(tmp_path / "data.dta", write_index=False)
    np.save(tmp_path / "data.npy", VALUES)

    refusal = subprocess.run([executable(), "fit", tmp_path / name], capture_output=True, text=True, cwd=tmp_path).stderr

    (reading,) = re.findall(r"driftgraph\.fit\((.*)\):", refusal)
    assert list(np.ravel(eval(reading, {"np": np, "pd": pd, "path": tmp_path / name}))) == VALUES
