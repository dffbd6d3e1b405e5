"""The hand-over of edges that a small fit does not have."""

import pandas as pd

from driftgraph._graphs import to_networkx, to_tigramite

PAIRS = pd.DataFrame({"first": ["b"], "second": ["c"], "probability": [0.9], "kind": ["openDirection"]})


def test_tigramite_has_a_link_within_a_row_from_both_ends_and_a_spread_at_each_lag() -> None:
    edges = pd.DataFrame(
        [("b", "a", 0, 0, 0.5, False), ("c", "b", 0, 0, 0.2, True), ("a", "c", 1, 2, 3.0, False)],
        columns=["cause", "effect", "lag", "last_lag", "typical", "direction_uncertain"],
    )

    result = to_tigramite(["a", "b", "c"], edges, PAIRS)

    assert result["graph"][:, :, 0].tolist() == [["", "<--", ""], ["-->", "", "o-o"], ["", "o-o", ""]]
    assert result["val_matrix"][:, :, 0].tolist() == [[0, 0.5, 0], [0.5, 0, 0.2], [0, 0.2, 0]]
    assert (list(result["graph"][0, 2]), list(result["graph"][2, 0])) == (["", "-->", "-->"], ["", "", ""])
    assert list(result["val_matrix"][0, 2]) == [0, 1.5, 1.5]


def test_networkx_has_a_pair_that_moves_together_both_ways() -> None:
    links = pd.DataFrame(
        [("b", "a", True, 1.0, False), ("c", "b", True, 0.5, True), ("a", "c", False, 0.1, False)],
        columns=["cause", "effect", "chosen", "probability", "direction_uncertain"],
    )

    graph = to_networkx(["a", "b", "c", "alone"], links, PAIRS)

    assert list(graph) == ["a", "b", "c", "alone"]
    assert sorted(graph.edges(data="probability")) == [("b", "a", 1.0), ("b", "c", 0.9), ("c", "b", 0.9)]
    assert graph.edges["c", "b"]["association"] == "openDirection"
