"""Edge lists and labels, as people and programs save them."""

import bz2
import csv
import gzip
import io
import logging
import re
import warnings

import exactgraph as xg
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from exactgraph.readers import InputError, InputWarning, read_edges, read_labels
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import io as scipy_io
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("error")
seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)

ROWS = [[30, 7], [7, 1000], [30, 1000], [1000, 30], [7, 7]]
NAMES = {30: "bob", 7: "Al", 1000: "Zoë"}
NAMED = [[NAMES[u], NAMES[v]] for u, v in ROWS]


def opened(data):
    return io.BytesIO(data.encode() if isinstance(data, str) else data)


def rows(source, **options):
    edges, ids = read_edges(
        opened(source) if isinstance(source, str | bytes) else source, **options
    )
    assert edges.dtype == np.int64 and edges.shape[1] == 2
    return ids[edges].tolist()


def listed(pattern, pairs):
    return "".join(pattern.format(u, v, at) + "\n" for at, (u, v) in enumerate(pairs))


def test_the_vertices_are_numbered_in_the_order_of_their_ids():
    edges, ids = read_edges(opened(listed("{} {}", ROWS)))
    assert ids.tolist() == [7, 30, 1000] and ids.dtype == np.int64
    assert edges.tolist() == [[1, 0], [0, 2], [1, 2], [2, 1], [0, 0]]
    assert read_edges(opened(listed("{} {}", NAMED))).ids.tolist() == ["Al", "Zoë", "bob"]


@pytest.mark.parametrize("pairs", [ROWS, NAMED])
@pytest.mark.parametrize(
    ("top", "pattern"),
    [
        *(("", "{}" + between + "{}") for between in (" ", "\t", ",", ";", "|", "   ", " , ")),
        ("# Directed graph\n# Nodes: 3 Edges: 5\n# FromNodeId\tToNodeId\n", "{}\t{}\r"),
        ("% asym positive\n% 5 3 3\n", "{} {}\t1 12345{} "),
        ("", "{} {} {{'weight': 0.5, 'time': {}}}"),
        ("", "{} {} # a remark, or two"),
        ("", '"{}","{}"'),
        ("", "{};{};0,5\n"),
        ("", "{},{},#N/A,{}"),
        ("source,target\n", "{},{}"),
        ("#source,target\n", "{},{}"),
        ("Target;Source\n", "{1};{0}"),
        ("Who wrote to whom\n\nfrom,to,\n", "{},{},"),
        ("id,weight,src,dst\n", "{2},0.5,{0},{1}"),
        ("node_1,node_2\n", "{},{}"),
        ("voter,candidate,weight\n", "{},{},1"),
        (",0,1\n", "{2},{0},{1}"),
        (",a,b\n", "{2},{0},{1}"),
        ('"from" "to"\n', '"{2}" "{0}" "{1}"'),
        ("sep=;\n", "{};{}"),
    ],
)
def test_the_usual_layouts(pairs, top, pattern):
    assert rows(top + listed(pattern, pairs)) == pairs


def test_encodings_and_compression():
    text = listed("{},{}", NAMED)
    for data in (text.encode("utf-16"), bz2.compress(text.encode())):
        assert rows(data) == NAMED
    with pytest.warns(InputWarning, match="if the id 'Zoë' looks wrong, pass encoding="):
        assert rows(text.encode("cp1252")) == NAMED
    assert rows("я,ты".encode("cp1251"), encoding="cp1251") == [["я", "ты"]]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("0 1\n1 2\n", [[0, 1], [1, 2]]),
        ("5 6", [[5, 6]]),
        ("a b", [["a", "b"]]),
        ("node,neighbour\n5,6\n5,7\n", [[5, 6], [5, 7]]),
        ("u v\nv w\n", [["u", "v"], ["v", "w"]]),
        ("node1 node2\nnode3 node4\n", [["node1", "node2"], ["node3", "node4"]]),
        ("voter candidate\n5 6\n", [[5, 6]]),
        ("0,1\na,b\nb,c\n", [["a", "b"], ["b", "c"]]),
        ("-1 2\n2 -30\n", [[-1, 2], [2, -30]]),
        ("1e+05 2.0\n100000 3.000e+00\n", [[100_000, 2], [100_000, 3]]),
        ("007 7\n7 07\n", [["007", "7"], ["7", "07"]]),
        ("1001.10 1001.1\n1001.1 3.5\n", [["1001.10", "1001.1"], ["1001.1", "3.5"]]),
        (f"{2**63 - 1} {2**63 - 2}\n", [[2**63 - 1, 2**63 - 2]]),
        (f"{2**70} {2**70 + 1}\n1 2\n", [[str(2**70), str(2**70 + 1)], ["1", "2"]]),
        ("New York,Rome\nRome,La Paz\n", [["New York", "Rome"], ["Rome", "La Paz"]]),
        ("Li, J.\tNA\nNA\tO'Neil\n", [["Li, J.", "NA"], ["NA", "O'Neil"]]),
    ],
)
def test_an_id_keeps_its_meaning(data, expected):
    assert rows(data) == expected


def test_what_networkx_pandas_and_numpy_write(tmp_path):
    graph, path = nx.karate_club_graph(), tmp_path / "edges"
    frame, expected = nx.to_pandas_edgelist(graph), list(map(list, graph.edges))
    for save in (
        lambda: nx.write_edgelist(graph, path),
        lambda: nx.write_edgelist(graph, path, delimiter=","),
        lambda: nx.write_weighted_edgelist(graph, path),
        lambda: frame.to_csv(path),
        lambda: frame.astype(float).to_csv(path, sep="\t", index=False),
        lambda: frame[["weight", "target", "source"]].to_parquet(path),
        lambda: np.savetxt(path, expected),
    ):
        save()
        assert rows(path) == expected
    np.save(tmp_path / "index.npy", np.transpose(expected))
    assert rows(tmp_path / "index.npy") == expected


@pytest.mark.parametrize("format", ["tsv", "txt.gz", "csv", "mtx", "npy", "parquet"])
@pytest.mark.parametrize("shards", [None, 3])
def test_what_we_write(tmp_path, format, shards):
    model = xg.Gnm(40, 30, directed=True)
    path = model.write(tmp_path / "graph", 1, format=format, shards=shards).path
    assert rows(path) == (model.sample(1).edges + (format == "mtx")).tolist()
    if shards:
        min(path.glob("part-*")).unlink()
        with pytest.raises(InputError, match="not a finished dataset"):
            read_edges(path)


def test_matrix_market_keeps_isolated_vertices_and_sides(tmp_path):
    def read(matrix, **options):
        scipy_io.mmwrite(tmp_path / "a.mtx", sparse.coo_array(matrix))
        return read_edges(tmp_path / "a.mtx", **options)

    graph = read([[0, 2, 0], [2, 0, 0], [0, 0, 0]])
    assert graph.ids.tolist() == [1, 2, 3] and graph.directed is False and graph.n1 is None
    assert graph.simple(directed=True).tolist() == [[0, 1], [1, 0]]
    graph = read([[0, 0, 1], [1, 0, 0]])
    assert (graph.edges.tolist(), graph.ids.tolist()) == ([[0, 4], [1, 2]], [1, 2, 1, 2, 3])
    assert graph.n1 == read([[0, 1], [0, 0]], bipartite=True).n1 == 2
    with pytest.raises(InputError, match="one set of vertices"):
        read([[0, 1], [1, 0]], bipartite=True)


def test_the_sides_of_a_bipartite_graph_have_their_own_ids():
    graph = read_edges(opened("% bip unweighted\n1 1\n2 1\n2 5\n"))
    assert (graph.n1, graph.ids.tolist()) == (2, [1, 2, 1, 5])
    assert graph.edges.tolist() == [[0, 2], [1, 2], [1, 3]]
    assert rows("10 a\n9 a\n", bipartite=True) == [["10", "a"], ["9", "a"]]


def test_it_says_what_was_read_and_left_out(caplog):
    caplog.set_level(logging.INFO, "exactgraph.readers")
    graph = read_edges(opened("from,to,weight\n" + listed("{},{},1", [*ROWS, ROWS[0]])))
    assert graph.simple().tolist() == [[0, 1], [0, 2], [1, 2]]
    assert graph.simple(directed=True, loops=True).tolist() == sorted(graph.edges[:5].tolist())
    assert caplog.messages == [
        "input: 6 rows on 3 vertices under 'from', 'to', from lines 2 to 7; "
        "left out 1 further column",
        "kept 3 edges; left out 1 loop, 1 repeat, 1 reverse arc",
        "kept 5 arcs; left out 1 repeat",
    ]


def test_directions_are_not_dropped_in_silence():
    assert len(read_edges(opened("# Directed graph\n1 2\n2 1\n3 3\n")).simple(loops=True)) == 2
    with pytest.warns(InputWarning, match="set directed"):
        read_edges(opened("# Directed graph\n1 2\n2 1\n2 3\n")).simple()


@pytest.mark.parametrize(
    ("data", "message", "options", "expected"),
    [
        ("who,whom\na,b\nb,c\n", "header=True", {"header": True}, [["a", "b"], ["b", "c"]]),
        ("0,1\n5,6\n", "header=True", {"header": True}, [[5, 6]]),
        ("3 3\n1 2\n2 3\n3 1\n", "header=True", {"header": True}, [[1, 2], [2, 3], [3, 1]]),
        (
            "1 2\n2 3\nTotal 2\n",
            "line 3: 'Total' makes every id",
            {"skip_footer": 1},
            [[1, 2], [2, 3]],
        ),
        ("1 2\n2 3 4\n", "line 2: this row does not have 2", {"columns": [0, 1]}, [[1, 2], [2, 3]]),
        ("node,degree\n5,1\n6,1\n", "a row for each vertex", {"columns": [0, 1]}, [[5, 1], [6, 1]]),
        (listed("{2},{0},{1}", ROWS), "may number the rows", {"columns": [1, 2]}, ROWS),
        (
            "0 1 5\n2 0 3\n1 2 0\n",
            "adjacency matrix",
            {"form": "edges"},
            [[0, 1], [2, 0], [1, 2]],
        ),
    ],
)
def test_a_doubt_is_voiced_and_an_option_settles_it(data, message, options, expected):
    with pytest.warns(InputWarning, match=message):
        rows(data)
    assert rows(data, **options) == expected


MATRIX = "%%MatrixMarket matrix coordinate pattern general\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "holds no edges"),
        ("source,target\n", "holds no edges"),
        ("1\n2\n3\n", "line 1: there is no column for an edge's second end"),
        ("1 2\n3 4\n5 6\n7 8\n9", "line 5: column 1 is empty"),
        ("1,2\n,4\n5,6\n", "line 2: column 0 is empty"),
        ("1,2\nNaN,4\n5,6\n", "line 2: 'NaN' stands among integers"),
        ("1;2\n2;1.000\n", "'1.000' has two readings"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quote is not closed"),
        ("a,b\n#tag,a\n", "line 2: '#tag,a' may be a comment or a row"),
        ("#tag,a\na,b\n", "line 1: '#tag,a' may be a comment or a row"),
        (MATRIX + "2 2 2\n1 2\n", "line 2: counts 2 entries, but has 1"),
        (MATRIX + "2 2 1\n0 2\n", "outside rows 1 to 2"),
        (MATRIX + "2 2\n", "line 2: expected the rows, columns and entries"),
        (MATRIX.replace("coordinate", "array"), "dense matrix"),
        (gzip.compress(b"1 2\n", mtime=0)[:-3], "damaged gzip"),
        (b"PAR1\x15 and no more", "damaged Parquet"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_fault_is_named(data, message):
    with pytest.raises(InputError, match="^input: .*" + re.escape(message)):
        rows(data)


@seeded
@given(
    st.lists(st.tuples(*[st.text('ab ,;|\t"\n#%é1', min_size=1, max_size=4)] * 2), min_size=1),
    st.sampled_from(",;|\t "),
)
def test_any_quoted_ids_come_back(pairs, delimiter):
    pairs = [[f"{u}x", f"y{v}"] for u, v in pairs]
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows([["source", "target"], *pairs])
    assert rows(out.getvalue()) == pairs


@seeded
@given(
    st.binary(max_size=30) | st.text('0012.,,;\t  \n\n\n"#{-uv', max_size=30).map(str.encode),
    st.sampled_from([None, (1, 0), ("u", "v")]),
    st.sampled_from([None, True, False]),
)
def test_any_bytes_give_ids_or_an_input_error(data, columns, header):
    warnings.simplefilter("ignore", InputWarning)
    for read, options in [(read_edges, {"columns": columns}), (read_labels, {})]:
        try:
            assert len(read(opened(data), header=header, **options)[0])
        except InputError as error:
            assert str(error).startswith("input: ") and "\n" not in str(error)


@pytest.mark.parametrize(
    ("data", "options", "labels", "ids"),
    [
        ("0 1\n2 21\n1 1\n", {}, [1, 21, 1], [0, 2, 1]),
        ("10,red\n9,dark blue\n", {}, ["red", "dark blue"], [10, 9]),
        ("node;group\nb;x\na;y\n", {}, ["x", "y"], ["b", "a"]),
        ("club,age,id\nx,30,b\ny,40,a\n", {}, ["x", "y"], ["b", "a"]),
        (",0\n5,1\n4,2\n", {}, [1, 2], [5, 4]),
        ("who,age,team\nb,30,x\na,40,y\n", {"column": "team"}, ["x", "y"], ["b", "a"]),
        (listed("{2},9,{0}", ROWS), {"column": 2}, [30, 7, 30, 1000, 7], [0, 1, 2, 3, 4]),
        ("x 5\ny 4\n", {"id_column": 1}, ["x", "y"], [5, 4]),
        ("3\n1\n3\n", {}, [3, 1, 3], None),
        ("team\n3\n1\n", {}, [3, 1], None),
        ("label\nx\ny\nx\n", {}, ["x", "y", "x"], None),
        ("x\ny\nx\n", {}, ["x", "y", "x"], None),
    ],
)
def test_labels(data, options, labels, ids):
    found = read_labels(opened(data), **options)
    assert found.labels.tolist() == labels
    assert found.ids is None if ids is None else found.ids.tolist() == ids


def test_labels_in_binary_files(tmp_path):
    np.save(tmp_path / "a.npy", ["x", "y", "x"])
    assert read_labels(tmp_path / "a.npy").labels.tolist() == ["x", "y", "x"]
    pd.DataFrame({"label": ["x", "y"], "node": [9, 10]}).to_parquet(tmp_path / "a.pq")
    assert [part.tolist() for part in read_labels(tmp_path / "a.pq")] == [["x", "y"], [9, 10]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("0 1\n1 1\n0 2\n", "the id 0 has more than one row"),
        ("0 Computer Science\n1 Computer Vision\n", "choose the labels with column="),
        ("0,a\n1,\n2,b\n3,b\n4,b\n", "line 2: column 1 is empty"),
        ("node,group\n3,\n4,\n", "line 2: column 1 is empty"),
        ("node\n3\n4\n", "no column for the labels"),
        ("# none\n", "holds no labels"),
    ],
)
def test_a_fault_in_labels_is_named(data, message):
    with pytest.raises(InputError, match=message):
        read_labels(opened(data))
