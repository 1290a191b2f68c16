"""What cannot fit is refused before it is allocated, and absurd numbers before they are built."""

from decimal import Decimal
from fractions import Fraction

import exactgraph as xg
import numpy as np
import pytest
from isolation import cap_memory, isolated, status
from zoo import both_methods

ROOM = 2**29


@both_methods
@isolated
def test_a_graph_beyond_the_limit_is_refused_with_its_size_but_streams(method):
    sizes = {
        xg.BipartiteGnm(2.5e6, 2.5e6, 2e9): "29.8 GiB",
        xg.Gnp(2**14, 0.6): "1.2 GiB",
        xg.ChungLu(np.ones(2**14), scale=0.6): "1.2 GiB",
        xg.Kronecker(np.ones((2, 2)), 14, scale=0.6): "1.2 GiB",
    }
    cap_memory(ROOM)
    before = status("VmHWM")
    for model, size in sizes.items():
        with pytest.raises(MemoryError, match=rf"{size} of memory, but .* MiB is avail.*stream"):
            model.sample(1, method=method)
    assert 1024 * (status("VmHWM") - before) < ROOM / 8
    for model in sizes:
        assert len(next(model.stream(1, method=method, chunk_edges=1000, threads=2))) == 1000


@isolated
def test_the_limit_counts_the_dtype_and_the_shard():
    model = xg.Gnm(10**6, 10**7)
    cap_memory(120 * 10**6)
    with pytest.raises(MemoryError):
        model.sample(1, threads=1)
    assert len(model.sample(1, threads=1, dtype="int32").edges) == 10**7
    assert len(model.sample(1, threads=1, shard=(0, 4)).edges) > 10**6


@isolated
def test_other_large_results_are_refused():
    graph = xg.Gnm(10**9, 5).sample(1)
    cap_memory(ROOM)
    for call in [
        lambda: xg.binomial(10, 0.5, 1e8),
        lambda: xg.binomial(10**400, 0.5, 1e7),
        lambda: xg.combination(2**62, 1e8),
        lambda: xg.combination(10**400, 1e7),
        lambda: xg.ChungLu(range(10**8)),
        lambda: xg.ChungLu(np.broadcast_to(1.0, 10**8)),
        lambda: xg.BlockModel(np.broadcast_to(1, 10**8), [[1]]),
        lambda: next(xg.Gnp(10**6, 0.5).stream(1, chunk_edges=1e9)),
        graph.degrees,
    ]:
        with pytest.raises(MemoryError, match=r"would take .* but .* is available"):
            call()


@isolated
def test_absurd_numbers_are_refused_by_name():
    cap_memory(ROOM)
    calls = {
        "p": lambda value: xg.Gnp(10, value),
        "scale": lambda value: xg.ChungLu([1, 2], scale=value),
        "epsilon": lambda value: xg.Gnp(10, 0.5).sample(1, method="chain", epsilon=value),
    }
    absurd = ["1e-99999999999", "1e99999999999", "1e-" + "9" * 50, "0." + "3" * 10**7]
    for name, call in calls.items():
        for value in [*absurd, Decimal("1e-99999999999"), Fraction(1, 2**10**7)]:
            with pytest.raises(ValueError, match=rf"^{name} must .{{,200}}$"):
                call(value)
    for value in [2**10**7, Decimal("1e99999999999")]:
        with pytest.raises(ValueError, match=r"^n must .{,200}$"):
            xg.binomial(value, 0.5)


@isolated
def test_a_model_whose_tables_do_not_fit_is_refused():
    entries = np.random.default_rng(0).random(3000**2)
    square = entries.reshape(3000, 3000)
    cap_memory(20 * entries.size)  # Enough for two copies of them, and no more.
    for call in [
        lambda: xg.ChungLu(entries),
        lambda: xg.DotProduct(entries.reshape(-1, 1)),
        lambda: xg.BlockModel([1] * 3000, square, directed=True),
        lambda: xg.Kronecker(square, 1, directed=True),
    ]:
        with pytest.raises(MemoryError, match="would take"):
            call()


@pytest.mark.parametrize("mebibytes", [20, 40, 60, 140])
@isolated
def test_little_room_gives_a_graph_or_a_refusal_and_never_an_abort(mebibytes):
    weights = np.random.default_rng(0).random(2 * 10**6)
    cap_memory(mebibytes << 20)
    for make in [
        lambda: xg.ChungLu(weights, in_weights=weights, scale=1e-7),
        lambda: xg.DotProduct(weights.reshape(-1, 4), scale=1e-7),
        lambda: xg.BlockModel([2e6], [[1e-7]], weights=weights),
    ]:
        try:
            model = make()
            expected, count = model.expected_edges(), len(model.sample(1, threads=1).edges)
        except MemoryError:
            continue
        finally:
            model = None
        assert abs(count - expected) < 8 * expected**0.5  # False alarms: under 1e-14.
