"""What the core expects of each model, against sums over a dense matrix."""

import functools

import exactgraph as xg
import numpy as np
import oracles
import pytest
import scipy.sparse
import scipy.stats
from exactgraph import _native
from numpy.testing import assert_allclose, assert_array_equal
from zoo import each, zoo

SMALL = zoo(3, 5)


def adjacency(model):
    """The oracle's matrix, under the names that the model's graphs have."""
    if isinstance(model, xg.WithEdgeWeights):
        return adjacency(model.model)
    if isinstance(model, xg.Shuffled):
        old = np.argsort(model.permute(np.arange(model.n)))
        return adjacency(model.model)[np.ix_(old, old)]
    return oracles.adjacency_probabilities(model)


def expected_ones(model):
    width, density = _native.expected_density(model._core, 128)
    widths = np.diff([*range(0, model.n, width), model.n]).astype(float)
    return width, density * np.outer(widths, widths)


def kinds(model):
    """For each end, the columns: vertices, mean, variance and loop."""
    return [np.array(law.kinds()).T for law in _native.degree_laws(model._core)]


def assert_density_is_the_oracles(model, p, tolerance):
    width, expected = expected_ones(model)
    ones = oracles.binned(p, width)
    assert np.abs(expected - ones).sum() <= tolerance * ones.sum()


def assert_expectation_is_the_oracles(model, tolerance):
    p = adjacency(model)
    assert_density_is_the_oracles(model, p, tolerance)
    others, laws = p - np.diag(p.diagonal()), kinds(model)
    assert len(laws) == 1 + model.directed
    for (vertices, *law), side in zip(laws, (others, others.T), strict=False):
        mean, variance = side.sum(axis=1), (side * (1 - side)).sum(axis=1)
        if isinstance(model, oracles.FIXED_SIZE):
            variance *= 1 - mean / model.m
        assert vertices.sum() == pytest.approx(model.n)
        moments = vertices @ np.column_stack([law[0], law[0] ** 2, *law[1:]])
        assert_allclose(moments, [mean.sum(), mean @ mean, variance.sum(), p.trace()], tolerance)


@each(SMALL)
def test_the_expectation_of_a_small_model_is_exact(model):
    assert_expectation_is_the_oracles(model, 1e-9)


@each(SMALL)
def test_expected_degrees_count_as_a_graphs_degrees_do(model):
    for each_model in (model, model.shuffled(5).with_edge_weights(xg.Integers(1, 9)).shuffled(6)):
        p = adjacency(each_model)
        out, into = p.sum(axis=1), p.sum(axis=0)
        truths = (out + into, out, into) if model.directed else [out + p.diagonal()] * 3
        for direction, truth in zip(("all", "out", "in"), truths, strict=True):
            assert_allclose(each_model.expected_degrees(direction), truth, 1e-9, 1e-9)
    assert_density_is_the_oracles(each_model, p, 1e-9)


@pytest.mark.parametrize(
    ("family", "tolerance"),
    [("poisson", 1e-9), ("dot", 0.03), ("signed-dot", 0.2), ("kronecker", 1e-4),
     ("weighted-blocks", 1e-9)],
)  # fmt: skip
def test_the_expectation_of_a_large_model_is_close(family, tolerance):
    assert_expectation_is_the_oracles(zoo(2, 12)[f"{family}-directed"], tolerance)


def test_heavy_vertices_of_small_communities_keep_their_expected_degree():
    weights = np.random.default_rng(0).lognormal(0, 0.5, (500, 50))
    model = xg.BlockModel([50] * 500, 0.2 * np.eye(500), weights=weights.ravel())
    p = np.minimum(0.2 * weights[:, :, None] * weights[:, None, :], 1) * (1 - np.eye(50))
    assert_allclose(model.expected_degrees(), p.sum(axis=2).ravel(), 1e-9)
    ((vertices, mean, _, _),) = kinds(model)
    assert vertices[mean > 30].sum() == np.count_nonzero(p.sum(axis=2) > 30)


def test_the_expected_degrees_of_gnp_are_binomial_with_loops_counted_twice():
    (law,) = _native.degree_laws(xg.Gnp(50, 0.3, loops=True)._core)
    pmf = np.convolve(scipy.stats.binom.pmf(range(50), 49, 0.3), [0.7, 0, 0.3])
    assert_allclose(law.histogram(list(range(53))), 50 * pmf, atol=1e-9)


def test_the_expectation_of_a_deep_kronecker_model_has_the_right_total():
    initiator = np.random.default_rng(0).random((3, 3))
    model = xg.Kronecker(initiator, 20, directed=True, loops=True)
    assert expected_ones(model)[1].sum() == pytest.approx(initiator.sum() ** 20)
    for vertices, mean, _, _ in kinds(model):
        assert vertices @ mean == pytest.approx(initiator.sum() ** 20)


def test_a_shuffle_spreads_huge_communities_evenly_and_keeps_the_sides():
    blocks = xg.BlockModel([2**60, 2**60], [[1e-20, 0], [0, 3e-20]])
    assert_allclose(_native.expected_density(blocks.shuffled()._core, 4)[1], 1e-20)
    sides = xg.BipartiteGnp(2**60, 2**60, 0.5).shuffled()
    assert_array_equal(_native.expected_density(sides._core, 2)[1], [[0, 0.5], [0.5, 0]])


def test_bad_calls_of_expected_degrees_are_refused():
    assert xg.Gnp(0, 0.5).expected_degrees().shape == (0,)
    with pytest.raises(ValueError, match="direction must be"):
        xg.Gnp(5, 0.5).expected_degrees("both")
    with pytest.raises(MemoryError, match=f"the degrees of {2**62} vertices would take"):
        xg.Gnp(2**62, 0.5).expected_degrees()


def test_a_model_with_few_pairs_is_summed_exactly_though_its_blocks_overlap():
    weights = np.arange(1, 1701) / 1700
    planted = xg.BlockModel.planted(
        [850, 850], 0.5, 0.1, weights=weights, variant="maxent", directed=True
    )
    assert planted.expected_edges() == pytest.approx(204_362.130, abs=1e-3)
    rng = np.random.default_rng(0)
    sparse = rng.lognormal(0, 1.5, (2000, 40)) * (rng.random((2000, 40)) < 0.3)
    for vectors in (sparse, sparse * rng.choice([-1, 1], sparse.shape)):
        model = xg.DotProduct(vectors, in_vectors=vectors[::-1], scale=1 / 64)
        p = np.clip(vectors @ vectors[::-1].T / 64, 0, 1) * (1 - np.eye(2000))
        assert model.expected_edges() == pytest.approx(p.sum(), rel=1e-9)
        assert_allclose(model.expected_degrees("in"), p.sum(axis=0), 1e-9)


@pytest.mark.parametrize("variant", ["capped", "maxent", "poisson"])
def test_a_heavy_vertex_does_not_cancel_its_own_degree(variant):
    weights = [1e6] + [1e-20] * 2499
    for model in (
        xg.ChungLu(weights, variant=variant),
        xg.BlockModel([2500], [[1]], weights=weights, variant=variant),
        xg.BlockModel.planted([1, 2499], 1, 1, weights=weights, variant=variant),
    ):
        assert_allclose(model.expected_edges(), 2.499e-11, 1e-9)
        assert_allclose(model.expected_degrees(), [2.499e-11] + [1e-14] * 2499, 1e-9)
    kronecker = xg.Kronecker([[1, 1e-20], [1e-20, 1]], 12, variant=variant)
    assert_allclose(kronecker.expected_degrees(), 12e-20, 1e-9)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("variant", ["capped", "maxent", "poisson"])
def test_a_background_that_is_nearly_all_replaced_cancels_nothing(variant, directed):
    rng = np.random.default_rng(0)
    labels, weights = np.arange(330) % 11, rng.lognormal(0, 1, 330)
    weights[labels > 7] *= 1e-15
    stored = (rng.random((11, 11)) < 0.3) | np.pad(np.ones((8, 8), bool), (0, 3))
    p = scipy.sparse.coo_array(1e-18 * (stored if directed else stored | stored.T))
    model = xg.BlockModel.from_labels(
        labels, p, weights=weights, background=0.5, variant=variant, directed=directed
    )
    q = np.where(p.toarray(), 1e-18, 0.5)[np.ix_(labels, labels)] * np.outer(weights, weights)
    np.fill_diagonal(q, 0)  # Every q is below 1e-12, where the variants agree.
    assert_allclose(model.expected_degrees("out"), q.sum(axis=1), 1e-9)
    assert_allclose(model.expected_degrees("in"), q.sum(axis=0), 1e-9)


@pytest.mark.parametrize(
    ("d", "k", "variant"), [(16, 5, "capped"), (16, 4, "poisson"), (150, 2, "maxent")]
)
def test_the_degrees_of_a_wide_kronecker_initiator_are_its_row_sums(d, k, variant):
    rng = np.random.default_rng(0)
    initiator = rng.lognormal(0, 1, (d, d))
    degrees = xg.Kronecker(initiator, k, variant=variant, directed=True).expected_degrees("out")
    for u in rng.integers(0, d**k, 10):
        q = functools.reduce(np.kron, initiator[list(np.unravel_index(u, [d] * k))])
        p = {"capped": np.minimum(q, 1), "maxent": q / (1 + q), "poisson": -np.expm1(-q)}[variant]
        assert degrees[u] == pytest.approx(p.sum() - p[u], rel=1e-4)
