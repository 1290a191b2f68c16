"""Null models, labels, and output in a file's own ids, from the command line."""

import csv
import io
import shlex
from pathlib import Path

import exactgraph as xg
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from exactgraph.cli import main
from exactgraph.cli.parser import build_parser
from exactgraph.cli.vertices import without_ids
from exactgraph.readers import read_edges, read_labels
from isolation import skip_under_wine
from scipy import io as scipy_io

CLUB = nx.karate_club_graph()
EDGES = np.array(CLUB.edges)
DEGREES = [degree for _, degree in CLUB.degree]
OUT, IN = (np.bincount(ends, minlength=34) for ends in EDGES.T)
SIDES = [CLUB.nodes[u]["club"] for u in CLUB]
GAPS = np.arange(34) * 10 + 2**60
AWKWARD = ["a b", "a,b", "a\tb", 'a"b', '"a"', "a\nb", "#a", "%b", " a", "a ", "a;b", "é", "007"]
WORDS = np.array(sorted([*AWKWARD, *(f"v{u}" for u in range(34 - len(AWKWARD)))]), object)
P = [[0.5, 0.1], [0.1, 0.25]]


def save(name, rows, header=()):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows([header] * bool(header) + np.asarray(rows, object).tolist())


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("club.txt", EDGES, "%d")
    for name, ids in {"gaps": GAPS, "words": WORDS, "signed": np.arange(34) - 5}.items():
        save(f"{name}.csv", ids[EDGES], ["source", "target"])
        rows = [*zip(ids.tolist(), DEGREES, strict=True)]
        save(f"{name}-degrees.csv", rows[::-1], ["node", "degree"])
        save(f"{name}-labels.csv", [*zip(ids.tolist(), SIDES, strict=True)][::-1], ["id", "club"])
    Path("sides.txt").write_text("".join(f"{side[0]}\n" for side in SIDES))


@pytest.fixture
def run(capsys):
    def command(line, status=0):
        actual = main([*shlex.split(line), "--seed", "1"])
        output = capsys.readouterr()
        assert actual == status, output.err
        return output

    return command


def built(line):
    args = build_parser().parse_args(shlex.split(line))
    return without_ids(args.build(args))


def cells(text, separator="\t"):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))


@pytest.mark.filterwarnings("ignore::exactgraph.CappedDegreesWarning")
@pytest.mark.parametrize(
    ("line", "make"),
    [
        ("chung-lu --like club.txt", lambda: xg.ChungLu.fit(DEGREES)),
        ("chung-lu --like words.csv --loops", lambda: xg.ChungLu.fit(DEGREES, loops=True)),
        ("chung-lu --like gaps.csv --directed", lambda: xg.ChungLu.fit(OUT, in_degrees=IN)),
        (
            "chung-lu --like gaps.csv --directed --columns target,source",
            lambda: xg.ChungLu.fit(IN, in_degrees=OUT),
        ),
        ("chung-lu --like club.txt --variant capped", lambda: xg.ChungLu.from_degrees(DEGREES)),
        (
            "chung-lu --degrees words-degrees.csv --id-column node --fit",
            lambda: xg.ChungLu.fit(DEGREES),
        ),
        (
            "bipartite-chung-lu --like club.txt",
            lambda: xg.BipartiteChungLu.fit(OUT[OUT > 0], IN[IN > 0]),
        ),
        (
            "bipartite-chung-lu --degrees1 1,1,1 --degrees2 2,1 --variant poisson",
            lambda: xg.BipartiteChungLu.from_degrees([1, 1, 1], [2, 1], variant="poisson"),
        ),
        (
            "bipartite-chung-lu --weights1 1,2 --weights2 3 --scale 1/9",
            lambda: xg.BipartiteChungLu([1, 2], [3], scale="1/9"),
        ),
        (
            "block-model --like words.csv --labels words-labels.csv",
            lambda: xg.BlockModel.fit(EDGES, SIDES),
        ),
        (
            "block-model --like club.txt --labels sides.txt --directed --no-degree-correction",
            lambda: xg.BlockModel.fit(
                EDGES, [side[0] for side in SIDES], directed=True, degree_corrected=False
            ),
        ),
        (
            "block-model --labels gaps-labels.csv --p '0.5,0.1;0.1,0.25' --variant maxent"
            " --weights gaps-degrees.csv --id-column 0",
            lambda: xg.BlockModel.from_labels(SIDES, P, weights=DEGREES, variant="maxent"),
        ),
        (
            "block-model --sizes 3,4 --p-in 0.5 --p-out 1e-6 --loops",
            lambda: xg.BlockModel.planted([3, 4], 0.5, 1e-6, loops=True),
        ),
        (
            "block-model --sizes 1,2 --p-in 2,3 --p-out 1 --weights 1,2,3 --in-weights 3,2,1",
            lambda: xg.BlockModel.planted(
                [1, 2], [2, 3], 1, weights=[1, 2, 3], in_weights=[3, 2, 1]
            ),
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_model_is_that_of_python(line, make):
    assert built(line) == make()


def test_labels_take_a_planted_partition():
    model = built("block-model --labels 7,3,7,3 --p-in 0.5,0.25 --p-out 0.125")
    assert model.labels.tolist() == [7, 3, 7, 3]
    assert [model.edge_probability(*pair) for pair in [(1, 3), (0, 2), (0, 1)]] == [
        0.5,
        0.25,
        0.125,
    ]


def test_a_null_model_says_what_it_read_and_left_out(run):
    Path("g.txt").write_text("# Directed graph\n5 6 x\n6 5 x\n6 7 x\n7 7 x\n6 7 x\n")
    out, err = run("chung-lu --like g.txt")
    assert sorted(cells(out)) == [["5", "6"], ["6", "7"]]
    assert "5 rows on 3 vertices, from lines 2 to 6; left out 1 further column" in err
    assert "kept 2 edges; left out 1 loop, 1 repeat, 1 reverse arc" in err
    assert "says that it is directed; set --directed" in err


@pytest.mark.parametrize("name", ["gaps", "words", "signed"])
@pytest.mark.parametrize("weights", ["", "--edge-weights uniform:-1..1"])
def test_the_edges_are_written_in_the_files_own_ids(run, name, weights):
    ids, line = read_edges(f"{name}.csv").ids, f"chung-lu --like {name}.csv {weights}"
    plain = cells(run(f"{line} --renumber").out)
    named = ids[[[int(u), int(v)] for u, v, *_ in plain]].tolist()
    expected = [[*map(str, ends), *row[2:]] for ends, row in zip(named, plain, strict=True)]
    assert len(expected) > 50
    for format, separator in {"tsv": "\t", "txt": " ", "csv": ","}.items():
        assert cells(run(f"{line} --format {format}").out, separator)[format == "csv" :] == expected
    for output in ("a.tsv", "a.txt.gz", "a.csv", "a.parquet", "b --shards 3", "c.csv --shards 2"):
        run(f"{line} -o {output}")
        graph = read_edges(output.split()[0])
        assert graph.ids[graph.edges].tolist() == named
    assert [[*map(str, row)] for row in pd.read_parquet("b").itertuples(False)] == expected
    assert cells("".join(run(f"{line} --shard {i}/2").out for i in range(2))) == expected


def test_formats_of_integers_hold_the_ids_that_fit(run):
    edges = xg.ChungLu.fit(DEGREES).sample(1).edges
    run("chung-lu --like gaps.csv -o a.npy --dtype uint64")
    assert np.load("a.npy").tolist() == GAPS[edges].tolist()
    run("chung-lu --like gaps.csv -o a.e")
    assert np.loadtxt("a.e", np.int64).tolist() == sorted(GAPS[edges].tolist())
    assert np.loadtxt("a.v", np.int64).tolist() == GAPS.tolist()
    np.savetxt("from-1.txt", EDGES + 1, "%d")
    run("chung-lu --like from-1.txt -o a.el")
    assert np.loadtxt("a.el").tolist() == (edges + 1).tolist()
    for name in ("from-1.txt", "club.txt", "words.csv --renumber"):
        run(f"chung-lu --like {name} -o a.mtx --overwrite")
        assert sorted(np.argwhere(np.triu(scipy_io.mmread("a.mtx").toarray())).tolist()) == sorted(
            edges.tolist()
        )


def test_a_dataset_knows_its_ids(run):
    run("chung-lu --like words.csv --shard 1/2 -o graph/")
    for other in ("gaps.csv", "words.csv --renumber"):
        assert "different dataset" in run(f"chung-lu --like {other} --shards 2 -o graph", 2).err
    from distributed import LocalCluster

    skip_under_wine("Dask's LocalCluster never finishes starting")
    settings = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(n_workers=1, processes=False, **settings) as cluster:
        run(
            f"chung-lu --like words.csv --shards 2 -o graph --scheduler {cluster.scheduler_address}"
        )
    edges = xg.ChungLu.fit(DEGREES).sample(1).edges
    assert xg.verify("graph").edge_count == len(edges)
    assert pd.read_parquet("graph").to_numpy().tolist() == WORDS[edges].tolist()


def test_a_fitted_block_model_is_a_dataset_in_the_files_own_ids(run):
    line = "block-model --like words.csv --labels words-labels.csv --shards 2 -o graph"
    assert "in the ids of its input\n" in run(f"{line} --dry-run").out
    run(line)
    edges = xg.BlockModel.fit(EDGES, SIDES).sample(1).edges
    assert pd.read_parquet("graph").to_numpy().tolist() == WORDS[edges].tolist()


def test_each_side_keeps_its_own_ids(run):
    Path("g.txt").write_text("% bip unweighted\n1 1\n1 2\n2 1\n2 2\n")
    Path("users.csv").write_text("id,w\nbo,1\nal,1\n")
    Path("items.csv").write_text("id,w\n9,1\n8,0\n")
    for line in ("chung-lu --like g.txt", "chung-lu --like g.txt --directed"):
        assert sorted(cells(run(line).out)) == [[u, v] for u in "12" for v in "12"]
    line = "bipartite-chung-lu --weights1 users.csv --weights2 items.csv --id-column id"
    assert sorted(cells(run(line).out)) == [["al", "9"], ["bo", "9"]]


@pytest.mark.parametrize("name", ["a.tsv", "a.txt.gz", "a.csv", "a.parquet"])
@pytest.mark.parametrize("more", ["", "--shuffle", "--shuffle 3 --renumber"])
def test_the_labels_go_with_the_edges(run, name, more):
    line = f"block-model --labels words-labels.csv --p-in 1 --p-out 0 {more}"
    edges = cells(run(f"{line} --labels-out {name}").out)
    labels, ids = read_labels(name)
    label = dict(zip(map(str, ids), labels, strict=True))
    assert len(edges) == 17 * 16 and all(label[u] == label[v] for u, v in edges)
    assert sorted(labels) == sorted(SIDES) and (labels.tolist() == SIDES) == (not more)


def test_labels_count_from_one_beside_a_matrix_and_serve_for_a_fit(run):
    run("block-model --sizes 20,10 --p-in 0.5 --p-out 0.1 -o a.mtx --labels-out a.tsv")
    assert Path("a.tsv").read_text().startswith("1\t0\n2\t0\n")
    assert built("block-model --like a.mtx --labels a.tsv").sizes == (20, 10)
    run("bipartite --n1 2 --n2 1 --p 1 --labels-out a.npy")
    assert np.load("a.npy").tolist() == [0, 0, 1]


def test_a_vertex_with_a_label_and_no_edge_stays(run):
    Path("g.txt").write_text("b c\nc d\n")
    Path("labels.txt").write_text("node label\nd 1\nc 1\nb 2\na 2\n")
    out, err = run("block-model --like g.txt --labels labels.txt --labels-out out.tsv")
    assert sorted(cells(out)) == [["b", "c"], ["c", "d"]] and "on 4 vertices" in err
    assert Path("out.tsv").read_text() == "a\t2\nb\t2\nc\t1\nd\t1\n"


def test_the_ids_that_are_written_undo_renumbering_and_a_shuffle(run):
    expected = {frozenset(row) for row in cells(run("chung-lu --like words.csv").out)}
    rows = cells(run("chung-lu --like words.csv --shuffle --ids-out ids.tsv").out)
    ids = dict(cells(Path("ids.tsv").read_text("utf-8")))
    assert {frozenset(map(ids.get, row)) for row in rows} == expected


def test_only_the_same_labels_may_exist_already(run):
    line = "block-model --sizes 4,4 --p-in 1 --p-out 0 --labels-out a.tsv"
    for shard in range(2):
        run(f"{line} --shard {shard}/2 -o graph/")
    before = Path("a.tsv").read_bytes()
    out, err = run(f"{line} --shuffle", status=2)
    assert not out and "--overwrite" in err and Path("a.tsv").read_bytes() == before
    run(f"{line} --shuffle --overwrite")
    assert Path("a.tsv").read_bytes() != before
    run(f"{line}.gz --dry-run")
    assert not Path("a.tsv.gz").exists()


def test_ids_out_of_order(run):
    Path("d.csv").write_text("node,degree\n2,2\n0,0\n1,2\n")
    out, err = run("chung-lu --degrees d.csv")
    assert out == "0\t2\n" and "out of order, but row u is vertex u; pass --id-column node" in err
    out, err = run("chung-lu --degrees d.csv --id-column node")
    assert out == "1\t2\n" and "warning" not in err


def test_an_edge_list_in_place_of_degrees(run):
    Path("g.txt").write_text("# FromNodeId ToNodeId\n30 14\n31 33\n")
    err = run("chung-lu --degrees g.txt", status=2).err
    assert "looks like an edge list" in err and "--like" in err and "--column" not in err


def test_a_histogram_of_degrees(run):
    Path("d.csv").write_text("count,degree\n500,1\n200,2\n200,3\n")
    line = "chung-lu --degrees d.csv --column degree"
    err = run(line).err
    assert "histogram" in err and "--count-column count" in err and "on 3 vertices" in err
    err = run(f"{line} --count-column count").err
    assert "on 900 vertices" in err and "warning" not in err


def test_an_embedding_in_its_own_ids(run):
    Path("a.emb").write_text("3 2\n2 0.9 0\n0 0 0\n1 0.9 0\n")
    for columns in ("", "--columns 1-2"):
        assert run(f"dot-product --vectors a.emb --scale 2 --id-column 0 {columns}").out == "1\t2\n"


def test_two_files_of_the_same_vertices(run):
    line = "chung-lu --degrees gaps-degrees.csv --in-degrees"
    assert "one lacks" in run(f"{line} words-degrees.csv --id-column node", status=2).err
    Path("a.csv").write_text("node,w\na,1\nb,2\n")
    Path("b.csv").write_text("node,w\nb,1\na,2\n")
    line = "chung-lu --weights a.csv --in-weights b.csv"
    assert "paired row by row, but their ids differ in order" in run(line).err
    assert built(f"{line} --id-column node") == xg.ChungLu([1, 2], in_weights=[2, 1])


PLANTED = "block-model --sizes 3,3 --p-in 1 --p-out 0"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        *(
            (f"chung-lu --like {name}.csv -o out.{format}", "or add --renumber")
            for name, formats in {
                "words": "npy el e mtx",
                "gaps": "el mtx.gz metis sg npz",
                "signed": "el e",
            }.items()
            for format in formats.split()
        ),
        ("bipartite-chung-lu --like gaps.csv -o out.e", "not increasing integers"),
        ("chung-lu --like gaps.csv -o out.npy --dtype int32", "int32 cannot hold the id"),
        ("chung-lu --like signed.csv -o out.pq --dtype uint64", "cannot hold the id -5"),
        ("chung-lu --like absent.txt", "cannot read absent.txt"),
        ("chung-lu --like club.txt --columns 0", "the two ends"),
        ("chung-lu --like club.txt --id-column 0", "--id-column needs --degrees or --weights"),
        ("chung-lu --like club.txt --fit --variant capped", "a fit has the variant maxent"),
        ("chung-lu --degrees 1,1 --directed", "--directed needs --like or --in-degrees"),
        ("chung-lu --degrees 1,3,1 --fit", "degrees[1] must be at most 2"),
        ("chung-lu --weights 1,1 --fit", "--fit needs --degrees"),
        ("chung-lu --weights 1,1 --ids-out ids.tsv", "needs an input that has ids"),
        ("bipartite-chung-lu --degrees1 1,1 --weights2 2", "--degrees1 needs --degrees2"),
        ("block-model --like club.txt --sizes 34", "--like needs --labels"),
        ("block-model --like gaps.csv --labels words-labels.csv", "has no label in words-labels"),
        ("block-model --like gaps.csv --labels sides.txt", "write each vertex's id"),
        ("block-model --like club.txt --labels sides.txt --loops", "--loops needs --p or --p-in"),
        ("block-model --sizes 3,3 --p-in 0.5", "--p-in needs --p-out"),
        ("block-model --sizes 3,3 --p-in 2 --p-out 0", "p_in must be from 0 to 1"),
        ("block-model --labels gaps-labels.csv --p 1 --weights 1,2", "the weights need ids too"),
        (f"{PLANTED} --labels-out a.mtx", "must be a tsv"),
        (f"{PLANTED} --labels-out a.tsv -o a.tsv", "are both"),
        (f"{PLANTED} --labels-out absent/a.tsv", "does not exist"),
        (f"{PLANTED} --labels-out a.tsv -o club.txt", "File exists"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(run, line, message):
    before = set(Path().iterdir())
    out, err = run(f"{line} --quiet", status=2)
    assert message in err and err.count("\n") == 1
    assert out == "" and set(Path().iterdir()) == before
