"""Frequencies against the oracle: of whole small graphs, and of each pair of larger ones.

Set EXACTGRAPH_TEST_EFFORT=10 to sample ten times as many graphs, and so detect smaller errors.
"""

import os

import exactgraph as xg
import numpy as np
import oracles
import pytest
import stats
from sampling import assert_follows_oracle, simple_edges
from zoo import both_methods, each_with_method, half, zoo

EFFORT = int(os.environ.get("EXACTGRAPH_TEST_EFFORT", "1"))
GRAPHS = 4000 * EFFORT


def assert_whole_graph_frequencies(model, method):
    allowed = oracles.allowed_pairs(model)
    pairs = int(allowed.sum())
    graphs = [model.sample(seed, method=method, threads=1).edges for seed in range(GRAPHS)]
    owners = np.repeat(np.arange(GRAPHS), [len(edges) for edges in graphs])
    adjacency = np.zeros((GRAPHS, model.n, model.n), dtype=np.int64)
    np.add.at(adjacency, (owners, *np.concatenate(graphs).T), 1)
    assert np.all(adjacency <= allowed)

    observed = np.bincount(adjacency[:, allowed] @ 2 ** np.arange(pairs), minlength=2**pairs)
    law = oracles.graph_probabilities(model)
    stats.assert_fits(observed, law)

    # With 2**16 graphs most are rare, so also check the edge count, and each pair with each other.
    present = (np.arange(2**pairs)[:, None] >> np.arange(pairs) & 1).astype(float)
    sizes = present.sum(axis=1).astype(int)
    stats.assert_fits(np.bincount(sizes, observed), np.bincount(sizes, law))
    together = np.minimum((present.T * law @ present).round(13), 1)
    stats.assert_counts(present.T * observed @ present, GRAPHS, GRAPHS * together)


@each_with_method(half(zoo(3, 1), 0))
def test_all_graphs_on_three_vertices(model, method):
    assert_whole_graph_frequencies(model, method)


@each_with_method(zoo(2, 2))
def test_all_graphs_on_four_vertices(model, method):
    assert_whole_graph_frequencies(model, method)


@both_methods
@pytest.mark.parametrize("p", [0.01, 0.5, 0.75, "0.99"])
def test_all_graphs_on_four_vertices_across_p(p, method):
    assert_whole_graph_frequencies(xg.Gnp(4, p), method)


@each_with_method(half(zoo(2, 8), 1))
def test_every_pair_of_256_vertices(model, method):
    simple_edges(model, method)
    assert_follows_oracle(model, 50 * EFFORT, method=method)


@each_with_method(zoo(3, 5, density=0.03))
def test_every_pair_of_243_vertices_when_sparse(model, method):
    assert_follows_oracle(model, 100 * EFFORT, method=method)


@pytest.mark.parametrize("size", [(3, 1), (2, 2), (2, 8)], ids=str)
@pytest.mark.parametrize("family", ["capped", "dot", "signed-dot", "kronecker", "weighted-blocks"])
def test_these_models_have_capped_pairs_among_random_ones(family, size):
    p = oracles.pair_probabilities(zoo(*size)[f"{family}-directed-loops"])
    assert np.any(p == 1)
    assert np.any((p > 0) & (p < 1))


@both_methods
@pytest.mark.parametrize(("n", "p"), [(60, 0.3), (1000, 0.001), (40, 0.98)])
def test_the_edge_count_of_gnp_is_binomial(n, p, method):
    model = xg.Gnp(n, p)
    counts = [len(model.sample(seed, method=method).edges) for seed in range(1000 * EFFORT)]
    stats.assert_binomial(counts, oracles.pair_count(model), p)


@both_methods
@pytest.mark.parametrize("model", [xg.Gnp(1024, 0.3), xg.Gnm(1024, 150_000)], ids=repr)
def test_no_stretch_of_a_large_graph_repeats_another(model, method):
    """Tiles or seeds that shared random bits would repeat a run of gaps: by chance, below 1e-8."""
    runs = []
    for seed in range(3):
        gaps = np.diff(model.sample(seed, method=method).edges @ [1024, 1])
        runs.append(np.lib.stride_tricks.sliding_window_view(gaps.astype(np.uint8), 32))
    runs = np.concatenate(runs).view("V32")
    assert len(np.unique(runs)) == len(runs)
