"""Sorted rows and the forms built on them, against SciPy's own route from COO."""

import exactgraph as xg
import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal
from zoo import each, half, zoo

LAW = xg.Integers(1, 1000)
LARGE = {
    "sorted": xg.Gnp(30_000, 1e-3, loops=True),
    "unsorted": xg.Kronecker([[0.9, 0.5], [0.5, 0.1]], 19, scale=1.2, directed=True),
}


def from_coo(graph):
    u, v = graph.edges.astype(np.int64).T
    weights = np.ones(len(u)) if graph.edge_weights is None else graph.edge_weights
    if not graph.directed:
        u, v, weights = np.r_[u, v[u != v]], np.r_[v, u[u != v]], np.r_[weights, weights[u != v]]
    return scipy.sparse.coo_array((weights, (u, v)), shape=(graph.n, graph.n))


def assert_same_rows(csr, matrix):
    matrix.sort_indices()
    assert_array_equal(csr[0], matrix.indptr)
    assert_array_equal(csr[1], matrix.indices)
    assert csr[2] is None or np.array_equal(csr[2], matrix.data)


@each(half(zoo(2, 6, 0.2), 0) | LARGE)
@pytest.mark.parametrize("weighted", [False, True])
def test_rows_are_scipys(model, weighted):
    model = model.with_edge_weights(LAW) if weighted else model
    graph = model.sample(1)
    expected, csr = from_coo(graph).tocsr(), graph.csr()
    assert (csr.indptr.dtype, csr.indices.dtype) == (np.int32, np.int32)
    assert (csr.edge_weights is not None) == weighted
    for same in csr, graph.csr(threads=3), model.stream(1, threads=1).csr():
        assert_same_rows(same, expected)
    for format in "csr", "csc":
        matrix = graph.to_scipy(format)
        assert_same_rows((matrix.indptr, matrix.indices, matrix.data), expected.asformat(format))
    assert (graph.to_scipy("coo") != expected).nnz == 0
    entries = expected.tocoo()
    assert_array_equal(graph.edge_index(sort=True), [entries.row, entries.col])


@pytest.mark.parametrize("dtype", ["int32", "uint32", "uint64"])
@pytest.mark.parametrize("law", [xg.Uniform(0, 1, "float32"), xg.Integers(1, 9, "int32")], ids=repr)
def test_every_type(dtype, law):
    model = xg.Gnm(50, 300).shuffled().with_edge_weights(law)
    graph = model.sample(1, dtype=dtype)
    for csr in graph.csr(), model.stream(1, dtype=dtype).csr():
        assert csr.edge_weights.dtype == law.dtype
        assert_same_rows(csr, from_coo(graph).tocsr())


def test_a_stream_gives_all_of_its_shard_wherever_it_stands():
    model = xg.Gnp(3000, 0.01)
    stream = model.stream(1, chunk_edges=100, shard=(1, 3))
    next(stream)
    assert_same_rows(stream.csr(), from_coo(model.sample(1, shard=(1, 3))).tocsr())
    assert_array_equal(next(stream), model.sample(1, shard=(1, 3)).edges[100:200])


@pytest.mark.parametrize("n2", [30, 2**40])
def test_biadjacency(n2):
    graph = xg.BipartiteGnm(20, n2, 100).shuffled(1).with_edge_weights(LAW).sample(1)
    matrix = graph.to_biadjacency(dtype=int)
    assert (matrix.shape, matrix.format, matrix.dtype) == ((20, n2), "csr", int)
    entries = matrix.tocoo()
    rows = np.column_stack([graph.edges - [0, 20], graph.edge_weights]).tolist()
    assert np.column_stack([entries.row, entries.col, entries.data]).tolist() == sorted(rows)


def test_only_a_bipartite_graph_has_a_biadjacency_matrix():
    with pytest.raises(ValueError, match=r"bipartite.*to_scipy"):
        xg.Gnp(3, 1).sample(1).to_biadjacency()


def test_the_sorted_index_takes_any_n_and_the_rows_are_refused():
    graph = xg.Gnm(2**63 - 1, 50).shuffled().sample(1)
    assert graph.edge_index(sort=True).T.tolist() == sorted(graph.edge_index().T.tolist())
    for too_large in graph, graph.model.stream(1), xg.Gnp(10**7, 0.5).stream(1):
        with pytest.raises(MemoryError, match="sorted rows"):
            too_large.csr()


def test_a_graph_made_by_hand_may_have_any_layout():
    edges = np.array([[2, 1, 0], [0, 2, 0]], ">i2").T
    graph = xg.Graph(edges, xg.Gnp(3, 1, loops=True), 0, 0.0)
    assert graph.csr().indices.tolist() == [0, 2, 2, 0, 1]
    assert graph.degrees().tolist() == [3, 1, 2]


@pytest.mark.parametrize("method", ["csr", "degrees", "to_scipy"])
@pytest.mark.parametrize("vertex", [-1, 3, 2**40])
def test_an_edge_that_was_changed_to_no_vertex_is_refused(method, vertex):
    graph = xg.Gnp(3, 1).sample(1)
    graph.edges[1, 1] = vertex
    with pytest.raises(ValueError, match=f"edges must.*{vertex}"):
        getattr(graph, method)()
