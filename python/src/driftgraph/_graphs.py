"""A graph for other libraries. As in the command's exports, a pair that moves together has no arrow."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    import networkx


def to_networkx(variables: Sequence[Hashable], links: pd.DataFrame, associations: pd.DataFrame) -> "networkx.DiGraph":
    try:
        import networkx
    except ImportError as error:
        raise ImportError("to_networkx() needs NetworkX. Install it with 'pip install networkx'.") from error

    graph = networkx.DiGraph()
    graph.add_nodes_from(variables)
    for pair in associations.to_dict("records"):
        facts = {"probability": pair["probability"], "association": pair["kind"], "direction_uncertain": True}
        graph.add_edges_from([(pair["first"], pair["second"]), (pair["second"], pair["first"])], **facts)
    for link in links.to_dict("records"):
        cause, effect, chosen = link.pop("cause"), link.pop("effect"), link.pop("chosen")
        if chosen and not (link["direction_uncertain"] and graph.has_edge(cause, effect)):
            graph.add_edge(cause, effect, **{name: value for name, value in link.items() if pd.notna(value)})
    return graph


def to_tigramite(variables: Sequence[Hashable], edges: pd.DataFrame, associations: pd.DataFrame) -> dict[str, Any]:
    place = {label: number for number, label in enumerate(variables)}
    shape = (len(place), len(place), max(edges["last_lag"], default=0) + 1)
    graph, values = np.full(shape, "", dtype="<U3"), np.zeros(shape)
    for pair in associations.itertuples():
        i, j = place[pair.first], place[pair.second]
        graph[i, j, 0] = graph[j, i, 0] = "o-o"
    for edge in edges.itertuples():
        i, j, lags = place[edge.cause], place[edge.effect], slice(edge.lag, edge.last_lag + 1)
        graph[i, j, lags] = "-->"
        values[i, j, lags] += edge.typical / (edge.last_lag - edge.lag + 1)
        if edge.lag == 0:
            # Tigramite has a link within a row twice, once from each end.
            graph[i, j, 0], graph[j, i, 0] = ("o-o", "o-o") if edge.direction_uncertain else ("-->", "<--")
            values[j, i, 0] = values[i, j, 0]
    return {"graph": graph, "val_matrix": values, "var_names": list(variables)}
