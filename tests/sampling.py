"""Counts over sampled graphs, and the rules that every edge array obeys."""

import numpy as np
import oracles
import stats


def pair_counts(model, graphs, **options):
    """How many of the graphs with seeds 0..graphs−1 have each row (u, v)."""
    edges = np.concatenate([model.sample(seed, **options).edges for seed in range(graphs)])
    cells = np.ravel_multi_index(edges.T, (model.n, model.n))
    return np.bincount(cells, minlength=model.n**2).reshape(model.n, model.n)


def assert_follows_oracle(model, graphs, **options):
    """Every pair's frequency fits the probability that the oracle gives it."""
    counts = pair_counts(model, graphs, **options)
    stats.assert_pair_frequencies(counts, graphs, oracles.pair_probabilities(model))


def strictly_sorted(edges):
    """Whether the rows increase by (u, v), so that none repeats."""
    (u, v), (next_u, next_v) = edges[:-1].T, edges[1:].T
    return bool(np.all((u < next_u) | ((u == next_u) & (v < next_v))))


def assert_simple(model, edges):
    """Every row is a pair that the model allows, and appears once."""
    u, v = edges.T
    assert np.all((edges >= 0) & (edges < model.n)), "out of range"
    assert model.loops or np.all(u != v), "a loop"
    assert model.directed or np.all(u <= v), "u > v"
    if isinstance(model, oracles.BIPARTITE):
        assert np.all((u < model.n1) & (model.n1 <= v)), "an edge within one side"
    assert strictly_sorted(edges) or strictly_sorted(edges[np.lexsort((v, u))]), "a repeated pair"


def simple_edges(model, method, seed=1):
    """The edges of one graph, once they have passed `assert_simple`."""
    edges = model.sample(seed, method=method).edges
    assert_simple(model, edges)
    return edges
