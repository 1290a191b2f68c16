"""Edge weights in files, and the formats that hold sorted rows."""

import io
import os
import struct

import exactgraph as xg
import networkit
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from exactgraph.cli import main
from exactgraph.writers import estimated_bytes
from numpy.testing import assert_array_equal

INTEGERS = xg.Integers(1, 255)
LAWS = [
    INTEGERS,
    xg.Integers(-(2**63), 2**63 - 1),
    xg.Uniform(-1, 1),
    xg.Uniform(0, 1e-6, "float32"),
]


@pytest.fixture(params=["undirected", "directed", "empty", "large"])
def base(request):
    return {
        "undirected": xg.Gnp(40, 0.2, loops=True),
        "directed": xg.Gnp(40, 0.2, directed=True, loops=True),
        "empty": xg.Gnp(3, 0),
        "large": xg.Gnm(3000, 150_000, loops=True),
    }[request.param].shuffled()


@pytest.mark.filterwarnings("ignore:GAP will misread")
@pytest.mark.parametrize("law", LAWS, ids=repr)
@pytest.mark.parametrize("format", ["tsv", "txt.gz", "csv", "wel", "parquet"])
def test_a_weight_column_reads_back_exactly(format, law, tmp_path):
    model, path = xg.Gnp(60, 0.5).with_edge_weights(law), tmp_path / f"g.{format}"
    graph, written = model.sample(1), model.write(path, 1)
    if format == "parquet":
        frame = pd.read_parquet(path)
    else:
        names = None if format == "csv" else ["source", "target", "weight"]
        separator = {"tsv": "\t", "csv": ","}.get(format, " ")
        frame = pd.read_csv(path, sep=separator, names=names, dtype={"weight": str})
    assert written.edge_count == len(frame)
    assert_array_equal(frame[["source", "target"]], graph.edges)
    assert_array_equal(frame["weight"].to_numpy(object).astype(law.dtype), graph.edge_weights)


@pytest.mark.parametrize("law", [None, INTEGERS, xg.Uniform(1, 2)], ids=repr)
@pytest.mark.parametrize("format", ["mtx", "npz"])
def test_scipy_reads_the_matrix(base, format, law, tmp_path):
    model, path = base.with_edge_weights(law) if law else base, tmp_path / f"g.{format}"
    graph = model.sample(1)
    assert model.write(path, 1).edge_count == len(graph.edges)
    matrix = scipy.sparse.load_npz(path) if format == "npz" else scipy.io.mmread(path)
    assert matrix.shape == (model.n, model.n)
    assert (scipy.sparse.csr_array(matrix) != graph.to_scipy()).nnz == 0


def test_npz_into_a_file_object():
    out, model = io.BytesIO(), xg.Gnp(30, 0.5)
    model.write(out, 1, format="npz")
    matrix = scipy.sparse.load_npz(io.BytesIO(out.getvalue()))
    assert (matrix != model.sample(1).to_scipy()).nnz == 0


@pytest.mark.filterwarnings("ignore:the model has loops")
@pytest.mark.parametrize("format", ["sg", "wsg"])
def test_gaps_serialised_layout(base, format, tmp_path):
    model, path = (
        base.with_edge_weights(INTEGERS) if format == "wsg" else base,
        tmp_path / f"g.{format}",
    )
    graph = model.sample(1)
    assert model.write(path, 1).edge_count == len(graph.edges)
    matrix = graph.to_scipy(dtype=int)
    expected = struct.pack("<?qq", model.directed, matrix.nnz, model.n)
    for rows in [matrix, matrix.T.tocsr()][: 1 + model.directed]:
        entries = np.column_stack([rows.indices, rows.data][: 1 + (format == "wsg")])
        expected += rows.indptr.astype("<i8").tobytes() + entries.astype("<i4").tobytes()
    assert path.read_bytes() == expected


@pytest.mark.filterwarnings("ignore:the model has loops")
@pytest.mark.parametrize("law", [None, xg.Uniform()], ids=repr)
def test_graphalytics_is_two_sorted_files(base, law, tmp_path):
    model = base.with_edge_weights(law) if law else base
    graph, written = model.sample(1), model.write(tmp_path / "g.1", 1, format="graphalytics")
    assert (written.path, written.edge_count) == (tmp_path / "g.1.e", len(graph.edges))
    assert (tmp_path / "g.1.v").read_text() == "".join(f"{u}\n" for u in range(model.n))
    columns = [*graph.edges.T.tolist(), *([graph.edge_weights.tolist()] if law else [])]
    lines = written.path.read_text().splitlines()
    assert [tuple(map(float, line.split(" "))) for line in lines] == sorted(
        zip(*columns, strict=True)
    )


@pytest.mark.parametrize("taken", ["g.e", "g.v"])
def test_graphalytics_replaces_neither_file_unasked(taken, tmp_path):
    (tmp_path / taken).write_text("mine")
    with pytest.raises(FileExistsError, match=taken):
        xg.Gnp(3, 1).write(tmp_path / "g.v")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {taken: "mine"}


def test_metis_with_weights(tmp_path):
    model = xg.Gnp(50, 0.1).with_edge_weights(INTEGERS)
    path, graph = str(model.write(tmp_path / "g.graph", 1).path), model.sample(1)
    found = networkit.graphio.METISGraphReader().read(path).iterEdgesWeights()
    rows = np.column_stack([graph.edges, graph.edge_weights]).tolist()
    assert sorted([min(u, v), max(u, v), w] for u, v, w in found) == rows


def test_metis_warns_that_its_tools_need_an_edge(tmp_path):
    with pytest.warns(UserWarning, match="no edges"):
        xg.Gnp(2, 0).write(tmp_path / "g.graph")
    assert (tmp_path / "g.graph").read_text() == "2 0\n\n\n"


@pytest.mark.parametrize(
    ("name", "law", "options", "message"),
    [
        ("g.npy", INTEGERS, {}, "cannot hold the model's edge weights.*parquet"),
        ("g.el", INTEGERS, {}, "cannot hold.*wel"),
        ("g.sg", INTEGERS, {}, "cannot hold.*wsg"),
        ("g.wel", None, {}, "needs edge weights"),
        ("g.wsg", None, {}, "needs edge weights"),
        ("g.wsg", xg.Uniform(), {}, "integers from"),
        ("g.wsg", xg.Integers(1, 2**31), {}, "to 2147483647"),
        ("g.graph", xg.Integers(0, 9), {}, "integers from 1"),
        ("g.sg", None, {"shard": (0, 2)}, "cannot be sharded"),
        ("g", None, {"format": "graphalytics", "shards": 2}, "cannot be sharded"),
        (os.devnull, None, {"format": "graphalytics"}, "two files"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(name, law, options, message, tmp_path):
    model = xg.Gnp(9, 1).with_edge_weights(law) if law else xg.Gnp(9, 1)
    with pytest.raises(ValueError, match=message):
        model.write(tmp_path / name, 1, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["g.sg", "g.npz", "g.e", "g.graph"])
def test_a_graph_that_will_not_fit_is_refused_before_it_is_drawn(name, tmp_path):
    disk = OSError, "of disk, but .* is free; .*scratch=DIR"
    error, message = (MemoryError, "whole graph in memory") if name == "g.npz" else disk
    with pytest.raises(error, match=message):
        xg.Gnp(10**9, 0.1).write(tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("format", ["tsv", "wsg", "npz", "graphalytics", "metis"])
def test_sizes_are_foreseen(format, tmp_path):
    model = xg.Gnm(5000, 30_000).with_edge_weights(INTEGERS)
    model.write(tmp_path / "g", 1, format=format)
    size = sum(path.stat().st_size for path in tmp_path.iterdir())
    assert estimated_bytes(model, tmp_path / "h", format) == pytest.approx(size, rel=0.03)


@pytest.mark.parametrize(
    ("options", "derive"),
    [
        ("--shuffle", lambda m: m.shuffled()),
        ("--shuffle 7 --edge-weights 1..255", lambda m: m.shuffled(7).with_edge_weights(INTEGERS)),
        ("--edge-weights -3..1e3", lambda m: m.with_edge_weights(xg.Integers(-3, 1000))),
        ("--edge-weights uniform", lambda m: m.with_edge_weights(xg.Uniform(0, 1))),
        (
            "--edge-weights uniform:float32",
            lambda m: m.with_edge_weights(xg.Uniform(0, 1, "float32")),
        ),
        ("--edge-weights uniform:-.5..0.1", lambda m: m.with_edge_weights(xg.Uniform(-0.5, "0.1"))),
    ],
)
def test_the_command_line_agrees(options, derive, tmp_path):
    out, path = io.BytesIO(), tmp_path / "g.tsv"
    derive(xg.Gnm(30, 99)).write(out, 1)
    assert main([*f"gnm --n 30 --m 99 --seed 1 {options} -o".split(), str(path)]) == 0
    assert path.read_bytes() == out.getvalue()


@pytest.mark.parametrize(
    ("law", "message"),
    [
        ("1-255", "like 1..255"),
        ("", "like 1..255"),
        ("9..1", "at least low"),
        ("0.5..2", "uniform:0.5..2"),
    ],
)
def test_the_command_line_refuses_a_bad_law(law, message, capsys):
    assert main(["gnm", "--n", "3", "--m", "1", "--edge-weights", law]) == 2
    assert message in capsys.readouterr().err
