"""Where the paper's reductions are wrong as printed, samples fit the model and not the print."""

import math

import exactgraph as xg
import numpy as np
import oracles
import pytest
import stats
from sampling import pair_counts, simple_edges
from zoo import both_methods

GRAPHS = 4000


def assert_fits_model_and_not_print(model, printed, method):
    counts = pair_counts(model, GRAPHS, method=method)
    stats.assert_pair_frequencies(counts, GRAPHS, oracles.pair_probabilities(model))
    with pytest.raises(stats.Rejected):
        stats.assert_pair_frequencies(counts, GRAPHS, printed * oracles.allowed_pairs(model))


@both_methods
def test_chung_lu_thinning_caps_both_products(method):
    """Section 3 keeps with w_u·w_v / (rounded product), though it proposes with at most 1."""
    weights = np.array([2.5, 1.1, 0.6, 0.3])
    rounded = 2 ** np.ceil(np.log2(weights))
    envelope = np.outer(rounded, rounded)
    printed = np.minimum(envelope, 1) * np.outer(weights, weights) / envelope
    assert_fits_model_and_not_print(xg.ChungLu(weights), printed, method)


@both_methods
def test_a_weight_of_zero_needs_no_class(method):
    """Section 3 classes a weight by its logarithm, which 0 does not have."""
    model = xg.ChungLu([0, 1e308, 0, 1], loops=True)
    assert sorted(model.sample(1, method=method).edges.tolist()) == [[1, 1], [1, 3], [3, 3]]


@both_methods
def test_dot_product_thinning_divides_by_the_envelope(method):
    """Section 4's ratio is upside down: at least 1, so that every candidate is kept."""
    vectors = np.array([[0.9, 0.1], [0.1, 0.8], [0.5, 0.5], [1.5, 0.2]])
    norms = np.linalg.norm(vectors, axis=1)
    printed = np.minimum(np.outer(norms, norms), 1)
    assert_fits_model_and_not_print(xg.DotProduct(vectors), printed, method)


@both_methods
def test_the_bound_on_dot_product_candidates_needs_the_diagonal(method):
    """Lemma 11 claims at most d candidates an edge. Here there are 21, and the law still holds."""
    vectors = np.array([[1, 0]] + [[0, 1e-4]] * 999)
    model = xg.DotProduct(vectors)
    norms = np.linalg.norm(vectors, axis=1)
    candidates = np.triu(np.outer(norms, norms), 1).sum()
    edges, d = model.expected_edges(), 2
    assert candidates == pytest.approx(21 * edges, rel=0.01)
    assert d * edges < candidates <= d * edges + (d - 1) / 2 * (norms**2).sum()
    assert_fits_model_and_not_print(model, np.outer(norms, norms), method)


@both_methods
def test_a_kronecker_probability_takes_every_entry_of_the_initiator(method):
    """Section 5's product runs over j ≥ i, as if the entries below the diagonal were 1."""
    initiator = np.array([[0.9, 0.6], [0.3, 0.2]])
    upper = np.array([[0.9, 0.6], [1, 0.2]])
    model = xg.Kronecker(initiator, 2, directed=True, loops=True)
    assert_fits_model_and_not_print(model, np.kron(upper, upper), method)


@both_methods
def test_a_kronecker_product_above_one_is_capped(method):
    """Section 5 would ask for a binomial with p = 4."""
    model = xg.Kronecker([[2, 0], [0, 0.5]], 2, directed=True, loops=True)
    counts = pair_counts(model, GRAPHS, method=method)
    stats.assert_pair_frequencies(counts, GRAPHS, np.diag([1, 1, 1, 0.25]))


@both_methods
def test_an_undirected_kronecker_graph_takes_each_pair_once(method):
    """Section 5 makes an edge of every cell, so (u, v) and (v, u) are two chances for one pair."""
    initiator = np.array([[0.9, 0.5], [0.5, 0.3]])
    printed = 1 - (1 - np.kron(initiator, initiator)) ** 2
    assert_fits_model_and_not_print(xg.Kronecker(initiator, 2), printed, method)


@both_methods
@pytest.mark.parametrize(("d", "k", "classes"), [(4, 10, 3.3e6), (8, 7, 1.2e9), (16, 12, 2.1e20)])
def test_kronecker_classes_are_merged(d, k, classes, method):
    """Section 5 visits one class for each exponent vector, however few the edges."""
    assert math.comb(k + d * d - 1, k) == pytest.approx(classes, rel=0.05)
    initiator = np.random.default_rng(0).uniform(0.1, 1, (d, d))
    scale = 10_000 / initiator.sum() ** k
    model = xg.Kronecker(initiator, k, scale=scale, directed=True, loops=True)
    stats.assert_counts(len(simple_edges(model, method)), float(model.n) ** 2, 10_000)
