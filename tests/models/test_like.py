"""`like` gives the same model for a graph in any form, with that graph's ids."""

import warnings

import exactgraph as xg
import igraph as ig
import networkit as nk
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx as rx
from exactgraph.readers import read_edges, read_labels
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CLUB = nx.karate_club_graph()
WORDS = {u: f"v{(7 * u) % 34:02}" for u in CLUB}  # Their sorted order is not the graph's.
NAMED = nx.relabel_nodes(CLUB, WORDS)
CLUBS = dict(NAMED.nodes(data="club"))
ARCS = nx.gnp_random_graph(12, 0.3, seed=1, directed=True)
WOMEN = nx.davis_southern_women_graph()
ROWS, COLUMNS = WOMEN.graph["top"], WOMEN.graph["bottom"]
ATTENDED = nx.bipartite.biadjacency_matrix(WOMEN, ROWS, COLUMNS)


def by_id(model, values):
    return dict(zip(model.ids.tolist(), values.tolist(), strict=True))


def assert_expects(model, degrees, direction="all"):
    assert by_id(model, model.expected_degrees(direction)) == pytest.approx(dict(degrees), abs=1e-4)


def sampled(graph):
    """`graph` as one of ours."""
    model = xg.Gnp(len(graph), 0, directed=graph.is_directed()).with_ids(graph)
    return xg.Graph(np.array(nx.convert_node_labels_to_integers(graph).edges), model, 0, 0.0)


def saved(graph, folder):
    nx.write_edgelist(graph, folder / "g.txt", data=False)
    return folder / "g.txt"


def igraph_of(graph):
    try:
        return ig.Graph.from_networkx(graph)
    except KeyError:  # igraph 0.10.0 fails unless the graph has a node 0.
        copy = ig.Graph.from_networkx(nx.convert_node_labels_to_integers(graph))
        copy.vs["_nx_name"] = list(graph)
        return copy


LIBRARIES = {
    "networkx": lambda graph: graph,
    "multigraph": lambda graph: (nx.MultiDiGraph if graph.is_directed() else nx.MultiGraph)(graph),
    "igraph": igraph_of,
    "igraph with names": lambda graph: sampled(graph).to_igraph(),
    "rustworkx": rx.networkx_converter,
    "rustworkx with attributes": lambda graph: rx.networkx_converter(graph.copy(), True),
    "networkit": lambda graph: sampled(graph).to_networkit(),
    "ours": sampled,
    "labelled matrix": nx.to_pandas_adjacency,
}
MATRICES = {
    "dense": nx.to_numpy_array,
    "bool": lambda graph: nx.to_numpy_array(graph) > 0,
    "lists": lambda graph: nx.to_numpy_array(graph, weight=None).astype(int).tolist(),
    "frame": lambda graph: pd.DataFrame(nx.to_numpy_array(graph)),
    "old sparse": lambda graph: sparse.csr_matrix(nx.to_scipy_sparse_array(graph)),
    **{f: lambda g, f=f: nx.to_scipy_sparse_array(g, format=f) for f in ("coo", "dok", "lil")},
}
EDGES = {
    "view": lambda graph: graph.edges,
    "with data": lambda graph: graph.edges(data=True),
    "iterator": lambda graph: iter(graph.edges),
    "set": lambda graph: set(graph.edges),
    "array": lambda graph: np.array(graph.edges),
    "pandas": nx.to_pandas_edgelist,
    "pandas, target first": lambda graph: nx.to_pandas_edgelist(graph)[["target", "source"]],
    "pandas, untitled": lambda graph: pd.DataFrame(list(graph.edges)),
    "pandas, filtered": lambda graph: pd.DataFrame(list(graph.edges), columns=["a", "b"])[::-1],
    "categories": lambda graph: nx.to_pandas_edgelist(graph).astype({"source": "category"}),
    "polars": lambda graph: pl.DataFrame(list(graph.edges), ["from", "to"], orient="row"),
    "arrow": lambda graph: sampled(graph).to_arrow(),
}


def each(forms):
    return pytest.mark.parametrize("convert", forms.values(), ids=forms)


@each(LIBRARIES)
def test_a_graph_keeps_its_ids_its_direction_and_its_isolated_vertices(convert):
    graph = NAMED.copy()
    graph.add_node("alone")
    model = xg.ChungLu.like(convert(graph))
    assert_expects(model, graph.degree)
    assert not model.directed and set(model.sample(1).to_networkx()) == set(graph)
    model = xg.ChungLu.like(convert(ARCS))
    assert_expects(model, ARCS.out_degree, "out")
    assert_expects(model, ARCS.in_degree, "in")
    assert_expects(xg.ChungLu.like(convert(ARCS), directed=False), ARCS.to_undirected().degree)
    assert_expects(xg.ChungLu.like(convert(NAMED), directed=True), NAMED.degree, "in")


@each(MATRICES)
def test_a_matrix_is_directed_unless_it_is_symmetric(convert):
    assert xg.ChungLu.like(convert(CLUB)) == xg.ChungLu.like(CLUB)
    assert xg.ChungLu.like(convert(ARCS)) == xg.ChungLu.like(ARCS)


@each(EDGES)
def test_edges_give_the_model_of_their_file(convert, tmp_path):
    for graph, directed in (NAMED, None), (ARCS, True):
        model = xg.ChungLu.like(convert(graph), directed=directed)
        assert model == xg.ChungLu.like(saved(graph, tmp_path), directed=directed)
        assert_expects(model, graph.out_degree if directed else graph.degree, "out")


def test_the_characters_of_a_novel_come_back():
    novel = nx.les_miserables_graph()
    null = xg.ChungLu.like(novel).sample(1).to_networkx()
    assert list(null) == list(novel) and null.degree["Valjean"] > 20


@pytest.mark.parametrize("nodes", [list(nx.grid_2d_graph(17, 2)), list(map(str, range(34)))])
def test_ids_stay_the_objects_that_they_were(nodes):
    graph = nx.relabel_nodes(CLUB, dict(enumerate(nodes)))
    for held in (graph, list(graph.edges), nx.to_pandas_edgelist(graph)):
        assert_expects(xg.ChungLu.like(held), graph.degree)


def test_removed_nodes_leave_gaps_in_the_ids():
    graph = nx.restricted_view(CLUB, [5], [])
    in_networkit, in_rustworkx = nk.nxadapter.nx2nk(CLUB), rx.PyGraph()
    in_rustworkx.extend_from_edge_list(list(CLUB.edges))
    in_networkit.removeNode(5)
    in_rustworkx.remove_node(5)
    for held in (graph, in_networkit, in_rustworkx):
        assert_expects(xg.ChungLu.like(held), graph.degree)


def test_loops_repeats_and_zeros():
    graph = nx.MultiGraph(CLUB)
    graph.add_edges_from([(0, 1), (4, 4)])
    assert xg.ChungLu.like(graph) == xg.ChungLu.like(CLUB)
    assert_expects(xg.ChungLu.like(graph, loops=True), dict(CLUB.degree) | {4: CLUB.degree[4] + 2})
    graph = CLUB.copy()
    graph.add_edge(0, 9, weight=0)
    for held in (graph, igraph_of(graph), nx.to_pandas_edgelist(graph)):
        assert xg.ChungLu.like(held, nonzero="weight") == xg.ChungLu.like(CLUB)
    assert xg.ChungLu.like(nx.to_scipy_sparse_array(graph)) == xg.ChungLu.like(CLUB)


def test_what_is_in_doubt_gets_a_warning():
    for upper in (np.triu(nx.to_numpy_array(CLUB)), sparse.triu(nx.to_scipy_sparse_array(CLUB))):
        with pytest.warns(xg.InputWarning, match="triangular.*directed=True or directed=False"):
            xg.ChungLu.like(upper)
        assert xg.ChungLu.like(upper, directed=False) == xg.ChungLu.like(CLUB)
    frame = nx.to_pandas_edgelist(CLUB).set_axis(list("abc"), axis=1).rename(index="edge {}".format)
    with pytest.warns(xg.InputWarning) as said:
        xg.ChungLu.like(frame)
    assert "may list edges; pass form='biadjacency' or form='edges'" in str(said[0].message)
    assert xg.ChungLu.like(frame, form="edges") == xg.ChungLu.like(CLUB)
    twins = ig.Graph.Famous("Zachary")
    twins.vs["name"] = ["a", "b"] * 17
    with pytest.warns(xg.InputWarning, match="names are not distinct"):
        assert xg.ChungLu.like(twins).ids.tolist() == list(range(34))


def test_two_sides():
    arcs = [(woman, event) for woman in ROWS for event in WOMEN[woman]]
    frame = pd.DataFrame(arcs, columns=["woman", "event"])
    for held in (
        *(WOMEN, nx.Graph(WOMEN.edges), nx.DiGraph(arcs), igraph_of(WOMEN), arcs),
        *(frame, pd.crosstab(frame.woman, frame.event), xg.BipartiteChungLu.like(WOMEN).sample(1)),
        pd.DataFrame(ATTENDED.toarray(), ROWS, COLUMNS),
    ):
        model = xg.BipartiteChungLu.like(held)
        assert by_id(model, model.labels) == dict(WOMEN.nodes(data="bipartite"))
        assert_expects(model, held.to_networkx().degree if hasattr(held, "seed") else WOMEN.degree)
    expected = xg.BipartiteChungLu.like(WOMEN).model
    for held in (ATTENDED, ATTENDED.toarray()):
        assert xg.BipartiteChungLu.like(held).model == xg.ChungLu.like(held).model == expected
    square = ATTENDED[:14]
    assert xg.ChungLu.like(square, form="biadjacency") == xg.BipartiteChungLu.like(square)


def test_labels_in_every_form(tmp_path):
    graph, in_order = NAMED, list(CLUBS.values())
    backward = dict(reversed(CLUBS.items()))
    pd.Series(backward, name="club").to_csv(tmp_path / "labels.csv", index_label="id")
    (tmp_path / "alone.txt").write_text("".join(f"{club[0]}\n" for club in in_order))
    sets = [{u for u in graph if CLUBS[u] == club} for club in ("Mr. Hi", "Officer")]
    (tmp_path / "sets.txt").write_text("".join(" ".join(sorted(each)) + "\n" for each in sets))
    expected = xg.BlockModel.fit(CLUB.edges, in_order).with_ids(graph)
    for labels in (
        *("club", backward, pd.Series(backward), graph.nodes(data="club"), backward | {"far": "x"}),
        *(in_order, iter(in_order), np.array(in_order), pl.Series(in_order)),
        *(tmp_path / "labels.csv", read_labels(tmp_path / "labels.csv")),
    ):
        assert xg.BlockModel.like(graph, labels) == expected
    copy = igraph_of(graph).permute_vertices(list(range(34))[::-1])
    numbers = [int(club == "Officer") for club in in_order]
    for labels, options in [
        (sets, {}),
        (map(sorted, sets), {}),
        (ig.VertexClustering.FromAttribute(copy, "club"), {}),
        (nk.Partition(34, numbers), {}),
        ({u: next(each for each in sets if u in each) for u in graph}, {}),
        (tmp_path / "alone.txt", {}),
        (tmp_path / "sets.txt", {"labels_form": "communities"}),
    ]:
        found = xg.BlockModel.like(graph, labels, **options).labels
        assert (found != found[0]).tolist() == numbers


@each(LIBRARIES | EDGES)
def test_labels_go_by_id_whatever_the_graph_is(convert):
    model = xg.BlockModel.like(convert(NAMED), dict(reversed(CLUBS.items())))
    assert by_id(model, model.labels) == CLUBS
    assert_expects(model, NAMED.degree)


def test_a_sequence_of_labels_goes_in_the_order_that_the_user_sees(tmp_path):
    in_order = list(CLUBS.values())
    nx.write_gml(NAMED, tmp_path / "g.gml")
    listed = read_edges(saved(NAMED, tmp_path))
    for graph, labels in [
        (nx.to_pandas_adjacency(NAMED), in_order),
        (tmp_path / "g.gml", in_order),
        (tmp_path / "g.gml", "club"),
        (listed, [CLUBS[u] for u in listed.ids]),
    ]:
        model = xg.BlockModel.like(graph, labels)
        assert by_id(model, model.labels) == CLUBS
    assert xg.BlockModel.like(list(CLUB.edges), [*in_order, "x"][:34]).labels.tolist() == in_order


def test_a_list_of_edges_gains_the_labelled_vertices_that_it_lacks():
    model = xg.BlockModel.like(NAMED.edges, CLUBS | {"alone": "Officer"})
    assert_expects(model, dict(NAMED.degree) | {"alone": 0})
    as_text = {str(u): club for u, club in CLUB.nodes(data="club")}
    assert xg.BlockModel.like(CLUB, as_text) == xg.BlockModel.like(CLUB, "club")


@pytest.mark.parametrize("known", [CLUBS, {u: len(club) for u, club in CLUBS.items()}])
def test_unlabelled_vertices(known):
    for labels in (dict(list(known.items())[3:]), pd.Series(known).mask(np.arange(34) < 3)):
        with pytest.raises(xg.InputError, match="'v00' has no label, like 2 more") as caught:
            xg.BlockModel.like(NAMED, labels)
        assert list(map(str, caught.value.options)) == ["unlabelled='own'", "unlabelled='together'"]
        for rule, communities in {"own": 3, "together": 1}.items():
            found = xg.BlockModel.like(NAMED, labels, unlabelled=rule).labels.tolist()
            assert found[3:] == list(known.values())[3:]
            assert len(set(found[:3]) - set(found[3:])) == communities


def test_a_fit_that_leaves_next_to_nothing_to_chance_gets_a_warning():
    large = xg.Gnp(3000, 0.002).sample(1)
    for fit in (
        lambda: xg.BlockModel.like(CLUB, range(34)),
        lambda: xg.BlockModel.like(CLUB, range(34), degree_corrected=False),
        lambda: xg.BlockModel.fit(large.edges, np.minimum(np.arange(3000), 2990)),
        lambda: xg.ChungLu.like(nx.star_graph(9)),
        lambda: xg.ChungLu.fit([1099] * 1100),
        lambda: xg.ChungLu.fit([3, 2, 1], in_degrees=[1, 2, 3], loops=True),
        lambda: xg.BipartiteChungLu.fit([3, 2, 1], [1, 2, 3]),
    ):
        with pytest.warns(xg.InputWarning, match="next to nothing to chance") as said:
            fit()
        assert [warning.filename for warning in said] == [__file__]
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        xg.BlockModel.like(large, np.arange(3000) // 10)
        xg.ChungLu.fit([900] * 1100)
        xg.ChungLu.like(nx.path_graph(5))
    assert not said


def test_a_sparse_fit_is_checked_without_sampling(monkeypatch):
    monkeypatch.setattr(xg.Model, "sample", lambda *_, **__: pytest.fail("the fit sampled"))
    degrees = np.arange(1000) % 20
    xg.ChungLu.fit(degrees)
    xg.ChungLu.fit(degrees, in_degrees=degrees[::-1], loops=True)
    xg.BipartiteChungLu.fit(degrees, [19] * 500)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: xg.ChungLu.like(5), "graph must be a path, a graph of"),
        (lambda: xg.ChungLu.like({0: [1, 2]}), "graph must be a path, a graph of"),
        (lambda: xg.ChungLu.like([3, 2, 2, 1]), r"a matrix or rows of edges, got the shape \(4,\)"),
        (lambda: xg.ChungLu.like([(0, 1), (1, None)]), "missing value None"),
        (
            lambda: xg.ChungLu.like(pd.DataFrame({"u": ["a", "b"], "v": ["b", None]})),
            "missing|empty",
        ),
        (lambda: xg.ChungLu.like(pa.table({"u": [1, 2], "v": [2, None]})), "nan|missing"),
        (lambda: xg.ChungLu.like(CLUB, form="adjacency"), "form does not apply"),
        (lambda: xg.ChungLu.like(CLUB, nonzero="absent"), "must name an edge attribute"),
        (lambda: xg.ChungLu.like(CLUB, direted=True), "direted"),
        (lambda: xg.ChungLu.like(CLUB, directed="no"), "directed must be True or False"),
        (lambda: xg.ChungLu.like(ATTENDED, form="adjacency"), "must be square"),
        (lambda: xg.BipartiteChungLu.like(CLUB), "not bipartite"),
        (lambda: xg.BipartiteChungLu.like(nx.Graph([(0, 1), (2, 3)])), "not connected"),
        (lambda: xg.BlockModel.like(ATTENDED, [0] * 32), "use BipartiteChungLu.like"),
        (lambda: xg.BlockModel.like(CLUB, "team"), r"nor one of the node attributes \['club'\]"),
        (lambda: xg.BlockModel.like(CLUB, [0] * 33), "33 labels for 34 vertices"),
        (lambda: xg.BlockModel.like(CLUB, [range(20), range(19, 34)]), "19 has more than one"),
        (lambda: xg.BlockModel.like(CLUB, CLUBS, unlabelled="own"), "nor has any other"),
        (lambda: xg.BlockModel.like(NAMED.edges, [0] * 34), "cannot match"),
        (lambda: xg.BlockModel.like(CLUB, "club", unlabelled="x"), "own, together"),
    ],
)
def test_what_is_no_graph_or_no_labels_is_refused(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
