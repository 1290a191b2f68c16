"""The arguments, positions and distances of spatial models. `tests/law` checks their laws."""

import math
from fractions import Fraction
from functools import partial

import exactgraph as xg
import numpy as np
import oracles
import pandas as pd
import pytest
from arguments import test_hostile as hostile
from isolation import cap_memory, isolated
from numpy.testing import assert_allclose, assert_array_equal
from process.test_interrupts import assert_interrupted
from zoo import each, of_class, zoo

SPATIAL = of_class(zoo(3, 3), xg.Spatial, xg.BipartiteSpatial)
SQUARE = [[0, 0], [0, 1], [1, 0], [1, 1]]


@each(SPATIAL)
def test_positions_and_distances_follow_the_vertices(model):
    pairs = np.indices((model.n, model.n)).reshape(2, -1).T
    truth = oracles.distances(model).ravel()
    assert_allclose(model.distances(pairs), truth, atol=1e-15)
    once = model.with_ids(range(1, model.n + 1)).shuffled(1)
    twice = once.with_edge_weights(xg.Uniform()).shuffled(2).with_ids(range(model.n, 0, -1))
    new = twice.permute(once.permute(range(model.n)))
    assert_array_equal(twice.positions[new], model.positions)
    assert_allclose(twice.distances(new[pairs]), truth, atol=1e-15)
    assert not twice.positions.flags.writeable


def test_distances_take_any_list_of_edges_and_refuse_the_rest():
    model = xg.Spatial([0, 1, 3], radius=2)
    graph = model.sample(1, dtype="int32")
    for edges in graph, graph.edges, graph.edges[:, ::-1], map(tuple, graph.edges.tolist()):
        assert sorted(model.distances(edges)) == [1, 2]
    assert model.distances([]).shape == (0,)
    with pytest.raises(
        ValueError, match=r"edges\[1, 0\] must be at least 0 and below n = 3, got -1"
    ):
        model.shuffled().distances([[0, 1], [-1, 2]])
    for edges in [0, 1], [[0.5, 1]], [[0, 1, 2]], [["a", "b"]]:
        with pytest.raises(ValueError, match=r"integers of shape \(m, 2\)"):
            model.distances(edges)
    assert xg.Gnp(2**60, 0).shuffled().positions is None
    with pytest.raises(TypeError, match="only a spatial model"):
        xg.Gnp(3, 1).distances([[0, 1]])


def test_the_adapters_carry_the_positions():
    model = xg.BipartiteSpatial(SQUARE[:1], SQUARE[1:], radius=1).with_ids(list("abcd")).shuffled(1)
    graph, rows = model.sample(1), model.positions.tolist()
    places = dict(zip("abcd", map(tuple, SQUARE), strict=True))
    assert dict(graph.to_networkx().nodes(data="pos")) == places
    assert graph.to_igraph().vs["pos"] == list(map(tuple, rows))
    assert graph.to_rustworkx().attrs["pos"].tolist() == rows
    kit = graph.to_networkit()
    axes = [kit.getNodeAttribute(f"pos{axis}", float) for axis in range(2)]
    assert [[axis[vertex] for axis in axes] for vertex in range(4)] == rows


@pytest.mark.parametrize(
    "positions",
    [[0, 1, 3], [[0], [1], [3]], iter([0, 1, 3]), pd.Series([0, 1, 3]), pd.DataFrame([0, 1, 3])],
)
def test_a_vector_is_points_on_a_line(positions):
    assert xg.Spatial(positions).positions.tolist() == [[0], [1], [3]]


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"positions": [[0, 1], [math.nan, 1]]}, ValueError, r"positions\[1, 0\] must be finite"),
        ({"positions": [0, math.inf]}, ValueError, r"positions\[1, 0\] must be finite, got inf"),
        ({"positions": [[0, 1], [2]]}, ValueError, r"positions\[1\] must have 2 entries"),
        ({"positions": [0, [1, 2]]}, ValueError, r"positions\[1\] must be a number"),
        ({"positions": np.zeros((4, 0))}, ValueError, "positions must"),
        ({"positions": [Fraction(1, 3)]}, ValueError, "exactly a double"),
        ({"decay": math.exp}, TypeError, "decay must be None, ExponentialDecay"),
        ({"decay": xg.GaussianDecay}, TypeError, "decay must be None"),
        ({"weights": [1, 1]}, ValueError, "weights must have 4 entries"),
        (
            {"in_weights": [1, 1, -1, 1]},
            ValueError,
            r"in_weights\[2\] must be finite and at least 0",
        ),
        ({"radius": -1}, ValueError, "radius must be at least 0, got -1"),
        ({"radius": math.nan}, ValueError, "radius must"),
        ({"scale": -1}, ValueError, "scale must be at least 0"),
        ({"power": 0}, ValueError, "power must be above 0"),
        ({"power": math.inf, "decay": xg.PowerDecay(0.3)}, ValueError, "exponent must"),
        ({"period": 0}, ValueError, "period.* must be .*above 0"),
        ({"period": []}, ValueError, "period must be a number, or one for each axis"),
        ({"period": [1, 1, 1]}, ValueError, "period must"),
        ({"metric": "cosine"}, ValueError, "metric must be one of euclidean, max, manhattan"),
    ],
)
def test_bad_input_gets_a_clear_error(change, error, message):
    with pytest.raises(error, match=message):
        xg.Spatial(**{"positions": SQUARE} | change)


def test_bad_decays_and_sides_are_refused():
    for decay in xg.ExponentialDecay, xg.GaussianDecay, xg.PowerDecay:
        for value in 0, -1, math.nan, math.inf:
            with pytest.raises(ValueError, match=r"(length|sigma|exponent) must be"):
                decay(value)
    with pytest.raises(ValueError, match="positions2 must"):
        xg.BipartiteSpatial(SQUARE, [1, 2])
    with pytest.raises(ValueError, match="weights2 must have 1 entr"):
        xg.BipartiteSpatial(SQUARE, [[1, 2]], weights2=[1, 1])


@pytest.mark.parametrize("shape", [(300,), (300, 2)])
def test_a_model_keeps_nothing_of_the_callers_arrays(shape):
    positions, weights = np.ones(shape), np.ones(300)
    one = xg.Spatial(positions, weights=weights, in_weights=weights)
    two = xg.BipartiteSpatial(positions, positions, weights1=weights, weights2=weights)
    positions[:], weights[:] = 2, 2
    for value in (*one.parameters().values(), *two.parameters().values()):
        assert not isinstance(value, np.ndarray) or (value == 1).all()


def test_a_point_outside_the_period_is_wrapped_exactly():
    """1e17 is a whole number of periods, and no double holds 1 - 1e-20."""
    with pytest.warns(xg.InputWarning, match="is period in the same units"):
        model = xg.Spatial([1e17, 0.25, -1e-20], radius=0.25, period=1)
    assert sorted(model.sample(1).edges.tolist()) == [[0, 1], [0, 2]]


def test_points_that_seem_transposed_or_misaligned_get_a_warning():
    with pytest.warns(xg.InputWarning, match="transposed"):
        xg.Spatial(np.zeros((2, 100)))
    with pytest.warns(xg.InputWarning, match="paired by position"):
        xg.Spatial(pd.DataFrame(SQUARE, list("abcd")), weights=pd.Series(1, list("badc")))


def test_many_dimensions_get_a_warning_before_any_draw():
    points = np.random.default_rng(0).random((16_000, 24))
    with pytest.warns(RuntimeWarning, match=r"examine about 1\.\de\+08 pairs") as caught:
        xg.Spatial(points, radius=0.9)
    assert [record.filename for record in caught] == [__file__]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", ["repeated", "outlier", "line", "one place"])
def test_degenerate_points_get_no_warning_of_slowness(shape):
    n, scale = 20_000, 1
    points = np.random.default_rng(0).random((n, 2))
    if shape == "repeated":
        points = points[np.arange(n) % (n // 10)]
    elif shape == "outlier":
        points[0] = 1e300
    elif shape == "line":
        points = points[:, [0, 0]] * 100
    else:
        points, scale = np.ones((n, 2)), 1e-3
    model = xg.Spatial(points, xg.GaussianDecay(0.01), scale=scale)
    assert n < len(model.sample(1).edges) < 30 * n


def test_a_dataset_notices_other_points_or_another_decay(tmp_path):
    given = {"positions": np.arange(100), "decay": xg.GaussianDecay(2), "period": 100}
    xg.Spatial(**given).write(tmp_path, 1, shards=2, format="tsv")
    for name, value in ("positions", np.arange(1, 101)), ("decay", xg.ExponentialDecay(2)):
        with pytest.raises(FileExistsError, match=f"{name} holds other values"):
            xg.Spatial(**given | {name: value}).write(tmp_path, 1, shards=2, format="tsv")


def test_dask_gives_the_same_edges():
    model = xg.hyperbolic(500, 5, seed=1)
    frame = model.to_dask(1, partitions=3).compute(scheduler="synchronous")
    assert_array_equal(frame.to_numpy(), model.sample(1).edges)


@isolated
def test_long_calls_are_interrupted():
    points = np.random.default_rng(0).random((2 * 10**6, 2))
    assert_interrupted("spatial", lambda: xg.Spatial(points, xg.PowerDecay(3), scale=1e-9))
    assert_interrupted("geometric", lambda: xg.geometric(10**5, 2, dim=30))
    assert_interrupted("hyperbolic", lambda: xg.hyperbolic(10**7, 0.01))


@isolated
def test_what_cannot_fit_is_refused():
    cap_memory(hostile.ROOM)
    dense = xg.Spatial(np.zeros(10**5))
    for call in dense.sample, partial(xg.girg, 10**9, 5), partial(xg.geometric, 10**6, 5, dim=999):
        with pytest.raises(MemoryError, match="would take"):
            call()


@isolated
def test_hostile_arguments():
    cap_memory(hostile.ROOM)
    law = {"scale": 1, "power": 2, "radius": 3, "period": None}
    for make, good in [
        (
            xg.Spatial,
            {"positions": SQUARE[:2], "decay": xg.PowerDecay(1), "weights": [1, 2], **law},
        ),
        (xg.BipartiteSpatial, {"positions1": [0], "positions2": [1, 2], "weights2": None}),
        (xg.geometric, {"n": 7, "mean_degree": 2, "dim": 2}),
        (xg.girg, {"n": 7, "mean_degree": 2, "exponent": 3, "alpha": 2, "dim": 1}),
        (xg.hyperbolic, {"n": 7, "mean_degree": 2, "temperature": 0.5}),
    ]:
        seeded = partial(make, seed=1) if "n" in good else make
        hostile.assault(partial(hostile.exercise, seeded), good, mixtures=50)
    hostile.assault(xg.globe, {"latitude": [1, 2], "longitude": [3, 4]})
    hostile.assault(xg.Spatial(SQUARE).distances, {"edges": [[0, 1]]}, mixtures=0)
