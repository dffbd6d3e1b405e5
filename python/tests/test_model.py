"""A model's results are the command's, in the user's own labels and times."""

import html
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import Command

import driftgraph
from driftgraph import DriftgraphWarning, InputError, Model

FLOW, RAIN = ("flow", 1), "=rain, <b>"


def test_tables_have_the_frames_labels_and_times(model: Model, river: pd.DataFrame) -> None:
    link = model.links.query("chosen").squeeze()
    strengths = model.coefficients[model.coefficients["cause"] == RAIN].query("cause != effect")

    assert (link["cause"], link["effect"], link["first_lag"]) == (RAIN, FLOW, 1)
    assert list(strengths["time"]) == list(river.index[:-4])
    assert strengths["time"].dt.tz == river.index.tz
    assert strengths["mean"].to_numpy() == pytest.approx(2, abs=0.15)
    assert set(model.volatility["variable"]) == {FLOW, RAIN}


def test_results_equal_the_commands_and_model_files_pass_both_ways(
    model: Model, river: pd.DataFrame, command: Command, tmp_path: Path
) -> None:
    river.iloc[:-4].set_axis(["flow 1", RAIN], axis="columns").to_csv(tmp_path / "river.csv")
    command("fit", tmp_path / "river.csv", "--lags=2", "--seasons=none", "--out", tmp_path / "theirs")
    model.save(tmp_path / "ours.json")
    theirs = driftgraph.load(tmp_path / "theirs")

    forecasts = command("forecast", tmp_path / "ours.json", "--horizon=2")["forecasts"]

    numbers = ["lag", "mean", "lower", "upper"]
    assert theirs.coefficients[numbers].equals(model.coefficients[numbers])
    assert list(theirs.links["probability"]) == list(model.links["probability"])
    assert list(theirs.forecast(2)["upper"]) == [forecast["upper"] for forecast in forecasts]


def test_a_saved_model_keeps_its_labels_and_takes_in_rows(model: Model, river: pd.DataFrame, tmp_path: Path) -> None:
    model.save(tmp_path)
    rows = river.iloc[-3:-1, ::-1].tz_convert("Asia/Tokyo")

    with pytest.warns(DriftgraphWarning, match="is a gap") as heard:
        updated = driftgraph.load(tmp_path).update(rows)
    flow = updated.forecast(set={RAIN: [5, 0]}).set_index("time").groupby("variable", sort=False)["mean"].agg(list)

    assert heard[0].filename == __file__
    assert updated.volatility["time"].iloc[-1] == river.index[-2]
    assert dict(flow)[FLOW] == pytest.approx([2 * river[RAIN].iloc[-2], 10], abs=0.6)
    assert model.volatility["time"].iloc[-1] == river.index[-5]


def test_future_values_are_placed_by_their_times(model: Model, river: pd.DataFrame) -> None:
    future = river[[RAIN]].iloc[-3:-1]

    forecast = model.forecast(future=future, set=[RAIN])

    assert list(forecast[forecast["variable"] == RAIN]["mean"])[1:] == pytest.approx(list(future[RAIN]))
    assert list(forecast["time"].unique()) == list(river.index[-4:-1])


def test_a_spike_is_traced_to_its_cause(model: Model, river: pd.DataFrame) -> None:
    storm = river.iloc[-4:].copy()
    storm.iloc[1, 1] += 5
    storm.iloc[2, 0] += 10

    why = model.explain(storm, target=FLOW, start=storm.index[1], end=storm.index[2])

    assert (why.target, why.parts["route"][0]) == (FLOW, [RAIN, FLOW])
    assert why.parts["mean"].sum() == pytest.approx(why.actual - why.expected)
    assert list(why.paths["time"].unique()) == list(storm.index[1:3])


def test_the_direction_survives_the_hand_over(model: Model) -> None:
    tigramite = model.to_tigramite()

    assert list(model.to_networkx().edges) == [(RAIN, FLOW)]
    assert tigramite["var_names"] == [FLOW, RAIN]
    assert (tigramite["graph"][1, 0, 1], tigramite["graph"][0, 1, 1]) == ("-->", "")
    assert tigramite["val_matrix"][1, 0, 1] == pytest.approx(2, abs=0.15)


def test_a_notebook_gets_the_report_in_a_frame_of_its_own(model: Model) -> None:
    shown = model._repr_html_()
    page = html.unescape(shown.split('srcdoc="')[1].split('"')[0])

    assert shown.count("<") == 2
    assert page.replace('<base href="about:srcdoc">', "") == model.report.html != page


def test_a_model_can_be_pickled(model: Model) -> None:
    assert pickle.loads(pickle.dumps(model)).coefficients.equals(model.coefficients)


def test_groups_keep_their_labels_and_are_updated_apart(river: pd.DataFrame) -> None:
    values = river.to_numpy()
    panel = pd.DataFrame(values).assign(site=np.repeat([7, 3], 35))

    model = driftgraph.fit(panel, group="site", lags=1, seasons="none").update(panel.iloc[:2])

    assert dict(model.volatility.groupby("recording")["time"].max()) == {7: 36, 3: 34}
    assert model.forecast(future=pd.DataFrame({1: [1.234]}), set=[1])["mean"][1] == pytest.approx(1.234)
    assert list(zip(*model.links.query("chosen")[["cause", "effect"]].to_numpy().T)) == [(1, 0)]


def test_a_bad_file_or_place_is_refused(model: Model, tmp_path: Path) -> None:
    (tmp_path / "notes.txt").write_text("notes")

    with pytest.raises(InputError, match="is not a Driftgraph model"):
        driftgraph.load(tmp_path / "notes.txt")
    with pytest.raises(InputError, match="cannot be written"):
        model.save(tmp_path / "notes.txt" / "model.json")
