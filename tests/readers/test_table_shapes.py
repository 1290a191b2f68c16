"""Tables with ids or counts, embeddings, pasted arrays, and files too large to read."""

import gzip
import io
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from exactgraph.cli import main
from exactgraph.readers import (
    InputError,
    InputWarning,
    compression,
    read_edges,
    read_matrix,
    read_vector,
)
from isolation import cap_memory, isolated

pytestmark = pytest.mark.filterwarnings("error")

P = [[0.99, 0.45], [0.44, 0.3]]
PASTED = [
    "[0.99, 0.45; 0.44, 0.3]",
    "[0.99 0.45;\n 0.44 0.3];",
    "[0.99 0.45\n 0.44 0.3]",
    "{{0.99, 0.45}, {0.44, 0.3}}",
    *(str(P), str(tuple(map(tuple, P))), json.dumps(P, indent=2)),
    *(str(np.array(P)), repr(np.array(P)), repr(np.array(P, np.float32))),
]


def vector(text, **options):
    return read_vector(io.StringIO(text), **options).tolist()


def matrix(text, **options):
    return read_matrix(io.StringIO(text), **options).tolist()


@pytest.mark.parametrize(
    ("text", "options", "option"),
    [
        ("node,degree\n2,7\n0,5\n1,6\n", {}, "node"),
        ("degree,id\n7,30\n5,4\n6,10\n", {"column": "degree"}, "id"),
        ("user,degree\n3,7\n1,5\n2,6\n", {"column": "degree"}, "user"),
        ("2 7\n0 5\n1 6\n", {"column": 1}, 0),
        (",degree\n2,7\n0,5\n1,6\n", {}, 0),
    ],
)
def test_ids_out_of_order_get_a_warning_or_order_the_rows(text, options, option):
    with pytest.warns(InputWarning, match=f"out of order.*id_column={option!r}"):
        assert vector(text, **options) == [7, 5, 6]
    assert vector(text, **options, id_column=option) == [5, 6, 7]


def test_ids_order_the_rows_of_any_table(tmp_path):
    assert vector("b 7\na 5\nTotal 12\n", id_column=0, totals="skip") == [5, 7]
    assert matrix("x,id,y\n1,b,2\n3,a,4\n", id_column="ID") == [[3, 4], [1, 2]]
    np.save(tmp_path / "a.npy", [[9, 0.5], [4, 0.25]])
    pd.DataFrame({"w": [0.5, 0.25], "id": ["b", "a"]}).to_parquet(tmp_path / "a.pq")
    for name, column in [("a.npy", 0), ("a.pq", "id")]:
        assert read_vector(tmp_path / name, id_column=column).tolist() == [0.25, 0.5]
    with pytest.raises(InputError, match="the id 1 has more than one row"):
        vector("1 7\n1.0 5\n", id_column=0)
    with pytest.raises(InputError, match="no column of values"):
        vector("node\n1\n2\n", id_column="node")


def test_a_late_id_out_of_order_is_seen():
    ids = [*range(1000), 1001, 1000]
    with pytest.warns(InputWarning, match="out of order"):
        vector("node,degree\n" + "".join(f"{u},3\n" for u in ids))


@pytest.mark.parametrize(
    ("text", "column", "counts"),
    [
        ("count,degree\n500,1\n200,2\n200,3\n", "degree", "count"),
        ("k;Frequency\n1;500\n2;200\n3;200\n", "k", "Frequency"),
        ("    500 1\n    200 2\n    200 3\n", 1, 0),
    ],
)
def test_a_histogram_gets_a_warning_or_is_spread_out(text, column, counts):
    with pytest.warns(InputWarning, match=f"histogram.*count_column={counts!r}"):
        assert vector(text, column=column) == [1, 2, 3]
    for options in ({"column": column}, {}):
        assert vector(text, count_column=counts, **options) == [1] * 500 + [2] * 200 + [3] * 200


def test_a_bad_count_is_refused():
    for count in ("-1", "2.5"):
        with pytest.raises(InputError, match="a count must be a whole number"):
            vector(f"n,d\n{count},1\n", count_column="n")
    with pytest.raises(MemoryError, match="counted rows"):
        vector("n,d\n1e30,1\n", count_column="n")


def test_an_edge_list_is_not_taken_for_a_table():
    for text in ("# FromNodeId\tToNodeId\n30\t14\n31\t33\n", "source,target\n0,1\n1,2\n"):
        with pytest.raises(InputError, match="looks like an edge list") as refusal:
            vector(text)
        assert "column=" not in str(refusal.value)
        with pytest.warns(InputWarning, match="looks like an edge list"):
            vector(text, column=1)
    with pytest.raises(InputError, match="if this is an edge list"):
        vector("5 6\n5 7\n8 9\n")
    assert matrix("u,v\n0.5,0.25\n") == [[0.5, 0.25]]


def test_word2vec_text():
    text = "3 2\n2 0.9 0\n0 0 0\n1 0.8 0\n"
    assert matrix(text, id_column=0) == [[0, 0], [0.8, 0], [0.9, 0]]
    with pytest.warns(InputWarning, match="out of order"):
        assert matrix(text) == [[0.9, 0], [0, 0], [0.8, 0]]
    words = ["</s>", "#", '"', ",", "%", "1990", "total"]
    assert matrix("7 2\n" + "".join(f"{word} 1 2 \n" for word in words)) == [[1, 2]] * 7
    assert matrix("3 2\n# x y\n0 1\n") == [[3, 2], [0, 1]]
    assert matrix("2 1\n1 0.5\n0 0.25\n", id_column=0) == [[0.25], [0.5]]
    with pytest.raises(InputError, match="line 1: counts 4 vectors, as word2vec does, but has 3"):
        matrix("4" + text[1:])


def test_ranges_of_columns():
    text = "a,b,c,d,a-b\n.5,1,2,3,4\n"
    for columns in (["1-3"], ["1..2", 3], ["b-d"]):
        assert matrix(text, columns=columns) == [[1, 2, 3]]
    assert matrix(text, columns=["a-b"]) == [[4]]
    for column, message in [("3-1", "backwards"), ("1-5", "no column '5'"), ("x-y", "'x-y'")]:
        with pytest.raises(InputError, match=message):
            matrix(text, columns=[column])


@pytest.mark.parametrize("text", PASTED)
def test_a_pasted_matrix_in_a_file_or_in_place(text, capsys):
    assert matrix(text) == P
    for initiator in (text, "0.99,0.45;0.44,0.3"):
        line = ["kronecker", "--initiator", initiator, "--k", "5", "--directed", "--seed", "1"]
        assert main(line) == 0
    edges = capsys.readouterr().out
    assert edges and edges == 2 * edges[: len(edges) // 2]


def test_a_row_with_no_decimal_comma_is_not_dropped_as_a_title():
    with pytest.raises(InputError, match=r"line 1: .* may be a row or a title; pass delimiter="):
        vector("a 0\nb 0,0\nc 0,5\n")
    assert vector("a 0\nb 0,0\nc 0,5\n", delimiter=" ") == [0, 0, 0.5]


def test_a_pasted_vector():
    values = list(range(100, 140))
    for text in (str(values), json.dumps(values, indent=1), str(np.array(values, float))):
        assert vector(text) == values


@isolated
def test_the_limit_on_a_file_is_half_the_available_memory():
    member = gzip.compress(b"10\n" * 2**20, compresslevel=1)
    Path("swollen.gz").write_bytes(member * 4000)
    with Path("large").open("wb") as file:
        file.truncate(2**30)
    Path("narrow.gz").write_bytes(member * 5)
    Path("wide.gz").write_bytes(gzip.compress((b"7," + b"x" * 2**12 + b"\n") * 2**11, 1))
    cap_memory(2**27)
    for read, path in [
        (read_vector, "swollen.gz"),
        (read_matrix, "large"),
        (read_edges, "/dev/zero"),
    ]:
        with pytest.raises(MemoryError, match=f"^{re.escape(path)}: holds .* half the memory"):
            read(path)
    with pytest.raises(MemoryError, match=r"^narrow\.gz: its numbers"):
        read_vector("narrow.gz")
    compression._TRIAL = 2**22
    with pytest.raises(MemoryError, match=r"^swollen\.gz: holds about [\d,]{5,6} MB"):
        read_vector("swollen.gz")
    assert read_vector("wide.gz", column=0).tolist() == [7] * 2**11
