"""`edge_probability` of arrays gives the very doubles that a call for each pair does."""

import exactgraph as xg
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from zoo import each, zoo


def assert_arrays_agree_with_calls(model, pairs):
    u, v = np.random.default_rng(0).integers(0, model.n, (2, pairs))
    v[:5] = u[:5]
    calls = [model.edge_probability(*pair) for pair in zip(u.tolist(), v.tolist(), strict=True)]
    assert_array_equal(model.edge_probability(u, v), calls)


@each(zoo(3, 3))
def test_every_model_takes_arrays(model):
    assert_arrays_agree_with_calls(model, 200)
    assert_arrays_agree_with_calls(model.with_edge_weights(xg.Integers(1, 9)).shuffled(3), 50)


@pytest.mark.parametrize("variant", ["capped", "maxent", "poisson"])
@pytest.mark.parametrize(
    ("spread", "scale"), [(1, "1/3"), (40, 0.1), (1000, 1), (1000, "1e-400"), (0, 1), (1, 0)]
)
def test_products_are_rounded_alike_at_any_magnitude(variant, spread, scale):
    rng = np.random.default_rng(1)
    # Products of 27-bit numbers are often ties.
    mantissas = rng.integers(2**26, 2**27, 300) / 2**27 if spread == 0 else rng.random(300)
    weights = np.ldexp(mantissas, rng.integers(-spread, spread + 1, 300)) * (np.arange(300) % 9 > 0)
    for model in (
        xg.ChungLu(weights, scale=scale, variant=variant, loops=True),
        xg.Kronecker(weights[:9].reshape(3, 3), 5, scale=scale, variant=variant, directed=True),
        xg.BlockModel.planted([100, 200], 0.3, 1e-300, weights=weights, variant=variant),
    ):
        assert_arrays_agree_with_calls(model, 1000)


@pytest.mark.parametrize("spread", [0, 3, 60, 600])
def test_dot_products_are_rounded_alike_under_cancellation(spread):
    rng = np.random.default_rng(2)
    vectors = np.ldexp(rng.choice([-0.1, 0, 0.1, 0.3], (300, 6)), rng.integers(-spread, 1, 6))
    for factor, scale in [(1, "1/3"), (2.0**500, "1e-300"), (2.0**-400, "1e240")]:
        assert_arrays_agree_with_calls(xg.DotProduct(factor * vectors, scale=scale), 1000)


def test_arrays_broadcast_and_scalars_stay_floats():
    model = xg.ChungLu([1, 2, 3], scale=0.125)
    assert_array_equal(
        model.edge_probability([[0], [1]], range(3)), [[0, 0.25, 0.375], [0.25, 0, 0.75]]
    )
    assert_array_equal(model.edge_probability(pd.Series([2.0, 1.0]), 0), [0.375, 0.25])
    assert model.edge_probability([], 0).shape == (0,)
    for u in (1, 1.0, np.int32(1), np.array(1)):
        assert type(model.edge_probability(u, 2)) is float
    huge = xg.BipartiteGnp(2**61, 2**61, "1/3")
    assert_array_equal(huge.edge_probability([2**61 - 1, 2**61], 2**62 - 1), [1 / 3, 0])


@pytest.mark.parametrize(
    ("u", "error", "message"),
    [
        (np.array([0, 3]), ValueError, "u must be a vertex, below 3, got 3"),
        (np.array([0, -1]), ValueError, "u must be at least 0, got -1"),
        ([0, 1.5], ValueError, "u must be a whole number, got 1.5"),
        (np.array([True, False]), TypeError, "u must be a whole number, got True"),
        (["a", "b"], TypeError, "u must be a whole number, got 'a'"),
        (np.ma.array([0, 1], mask=[0, 1]), ValueError, r"u\[1\] must be a number"),
        ([0, 1, 2], ValueError, r"broadcast to one shape, got \(3,\) and \(2,\)"),
    ],
)
def test_bad_vertices_are_refused(u, error, message):
    for model in (xg.Gnp(3, 0.5), xg.Gnp(3, 0.5).shuffled()):
        with pytest.raises(error, match=message):
            model.edge_probability(u, [0, 1])
