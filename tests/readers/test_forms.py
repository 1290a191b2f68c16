"""Each form of graph file, the evidence for it, and what is said where there is doubt."""

# ruff: noqa: E501 (Each file is easier to read on one line.)

import io
import logging
import pickle
import re
import warnings

import exactgraph as xg
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from exactgraph.readers import FORMS, InputError, InputWarning, read_edges
from exactgraph.readers.edges import read_array, read_columns
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import io as scipy_io
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("error")


def opened(text, name="input"):
    """A file of `text`, in which " / " ends a line."""
    file = io.BytesIO(text.replace(" / ", "\n").encode() + b"\n")
    file.name = name
    return file


def read(text, name="input", **options):
    return read_edges(opened(text, name), **options)


def described(graph):
    """The vertices, with | between two sides, and then the sorted edges, as a-b or for arcs a>b."""
    ids, n1 = [*map(str, graph.ids)], graph.n1
    vertices = ids if n1 is None else [*ids[:n1], "|", *ids[n1:]]
    mark = ">" if graph.directed and n1 is None else "-"
    edges = [f"{ids[u]}{mark}{ids[v]}" for u, v in sorted(graph.edges.tolist())]
    return f"{' '.join(vertices)}: {' '.join(edges)}"


BIRDS = "jay lark owl wren | s1 s2 s3: jay-s3 lark-s2 lark-s3 owl-s1 owl-s2 wren-s1 wren-s3"
PAW = "a b c d: a-b a-c b-c c-d"
PAW_0 = "0 1 2 3: 0-1 0-2 1-2 2-3"
PAW_1 = "1 2 3 4: 1-2 1-3 2-3 3-4"
CONTACTS = "1 2 3 4 5: 1-2 1-2 2-3 3-4 4-5"

MATRICES = [
    ("species,s1,s2,s3 / wren,1,0,1 / lark,0,1,1 / owl,1,1,0 / jay,0,0,1", BIRDS),
    ('"","s1","s2","s3" / "wren",7,0,1 / "lark",0,12,1 / "owl",3,1,0 / "jay",0,0,9', BIRDS),
    ("s1 s2 s3 / wren 1 0 1 / lark 0 1 1 / owl 1 1 0 / jay 0 0 1", BIRDS),
    (";s1;s2;s3; / wren;0,5;0;1; / lark;0;1,5;1; / owl;1;1;0,0; / jay;0;0;1;", BIRDS),
    ("Visits,,, / ,s1,s2,s3 / wren,2,,1 / lark,,1,1 / owl,1,4, / jay,,,1", BIRDS),
    (",,s1,s2,s3 / ,wren,1,0,1 / ,lark,0,1,1 / ,owl,1,1,0 / ,jay,0,0,1", BIRDS),
    ("#OTU\ts1\ts2\ts3 / wren\t1\t0\t1 / lark\t0\t1\t1 / owl\t1\t1\t0 / jay\t0\t0\t1", BIRDS),
    (",a,b,c,d / a,0,1,1,0 / b,1,0,1,0 / c,1,1,0,1 / d,0,0,1,0", PAW),
    (",a,b,c,d / a,0,2.5,-1,0 / b,2.5,0,1e-9,0 / c,-1,1e-9,0,7 / d,0,0.0e+00,7,0", PAW),
    (",d,c,a,b / a,0,1,0,1 / b,0,1,1,0 / c,1,0,1,1 / d,0,1,0,0", PAW),
    (",a,b,c,d / a,NA,1,1,0 / b,1,-,1,0 / c,1,1,,1 / d,0,0,1,NaN", PAW),
    (",a,b,c,d / a,0,1,1,0 / b,0,0,1,0 / c,0,0,0,1 / d,0,0,0,0", PAW),
    ("a,b,c,d / 0,1,1,0 / 1,0,1,0 / 1,1,0,1 / 0,0,1,0", PAW),
    (",a,b,c,d / 0,0,1,1,0 / 1,1,0,1,0 / 2,1,1,0,1 / 3,0,0,1,0", PAW),
    ("a,0,1,1,0 / b,1,0,1,0 / c,1,1,0,1 / d,0,0,1,0", PAW),
    ("0 1 1 0 / 1 0 1 0 / 1 1 0 1 / 0 0 1 0", PAW_0),
    ("0 3 8 0 / 3 0 2 0 / 8 2 0 5 / 0 0 5 0", PAW_0),
    ("4 / 0 1 1 0 / 1 0 1 0 / 1 1 0 1 / 0 0 1 0", PAW_0),
    ("[[0 1 1 0] /  [1 0 1 0] /  [1 1 0 1] /  [0 0 1 0]]", PAW_0),
    ("0,1,2,3 / 0,1,1,0 / 1,0,1,0 / 1,1,0,1 / 0,0,1,0", PAW_0),
    (",V1,V2,V3,V4 / 1,0,1,1,0 / 2,1,0,1,0 / 3,1,1,0,1 / 4,0,0,1,0", PAW_1),
    (",X5,X7,X9 / 5,0,1,0 / 7,0,0,1 / 9,1,0,0", "5 7 9: 5>7 7>9 9>5"),
    (",a.b,c / a b,FALSE,TRUE / c,TRUE,FALSE", "a b c: a b-c"),
    (",source,x,target / source,0,1,0 / x,1,0,0 / target,0,0,0", "source target x: source-x"),
    (",a,b,muscle / b,2,0,1 / a,0,3,0", "a b muscle: a>b b>a b>muscle"),
    ("1 0 1 / 0 0 0 / 0 1 1 / 1 0 0", "0 1 2 3 | 0 1 2: 0-0 0-2 2-1 2-2 3-0"),
    (",1,2,3 / 1,1,0,0 / 2,0,1,1", "1 2 | 1 2 3: 1-1 2-2 2-3"),
]
TABLES = [
    ("time,i,j / 100,1,2 / 100,3,4 / 120,2,3 / 140,1,2 / 160,4,5", CONTACTS),
    ("t,a,b / 100,1,2 / 100,3,4 / 120,2,3 / 140,1,2 / 160,4,5", CONTACTS),
    ("Interaction ID,Gene A,Gene B / 7,a,b / 8,a,c / 9,b,c / 10,c,d", PAW),
    ("post,pre,count / 2,1,9 / 3,1,4 / 4,1,5 / 3,2,2", "1 2 3 4: 1-2 1-3 1-4 2-3"),
    ("bodyId_post,bodyId_pre / 2,1 / 3,1", "1 2 3: 1-2 1-3"),
    ("user,item,pre,post / a,x,1,1 / b,x,2,3 / b,y,4,4", "a b x y: a-x b-x b-y"),
    ("0 1 1 / 1 2 1 / 2 0 1", "0 1 2: 0-1 1-2 2-0"),
    ("1 0 1 / 2 0 1 / 3 0 1 / 4 0 1", "0 1 2 3 4: 1-0 2-0 3-0 4-0"),
    ("0 1 0 / 1 2 4 / 2 3 0 / 0 4 1", "0 1 2 3 4: 0-1 0-4 1-2 2-3"),
    (",,from,to / ,,a,b / ,,a,c / ,,b,c / ,,c,d", PAW),
    (",a,b / ,a,c / ,b,c / ,c,d", PAW),
    ("[[1, 2], [1, 3], [2, 3], [3, 4]]", PAW_1),
    ("0 1 2 3 4 0 / 1 2 3 4 0 2", "0 1 2 3 4: 0-1 0-2 1-2 2-3 3-4 4-0"),
    ("target,b,c,c,d,a / source,a,a,b,c,d", "a b c d: a-b a-c b-c c-d d-a"),
    ("% sym unweighted / % 4 4 4 / 1,2 / 2,3 / 3,4 / 4,1", "1 2 3 4: 1-2 2-3 3-4 4-1"),
    ("% bip unweighted / % 2 3 2 / 1 1 / 2 1", "1 2 3 | 1 2: 1-1 2-1"),
    ("% sym dynamic / 1 2 1 5 / 2 3 +1 6 / 2 1 -1 7 / 3 4 1 8 / 3 4 -1 9 / 3 4 1 9", "1 2 3 4: 2-3 3-4"),
    ("% asym dynamic / 1 2 1 / 2 1 1 / 1 2 -1", "1 2: 2>1"),
    ("% sym signed / 1 2 1 / 2 3 -1", "1 2 3: 1-2 2-3"),
]  # fmt: skip
LISTS = [
    ("ga pp gb / gb pp gc / gc pd gd / gd pp ga / ga pd ge", "ga gb gc gd ge: ga-gb ga-ge gb-gc gc-gd gd-ga"),
    ("a binds b c / b binds c / c binds d / e", "a b c d e: a-b a-c b-c c-d"),
    ("a b\tpp\tc / d e", "a b c d e: a b-c"),
    ("c ring with a tail / p edge 5 5 / e 1 2 / e 2 3 / e 3 4 / e 4 1 / e 4 5", "1 2 3 4 5: 1-2 2-3 3-4 4-1 4-5"),
    ("p max 4 2 / n 1 s / n 3 t / c arcs / a 1 2 9 / a 2 3 7", "1 2 3 4: 1>2 2>3"),
    ("p tw 4 4 / 1 2 / 1 3 / 2 3 / 3 4", PAW_1),
    ("4 4 / 2 3 / 1 3 / 1 2 4 / 3", PAW_1),
    ("% weights / 4 4 011 / 5 2 9 3 9 / 5 1 9 3 9 / % more / 5 1 9 2 9 4 9 / 5 3 9", PAW_1),
    ("4 1 /  / 3 / 2 / ", "1 2 3 4: 2-3"),
    ('*Vertices 4 / 1 "ann" / 2 "bob" / 3 "cat" / 4 "dan" / *Edges / 1 2 / 2 3 / 3 4', "ann bob cat dan: ann-bob bob-cat cat-dan"),
    ("Some prose / *Network x / *Vertices 4 / *Arcs / *Edgeslist / 1 2 3 / 2 3 / 3 4 / *Partition p / *Vertices 4 / 1", PAW_1),
    ('*vertices 3 / 1 "x" / 2 "x" / 3 "y" / *arcs / 1 2 / *edges / 2 3 0.5 c Red', "1 2 3: 1>2 2>3 3>2"),
    ('*Vertices 3 1 / 1 "z" / 2 "b" / 3 "a" / *Edges / 1 2 / 3 1', "z | a b: z-a z-b"),
    ("*Vertices 3 1 / *Matrix / 0 1", "1 | 2 3: 1-3"),
    ("*Vertices 4 / *Matrix / 0 1 1 0 / 1 0 1 0 / 1 1 0 1 / 0 0 1 0", PAW_1),
    ('Creator "x" / graph [ directed 1 node [ id 5 ] node [ id 3 ] edge [ source 5 target 3 ] edge [ source 5 target 3 ] ]', "3 5: 5>3 5>3"),
    ('graph / [ / node [ id 0 label "Zoë" ] node [ id 1 label "Al" ] node [ id 2 label "B" ] edge [ source 0 target 1 ] ]', "Al B Zoë: Zoë-Al"),
    ('<gexf xmlns="http://gexf.net/1.3"><graph><nodes><node id="2"/><node id="10"/></nodes><edges><edge source="2" target="10"/></edges></graph></gexf>', "2 10: 2-10"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), MATRICES + TABLES + LISTS, ids=lambda v: v[:40])
def test_a_file_shows_its_form(text, expected):
    assert described(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "option", "expected"),
    [
        ("100 1 2 / 100 3 4 / 120 2 3 / 140 1 2 / 160 4 5", {"columns": [1, 2]}, CONTACTS),
        ("EBI-7,a,b / EBI-3,a,c / EBI-9,b,c / EBI-1,c,d", {"columns": [1, 2]}, PAW),
        ("#Key,Gene A,Gene B / 7,a,b / 8,a,c / 9,b,c / 10,c,d", {"columns": [1, 2]}, PAW),
        ("a,likes,b / a,likes,c / b,knows,c / c,likes,d", {"columns": [0, 2]}, PAW),
        ("time,who,what / 1,a,x / 2,b,x", {"columns": [1, 2]}, "a b x: a-x b-x"),
        ("0 0 1 2 / 1 2 2 3", {"form": "edge-index"}, PAW_0),
        ("0 1 2 3 4 / 5 6 7 8 9", {"form": "edges"}, "0 1 5 6: 0-1 5-6"),
        ("1 2 3 / 2 3 / 3 4 / 4", {"form": "adjlist"}, PAW_1),
        ("1 1 0 / 0 0 1 / 1 0 0", {"form": "biadjacency"}, "0 1 2 | 0 1 2: 0-0 0-1 1-2 2-0"),
        ("1 1 0 / 0 0 1 / 1 0 0", {"form": "adjacency"}, "0 1 2: 0>0 0>1 1>2 2>0"),
        ("1 1 0 0 1 / 1 0 1 0 1 / 0 1 1 1 0 / 0 0 0 1 0", {"form": "vertex-edge"}, "0 1 2 3: 0-1 0-1 0-2 1-2 2-3"),
        (",a,b,c / x,0,1,0 / y,1,0,0 / z,0,0,0", {"form": "adjacency"}, "x y z: x-y"),
        ("i j / a b / a c", {"header": False}, "a b c i j: a-b a-c i-j"),
        (",a,b,Total / x,0,2,2 / y,1,0,1 / Total,1,2,3", {"totals": "skip"}, "x y | a b: x-b y-a"),
        ("5,8,9,7 / 0,2,0,0 / 0,0,3,0 / 0,0,0,0 / 0,0,0,0 / 0,0,0,0", {"header": True}, "0 1 2 3 4 | 5 7 8 9: 0-8 1-9"),
        (
            "plant,visitor,visits / rose,bee,3 / rose,fly,0 / rose,moth,0 / mint,bee,0 / mint,fly,2 / mint,moth,1",
            {"nonzero": "visits"},
            "bee fly mint moth rose: mint-fly mint-moth rose-bee",
        ),
        ("1 2 1 / 1 3 0 / 1 4 0 / 2 3 1 / 2 4 0 / 3 4 0", {"nonzero": 2}, "1 2 3 4: 1-2 2-3"),
    ],
    ids=lambda value: str(value)[:30],
)  # fmt: skip
def test_a_doubt_names_the_option_that_settles_it(text, option, expected):
    with pytest.raises((InputError, InputWarning)) as caught:
        read(text)
    ((name, value),) = option.items()
    named = [
        (each.name, None if name == "columns" else each.value) for each in caught.value.options
    ]
    assert (name, None if name == "columns" else value) in named and caught.value.path == "input"
    assert described(read(text, **option)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "species,s1,s2,s3,note / wren,1,0,1,rare / lark,0,1,1,shy / owl,1,1,0,big / jay,0,0,1,loud",
        "x,herb,herb,tree / x,s1,s2,s3 / wren,1,0,1 / lark,0,1,1 / owl,1,1,0 / jay,0,0,1",
    ],
)
def test_a_matrix_among_other_words_is_not_edges_in_silence(text):
    with pytest.warns(InputWarning) as caught:
        read(text)
    assert "adjacency matrix; pass form=" in str(caught[0].message)
    with pytest.raises(InputError, match=r"line 2: '(rare|s1)' is not a number"):
        read(text, form="biadjacency")


def test_a_tie_keeps_the_usual_reading_and_a_better_form_is_not_passed_over():
    with pytest.warns(InputWarning, match="may be an edge index"):
        assert described(read("0 0 1 2 / 1 2 2 3")) == "0 1 2: 0-0 1-2"
    with pytest.raises(InputError, match=r"looks like an edge index.*may be a list of edges"):
        read("0 1 2 3 4 / 5 6 7 8 9")
    with pytest.warns(InputWarning, match="line 3: 3 rows have the value 0 in the column 'n'"):
        assert len(read("a,b,n / x,p,3 / x,q,0 / x,r,0 / y,p,0 / y,q,2 / y,r,1").edges) == 6


@pytest.mark.parametrize("rows", [3, 10, 30, 300])
def test_an_ordinary_weighted_edge_list_gets_no_warning(rows):
    rng = np.random.default_rng(rows)
    for trial in range(40):
        n = int(rng.integers(max(5, 2 * rows**0.5), 3 * rows))
        edges = xg.Gnm(n, rows, directed=bool(trial % 2)).sample(trial).edges + trial % 3
        table = np.column_stack([edges, rng.integers(1, [5, 100][trial % 4 // 2], rows)])
        graph = read(" / ".join(" ".join(map(str, row)) for row in table))
        assert graph.ids[graph.edges].tolist() == edges.tolist()


@pytest.mark.parametrize("name", [str, lambda u: str(u + 1), "v{}".format], ids=["0", "1", "v"])
@pytest.mark.parametrize(
    "graph",
    [
        *map(nx.complete_graph, [3, 4, 5, 9]),
        *map(nx.cycle_graph, [4, 500]),
        nx.petersen_graph(),
        nx.random_regular_graph(3, 1000, seed=1),
        nx.DiGraph((u, (u + step) % 8) for u in range(8) for step in (1, 2, 3)),
    ],
    ids=str,
)
def test_adjacency_lists_of_equal_length_are_not_edges_in_silence(graph, name):
    text = " / ".join(" ".join(map(name, [u, *graph[u]])) for u in graph)
    with pytest.raises((InputError, InputWarning), match="form='adjlist'"):
        read(text)
    found = read(text, form="adjlist")
    arcs = {(str(u), str(v)) for u, v in found.ids[found.edges]}
    assert arcs == {(name(u), name(v)) for u in graph for v in graph[u]}


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3 / 2 3 1 / 3 4 1 / 4 1 2",
        "1 2 5 / 2 1 5 / 3 4 7 / 4 3 7",
        "1 2 1 / 2 3 1 / 3 1 1",
        " / ".join(f"{u} {u // 2} {u % 7 + 1}" for u in range(2, 500)),
        " / ".join(f"{u} {u ^ 1} {u + 1000}" for u in range(2, 500)),
    ],
    ids=lambda text: text[:20],
)
def test_weighted_edges_with_distinct_sources_are_not_taken_for_adjacency_lists(text):
    assert len(read(text).edges) == text.count("/") + 1


@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize(
    "graph",
    [nx.complete_graph(3), nx.star_graph(3), nx.path_graph("abc"), nx.path_graph(3000)],
    ids=str,
)
def test_the_refusal_of_adjacency_lists_with_bare_vertices_names_the_form(graph, delimiter):
    text = " / ".join(nx.generate_adjlist(graph, delimiter))
    with pytest.raises(InputError, match=r"neighbours.*form='adjlist'"):
        read(text)
    found = read(text, form="adjlist")
    assert list(map(tuple, found.ids[found.edges].tolist())) == list(graph.edges)


def test_an_edge_list_that_is_cut_short_is_not_called_adjacency_lists():
    with pytest.raises(InputError, match="line 5: column 1 is empty"):
        read("1 2 / 1 3 / 2 3 / 3 4 / 4")


def test_the_log_counts_one_in_the_singular(caplog):
    with caplog.at_level(logging.INFO, "exactgraph"):
        read("7 7")
    assert "1 row on 1 vertex," in caplog.text


def test_what_is_no_edge_or_no_new_vertex_is_said():
    with pytest.warns(InputWarning, match="has 1 missing value, first in row 2 and column 3"):
        assert described(read(",p,q,r / x,0,1,0 / y,1,0,NA")) == "x y | p q r: x-q y-p"
    with pytest.warns(InputWarning, match="repeats the label 'sp'"):
        assert (
            described(read(",sp,sp,r / x,0,1,0 / y,1,0,1"))
            == "x y | r sp sp (2): x-sp (2) y-r y-sp"
        )


def test_the_caller_says_whether_there_are_two_sides():
    ring, paw = "0 1 0 / 0 0 1 / 1 0 0", "0 1 1 0 / 1 0 1 0 / 1 1 0 1 / 0 0 1 0"
    assert described(read(ring)) == "0 1 2: 0>1 1>2 2>0"
    assert described(read(ring, bipartite=True)) == "0 1 2 | 0 1 2: 0-1 1-2 2-0"
    assert (
        described(read(",p,q,r / x,0,1,0 / y,1,0,1", bipartite=False)) == "p q r x y: x-q y-p y-r"
    )
    assert described(read("p edge 3 2 / e 2 1 / e 1 3", bipartite=True)) == "1 | 2 3: 1-2 1-3"
    with pytest.raises(InputError, match=r"one set of vertices.*form='biadjacency'"):
        read(paw, bipartite=True)
    assert read(paw, form="biadjacency").n1 == 4
    with pytest.raises(InputError, match="not bipartite"):
        read("4 4 / 2 3 / 1 3 / 1 2 4 / 3", bipartite=True)


def test_the_order_in_which_a_file_lists_its_vertices_is_kept():
    graph = read(",c,a,b / c,0,1,0 / a,1,0,0 / b,0,0,0")
    assert graph.ids[graph.order].tolist() == ["c", "a", "b"] and not graph.listed
    copy = pickle.loads(pickle.dumps(graph))
    assert (copy.order.tolist(), copy.directed) == ([2, 0, 1], False)
    assert read("0 1 0 / 1 0 0 / 0 0 0").listed and not read("1 2").listed


GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (",a,b,c / a,0,1,0 / b,1,0,0 / c,0,0,0 / " + "d,0,0,0 / " * 9 + "e,0,1", {"form": "biadjacency"}, "line 14: this row has 3 cells"),
        (",p,q,r / x,0,1,0 / y,1,0,oops / z,0,0,1 / w,1,1,0", {}, "line 3: 'oops' is not a number"),
        (",p,q,r / x,0,1,0 / #y,1,0,1 / z,0,0,1", {}, "line 3: '#y,1,0,1' may be a comment"),
        ("0 1 0 / 1 0 1", {"form": "adjacency"}, "an adjacency matrix is square"),
        ("1 2 / 3 4 / 5 6 / 7 8", {"form": "edge-index"}, "does not have two rows"),
        ("1 2 3 / 4 5", {"form": "edge-index"}, "line 2: this row has 2 cells"),
        ("a pp b / c pp", {"form": "sif"}, "line 2: this row has a relation but no target"),
        ("p edge 3 3 / e 1 2 / e 2 3", {}, "line 1: counts 3 edges, but has 2"),
        ("p edge 3 1 / e 1 4", {}, "has 4 outside the vertices 1 to 3"),
        ("p edge 3 1 / e 1 2", {"nonzero": 2}, "has no column for nonzero"),
        ("3 2 / 2 / 1 / ", {"form": "metis"}, "line 1: counts 2 edges, but has 1"),
        ("3 1 / 2 / 3 / ", {"name": "g.graph"}, "if it lists edges, pass form='edges'"),
        ("3 1 / 2 /  / 1", {"form": "metis"}, "does not list each edge at both its ends"),
        ("*Vertices 2 / *Edges / 1 3", {}, "has 3 outside the vertices 1 to 2"),
        ("*Vertices 2 / *Edges / 1 2 / *Vertices 2", {}, "line 4: a second network"),
        ("% sym dynamic / 1 2 -1", {}, "-1 removes an edge"),
        ("from,to,n / x,p,3 / x,q,", {"nonzero": "n"}, "no value for the edge number 2"),
        ("a,b,n / x,p,3", {"nonzero": "m"}, "there is no column 'm'"),
        ("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", {}, "damaged GML"),
        (GRAPHML.format("\n<graph>"), {}, "line 2: is damaged XML"),
        (GRAPHML.format('<graph><node id="a"/></graph><graph><node id="b"/></graph>'), {}, "has 2 nodes, of which networkx reads 1"),
        ('{"directed": false, "nodes": [{"id": 0}]}', {}, "is JSON"),
        ("digraph G { / a -> b / }", {}, "is a Graphviz file"),
        ('<?xml version="1.0"?> / <graph label="x"> / </graph>', {}, "neither GraphML nor GEXF"),
    ],
    ids=lambda value: str(value)[:30],
)  # fmt: skip
def test_a_fault_is_named(text, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text, **options)


@pytest.mark.parametrize(
    "text", ["p edge {} 0", "*Vertices {}", "% sym / % 1 {0} {0} / 1 2", "{} 0"]
)
def test_a_count_of_vertices_is_held_to_the_memory(text):
    with pytest.raises(MemoryError, match=r"^g"):
        read(text.format(10**17), "g.metis" if text == "{} 0" else "g")


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf])
def test_the_forms_that_networkx_parses_keep_attributes_and_sides(tmp_path, write):
    graph = nx.Graph([("z", "b", {"n": 1}), ("a", "z", {"n": 0})])
    nx.set_node_attributes(graph, {"z": 0, "a": 1, "b": 1}, "bipartite")
    write(graph, path := tmp_path / "graph")
    assert list(read_edges(path).attributes["bipartite"]) == [1, 1, 0]
    assert described(read_edges(path, bipartite=True, nonzero="n")) == "z | a b: z-b"


def test_matrices_in_binary_files_and_in_memory(tmp_path):
    paw = nx.to_numpy_array(nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3)]))
    for matrix in (paw, paw > 0, np.asfortranarray(-3 * paw.astype(np.int8))):
        np.save(tmp_path / "a.npy", matrix)
        assert described(read_edges(tmp_path / "a.npy")) == described(read_array(matrix)) == PAW_0
    frame = pd.DataFrame(paw, [*"abcd"], [*"abcd"])
    frame.rename_axis("who").to_parquet(tmp_path / "a.pq")
    columns = frame.reset_index().to_numpy().T
    assert described(read_edges(tmp_path / "a.pq")) == PAW
    assert described(read_columns(["", *"abcd"], columns.__getitem__)) == PAW
    for layout in (sparse.csr_array, sparse.csc_array, sparse.coo_array):
        sparse.save_npz(tmp_path / "a.npz", layout([[0, 1, 1], [1, 0, 0]]))
        assert described(read_edges(tmp_path / "a.npz")) == "0 1 | 0 1 2: 0-1 0-2 1-0"
    for matrix, edges in [(paw, "2-1 3-1 3-2 4-3"), (np.triu(paw), "1>2 1>3 2>3 3>4")]:
        scipy_io.mmwrite(tmp_path / "a.mtx", matrix)
        assert described(read_edges(tmp_path / "a.mtx")) == f"1 2 3 4: {edges}"
    arcs = nx.incidence_matrix(nx.DiGraph([(0, 1), (2, 1)]), oriented=True).toarray()
    assert described(read_array(arcs, form="vertex-edge")) == "0 1 2: 0>1 2>1"


def written_models():
    for directed in (False, True):
        model = xg.Gnm(40, 25, directed=directed)
        yield from (model, model.with_edge_weights(xg.Integers(1, 9)))


def pairs(edges, directed):
    return sorted((edges if directed else np.sort(edges, axis=1)).tolist())


@pytest.mark.parametrize("format", xg.writers.FORMATS)
def test_every_format_that_we_write(tmp_path, format):
    name, read_back = format.partition(".")[0], 0
    counts = name in ("mtx", "parquet", "metis", "sg", "wsg", "graphalytics", "npz")
    for at, model in enumerate(written_models()):
        try:
            path = model.write(tmp_path / f"{at}.{format.replace('graphalytics', 'e')}", 1).path
        except ValueError:  # The format cannot hold this kind of graph.
            continue
        for graph in (read_edges(path), read_edges(path, form=name)):
            edges = graph.ids[graph.edges] - (name in ("mtx", "metis"))
            assert pairs(edges, model.directed) == pairs(model.sample(1).edges, model.directed)
            assert (len(graph.ids) == 40) == counts
            assert graph.directed == (model.directed if counts and name != "graphalytics" else None)
        read_back += 1
    assert read_back >= 2


@pytest.mark.parametrize("format", ["tsv", "csv.zst", "mtx", "parquet"])
@pytest.mark.parametrize("layout", [{}, {"partition": "vertex"}], ids=["by tiles", "by vertex"])
def test_a_dataset_keeps_its_vertices_and_has_each_edge_once(tmp_path, format, layout):
    for directed in (False, True):
        model = xg.Gnm(40, 25, directed=directed, loops=True)
        path = model.write(tmp_path / f"{directed}", 5, format=format, shards=3, **layout).path
        graph = read_edges(path)
        assert (len(graph.ids), graph.directed) == (40, directed)
        assert pairs(graph.edges, directed) == pairs(model.sample(5).edges, directed)


def test_a_dataset_in_ids_of_its_own_gains_no_vertex(tmp_path):
    model = xg.Gnm(4, 1).with_ids([3, 2, 1, 9])
    for seed in range(4):
        graph = read_edges(model.write(tmp_path / f"{seed}", seed, shards=2).path)
        assert graph.ids.tolist() == sorted(model.ids[model.sample(seed).edges[0]])


def test_a_cut_binary_file_is_refused(tmp_path):
    for name in ("a.sg", "a.npz"):
        path = xg.Gnm(9, 9).write(tmp_path / name, 1).path
        path.write_bytes(path.read_bytes()[:-4])
        with pytest.raises(InputError, match=r"not as long as|damaged"):
            read_edges(path)


def test_it_says_which_form_it_read(caplog):
    caplog.set_level(logging.INFO, "exactgraph.readers")
    read(MATRICES[0][0])
    read(MATRICES[0][0], form="csv")
    assert caplog.messages == 2 * ["input: a biadjacency matrix, with 7 edges on 4 + 3 vertices"]


@settings(derandomize=True, deadline=None, max_examples=400, database=None)
@given(
    st.sampled_from([text for text, _ in MATRICES + TABLES + LISTS]),
    st.lists(
        st.tuples(st.integers(0, 150), st.integers(0, 9), st.text('019a,. \n"#-', max_size=3))
    ),
    st.none() | st.sampled_from(FORMS),
    st.sampled_from([None, True, False]),
)
def test_any_damage_gives_a_sound_graph_or_an_input_error(text, edits, form, bipartite):
    warnings.simplefilter("ignore", InputWarning)
    for at, removed, added in edits[:3]:
        at %= len(text) + 1
        text = text[:at] + added + text[at + removed :]
    try:
        graph = read(text, form=form, bipartite=bipartite)
    except InputError as error:
        assert error.path == "input" and "\n" not in str(error)
    else:
        assert graph.edges.dtype == np.int64 and graph.edges.shape[1] == 2
        assert ((graph.edges >= 0) & (graph.edges < len(graph.ids))).all()
