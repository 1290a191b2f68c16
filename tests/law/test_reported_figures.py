"""`edge_probability`, `expected_edges` and `tv_bound` say what is true."""

from fractions import Fraction

import exactgraph as xg
import numpy as np
import oracles
import pytest
from numpy.testing import assert_allclose
from zoo import by_chance, each, of_class, quarter, zoo


@each(zoo(3, 3))
def test_edge_probability_of_every_pair(model):
    reported = [[model.edge_probability(u, v) for v in range(model.n)] for u in range(model.n)]
    assert_allclose(reported, oracles.adjacency_probabilities(model), rtol=1e-12, atol=1e-16)


@pytest.mark.parametrize("size", [(3, 1), (2, 2), (2, 8), (3, 5, 0.03)], ids=str)
def test_expected_edges_of_small_models_is_exact(size):
    for name, model in zoo(*size).items():
        expected = oracles.pair_probabilities(model).sum()
        assert model.expected_edges() == pytest.approx(expected, rel=1e-10), name


@each(of_class(quarter(zoo(2, 11, density=0.4)), xg.BlockModel, xg.BipartiteChungLu))
def test_expected_edges_of_larger_block_models_is_exact(model):
    expected = oracles.pair_probabilities(model).sum()
    assert model.expected_edges() == pytest.approx(expected, rel=1e-10)


def test_expected_edges_is_exact_where_the_missing_loops_outweigh_all_else():
    light = np.random.default_rng(0).random(10**5) * 1e-18
    weights, expected = np.r_[1e-6, light], 1e-6 * light.sum() + light.sum() ** 2 / 2
    for model, directions in [
        (xg.ChungLu(weights), 1),
        (xg.ChungLu(weights, in_weights=weights), 2),
        (xg.BlockModel([10, len(weights) - 10], np.ones((2, 2)), weights=weights), 1),
    ]:
        assert model.expected_edges() == pytest.approx(directions * expected, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    "name", ["maxent", "poisson-directed", "signed-dot", "kronecker-loops", "spatial", "hyperbolic"]
)
def test_an_estimate_of_expected_edges_is_within_half_a_percent(name):
    model = zoo(2, 12)[name]
    expected = oracles.pair_probabilities(model).sum()
    assert model.expected_edges() == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize("variant", ["capped", "maxent", "poisson"])
@pytest.mark.filterwarnings("ignore::exactgraph.CappedDegreesWarning")
def test_from_degrees_scales_by_the_exact_sum(variant):
    degrees = [0.1, 0.2, 0.3, 0.7, 1e-30]
    scale = 1 / sum(map(Fraction, degrees))
    expected = xg.ChungLu(degrees, scale=scale, variant=variant)
    assert xg.ChungLu.from_degrees(degrees, variant=variant) == expected


def test_from_degrees_warns_once_and_says_how_many_edges_the_caps_cost():
    degrees = np.array([30, 20, *[1] * 30])
    with pytest.warns(xg.CappedDegreesWarning) as caught:
        model = xg.ChungLu.from_degrees(degrees)
    capped = oracles.pair_probabilities(model).sum()
    uncapped = np.triu(np.outer(degrees, degrees), 1).sum() / degrees.sum()
    assert len(caught) == 1
    assert f"{capped:.1f} edges instead of {uncapped:.1f}" in str(caught[0].message)


@each(by_chance(zoo(2, 6)))
def test_tv_bound_is_zero_when_exact_and_at_most_epsilon_for_the_chain(model):
    assert model.sample(1).tv_bound == 0
    for epsilon in [0.999, 0.3, 1e-6, 2.0**-64, Fraction(1, 10**400)]:
        options = {"method": "chain", "epsilon": epsilon}
        bound = model.sample(1, **options).tv_bound
        assert bound == 0 if isinstance(model, oracles.FIXED_SIZE) else 0 < bound <= epsilon
        assert model.stream(1, **options).tv_bound == bound
        assert model.sample(1, shard=(1, 3), **options).tv_bound <= epsilon


@pytest.mark.parametrize("n", [10**3, 10**6, 2**62])
def test_the_chain_owns_up_to_its_window(n):
    assert 0 < xg.Gnp(n, 0.1).stream(1, method="chain", epsilon=1e-9).tv_bound <= 1e-9
