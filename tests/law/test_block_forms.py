"""The models of `block_zoo` face the tests of the law that those of `zoo` do."""

import numpy as np
import oracles
import pytest
from block_zoo import block_zoo
from law import test_frequencies as frequencies
from law import test_one_seed_one_graph as one_seed
from law import test_reported_figures as figures
from sampling import assert_follows_oracle, simple_edges
from zoo import each, each_with_method


@each_with_method(block_zoo(4))
def test_all_graphs_on_four_vertices(model, method):
    frequencies.assert_whole_graph_frequencies(model, method)


@each_with_method(block_zoo(240))
def test_every_pair_of_240_vertices(model, method):
    simple_edges(model, method)
    assert_follows_oracle(model, 50 * frequencies.EFFORT, method=method)


@each_with_method(block_zoo(240, density=0.03))
def test_every_pair_of_240_vertices_when_sparse(model, method):
    assert_follows_oracle(model, 100 * frequencies.EFFORT, method=method)


@each_with_method(block_zoo(16))
def test_small_graphs_are_the_same_on_every_kernel_and_route(model, method, monkeypatch):
    one_seed.test_small_graphs_are_the_same_by_every_route(model, method)
    one_seed.test_every_kernel_gives_the_edges_of_the_reference(model, method, monkeypatch)


@each_with_method(block_zoo(1500))
def test_large_graphs_are_the_same_by_every_route(model, method, monkeypatch):
    one_seed.test_large_graphs_are_the_same_by_every_route(model, method, monkeypatch)


@each(block_zoo(27))
def test_edge_probability_of_every_pair(model):
    figures.test_edge_probability_of_every_pair(model)


@pytest.mark.parametrize("size", [(4,), (240,), (240, 0.03), (1500,)], ids=str)
def test_expected_edges_is_exact(size):
    for name, model in block_zoo(*size).items():
        expected = oracles.pair_probabilities(model).sum()
        assert model.expected_edges() == pytest.approx(expected, rel=1e-10), name


@each(block_zoo(240))
def test_these_models_are_random(model):
    p = oracles.pair_probabilities(model)
    assert np.count_nonzero((p > 0.01) & (p < 0.99)) > 1000
