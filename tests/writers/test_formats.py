"""Each format, read back with the tools that its users use."""

import gzip
import io
import subprocess
import sys
from types import SimpleNamespace

import duckdb
import exactgraph as xg
import networkit
import networkx
import numpy as np
import pandas as pd
import pyarrow.csv
import pyarrow.parquet
import pytest
import scipy.io
from dataset_helpers import suited
from exactgraph.writers import FORMATS, estimated_bytes
from numpy.testing import assert_array_equal

SMALL = xg.Gnp(300, 0.01)
MANY_CHUNKS = xg.Gnp(30_000, 0.003)
EDGE_LISTS = ["tsv", "txt", "csv", "tsv.gz", "txt.gz", "csv.gz"]
MODELS = [
    xg.Gnp(60, 0.2, directed=True, loops=True),
    xg.BipartiteGnp(20, 30, 0.2),
    xg.Gnm(60, 200),
    xg.BipartiteGnm(20, 30, 100),
    xg.ChungLu(np.linspace(0, 1, 60), loops=True),
    xg.DotProduct(np.linspace(0, 0.5, 120).reshape(60, 2)),
    xg.Kronecker([[0.9, 0.5], [0.5, 0.1]], 8),
    xg.BlockModel([30, 30], [[0.3, 0.05], [0.05, 0.3]]),
]


def read_edges(path, format):
    kind = format.removesuffix(".gz")
    if kind == "npy":
        return np.load(path)
    if kind == "parquet":
        return pd.read_parquet(path).to_numpy()
    if kind == "csv":
        return pd.read_csv(path)[["source", "target"]].to_numpy()
    separator = {"tsv": "\t", "txt": " "}[kind]
    return pd.read_csv(path, sep=separator, names=["source", "target"]).to_numpy()


def pairs(edges):
    return sorted(tuple(sorted(edge)) for edge in edges)


@pytest.mark.parametrize("format", [*EDGE_LISTS, "npy", "parquet"])
@pytest.mark.parametrize(
    "model", [SMALL, xg.Gnp(5, 0), xg.Gnp(0, 1), xg.Gnm(2**63 - 1, 50, directed=True)], ids=repr
)
def test_a_file_holds_the_sample(tmp_path, model, format):
    path = tmp_path / f"edges.{format}"
    edges = model.sample(7).edges
    assert model.write(path, 7) == xg.Written(path, format, 7, len(edges), 0)
    assert read_edges(path, format).tolist() == edges.tolist()


@pytest.mark.parametrize("format", ["tsv", "csv.gz", "npy", "parquet"])
def test_many_chunks_give_the_same_bytes_on_any_thread_count(tmp_path, format):
    one, four = tmp_path / f"one.{format}", tmp_path / f"four.{format}"
    MANY_CHUNKS.write(one, 7, threads=1)
    assert MANY_CHUNKS.write(four, 7, threads=4).edge_count > 2**20
    assert one.read_bytes() == four.read_bytes()
    assert_array_equal(read_edges(four, format), MANY_CHUNKS.sample(7).edges)


@pytest.mark.parametrize("method", ["exact", "chain"])
@pytest.mark.parametrize("model", MODELS, ids=lambda model: type(model).__name__)
def test_every_model_and_method_is_written(tmp_path, model, method):
    graph = model.sample(3, method=method)
    written = model.write(tmp_path / "edges.tsv", 3, method=method)
    assert written.tv_bound == graph.tv_bound
    assert_array_equal(np.loadtxt(written.path, dtype=np.int64), graph.edges)


@pytest.mark.parametrize("format", EDGE_LISTS)
def test_networkx_reads_edge_lists(tmp_path, format):
    path = SMALL.write(tmp_path / f"edges.{format}", 7).path
    options = {"delimiter": ",", "comments": "source"} if "csv" in format else {}
    graph = networkx.read_edgelist(path, nodetype=int, **options)
    assert pairs(graph.edges) == pairs(SMALL.sample(7).edges.tolist())


@pytest.mark.parametrize("format", ["csv", "csv.gz", "csv.zst", "parquet"])
def test_duckdb_and_pyarrow_read_tables(tmp_path, format):
    model = xg.Gnp(10_000, 0.006)
    path, edges = model.write(tmp_path / f"edges.{format}", 7).path, model.sample(7).edges
    read = pyarrow.parquet.read_table if format == "parquet" else pyarrow.csv.read_csv
    for table in read(path), duckdb.sql(f"FROM '{path}'").fetchnumpy():
        assert_array_equal(np.column_stack([table["source"], table["target"]]), edges)


@pytest.mark.parametrize(
    "dtype, n", [("int32", 2**31), ("uint32", 2**32), ("int64", 2**63 - 1), ("uint64", 2**63 - 1)]
)
def test_each_dtype_is_kept_over_its_whole_range(tmp_path, dtype, n):
    model = xg.Gnm(n, 1000, directed=True)
    edges = model.sample(7, dtype=dtype).edges
    for format in "npy", "parquet", "tsv":
        read = read_edges(model.write(tmp_path / f"e.{format}", 7, dtype=dtype).path, format)
        assert read.tolist() == edges.tolist()
        assert format == "tsv" or read.dtype == dtype
    assert duckdb.sql(f"FROM '{tmp_path}/e.parquet'").fetchall() == list(map(tuple, edges.tolist()))


def test_parquet_records_the_isolated_vertices_too(tmp_path):
    schema = pyarrow.parquet.read_schema(SMALL.write(tmp_path / "edges.parquet", 7).path)
    assert schema.names == ["source", "target"]
    assert schema.metadata == {b"n": b"300", b"directed": b"false"}


@pytest.mark.parametrize("format", ["mtx", "mtx.gz"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("p", [0, 0.2])
def test_scipy_reads_matrix_market(tmp_path, format, directed, p):
    model = xg.Gnp(40, p, directed=directed, loops=True)
    u, v = model.sample(7).edges.T
    expected = np.zeros((40, 40))
    expected[u, v] = 1
    if not directed:
        expected[v, u] = 1
    path = model.write(tmp_path / f"edges.{format}", 7).path
    assert_array_equal(scipy.io.mmread(path).toarray(), expected)


@pytest.mark.parametrize(
    "format, text",
    [
        ("tsv", "0\t1\n0\t2\n1\t2\n"),
        ("txt", "0 1\n0 2\n1 2\n"),
        ("csv", "source,target\n0,1\n0,2\n1,2\n"),
        ("mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n3 1\n3 2\n"),
        ("metis", "3 3\n2 3\n1 3\n1 2\n"),
    ],
)
def test_the_text_of_a_triangle(format, text):
    out = io.BytesIO()
    xg.Gnp(3, 1).write(out, 1, format=format)
    assert out.getvalue().decode() == text


@pytest.mark.filterwarnings("ignore:the graph has no edges")
@pytest.mark.parametrize("dtype", ["int64", "uint64", "int32"])
@pytest.mark.parametrize("model", [SMALL, xg.Gnp(4, 0), xg.Gnm(70_000, 9000), MODELS[6]], ids=repr)
def test_networkit_reads_metis(tmp_path, model, dtype):
    path = model.write(tmp_path / "edges.graph", 7, dtype=dtype).path
    graph = networkit.graphio.METISGraphReader().read(str(path))
    assert graph.numberOfNodes() == model.n
    assert pairs(graph.iterEdges()) == pairs(model.sample(7).edges.tolist())


@pytest.mark.filterwarnings("ignore:the graph has no edges")
@pytest.mark.parametrize("model", [xg.Gnp(0, 1), xg.Gnp(1, 1), xg.Gnm(121, 90)], ids=repr)
def test_metis_lines_are_whole_whatever_rows_are_empty(model):
    edges, out = model.sample(7).edges.tolist(), io.BytesIO()
    lists = [sorted(u + v - w + 1 for u, v in edges if w in (u, v)) for w in range(model.n)]
    lines = [[model.n, len(edges)], *lists]
    model.write(out, 7, format="metis")
    assert out.getvalue().decode() == "".join(" ".join(map(str, line)) + "\n" for line in lines)


@pytest.mark.parametrize(
    "model, options, error, message",
    [
        (xg.Gnp(5, 0.5, directed=True), {}, ValueError, "is directed"),
        (xg.Gnp(5, 0.5, loops=True), {}, ValueError, "loops=True"),
        (SMALL, {"shard": (0, 2)}, ValueError, "cannot be sharded"),
        (SMALL, {"shards": 2}, ValueError, "cannot be sharded"),
        (xg.Gnp(2**31, 0), {}, ValueError, "at most 2147483647 vertices"),
        (xg.Gnp(10**7, 0.5), {}, OSError, "TiB of disk"),
    ],
)
def test_metis_refuses_what_it_cannot_hold(tmp_path, model, options, error, message):
    with pytest.raises(error, match=message):
        model.write(tmp_path / "edges", 1, format="metis", **options)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("format", ["tsv", "txt", "csv", "mtx"])
@pytest.mark.parametrize("model", [xg.Gnp(3000, 0.02), xg.Gnp(5, 0)], ids=repr)
def test_zstandard_holds_the_plain_text(tmp_path, model, format):
    packed, plain = (model.write(tmp_path / f"g.{format}{end}", 7).path for end in (".zst", ""))
    assert packed.read_bytes().startswith(b"\x28\xb5\x2f\xfd")
    assert pyarrow.input_stream(packed, "zstd").read() == plain.read_bytes()


def test_gzip_has_no_name_or_time(tmp_path):
    packed = SMALL.write(tmp_path / "edges.tsv.gz", 7).path.read_bytes()
    assert packed[3:8] == bytes(5)
    assert gzip.decompress(packed) == SMALL.write(tmp_path / "edges.tsv", 7).path.read_bytes()


@pytest.mark.parametrize(
    "name, format, expected",
    [
        ("EDGES.CSV", None, "csv"),
        ("v1.2.tsv.gz", None, "tsv.gz"),
        ("g.edgelist", None, "txt"),
        ("g.pq", None, "parquet"),
        ("g.txt", "tsv", "tsv"),
        ("g", "npy", "npy"),
        ("g.gz", "csv", "csv.gz"),
        ("g.ZST", "csv", "csv.zst"),
        ("g.edgelist.zst", None, "txt.zst"),
    ],
)
def test_the_format_comes_from_the_argument_or_the_name(tmp_path, name, format, expected):
    assert SMALL.write(tmp_path / name, 1, format=format).format == expected


@pytest.mark.parametrize("format", FORMATS)
def test_the_size_estimate_is_close(tmp_path, format):
    model, path = suited(xg.Gnp(20_000, 5e-4), format), tmp_path / f"edges.{format}"
    estimate = estimated_bytes(model, path, None, "int32")
    assert not path.exists()
    model.write(path, 1, dtype="int32")
    size = sum(file.stat().st_size for file in tmp_path.iterdir())
    rough = format == "parquet" or format.endswith((".gz", ".zst"))
    assert estimate == pytest.approx(size, rel=0.25 if rough else 0.03)


@pytest.mark.parametrize("format", ["tsv", "mtx", "npy", "parquet"])
def test_a_pipe_is_fed_a_piece_at_a_time(format):
    sizes = []
    out = SimpleNamespace(write=lambda data: sizes.append(len(data)))
    written = xg.Gnm(10**6, 4 * 10**6).write(out, 1, format=format, threads=2)
    assert written.edge_count == 4 * 10**6
    assert max(sizes) < sum(sizes) / 4


def test_a_missing_pyarrow_names_the_extra_and_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(ImportError, match=r"exactgraph\[arrow\]"):
        SMALL.write(tmp_path / "graph", 1, shards=2)
    assert list(tmp_path.iterdir()) == []


def test_text_needs_no_optional_package(tmp_path):
    code = (
        "import sys, exactgraph as xg; xg.Gnp(9, 0.5).write('g', shards=2, format='tsv');"
        "print({'pyarrow', 'pandas', 'dask', 'scipy'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert output == "set()\n"
