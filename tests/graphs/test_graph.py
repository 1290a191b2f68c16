"""What a `Graph` offers with NumPy alone."""

import exactgraph as xg
import numpy as np
import pytest
from numpy.testing import assert_array_equal

EDGES = [[0, 1], [0, 3], [1, 1], [1, 3]]

each_dtype = pytest.mark.parametrize("dtype", ["int64", "int32", "uint32", "uint64"])


def graph_of(edges, directed, dtype="int64"):
    model = xg.Gnp(5, 0.5, directed=directed, loops=True)
    return xg.Graph(np.array(edges, dtype=dtype).reshape(-1, 2), model, seed=0, tv_bound=0.0)


@each_dtype
@pytest.mark.parametrize(
    ("directed", "direction", "degrees"),
    [
        (True, "out", [2, 2, 0, 0, 0]),
        (True, "in", [0, 2, 0, 2, 0]),
        (True, "all", [2, 4, 0, 2, 0]),
        (False, "out", [2, 4, 0, 2, 0]),
        (False, "in", [2, 4, 0, 2, 0]),
        (False, "all", [2, 4, 0, 2, 0]),
    ],
)
def test_degrees_count_edge_ends(directed, direction, degrees, dtype):
    counted = graph_of(EDGES, directed, dtype).degrees(direction)
    assert counted.dtype == np.int64
    assert counted.tolist() == degrees


def test_degrees_refuses_an_unknown_direction():
    with pytest.raises(ValueError, match=r"direction.*'both'"):
        graph_of(EDGES, True).degrees("both")


@pytest.mark.parametrize("n", [2**50, 2**63 - 1])
def test_degrees_of_too_many_vertices_are_refused(n):
    with pytest.raises(MemoryError, match=f"degrees of {n} vertices"):
        xg.Gnm(n, 3).sample(1).degrees()


@each_dtype
@pytest.mark.parametrize(("directed", "mirrors"), [(True, []), (False, [[1, 0], [3, 0], [3, 1]])])
def test_edge_index_mirrors_undirected_edges_but_not_loops(directed, mirrors, dtype):
    index = graph_of(EDGES, directed, dtype).edge_index()
    assert index.dtype == np.int64
    assert index.flags.c_contiguous
    assert index.T.tolist() == EDGES + mirrors


def test_edge_index_keeps_63_bit_vertices():
    graph = xg.Gnm(2**63 - 1, 50).sample(1, dtype="uint64")
    assert graph.edge_index()[:, :50].T.tolist() == graph.edges.tolist()


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("n", [0, 1, 4])
def test_a_graph_with_no_edges(n, directed):
    graph = xg.Gnp(n, 0, directed=directed).sample(1)
    assert graph.degrees().tolist() == [0] * n
    assert graph.edge_index().shape == (2, 0)


def test_asarray_shares_the_edges_and_array_copies_them():
    graph = xg.Gnm(50, 100).sample(1)
    assert graph.edges.flags.c_contiguous
    assert np.shares_memory(np.asarray(graph), graph.edges)
    assert not np.shares_memory(np.array(graph), graph.edges)
    assert_array_equal(np.asarray(graph, dtype=float), graph.edges)


def test_a_graph_knows_where_it_came_from():
    model = xg.Gnm(50, 100, directed=True)
    graph = model.sample()
    assert (graph.n, graph.directed, graph.model) == (50, True, model)
    assert_array_equal(model.sample(graph.seed).edges, graph.edges)
    assert repr(graph) == f"<Graph of 50 vertices and 100 arcs from {model!r}>"
