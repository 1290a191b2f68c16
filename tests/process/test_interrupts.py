"""Long calls release the GIL, and Ctrl-C stops them part of the way through."""

import itertools
import os
import signal
import sys
import threading
from functools import partial

import exactgraph as xg
import numpy as np
import pytest
from exactgraph.dataset.threads import on_threads
from isolation import isolated
from zoo import both_methods

each_thread_count = pytest.mark.parametrize("threads", [1, 2])


def assert_interrupted(native, call):
    """Send SIGINT once `call` is in the function named `native`, which must then raise.

    The sender needs the GIL, and is given it only if that function lets it go.
    """
    entered, events = threading.Event(), []

    def watch(frame, event, function):
        if event.startswith("c_") and function.__name__ == native:
            events.append(event)
            entered.set()

    def send():
        entered.wait()
        signal.raise_signal(signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    sys.setswitchinterval(1000)
    threading.Thread(target=send, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        sys.setprofile(watch)
        call()
    sys.setprofile(None)
    assert events[-1] == "c_exception", f"{native} ran to its end"
    assert len(xg.Gnm(10**4, 10**6).sample(1).edges) == 10**6


def barren():
    """Billions of candidates, every one of them thinned away."""
    ones = np.ones((10**5, 2))
    return xg.DotProduct(ones, in_vectors=ones * [1, -1])


@both_methods
@each_thread_count
@isolated
def test_sampling_and_streaming_are_interrupted(method, threads):
    options = {"seed": 1, "method": method, "threads": threads}
    for model in (xg.Gnp(2**40, 2.0**-53), xg.Gnm(2**40, 2**26), barren()):
        native = "sample" if method == "exact" else "collect"
        assert_interrupted(native, lambda model=model: model.sample(**options))
    assert_interrupted("next_chunk", lambda: next(barren().stream(**options)))


@each_thread_count
@isolated
def test_rows_and_batches_are_interrupted(threads):
    graph = xg.Gnm(10**7, 2 * 10**7).shuffled().sample(1, dtype="int32")
    assert_interrupted("csr", lambda: graph.csr(threads=threads))
    assert_interrupted("degrees", graph.degrees)
    assert_interrupted("csr", barren().stream(1, threads=threads).csr)
    stream = barren().stream(1, threads=threads)
    assert_interrupted("csr_rows", lambda: stream.csr(rows=range(9)))
    for format, native in {"tsv": "write", "sg": "write", "parquet": "for_each_table"}.items():
        assert_interrupted(
            native, partial(barren().write, os.devnull, format=format, threads=threads)
        )
    assert_interrupted("sample_batch", lambda: barren().sample_batch([1, 2], threads=threads))


@isolated
def test_draws_are_interrupted():
    assert_interrupted("binomials", lambda: xg.binomial(10**9, 0.5, 5e7, seed=1))
    assert_interrupted("binomials", lambda: xg.binomial(10**400, 0.5, 1e6, seed=1))
    assert_interrupted("binomials", lambda: xg.binomial(2**31, 0.5, 1e4, seed=1, method="chain"))
    assert_interrupted("combination", lambda: xg.combination(2**62, 1e8, seed=1))
    assert_interrupted("combination", lambda: xg.combination(2**200, 3e6, seed=1))


@isolated
def test_the_first_call_of_a_process_is_interrupted():
    """The extension must not be left to load NumPy's C interface with a signal pending."""
    assert_interrupted("chung_lu", lambda: xg.ChungLu(np.ones(2 * 10**7)))


@isolated
def test_large_constructors_are_interrupted():
    weights = np.random.default_rng(0).random(2 * 10**7)
    xg.ChungLu([1])
    assert_interrupted("chung_lu", lambda: xg.ChungLu(weights))
    assert_interrupted("dot_product", lambda: xg.DotProduct(weights.reshape(-1, 4)))
    p = weights[: 3000**2].reshape(3000, 3000)
    assert_interrupted("block_model", lambda: xg.BlockModel([9] * 3000, p, directed=True))
    assert_interrupted("block_model", lambda: xg.BlockModel([2e7], [[1]], weights=weights))


@isolated
def test_fits_and_expectations_are_interrupted():
    degrees = np.random.default_rng(0).uniform(1, 9, 4 * 10**6)
    model, edges = xg.ChungLu(degrees), xg.Gnm(10**5, 10**6).sample(1).edges
    assert_interrupted("fit_degrees", lambda: xg.ChungLu.fit(degrees))
    assert_interrupted("fit_blocks", lambda: xg.BlockModel.fit(edges, np.arange(10**5) % 3000))
    assert_interrupted("expected_degrees", model.expected_degrees)


@isolated
def test_an_interrupt_after_any_step_of_a_datasets_threads_leaves_no_thread_stuck():
    """Python's own pools can then keep a lock, on which their workers wait for ever."""

    def interrupt_at(step):
        steps = itertools.count()

        def watch(frame, event, function):
            if event == "c_return" and next(steps) == step:
                raise KeyboardInterrupt

        sys.setprofile(watch)
        try:
            on_threads(abs, range(5), 2, lambda: None)
        except (KeyboardInterrupt, RuntimeError):  # The latter is a lock released twice.
            return True
        finally:
            sys.setprofile(None)
        return False

    assert not interrupt_at(-1)
    assert sum(map(interrupt_at, range(300))) > 10
