"""A stream, scanned through the Arrow C stream interface."""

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
