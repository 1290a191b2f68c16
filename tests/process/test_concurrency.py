"""Sampling beside Python's threads and after a fork."""

import multiprocessing
import os
import threading
from concurrent.futures import ThreadPoolExecutor

import exactgraph as xg
import numpy as np
import pytest
from isolation import isolated, status
from numpy.testing import assert_array_equal
from zoo import both_methods

MODEL = xg.Gnp(10**5, 2e-4)  # A million edges: enough to share among threads.

forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


@both_methods
def test_python_threads_share_a_model(method):
    model = xg.ChungLu(np.linspace(0, 0.02, 10**5))  # Fresh, so that they race to prepare it.

    def edges(seed):
        return model.sample(seed, method=method, threads=2, shard=(0, 2)).edges

    with ThreadPoolExecutor(4) as pool:
        graphs = list(pool.map(edges, [0, 1, 0, 1]))
    for seed in (0, 1):
        assert np.array_equal(graphs[seed], edges(seed))
        assert np.array_equal(graphs[seed], graphs[seed + 2])


def test_python_threads_take_each_chunk_of_a_stream_once():
    stream = MODEL.stream(1, chunk_edges=5000)
    with ThreadPoolExecutor(4) as pool:
        chunks = [chunk for taken in pool.map(list, [stream] * 4) for chunk in taken]
    chunks.sort(key=lambda chunk: chunk[0].tolist())
    assert np.array_equal(np.concatenate(chunks), MODEL.sample(1).edges)


@forks
@both_methods
@isolated
def test_a_forked_child_samples_and_finishes_its_parents_stream(method):
    options = {"seed": 1, "method": method, "threads": 2}
    edges = MODEL.sample(**options).edges
    stream = MODEL.stream(**options, chunk_edges=1000)
    first = next(stream)

    def check():
        assert_array_equal(MODEL.sample(**options).edges, edges)
        assert_array_equal(np.concatenate([first, *stream]), edges)

    child = multiprocessing.get_context("fork").Process(target=check, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0
    check()


@forks
@isolated
def test_forked_children_draw_different_fresh_seeds():
    context = multiprocessing.get_context("fork")
    seeds, model = context.SimpleQueue(), xg.Gnp(5, 0.5)
    model.sample()
    for _ in range(3):
        context.Process(target=lambda: seeds.put(model.sample().seed)).start()
    assert len({model.sample().seed, *(seeds.get() for _ in range(3))}) == 4


@isolated
def test_only_a_large_graph_starts_threads():
    """A thread maps a stack, and Linux remembers the most that was ever mapped."""
    stack_kib = 2**20
    os.environ["RUST_MIN_STACK"] = str(1024 * stack_kib)
    before = status("VmPeak")
    for model in (xg.Gnp(300, 0.1), xg.Gnm(10**9, 3000), xg.ChungLu(np.linspace(0, 1, 100))):
        for method in ("exact", "chain"):
            model.sample(1, method=method, threads=8)
            list(model.stream(1, method=method, threads=8))
    MODEL.sample(1, threads=1)
    assert status("VmPeak") - before < stack_kib / 2
    MODEL.sample(1, threads=2)
    assert status("VmPeak") - before > stack_kib / 2


@isolated
def test_a_process_ends_cleanly_while_daemon_threads_sample():
    """Python ends each by unwinding through the extension, as it asks for the GIL."""
    running = threading.Semaphore(0)

    def sample():
        while True:
            xg.Gnp(3000, 0.01).sample(1)
            running.release()

    for _ in range(4):
        threading.Thread(target=sample, daemon=True).start()
    assert all(running.acquire(timeout=60) for _ in range(20))
