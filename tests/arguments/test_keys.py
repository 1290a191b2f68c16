"""Values that have keys or titles are not taken by position where that would change the model."""

import exactgraph as xg
import igraph as ig
import networkit as nk
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx as rx
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:the fit leaves next to")

BRIDGED = nx.Graph([(3, 4), (4, 5), (3, 5), (0, 1), (1, 2), (0, 2), (2, 3)])
DEGREES = [2, 2, 3, 3, 2, 2]


@pytest.mark.parametrize(
    "graph",
    [
        *(nx.path_graph(4), nx.DiGraph([(0, 1)]), nx.grid_2d_graph(2, 2)),
        *(ig.Graph.Ring(4), nk.Graph(4), rx.generators.path_graph(4)),
    ],
)
def test_a_graph_is_no_array(graph):
    for make in (
        *(xg.ChungLu, xg.ChungLu.from_degrees, xg.ChungLu.fit, xg.DotProduct),
        lambda graph: xg.BipartiteChungLu.fit([1, 1], graph),
        lambda graph: xg.BlockModel.from_labels(graph, np.eye(4)),
        lambda graph: xg.BlockModel.fit(graph, dict.fromkeys("abcd", 0)),
    ):
        with pytest.raises(TypeError, match=r"got a graph.*ChungLu\.like\(G\).*G\.degree"):
            make(graph)


@pytest.mark.parametrize("hold", [dict, pd.Series, lambda d: pd.Series(d).to_frame(), dict.items])
@pytest.mark.parametrize("key", [int, lambda u: u + 1, lambda u: 10 * u, "uvwxyz".__getitem__])
def test_where_edges_name_vertices_by_key_labels_do(hold, key):
    edges = [(key(u), key(v)) for u, v in BRIDGED.edges]
    labels = hold({key(u): "ab"[u > 2] for u in BRIDGED})
    for held in (edges, iter(edges), nx.Graph(edges).edges, np.array(edges), pd.DataFrame(edges)):
        model = xg.BlockModel.fit(held, labels)
        assert (model.ids is None) == (key is int)
        order = np.argsort(range(6) if key is int else model.ids)
        assert "".join(model.labels[order]) == "aaabbb"
        assert model.expected_degrees()[order] == pytest.approx(DEGREES, abs=1e-5)


def test_where_edges_count_positions_labels_do():
    expected = xg.BlockModel.fit(BRIDGED.edges, list("aaabbb"))
    assert xg.BlockModel.fit(BRIDGED.edges, pd.Series(list("aaabbb"), list("zyxwvu"))) == expected
    with pytest.warns(xg.InputWarning, match="by position, since 0 in edges is not among its keys"):
        assert xg.BlockModel.fit(BRIDGED.edges, pd.Series(list("aaabbb"), range(1, 7))) == expected
    with pytest.raises(ValueError, match="the vertex 'c' of edges is not a key of labels"):
        xg.BlockModel.fit([("a", "c")], {"a": 0, "b": 1})


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("titles", ["target source", "To From", "dst src weight", "post pre"])
def test_the_ends_in_a_frame_go_by_their_titles(frame, titles):
    columns = [1, 2, 3, 2], [0, 0, 0, 1], [9, 9, 9, 9]
    edges = frame(dict(zip(titles.split(), columns, strict=False)))
    for model in (
        xg.BlockModel.fit(edges, [0, 0, 1, 1], directed=True),
        xg.ChungLu.like(edges, directed=True),
    ):
        assert model.expected_degrees("out") == pytest.approx([3, 1, 0, 0], abs=1e-5)


@pytest.mark.parametrize("hold", [dict, pd.Series])
@pytest.mark.parametrize(
    "make",
    [
        lambda first, second: xg.ChungLu.fit(first, in_degrees=second),
        lambda first, second: xg.ChungLu(first, in_weights=second),
        lambda first, second: xg.BlockModel.from_labels(first, np.eye(2), weights=second),
    ],
)
def test_keys_that_differ_in_part_get_a_warning_that_names_them(make, hold):
    with pytest.warns(xg.InputWarning, match="keys differ: 'c' goes with 'd'"):
        make(hold({"a": 2, "b": 1, "c": 1}), hold({"a": 1, "b": 1, "d": 2}))


@pytest.mark.parametrize("name", ["dok_array", "dok_matrix", "lil_array", "dia_array", "bsr_array"])
def test_every_sparse_format_is_a_matrix(name):
    p = getattr(sparse, name)(np.eye(2) / 2)
    assert xg.BlockModel([2, 2], p).expected_edges() == 1
    assert xg.BlockModel.from_labels(list("abab"), p).expected_edges() == 1
    assert xg.Kronecker(p, 2) == xg.Kronecker(np.eye(2) / 2, 2)
    assert xg.DotProduct(p, in_vectors=p) == xg.DotProduct(p.toarray(), in_vectors=p.toarray())
