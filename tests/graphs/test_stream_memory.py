"""A stream reuses the memory of a chunk only once nothing can see that chunk."""

import pickle

import exactgraph as xg
import numpy as np
import pytest
from numpy.testing import assert_array_equal

MODEL = xg.Gnp(10_000, 0.01)


def address(array):
    return array.__array_interface__["data"][0]


@pytest.mark.parametrize("dtype", ["int64", "uint32"])
@pytest.mark.parametrize("keep", [lambda chunk: chunk[1:], memoryview, pickle.dumps])
def test_a_view_keeps_its_edges_while_other_chunks_are_dropped(keep, dtype):
    whole, size = MODEL.sample(1).edges, 40_000
    stream = MODEL.stream(1, chunk_edges=size, dtype=dtype)
    kept = []
    for number, chunk in enumerate(stream):
        assert_array_equal(chunk, whole[number * size :][:size])
        assert chunk.flags.c_contiguous and chunk.dtype == dtype
        if number % 3:
            chunk[:] = 7
        else:
            kept.append((keep(chunk), keep(chunk.copy())))
    del stream
    assert len(kept) > 3
    assert all(bytes(view) == bytes(copy) for view, copy in kept)


def test_the_memory_of_a_dropped_chunk_is_used_again():
    stream, others = MODEL.stream(1, chunk_edges=100_000, threads=1), []
    first = address(next(stream))
    others += [np.ones((length, 2), np.int64) for length in (100_000, 150_000, 200_000)]
    assert first == address(next(stream)) and first not in map(address, others)
