"""The command line gives Python's edges, and plain messages."""

import re
import shlex
from fractions import Fraction

import exactgraph as xg
import numpy as np
import pandas as pd
import pytest
from exactgraph.cli import main
from exactgraph.cli.models import COMMANDS
from exactgraph.cli.parser import build_parser
from isolation import skip_under_wine

OUT, IN = [3, 1, 2, 2, 1, 2, 3, 2, 1, 2], [2, 2, 1, 3, 2, 1, 2, 2, 3, 1]
VECTORS = [[0.9, 0.1], [0.5, 0.5], [0.1, 0.8], [0.7, 0.3], [0.6, 0.6]]
GNP = "gnp --n 200 --p 0.1 --seed 1"
GNP_EDGES = xg.Gnp(200, "0.1").sample(1).edges.tolist()


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"node": range(10), "out_degree": OUT, "in_degree": IN}).to_csv(
        "degrees.csv", index=False
    )
    pd.DataFrame(VECTORS, columns=["x", "y"]).to_csv("vectors.csv", sep=";", decimal=",")
    np.save("in.npy", IN)
    (tmp_path / "graph.txt").write_text("a b\nb c\nc d\n")
    (tmp_path / "labels.txt").write_text("a 0\nb 0\nc 1\nd 1\n")
    (tmp_path / "sizes.txt").write_text(f"{2**53 + 1}\n3\n")
    (tmp_path / "doubt.txt").write_text("0\n1.5\n2.5\n")


@pytest.fixture
def run(capsys):
    def command(line, status=0):
        actual = main(shlex.split(line))
        output = capsys.readouterr()
        assert actual == status, output.err
        return output

    return command


def edges(text):
    return [[int(end) for end in line.split("\t")] for line in text.splitlines()]


@pytest.mark.parametrize("method", ["exact", "chain"])
@pytest.mark.parametrize(
    ("line", "model"),
    [
        ("gnp --n 1e2 --p 1/3 --directed --loops", xg.Gnp(100, "1/3", directed=True, loops=True)),
        ("gnp --n 9007199254740993 --p 1e-30", xg.Gnp(2**53 + 1, "1e-30")),
        ("gnp --n 2^10 --p 2**-8", xg.Gnp(1024, Fraction(1, 256))),
        ("gnm --n 1_000 --m 2.5e2 --directed", xg.Gnm(1000, 250, directed=True)),
        ("bipartite --n1 30 --n2 7 --p 0.2", xg.BipartiteGnp(30, 7, "0.2")),
        ("bipartite --n1 30 --n2 7 --m 50", xg.BipartiteGnm(30, 7, 50)),
        ("chung-lu --degrees degrees.csv --column OUT_DEGREE", xg.ChungLu.from_degrees(OUT)),
        (
            "chung-lu --degrees degrees.csv --column 1 --in-column in_degree --loops",
            xg.ChungLu.from_degrees(OUT, in_degrees=IN, loops=True),
        ),
        (
            "chung-lu --weights 3,1,2,2,1,2,3,2,1,2 --in-weights in.npy --scale 1/7"
            " --variant maxent",
            xg.ChungLu(OUT, in_weights=IN, scale="1/7", variant="maxent"),
        ),
        ("dot-product --vectors vectors.csv --scale 0.9", xg.DotProduct(VECTORS, scale="0.9")),
        (
            "dot-product --vectors vectors.csv --columns x,y --in-columns y,x",
            xg.DotProduct(VECTORS, in_vectors=np.fliplr(VECTORS)),
        ),
        (
            "kronecker --initiator '0.9,0.5;0.4,0.1' --k 8 --scale 2 --directed",
            xg.Kronecker([[0.9, 0.5], [0.4, 0.1]], 8, scale=2, directed=True),
        ),
        (
            "kronecker --initiator '0.9,0.5;0.5,0.1' --k 6 --scale 9 --variant poisson",
            xg.Kronecker([[0.9, 0.5], [0.5, 0.1]], 6, scale=9, variant="poisson"),
        ),
        (
            "block-model --sizes 4,6 --p '0.3 1/8; 1/8 0.2' --weights in.npy",
            xg.BlockModel([4, 6], [[0.3, 0.125], [0.125, 0.2]], weights=IN),
        ),
        (
            "block-model --sizes sizes.txt --p '0,0;0,1'",
            xg.BlockModel([2**53 + 1, 3], [[0, 0], [0, 1]]),
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_model_and_its_edges_are_those_of_python(run, line, model, method):
    args = build_parser().parse_args(shlex.split(line))
    assert args.build(args) == model
    expected = model.sample(2**100 + 1, method=method, epsilon="1e-9").edges.tolist()
    output = run(f"{line} --seed {2**100 + 1} --method {method} --epsilon 1e-9")
    assert expected and edges(output.out) == expected
    assert f"wrote {len(expected):,} " in output.err


@pytest.mark.parametrize("quiet", ["", "--quiet"])
def test_a_fresh_seed_is_shown_and_repeats_the_graph(run, quiet):
    first = run(f"gnp --n 50 --p 0.5 {quiet}")
    seed = re.match(r"seed (\d+)\n", first.err)[1]
    assert run(f"gnp --n 50 --p 0.5 --quiet --seed {seed}") == (first.out, "")


def test_a_file_is_kept_unless_overwritten(run):
    assert run(f"{GNP} -o edges.npy --dtype uint32").out == ""
    assert "--overwrite" in run("gnm --n 5 --m 2 -o edges.npy", status=2).err
    assert np.load("edges.npy").dtype == np.uint32 and np.load("edges.npy").tolist() == GNP_EDGES
    run("gnm --n 5 --m 2 -o edges.npy --overwrite")
    assert np.load("edges.npy").shape == (2, 2)


def test_shards_on_standard_output_join_into_the_graph(run):
    assert edges("".join(run(f"{GNP} --shard {i}/3").out for i in range(3))) == GNP_EDGES


def test_separate_jobs_fill_a_dataset_which_verify_checks(run, tmp_path):
    run(f"{GNP} --shard 1/2 -o graph/")
    assert "is missing" in run("verify graph", status=1).err
    run(f"{GNP} --shard 0/2 -o graph")
    assert f"{len(GNP_EDGES):,} edges" in run("verify graph").out
    assert pd.read_parquet("graph").to_numpy().tolist() == GNP_EDGES

    part = min(tmp_path.glob("graph/part-*"))
    part.write_bytes(part.read_bytes()[:-1])
    assert part.name in run("verify graph", status=1).err
    run(f"{GNP} --shards 2 -o graph")
    assert run("verify graph --quiet") == ("", "")
    assert "different dataset" in run(f"{GNP} --shards 2 -o graph --loops", status=2).err


def test_a_dataset_begun_without_a_seed_is_finished_with_the_same_one(run, tmp_path):
    line = "gnp --n 50 --p 0.5 --shards 2 -o graph --quiet"
    first = run(line).err
    min(tmp_path.glob("graph/part-*")).unlink()
    assert run(line).err == first == f"seed {xg.verify('graph').seed}\n"


def test_a_scheduler_writes_the_same_dataset(run):
    from distributed import LocalCluster

    skip_under_wine("Dask's LocalCluster never finishes starting")
    settings = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    with LocalCluster(n_workers=1, processes=False, **settings) as cluster:
        run(f"{GNP} --shards 3 -o graph --scheduler {cluster.scheduler_address}")
        assert cluster.scheduler.n_tasks == 3
    assert pd.read_parquet("graph").to_numpy().tolist() == GNP_EDGES


def test_a_plot_comes_with_the_edges(run, tmp_path):
    assert edges(run(f"{GNP} --plot graph.PNG").out) == GNP_EDGES
    assert (tmp_path / "graph.PNG").read_bytes().startswith(b"\x89PNG")
    assert run(f"{GNP} --plot graph.PNG", status=2).out == ""


def test_a_dry_run_forecasts_and_writes_nothing(run, tmp_path):
    before = set(tmp_path.iterdir())
    out = run("gnm --n 1e9 --m 1e12 -o edges.npy --dtype int32 --plot a.png --dry-run").out
    assert f"expected edges: {10**12}\n" in out and "(8 TB)" in out
    assert "edges: 250\n" in run("gnm --n 99 --m 1000 --shard 0/4 --seed 1 -o a/ --dry-run").out
    assert set(tmp_path.iterdir()) == before


def test_a_warning_is_one_plain_line(run):
    err = run("chung-lu --degrees 9,9,1 --seed 1 --quiet").err
    assert re.fullmatch(r"exactgraph: warning: some pairs are capped[^\n]*\n", err)


def test_what_was_read_is_shown(run):
    err = run("chung-lu --weights doubt.txt --header --seed 1").err
    assert err.startswith("doubt.txt: 2 values under '0', from lines 2 to 3\n")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("nonsense", "invalid choice"),
        ("gnp --n 5", "--p"),
        ("gnp --n 5.5 --p 0.1", "--n: the value must be a whole number, got '5.5'"),
        ("gnp --n 1,000 --p 0.1", "no thousands separators"),
        ("gnp --n 1e999999999 --p 0.1", "--n"),
        ("gnp --n 5 --p nan", "--p"),
        ("gnp --n 5 --p 1/0", "--p"),
        ("gnp --n 5 --p -1e-3", "p must"),
        ("gnp --n 5 --p 1.00000000000000000001", "p must"),
        (
            "gnp --n 5 --p 0.1 --m chain",
            "unrecognized arguments: --m chain (see exactgraph gnp --help)",
        ),
        ("--sed verify graph", "arguments: --sed (see exactgraph --help)"),
        ("gnp --n 5 --p 0.1 --shard 0/2", "--shard needs --seed"),
        ("gnp --n 1e10 --p 0 --dtype int32 --dry-run", "int32"),
        ("gnm --n 10 --m 46", "m must"),
        (f"{GNP} --seed -1", "seed must be at least 0"),
        (f"{GNP} --threads 0", "threads must be at least 1"),
        (f"{GNP} --shard 2/2", "I from 0 to K-1"),
        (f"{GNP} --shards 2", "-o FOLDER"),
        (f"{GNP} --shards 0 -o graph", "--shards must be at least 1"),
        (f"{GNP} --shards 2 --shard 0/3 -o graph", "must equal --shards 2"),
        (f"{GNP} --scheduler somewhere", "--scheduler needs --shards"),
        (f"{GNP} --shards 2 -o graph --scheduler foo://", "must be like tcp://HOST:8786"),
        (f"{GNP} --shards 1e12 -o graph --dry-run", "--shards must be at most"),
        ("chung-lu --degrees ~nobody-here/degrees.csv", "No such file"),
        (f"{GNP} -o graph/", "--shards"),
        (f"{GNP} -o edges.xyz", "--format"),
        (f"{GNP} -o absent/edges.tsv", "absent/edges.tsv: No such file"),
        (f"{GNP} --plot graph.xyz", "--plot must end in"),
        (f"{GNP} --plot absent/graph.png", "does not exist"),
        (f"{GNP} --plot graph.png --shard 0/2", "whole graph"),
        ("chung-lu --degrees absent.csv", "cannot read absent.csv: No such file"),
        ("chung-lu --degrees degrees.csv", "'in_degree'); choose one with --column NAME"),
        ("chung-lu --degrees in.npy --in-degrees degrees.csv", "with --in-column NAME"),
        ("chung-lu --degrees doubt.txt", "pass --header if it names the columns, or --no-header"),
        ("chung-lu --degrees in.npy --scale 2", "go with --weights"),
        ("chung-lu --weights 1,2 --column 0", "--column needs a file"),
        ("chung-lu --weights 1,,2", "--weights"),
        ("chung-lu --weights 1,1e-400", "outside the range of a double"),
        ("chung-lu --weights -1,2", "weights[0]"),
        ("chung-lu --weights '1,5;2,5'", "one list"),
        ("kronecker --initiator '1,2;3' --k 2", "initiator[1] must have 2 entries"),
        ("block-model --sizes 1,000 --p 0.1", "commas only between numbers"),
        ("block-model --sizes 5 --p 0.1 --column w", "--column needs --weights"),
        ("verify absent", "absent is not a folder"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(run, tmp_path, line, message):
    before = set(tmp_path.iterdir())
    out, err = run(line, status=2)
    assert message in err and re.fullmatch(r"exactgraph: error: [^\n]+\n", err)
    assert out == "" and set(tmp_path.iterdir()) == before


@pytest.mark.parametrize("name", COMMANDS)
def test_the_examples_in_the_help_run(run, name):
    examples = re.findall(r"(?m)^  exactgraph (.*)", run(f"{name} --help").out)
    assert examples
    for example in examples:
        assert "expected edges" in run(f"{example} --dry-run").out


def test_version_and_bare_command(run):
    assert xg.__version__ in run("--version").out
    assert "examples:" in run("", status=2).err
