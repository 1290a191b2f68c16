"""`geometric`, `girg`, `hyperbolic` and `globe`."""

import hashlib
import math
import pickle

import exactgraph as xg
import numpy as np
import oracles
import pytest
import stats
from numpy.testing import assert_allclose, assert_array_equal

THRESHOLDS = [
    (xg.geometric, {}),
    (xg.geometric, {"dim": 1, "torus": True}),
    (xg.geometric, {"dim": 6}),
    (xg.girg, {"alpha": math.inf, "dim": 2}),
    (xg.hyperbolic, {"temperature": 0, "exponent": 2}),
]
SOFT = [
    (xg.girg, {}),
    (xg.girg, {"alpha": 1, "dim": 3, "exponent": math.inf}),
    (xg.girg, {"alpha": 50, "exponent": 2}),
    (xg.hyperbolic, {}),
    (xg.hyperbolic, {"temperature": 1, "exponent": 2.1}),
]


def each(kinds):
    return pytest.mark.parametrize(
        ("make", "options"), kinds, ids=lambda value: getattr(value, "__name__", str(value))
    )


@each(THRESHOLDS + SOFT)
def test_the_expected_mean_degree_of_a_small_graph_is_within_a_percent(make, options):
    """Each of the 200 checks allows seven deviations, so all together fail once in 1e9 seeds."""
    sizes = [(2, 1), (3, 2), (10, 0), (10, 0.2), (10, 9), (50, 3), (300, 0.1), (300, 150), (600, 8)]
    for seed, (n, mean_degree) in enumerate(2 * sizes):
        model = make(n, mean_degree, **options, seed=seed)
        expected = 2 * oracles.pair_probabilities(model).sum() / n
        assert expected == pytest.approx(mean_degree, rel=0.01), (n, mean_degree)


@each([kind for kind in THRESHOLDS + SOFT if kind[1].get("dim", 1) < 3])
@pytest.mark.parametrize(("n", "mean_degree"), [(2000, 1100), (30_000, 40)])
def test_the_mean_degree_of_a_large_graph_is_within_a_percent(make, options, n, mean_degree):
    """Each allows five deviations of model and sample together: all fail once in 1e5 seeds."""
    edges = make(n, mean_degree, **options, seed=1).sample(1, dtype="int32").edges
    assert 2 * len(edges) / n == pytest.approx(mean_degree, rel=0.01)


def test_points_are_uniform_and_weights_follow_their_power_law_independently():
    model = xg.girg(20_000, 60, exponent=2.3, dim=2, seed=1)
    uniforms = np.column_stack([model.positions, model.weights**-1.3])
    stats.assert_uniform((uniforms * 4).astype(int) @ [16, 4, 1], 64)
    stats.assert_uniform(uniforms[:, 2] * 300, 300)
    stats.assert_uniform(xg.hyperbolic(20_000, 60, seed=1).positions[:, 0] / math.tau * 99, 99)


@each([THRESHOLDS[0], THRESHOLDS[4], SOFT[1]])
def test_a_seed_names_a_plain_spatial_model(make, options, monkeypatch):
    model = make(200, 5, **options, seed=2**130)
    assert type(model) is xg.Spatial
    for twin in pickle.loads(pickle.dumps(model)), xg.Spatial(**model.parameters()):
        assert twin == model and repr(twin) == repr(model)
        assert_array_equal(twin.sample(1).edges, model.sample(1).edges)
    assert len({make(200, 5, **options, seed=s).positions[0, 0] for s in (1, 2, None, None)}) == 4
    monkeypatch.setenv("EXACTGRAPH_KERNEL", "portable")
    assert make(200, 5, **options, seed=2**130) == model


def test_the_points_of_a_seed_are_pinned():
    """Each way to the radius or the scale is among these."""
    models = [make(300, 6, **options, seed=1) for make, options in THRESHOLDS + SOFT]
    models += [make(2000, 600, seed=1) for make in (xg.geometric, xg.girg, xg.hyperbolic)]
    models += [xg.geometric(2000, 1100, seed=1), xg.geometric(2000, 600, torus=True, seed=1)]
    models += [xg.geometric(10**5, 11, seed=1), xg.hyperbolic(2000, 600, temperature=0, seed=1)]
    values = [xg.globe(np.linspace(-90, 90, 50), np.linspace(-360, 360, 50))]
    for model in models:
        weights = [] if model.weights is None else model.weights
        values += [model.positions, weights, model.radius or model.scale]
    digest = hashlib.sha256(b"".join(np.asarray(x, "<f8").tobytes() for x in values))
    assert digest.hexdigest()[:16] == "085dbc2a069ce6e4"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: xg.girg(10, 9.5), "mean_degree must be from 0 to 9, as n is 10, got 9.5"),
        (lambda: xg.geometric(0, 1), "mean_degree must be from 0 to 0"),
        (lambda: xg.hyperbolic(10, -1), "mean_degree must be from 0 to 9"),
        (lambda: xg.hyperbolic(10, math.nan), "mean_degree must be finite"),
        (lambda: xg.geometric(10, 2.5), "whole number of edges gives, such as 2.4 or 2.6, got 2.5"),
        (lambda: xg.girg(10, 0.01, alpha=math.inf), "such as 0(.0)? or 0.2"),
        (lambda: xg.girg(10, 2, exponent=1.5), "exponent must be at least 2"),
        (lambda: xg.girg(10, 2, alpha=0.5), "alpha must be at least 1"),
        (lambda: xg.geometric(10, 2, dim=0), "dim must be from 1 to"),
        (lambda: xg.hyperbolic(10, 2, temperature=2), "temperature must be from 0 to 1"),
        (lambda: xg.globe([2.3, 139.7], [48.9, 35.7]), r"latitude\[1\].*seem swapped\), got 139.7"),
        (lambda: xg.globe([91], [100]), r"latitude\[0\] must be from -90 to 90 degrees, got 91"),
        (lambda: xg.globe([1], [math.nan]), r"longitude\[0\] must be from -360 to 360"),
        (lambda: xg.globe([1], [1, 2]), "longitude must have 1 entry like latitude"),
    ],
)
def test_bad_input_gets_a_clear_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_globes_distances_are_the_chords_of_the_haversine_formula():
    rng = np.random.default_rng(0)
    degrees = rng.uniform(-90, 90, 200), rng.uniform(-180, 360, 200)
    north, east = (np.radians(angles).reshape(-1, 2).T for angles in degrees)
    across = np.cos(north).prod(axis=0) * np.sin((east[0] - east[1]) / 2) ** 2
    chords = 2 * 6371.0088 * np.sqrt(np.sin((north[0] - north[1]) / 2) ** 2 + across)
    lengths = xg.Spatial(xg.globe(*degrees)).distances(np.arange(200).reshape(-1, 2))
    assert_allclose(lengths, chords, rtol=1e-12)
    same_places = xg.globe([90, 90, 10, 10], [0, 77, -180, 180])
    assert_array_equal(same_places[::2], same_places[1::2])
