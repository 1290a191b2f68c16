"""The figure, and the totals behind it."""

import io
import sys
import tracemalloc

import exactgraph as xg
import numpy as np
import oracles
import pytest
import stats
from exactgraph import _native
from exactgraph.plotting import lengths, plot, tally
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
    "no points": xg.Spatial(np.zeros((0, 2))),
    "one place": xg.Spatial(np.ones((400, 3)), weights=np.zeros(400)),
    "one place on a circle": xg.Spatial(np.ones(400), period=2, directed=True, loops=True),
    "far apart": xg.Spatial([[-1e300, 0], [0, 0], [1e-300, 0], [1e300, 1]], xg.PowerDecay(1)),
    "two sides on a line": xg.BipartiteSpatial([], range(9), radius=1),
}


def curves(figure):
    return {line.get_label(): line.get_data() for line in figure.axes[2].lines}


@pytest.mark.parametrize("dtype", ["int64", "int32", "uint32", "uint64"])
@pytest.mark.parametrize("directed", [False, True])
def test_the_figure_shows_the_graphs_own_density_and_degrees(directed, dtype):
    model = xg.Gnp(256, 0.1, directed=directed, loops=True)
    graph = model.sample(1)
    figure = plot(model, model.stream(1, chunk_edges=1000, dtype=dtype))
    sampled, expected = (axes.collections[0].get_array().filled(0) for axes in figure.axes[:2])
    assert_array_equal(sampled.reshape(128, 128), oracles.binned(graph.to_scipy().toarray(), 2) / 4)
    assert_allclose(expected, 0.1)
    for direction in ["out", "in"]:
        degrees, vertices = curves(figure)[f"{direction}-degree, " * directed + "sampled"]
        histogram = np.bincount(graph.degrees(direction), minlength=256)
        assert_array_equal(np.nan_to_num(vertices), histogram[degrees.astype(int)])
        assert np.nansum(vertices) == 256


def densities(figure):
    return [axes.collections[0].get_array().filled(0).reshape(128, 128) for axes in figure.axes[:2]]


def test_a_derived_models_stream_is_drawn_beside_its_own_expectation():
    star = xg.ChungLu([1e30] * 9 + [1e-20] * 119)
    model = star.shuffled(3).with_edge_weights(xg.Integers(1, 9))
    sampled, expected = densities(plot(model, model.stream(1, chunk_edges=1000)))
    assert_array_equal(sampled, model.sample(1).to_scipy().toarray() > 0)
    assert_allclose(expected, sampled, atol=1e-9)


@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("labelled", [False, True])
def test_a_block_models_vertices_are_in_order_of_their_labels(labelled, shuffled):
    rng = np.random.default_rng(0)
    labels, weights, p = rng.choice(["b", "c", "a"], 128), rng.integers(2, size=128), np.tri(3)
    options = {"weights": weights, "directed": True}
    model = xg.BlockModel([40, 60, 28], p, **options)
    if labelled:
        model = xg.BlockModel.from_labels(labels, p, **options)
    order = np.argsort(model.labels, kind="stable")
    truth = oracles.adjacency_probabilities(model)[np.ix_(order, order)]
    if shuffled:
        model = model.shuffled(1).with_ids(range(5, 133)).shuffled(2)
    for density in densities(model.sample(1, dtype="uint64").plot()):
        assert_allclose(density, truth, atol=1e-9)


@pytest.mark.parametrize("name", ["spatial", "spatial-directed-loops", "bipartite-spatial", "girg"])
def test_the_shares_by_distance_are_the_oracles(name):
    base = zoo(2, 8)[name]
    model, allowed = base.shuffled(1), oracles.allowed_pairs(base)
    (_, sampled), (_, expected) = (x.get_data() for x in model.sample(1).plot().axes[1].lines)
    cuts, d = lengths._cuts(model), oracles.distances(base)
    pairs = np.histogram(d[allowed], cuts)[0]
    edges = np.histogram(d[tuple(base.sample(1).edges.T)], cuts)[0]
    mean = np.histogram(d, cuts, weights=oracles.pair_probabilities(base))[0]
    assert_allclose(sampled * pairs[pairs > 0], edges[pairs > 0])
    assert_allclose(expected * pairs[pairs > 0], mean[pairs > 0])
    assert edges.sum() > 0.9 * base.expected_edges()


def test_the_pairs_of_a_large_model_are_counted_at_every_scale():
    """On the unit circle a share 2d of all pairs is within d. Each bin has 10,000 or more."""
    n, cuts = 50_000, np.geomspace(1e-5, 0.5, 20)
    model = xg.Spatial(np.random.default_rng(0).random(n), radius=0, period=1)
    assert_allclose(_native.pair_counts(model._core, cuts), n * n * np.diff(cuts), rtol=0.1)


def test_the_graph_is_drawn_at_its_points_and_an_edge_wraps_around():
    model = xg.Spatial([[1, 1], [2, 1], [9, 1], [5, 5]], radius=2, period=10).shuffled(3)
    dots, lines = model.sample(1).plot().axes[0].collections
    assert_array_equal(dots.get_offsets(), model.positions)
    drawn = sorted(sorted(line[:, 0]) for line in lines.get_segments())
    assert drawn == [[0, 1], [1, 2], [9, 10]]


@pytest.mark.parametrize("model", [xg.Gnp(30, 1), zoo(2, 6)["girg-threshold"]], ids=repr)
def test_degrees_that_leave_nothing_to_chance_are_expected_exactly(model):
    drawn = curves(model.sample(1).plot())
    assert_allclose(drawn["expected"][1], np.nan_to_num(drawn["sampled"][1]), atol=1e-9)


def test_of_a_large_graph_the_middle_is_drawn():
    axes = xg.geometric(12_000, 4, seed=1).sample(1).plot().axes[0]
    assert axes.get_title() == "The 3,000 vertices in the middle"
    assert abs(axes.collections[0].get_offsets() - 0.5).max() < 0.3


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
    vertices = "1 vertex" if model.n == 1 else f"{model.n:,} vertices"
    assert f"{vertices}, {len(graph.edges):,} " in figure.texts[0].get_text()
    for label, (_, vertices) in curves(figure).items():
        assert "sampled" in label or np.isfinite(vertices).all()


def test_a_shard_is_labelled():
    assert "shard 0 of 4" in xg.Gnp(100, 0.5).sample(1, shard=(0, 4)).plot().texts[0].get_text()


@pytest.mark.parametrize("chunks", [[[0, 1]], [[[0.0, 1.0]]], [[[0, 5]]], [[[-1, 2]]]])
def test_chunks_that_are_not_the_models_edges_are_refused(chunks):
    with pytest.raises(ValueError, match="chunks must hold"):
        plot(xg.Gnp(5, 0.5), chunks)


def test_a_missing_matplotlib_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(ImportError, match=r"exactgraph\[plot\]"):
        xg.Gnp(5, 0.5).sample(1).plot()
