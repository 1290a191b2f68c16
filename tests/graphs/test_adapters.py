"""The `to_*` methods, read back through the real packages."""

import sys

import exactgraph as xg
import numpy as np
import pytest
import scipy.sparse.csgraph
from numpy.testing import assert_array_equal

# Each library's own account of (vertices, directed, edges).
READERS = {
    "networkx": lambda g: (len(g), g.is_directed(), g.edges),
    "igraph": lambda g: (g.vcount(), g.is_directed(), g.get_edgelist()),
    "rustworkx": lambda g: (g.num_nodes(), type(g).__name__ == "PyDiGraph", g.edge_list()),
    "networkit": lambda g: (g.numberOfNodes(), g.isDirected(), g.iterEdges()),
}
MODULES = {name: name for name in READERS} | {"scipy": "scipy.sparse", "arrow": "pyarrow"}

each_library = pytest.mark.parametrize("library", READERS)


def with_loops_and_isolated_vertices(directed):
    return xg.BlockModel([2, 9, 3], np.diag([0, 0.6, 0]), directed=directed, loops=True)


@pytest.fixture(params=["int64", "int32", "uint32", "uint64"])
def dtype(request):
    return request.param


@pytest.fixture(params=[False, True], ids=["undirected", "directed"])
def directed(request):
    return request.param


@pytest.fixture(params=["mixed", "no vertices", "no edges", "one loop"])
def graph(request, directed, dtype):
    model = {
        "mixed": with_loops_and_isolated_vertices(directed),
        "no vertices": xg.Gnp(0, 1, directed=directed),
        "no edges": xg.Gnp(4, 0, directed=directed),
        "one loop": xg.Gnp(1, 1, directed=directed, loops=True),
    }[request.param]
    return model.sample(1, dtype=dtype)


def assert_same_graph(library, graph):
    n, directed, edges = READERS[library](getattr(graph, f"to_{library}")())
    assert (n, directed) == (graph.n, graph.directed)
    pairs = [list(edge) if directed else sorted(edge) for edge in edges]
    assert sorted(pairs) == sorted(graph.edges.tolist())


@each_library
def test_a_library_holds_the_same_graph(library, graph):
    assert_same_graph(library, graph)


@each_library
def test_more_edges_than_one_batch(library):
    assert_same_graph(library, xg.Gnm(1000, 70_000).sample(1))


def test_the_libraries_agree_on_degrees_and_loops(directed):
    graph = with_loops_and_isolated_vertices(directed).sample(1)
    loops = np.count_nonzero(graph.edges[:, 0] == graph.edges[:, 1])
    assert loops > 0
    assert [degree for _, degree in graph.to_networkx().degree] == graph.degrees().tolist()
    for direction in ["all", "out", "in"]:
        assert graph.to_igraph().degree(mode=direction) == graph.degrees(direction).tolist()
    networkit = graph.to_networkit()
    assert (networkit.numberOfSelfLoops(), networkit.numberOfEdges()) == (loops, len(graph.edges))
    assert networkit.checkConsistency()


def test_nodes_are_python_ints(dtype):
    graph = xg.Gnp(4, 1).sample(1, dtype=dtype)
    assert {type(end) for edge in graph.to_networkx().edges for end in edge} == {int}
    assert graph.to_rustworkx().nodes() == [0, 1, 2, 3]


@pytest.mark.parametrize("format", ["csr", "csc", "coo"])
def test_scipy_gets_the_adjacency_matrix(graph, format):
    expected = np.zeros((graph.n, graph.n))
    for u, v in graph.edges.tolist():
        expected[u, v] = 1
        if not graph.directed:
            expected[v, u] = 1
    matrix = graph.to_scipy(format)
    assert (matrix.format, matrix.nnz) == (format, expected.sum())
    assert_array_equal(matrix.toarray(), expected, strict=True)


def test_scipy_can_compute_with_the_matrix():
    graph = xg.BlockModel([200, 1, 3], np.eye(3)).sample(1)
    matrix = graph.to_scipy()
    assert scipy.sparse.csgraph.connected_components(matrix)[0] == 3
    assert (matrix @ matrix)[0, 0] == 199
    assert graph.to_scipy(dtype=bool).dtype == bool


def test_scipy_refuses_an_unknown_format():
    with pytest.raises(ValueError, match=r"format.*'dense'"):
        xg.Gnp(3, 1).sample(1).to_scipy("dense")


def test_arrow_gets_the_edges_in_their_dtype(graph):
    table = graph.to_arrow()
    assert table.column_names == ["source", "target"]
    for column, ends in zip(table.columns, graph.edges.T, strict=True):
        assert_array_equal(column.to_numpy(), ends, strict=True)


@pytest.mark.parametrize("n", [2**45, 2**63 - 1])
@pytest.mark.parametrize("library", [*READERS, "scipy"])
def test_too_many_vertices_are_refused(library, n):
    with pytest.raises(MemoryError, match=f"{n} vertices"):
        getattr(xg.Gnm(n, 5).sample(1), f"to_{library}")()


def test_forms_with_nothing_per_vertex_take_any_n():
    graph = xg.Gnm(2**63 - 1, 5, directed=True).sample(1)
    matrix = graph.to_scipy("coo")
    assert_array_equal(np.column_stack([matrix.row, matrix.col]), graph.edges)
    assert graph.to_arrow()["target"].to_pylist() == graph.edges[:, 1].tolist()


@pytest.mark.parametrize(("extra", "module"), MODULES.items())
def test_a_missing_package_names_its_extra(extra, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf"exactgraph\[{extra}\]"):
        getattr(xg.Gnp(3, 1).sample(1), f"to_{extra}")()


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("shuffled", [False, True])
def test_networkit_has_each_vertex_s_neighbours_in_the_order_of_the_edges(
    shuffled, directed, weighted
):
    import networkit

    model = xg.Gnp(500, 0.05, directed=directed, loops=True)
    model = model.shuffled() if shuffled else model
    graph = (model.with_edge_weights(xg.Uniform()) if weighted else model).sample(1)
    expected = networkit.Graph(500, weighted, directed)
    for number, (u, v) in enumerate(graph.edges.tolist()):
        expected.addEdge(u, v, graph.edge_weights[number] if weighted else 1)
    threads = networkit.getMaxNumberOfThreads()
    found = graph.to_networkit()
    assert networkit.getMaxNumberOfThreads() == threads and found.checkConsistency()

    def seen(g):
        ways = [g.iterNeighbors, g.iterInNeighbors][: 1 + directed]
        lists = [list(way(u)) for way in ways for u in range(500)]
        counts = g.numberOfNodes(), g.numberOfEdges(), g.numberOfSelfLoops(), g.isWeighted()
        return lists, counts, list(g.iterEdgesWeights())

    assert seen(found) == seen(expected)
