"""Inputs that have broken other generators, each tried on every model that can express it."""

import itertools
import math

import exactgraph as xg
import numpy as np
import oracles
import pytest
import stats
from sampling import assert_follows_oracle, assert_simple, simple_edges, strictly_sorted
from zoo import both_methods

FAMILIES = ["gnp", "chung-lu", "dot", "kronecker", "blocks", "weighted-blocks"]

each_family = pytest.mark.parametrize("family", FAMILIES)
both_directions = pytest.mark.parametrize("directed", [False, True])


def gnp_as(family, n, p, directed=False):
    """G(n, p), written as a model of the given family."""
    ones = np.ones(n)
    if family == "gnp":
        return xg.Gnp(n, p, directed=directed)
    if family == "chung-lu":
        return xg.ChungLu(ones, in_weights=ones if directed else None, scale=p)
    if family == "dot":
        halves = np.full((n, 4), 0.5)
        return xg.DotProduct(halves, in_vectors=halves if directed else None, scale=p)
    if family == "kronecker":
        k = max(k for k in range(1, 6) if round(n ** (1 / k)) ** k == n)
        d = round(n ** (1 / k))
        return xg.Kronecker(np.ones((d, d)), k, scale=p, directed=directed)
    weights = ones if family == "weighted-blocks" else None
    return xg.BlockModel([n], [[p]], weights=weights, directed=directed)


@both_methods
@both_directions
@each_family
@pytest.mark.parametrize("p", [0, 5e-324, 1e-300, 1e-17])
def test_a_tiny_p_gives_no_edge(p, family, directed, method):
    model = gnp_as(family, 100, p, directed)
    assert not any(len(model.sample(seed, method=method).edges) for seed in range(20))


@both_methods
@both_directions
@each_family
@pytest.mark.parametrize(
    ("n", "p"), [(4, 0.2), (3, 1), (10, 0.999999), (10, 1 - 2**-53), (200, 0.95)]
)
def test_small_and_dense_graphs_follow_p(n, p, family, directed, method):
    model = gnp_as(family, n, p, directed)
    simple_edges(model, method)
    assert_follows_oracle(model, 5 if n == 200 else 1000, method=method)


@each_family
@pytest.mark.parametrize("p", [math.nan, math.inf, -0.1])
def test_a_meaningless_p_is_refused(p, family):
    with pytest.raises(ValueError, match=r"^(p|scale)\b"):
        gnp_as(family, 10, p)


@pytest.mark.parametrize("p", [math.nan, 2, 1 + 2**-52])
@pytest.mark.parametrize(
    "make",
    [
        lambda p: xg.Gnp(10, p),
        lambda p: xg.BipartiteGnp(5, 5, p),
        lambda p: xg.BlockModel([10], [[p]]),
        lambda p: xg.binomial(10, p),
    ],
    ids=["gnp", "bipartite", "blocks", "binomial"],
)
def test_a_probability_must_be_at_most_one(make, p):
    with pytest.raises(ValueError, match=r"^p\b"):
        make(p)


@both_methods
@each_family
def test_a_sparse_community_of_1e5_vertices(family, method):
    pairs = math.comb(10**5, 2)
    edges = simple_edges(gnp_as(family, 10**5, 1e-5), method)
    stats.assert_counts(len(edges), pairs, pairs * 1e-5)


@both_methods
@each_family
def test_p_zero_on_1e5_vertices_is_empty(family, method):
    assert gnp_as(family, 10**5, 0).sample(1, method=method).edges.shape == (0, 2)


@both_methods
@pytest.mark.parametrize("side", [10**5, 2**62 - 1])
def test_empty_bipartite_graphs(side, method):
    for model in (
        xg.BipartiteGnp(side, side, 0),
        xg.BipartiteGnp(side, side, "1e-400"),
        xg.BipartiteGnp(side, 0, 1),
        xg.BipartiteGnm(side, side, 0),
    ):
        assert model.sample(1, method=method).edges.shape == (0, 2)


@both_methods
@pytest.mark.parametrize("p", [0.95, 0.999999, 1])
def test_dense_bipartite_graphs_follow_p(p, method):
    assert_follows_oracle(xg.BipartiteGnp(90, 110, p), 20, method=method)


@both_methods
@both_directions
@pytest.mark.parametrize("loops", [False, True])
@pytest.mark.parametrize("n", [1, 10, 20, 700])
def test_gnm_has_m_distinct_edges_up_to_complete_and_refuses_more(n, loops, directed, method):
    shape = {"directed": directed, "loops": loops}
    pairs = oracles.pair_count(xg.Gnp(n, 0, **shape))
    for m in {0, min(120, pairs), pairs // 2, max(pairs - 1, 0), pairs}:
        assert len(simple_edges(xg.Gnm(n, m, **shape), method)) == m
    with pytest.raises(ValueError, match=rf"^m\b.*{pairs + 1}"):
        xg.Gnm(n, pairs + 1, **shape)


@pytest.mark.parametrize(("side", "m"), [(1, 1), (30, 899), (30, 900), (1e6, 8e6)])
def test_bipartite_gnm_has_m_distinct_edges_and_refuses_too_many(side, m):
    assert len(simple_edges(xg.BipartiteGnm(side, side, m), "exact")) == m
    with pytest.raises(ValueError, match=r"^m\b"):
        xg.BipartiteGnm(side, side, side * side + 1)


@both_methods
def test_two_billion_edges_stream(method):
    model = xg.BipartiteGnm(2.5e6, 2.5e6, 2e9)
    start = np.concatenate(list(itertools.islice(model.stream(1, method=method), 2)))
    end = model.sample(1, method=method, shard=(1999, 2000)).edges
    assert_simple(model, np.concatenate([start, end]))
    assert strictly_sorted(start)
    assert end[-1, 0] == model.n1 - 1
    stats.assert_counts(np.count_nonzero(start[:, 0] < 2000), 2e9, 2000 * 800)


@both_methods
@pytest.mark.parametrize(
    "model",
    [
        xg.BipartiteGnm(2.5e9, 2.5e9, 2e15),
        xg.Gnm(2**62, 2**100),
        xg.Gnp(2**63 - 1, 0.5),
        xg.Kronecker([[0.9, 0.8], [0.8, 0.7]], 40),
        xg.BlockModel([10**9], [[0.1]]),
        *(gnp_as(family, 4 * 10**6, 1) for family in ["chung-lu", "dot"]),
    ],
    ids=lambda model: type(model).__name__,
)
def test_a_graph_beyond_any_memory_is_refused_but_streams(model, method):
    with pytest.raises(MemoryError, match="stream"):
        model.sample(1, method=method)
    chunk = next(model.stream(1, method=method, chunk_edges=1000))
    assert len(chunk) == 1000
    assert_simple(model, chunk)


@both_methods
def test_1000_expected_degrees_of_10_give_4995_edges(method):
    model = xg.ChungLu.from_degrees([10] * 1000)
    assert model.expected_edges() == pytest.approx(4995)
    total = sum(len(model.sample(seed, method=method).edges) for seed in range(400))
    stats.assert_counts(total, 400 * 499_500, 400 * 4995)
