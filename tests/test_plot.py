"""The figure, the totals behind it and the expectation beside it."""

import io
import sys
import tracemalloc

import exactgraph as xg
import numpy as np
import oracles
import pytest
import scipy.stats
import stats
from exactgraph.plotting import plot, tally
from exactgraph.plotting.expectation import expectation
from numpy.testing import assert_allclose, assert_array_equal
from zoo import each, zoo

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

AWKWARD = {
    "no vertices": xg.Gnp(0, 0.5),
    "no weights": xg.ChungLu([], in_weights=[]),
    "one loop": xg.Gnp(1, 1, loops=True),
    "no edges": xg.Gnm(1000, 0),
    "complete": xg.Gnp(300, 1, directed=True),
    "one side": xg.BipartiteGnp(5, 0, 0.5),
    "star": xg.BipartiteGnm(1, 2**60, 1000),
    "2**63": xg.Gnp(2**63 - 1, 1e-34, directed=True),
    "kronecker 2**60": xg.Kronecker([[0.9, 0.5], [0.5, 0.1]], 60, scale=2.0**-48),
    "kronecker of zeros": xg.Kronecker(np.zeros((2, 2)), 20),
    "kronecker of one vertex": xg.Kronecker([[0.5]], 3, loops=True),
    "zero weights": xg.ChungLu(np.zeros(3000)),
    "600 decades": xg.ChungLu(10.0 ** np.linspace(-300, 300, 2100), variant="maxent"),
}


def binned(matrix, width):
    starts = np.arange(0, len(matrix), width)
    return np.add.reduceat(np.add.reduceat(matrix, starts), starts, axis=1)


def curves(figure):
    return {line.get_label(): line.get_data() for line in figure.axes[2].lines}


def moments(law):
    """The sum over the vertices of the mean degree, its square, its variance, and the loops."""
    return law.vertices @ np.column_stack([law.mean, law.mean**2, law.variance, law.loop])


def assert_expectation_is_the_oracles(model, tolerance):
    expected, p = expectation(model), oracles.adjacency_probabilities(model)
    ones = binned(p, expected.width)
    assert np.abs(expected.ones - ones).sum() <= tolerance * ones.sum()
    others = p - np.diag(p.diagonal())
    assert len(expected.degrees) == 1 + model.directed
    for law, side in zip(expected.degrees, (others, others.T), strict=False):
        mean, variance = side.sum(axis=1), (side * (1 - side)).sum(axis=1)
        if isinstance(model, oracles.FIXED_SIZE):
            variance *= 1 - mean / model.m
        assert law.vertices.sum() == pytest.approx(model.n)
        assert_allclose(
            moments(law), [mean.sum(), mean @ mean, variance.sum(), p.trace()], tolerance
        )


@each(zoo(3, 5))
def test_the_expectation_of_a_small_model_is_exact(model):
    merges_close_products = isinstance(model, xg.Kronecker)
    assert_expectation_is_the_oracles(model, 1e-4 if merges_close_products else 1e-9)


@pytest.mark.parametrize("family", ["poisson", "dot", "signed-dot", "kronecker", "weighted-blocks"])
def test_the_expectation_of_a_large_model_is_close(family):
    model = zoo(2, 12)[f"{family}-directed"]
    assert_expectation_is_the_oracles(model, 0.2 if family == "signed-dot" else 0.03)


def test_heavy_vertices_of_small_communities_keep_their_expected_degree():
    weights = np.random.default_rng(0).lognormal(0, 0.5, (500, 50))
    model = xg.BlockModel([50] * 500, 0.2 * np.eye(500), weights=weights.ravel())
    p = np.minimum(0.2 * weights[:, :, None] * weights[:, None, :], 1) * (1 - np.eye(50))
    (law,) = expectation(model).degrees
    heavy = np.count_nonzero(p.sum(axis=2) > 30)
    assert law.vertices[law.mean > 30].sum() == pytest.approx(heavy, rel=0.3)


def test_the_expected_degrees_of_gnp_are_binomial_with_loops_counted_twice():
    (law,) = expectation(xg.Gnp(50, 0.3, loops=True)).degrees
    pmf = np.convolve(scipy.stats.binom.pmf(range(50), 49, 0.3), [0.7, 0, 0.3])
    assert_allclose(law.histogram(np.arange(53), loop_degree=2), 50 * pmf, atol=1e-9)


def test_the_expectation_of_a_deep_kronecker_model_has_the_right_total():
    initiator = np.random.default_rng(0).random((3, 3))
    expected = expectation(xg.Kronecker(initiator, 20, directed=True, loops=True))
    assert expected.ones.sum() == pytest.approx(initiator.sum() ** 20)
    for law in expected.degrees:
        assert law.vertices @ law.mean == pytest.approx(initiator.sum() ** 20, rel=0.05)


@pytest.mark.parametrize("dtype", ["int64", "int32", "uint32", "uint64"])
@pytest.mark.parametrize("directed", [False, True])
def test_the_figure_shows_the_graphs_own_density_and_degrees(directed, dtype):
    model = xg.Gnp(256, 0.1, directed=directed, loops=True)
    graph = model.sample(1)
    figure = plot(model, model.stream(1, chunk_edges=1000, dtype=dtype))
    sampled, expected = (axes.collections[0].get_array().filled(0) for axes in figure.axes[:2])
    assert_array_equal(sampled.reshape(128, 128), binned(graph.to_scipy().toarray(), 2) / 4)
    assert_allclose(expected, 0.1)
    for direction in ["out", "in"]:
        degrees, vertices = curves(figure)[f"{direction}-degree, " * directed + "sampled"]
        histogram = np.bincount(graph.degrees(direction), minlength=256)
        assert_array_equal(np.nan_to_num(vertices), histogram[degrees.astype(int)])
        assert np.nansum(vertices) == 256


def test_with_too_many_vertices_the_degrees_come_from_an_even_sample(monkeypatch):
    monkeypatch.setattr(tally, "MOST_TRACKED", 5000)
    counter = tally.SomeDegrees()
    vertices = np.arange(100_000) << 40
    for step in (1, 2, 4):
        counter.add(vertices[::step])
    assert counter.one_in == 32
    sizes = np.array([0, 50_000, 25_000, 25_000])
    stats.assert_counts(np.bincount(counter.positive()), sizes, sizes / 32)

    model = xg.Gnm(2**60, 50_000)
    assert "sampled (from 1 vertex in 32)" in curves(plot(model, model.stream(1)))


def test_memory_does_not_grow_with_the_edges(monkeypatch):
    monkeypatch.setattr(tally, "MOST_TRACKED", 10_000)
    totals, rng = tally.Tally(2**60, True, 2**53), np.random.default_rng(0)
    tracemalloc.start()
    for _ in range(200):  # 32 MB in all.
        totals.add(rng.integers(2**60, size=(10_000, 2)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert totals.ones().sum() == totals.edges == 2_000_000
    assert peak < 4e6


@each(AWKWARD)
def test_awkward_graphs_render(model):
    graph, file = model.sample(1), io.BytesIO()
    figure = graph.plot()
    if 0 < model.n < 2**62:  # Fitting the labels takes most of the time: try just the extremes.
        figure.set_layout_engine(None)
    figure.savefig(file, format="png", dpi=40)
    assert file.getvalue().startswith(b"\x89PNG")
    assert f"{model.n:,} vertices, {len(graph.edges):,} " in figure.get_suptitle()
    for label, (_, vertices) in curves(figure).items():
        assert "sampled" in label or np.isfinite(vertices).all()


def test_a_shard_is_labelled():
    assert "shard 0 of 4" in xg.Gnp(100, 0.5).sample(1, shard=(0, 4)).plot().get_suptitle()


@pytest.mark.parametrize("chunks", [[[0, 1]], [[[0.0, 1.0]]], [[[0, 5]]], [[[-1, 2]]]])
def test_chunks_that_are_not_the_models_edges_are_refused(chunks):
    with pytest.raises(ValueError, match="chunks must hold"):
        plot(xg.Gnp(5, 0.5), chunks)


def test_a_missing_matplotlib_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(ImportError, match=r"exactgraph\[plot\]"):
        xg.Gnp(5, 0.5).sample(1).plot()
