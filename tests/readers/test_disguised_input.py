"""Input that could pass for another graph is read rightly, or gets a warning or a refusal."""

import io
import warnings

import exactgraph as xg
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from exactgraph.like import edge_list, labelled
from exactgraph.readers import InputError, InputWarning, read_edges, read_labels

pytestmark = pytest.mark.filterwarnings("error")

ARCS = [("a", "b"), ("a", "c"), ("b", "c"), ("c", "d"), ("d", "e"), ("d", "f"), ("e", "f")]
BACKWARDS = pd.DataFrame(ARCS, columns=["source", "target"])[["target", "source"]].assign(w=2)


def text(rows):
    return io.StringIO(rows.replace(" / ", "\n") + "\n")


def arcs(graph):
    return sorted(map(tuple, graph.ids[graph.edges].tolist()))


@pytest.mark.parametrize(
    "held",
    [
        BACKWARDS.set_index("source"),
        BACKWARDS.set_index("target"),
        BACKWARDS[["source", "target"]].set_index("source"),
        BACKWARDS[["source", "target", "w"]].set_axis(["x", "y", "w"], axis=1).set_index("x"),
        list(BACKWARDS.itertuples()),
        list(BACKWARDS[["target", "source"]].itertuples(index=False)),
        BACKWARDS.to_dict("records"),
        BACKWARDS.to_records(),
        BACKWARDS.groupby(["target", "source"]).size(),
    ],
)
def test_the_ends_go_by_their_titles_wherever_those_stand(held):
    assert arcs(edge_list(held)) == ARCS


def test_an_index_that_may_be_an_end_gets_a_warning():
    ratings = pd.DataFrame({"user": list("aabc"), "item": list("xyxy"), "stars": [5, 1, 2, 5]})
    with pytest.warns(InputWarning, match="the index 'user' is left out"):
        edge_list(ratings.set_index("user"), bipartite=True)
    found = edge_list(ratings.set_index("user"), bipartite=True, columns=["user", "item"])
    assert found.ids.tolist() == list("abcxy")


def test_spaces_around_the_ids_of_a_frame():
    with pytest.warns(InputWarning, match="' a' is read as one id"):
        edge_list(pd.read_csv(text("from, to / a, b / b, c / c, a")))


def test_a_view_of_edges_keeps_its_direction():
    graph = nx.DiGraph(ARCS)
    for view in (graph.edges, graph.in_edges, graph.edges(data="w"), nx.MultiDiGraph(ARCS).edges):
        found = edge_list(view)
        assert (found.directed, arcs(found)) == (True, ARCS)
    assert not edge_list(nx.Graph(ARCS).edges).directed


def test_the_columns_of_an_undirected_view_are_not_its_sides():
    found = edge_list(nx.path_graph(6).edges, bipartite=True)
    assert (found.n1, found.ids.tolist()) == (3, [0, 2, 4, 1, 3, 5])


def test_infinity_in_an_array_is_no_edge():
    cycle = nx.to_numpy_array(nx.cycle_graph(6), nonedge=np.inf)
    np.fill_diagonal(cycle, 0)
    with pytest.warns(InputWarning, match="18 missing values"):
        assert len(edge_list(cycle).edges) == 6


@pytest.mark.parametrize("ending", ["tsv", "csv"])
def test_our_own_file_with_tuples_for_ids(tmp_path, ending):
    ids = [(0, 1), (1, 2), (2, 3), (4, 5)]
    xg.Gnp(4, 1).with_ids(ids).write(tmp_path / f"g.{ending}", 1)
    graph = read_edges(tmp_path / f"g.{ending}")
    assert (graph.ids.tolist(), len(graph.edges)) == ([*map(str, ids)], 6)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("1: 2 / 2: 3 / 3: 4 / 4: 1", "'1:' is read as one id"),
        ("Ann Lee E1 {} / Ann Lee E2 {} / Bo Roe E2 {} / Bo Roe E3 {}", "may be one id"),
        ("ann 0.53 / bob 1.75 / cat 0.25", "the column 1 holds fractions"),
        ("1 2; / 2 3; / 3 4;", "'2;' is read as one id"),
        ('source,target / a,"b,c" / b,"c,d" / c,d', "'b,c' is read as one id"),
        ("from,to / a,b / b,c / from,to / c,d", "'from, to' is read as values"),
        pytest.param(
            "from,to / " + "a,b / b,c / " * 2000 + "from,to / c,d",
            "line 4002: the header 'from, to' occurs again",
            id="joined files",
        ),
        ("source,target / source,a / a,b / b,sink", "'source, target' is read as values"),
        ("from to / 1 5 6 / 2 6 7 / 3 7 5 / 4 7 8", "may number the rows"),
        ("u,v,link / a,b,yes / a,c,no / b,c,yes / a,d,no / b,d,no / c,d,yes", "nonzero='link'"),
    ],
)
def test_a_doubtful_text_gets_a_warning(rows, words):
    with pytest.warns(InputWarning, match=words):
        read_edges(text(rows))


def test_ids_with_punctuation_are_ordinary():
    with warnings.catch_warnings(record=True) as caught:
        graph = read_edges(text("from\tto / GO:1\tGO:2 / GO:2\tLee, A. / Lee, A.\tGO:1"))
    assert (graph.ids.tolist(), caught) == (["GO:1", "GO:2", "Lee, A."], [])


@pytest.mark.parametrize(
    ("name", "rows", "words"),
    [
        ("g.txt", "(0, 0) (1, 0) {} / (0, 0) (0, 1) {}", "two edges or the two ends of one"),
        ("g.lgl", "# ann / bob 1 / cat 2 / # bob / cat 1", "LGL"),
        ("g.tgf", "1 ann / 2 bob / # / 1 2", "Trivial Graph Format"),
        ("g.txt", "nodedef>name VARCHAR,age INT / a,1 / b,2", "GDF"),
    ],
)
def test_a_text_that_cannot_be_read_is_refused(tmp_path, name, rows, words):
    (tmp_path / name).write_text(text(rows).read())
    with pytest.raises(InputError, match=words):
        read_edges(tmp_path / name)


@pytest.mark.parametrize(
    "labels",
    [
        list(zip("fedcba", "yyyxxx", strict=True)),
        {"y": ["d", "e", "f"], "x": {"a", "b", "c"}},
        pd.DataFrame({"community": list("yyyxxx"), "node": list("fedcba")}),
    ],
)
def test_labels_by_id(labels):
    assert labelled(ARCS, labels, None, None).labels.tolist() == list("xxxyyy")


def test_a_missing_label_among_words():
    with pytest.warns(InputWarning, match="'NA' is read as a label"):
        read_labels(text("1 red / 2 red / 3 NA / 4 blue"))
    assert read_labels(text("1 EU / 2 EU / 3 NA")).labels.tolist() == ["EU", "EU", "NA"]


@pytest.mark.parametrize(("kind", "directed"), [("Directed", True), ("Undirected", False)])
def test_gephis_type_column_gives_the_direction(kind, directed):
    rows = " / ".join(f"{u},{v},{kind},{at}" for at, (u, v) in enumerate(ARCS))
    graph = read_edges(text(f"Source,Target,Type,Id / {rows}"))
    assert (graph.directed, arcs(graph)) == (directed, ARCS)


def test_our_parquet_file_with_ids_gets_no_vertex_from_its_count(tmp_path):
    p = np.zeros((4, 4))
    p[:3, :3] = 1
    xg.Inhomogeneous(p).with_ids([0, 1, 2, 70]).write(tmp_path / "g.parquet", 1)
    assert read_edges(tmp_path / "g.parquet").ids.tolist() == [0, 1, 2]


@pytest.mark.parametrize("shards", [None, 2])
def test_our_parquet_keeps_apart_two_sides_that_share_ids(shards, tmp_path):
    model = xg.BipartiteGnp(2, 3, 1).with_ids([1, 2, 1, 2, 3])
    graph = read_edges(model.write(tmp_path / "g.parquet", 1, shards=shards).path)
    assert (graph.n1, graph.ids.tolist(), len(graph.edges)) == (2, [1, 2, 1, 2, 3], 6)


def test_networkxs_adjacency_lists_of_names_with_spaces_get_a_warning(tmp_path):
    nx.write_adjlist(nx.davis_southern_women_graph(), tmp_path / "g.adjlist")
    with pytest.warns(InputWarning, match="has 32 rows and 48 ids"):
        read_edges(tmp_path / "g.adjlist")


@pytest.mark.parametrize("mark", ["NA", "nan", "NULL", "None", "#N/A", r"\N"])
@pytest.mark.parametrize("missing", [1, 3, 5, 9])
def test_missing_values_among_integers_are_refused_at_any_share(mark, missing):
    rows = " / ".join(f"{u},{mark if 0 < u <= missing else u + 1}" for u in range(10))
    for footer in ("", " / 10,11 / 11,end"):
        with pytest.raises(InputError, match=r"line 3: .* stands among integers"):
            read_edges(text(f"source,target / {rows}{footer}"))


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ("source,target / 1,NA / 2,NA", {}),
        ("source,target / 1,NA / 2,NA", {"bipartite": True}),
        ("source,target / ann,1.5 / bob,NA", {"bipartite": True}),
        ("1,2 / 2,? / 3,? / 4,?", {}),
        ("1 2 3 / 2 3 NA / 3 NA NA", {"form": "adjlist"}),
        ("1 2 3 4 5 / 2 NA NA NA 1", {"form": "edge-index"}),
    ],
)
def test_a_missing_value_that_becomes_a_vertex_gets_a_warning(rows, options):
    with pytest.warns(InputWarning, match="is read as a vertex among numeric ids"):
        read_edges(text(rows), **options)


def test_missing_values_that_were_saved_as_strings_get_a_warning(tmp_path):
    frame = pd.DataFrame({"source": ["1", "2", "3"], "target": ["2.0", "nan", "1.0"]})
    frame.to_parquet(tmp_path / "g.parquet")
    with pytest.warns(InputWarning, match="'nan' is read as a vertex"):
        read_edges(tmp_path / "g.parquet")
    with pytest.warns(InputWarning, match="'nan' is read as a vertex"):
        read_labels(tmp_path / "g.parquet", id_column="target")


@pytest.mark.parametrize("bipartite", [False, True])
@pytest.mark.parametrize("rows", ["ZA,NA / BW,NA / AO,NA / NA,ZM", "1,NA / 2,NA / 3,NA / 4,EU"])
def test_na_among_words_is_an_id(rows, bipartite):
    found = read_edges(text(f"source,target / {rows}"), bipartite=bipartite)
    assert [f"{u},{v}" for u, v in found.ids[found.edges]] == rows.split(" / ")


def test_labels_that_are_mostly_missing_are_read_with_a_warning():
    with pytest.warns(InputWarning, match="'none' is read as a label"):
        assert read_labels(text("1 7 / 2 none / 3 none")).labels.tolist() == ["7", "none", "none"]
    assert read_labels(text("1 true / 2 false / 3 true")).ids.tolist() == [1, 2, 3]
