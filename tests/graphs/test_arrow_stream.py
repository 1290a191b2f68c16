"""A stream, scanned through the Arrow C stream interface."""

import subprocess
import sys

import duckdb
import exactgraph as xg
import polars
import pyarrow
import pytest

PLAIN = xg.Gnp(500, 0.1)


@pytest.fixture(params=[PLAIN, PLAIN.with_edge_weights(xg.Uniform()), xg.Gnp(9, 0)], ids=repr)
def model(request):
    return request.param


def test_every_scan_gets_the_whole_graph(model):
    expected = model.sample(1, dtype="uint32").to_arrow()
    stream = model.stream(1, dtype="uint32", chunk_edges=1000)
    next(stream, None)
    assert pyarrow.table(stream).equals(expected)
    assert polars.DataFrame(stream).equals(polars.from_arrow(expected))
    for _ in range(2):
        rows = duckdb.sql("FROM stream").fetchall()
        assert rows == list(zip(*expected.to_pydict().values(), strict=True))


def test_a_scan_draws_no_more_than_it_reads():
    stream = xg.Gnp(2**40, 0.5).stream(1, chunk_edges=1000)
    assert len(pyarrow.RecordBatchReader.from_stream(stream).read_next_batch()) == 1000


@pytest.mark.parametrize("ids", [["ann", "", "żółw"], [-5, 2**31 - 1, 0]], ids=repr)
def test_the_ends_are_in_the_models_ids(ids):
    model = xg.Gnp(3, 1).with_ids(ids)
    table = pyarrow.table(model.stream(1, dtype="int32", chunk_edges=2))
    table.validate(full=True)
    assert table.equals(model.sample(1, dtype="int32").to_arrow())


def test_a_requested_schema_is_met():
    schema = pyarrow.schema([("source", "int16"), ("target", "float64")])
    table = pyarrow.RecordBatchReader.from_stream(PLAIN.stream(1), schema).read_all()
    assert table.equals(PLAIN.sample(1).to_arrow().cast(schema))


def test_a_column_outlives_its_batch_and_its_stream():
    column = polars.DataFrame(PLAIN.stream(1))["target"]
    PLAIN.stream(2).__arrow_c_stream__()  # One that nobody takes frees itself.
    assert column.to_list() == PLAIN.sample(1).edges[:, 1].tolist()


def test_python_exits_while_a_scan_is_reading_ahead():
    script = (
        "import duckdb, exactgraph as xg\n"
        "s = xg.Gnp(10**6, 1e-4).stream(1, chunk_edges=10**5)\n"
        "print(len(duckdb.sql('FROM s LIMIT 5').fetchall()))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, b"5", b"")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a timer signal")
def test_ctrl_c_interrupts_a_scan_on_the_main_thread():
    script = (
        "import numpy, pyarrow, signal, exactgraph as xg\n"
        "ones = numpy.ones((10**5, 2))\n"
        "barren = xg.DotProduct(ones, in_vectors=ones * [1, -1]).stream(1)\n"
        "reader = pyarrow.RecordBatchReader.from_stream(barren)\n"
        "signal.signal(signal.SIGALRM, signal.default_int_handler)\n"
        "signal.setitimer(signal.ITIMER_REAL, 0.2)\n"
        "reader.read_all()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert b"interrupted" in done.stderr
