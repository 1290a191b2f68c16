"""The statistical checks accept the right law and reject one that is slightly wrong."""

import numpy as np
import oracles
import pytest
import scipy.stats
import stats
from zoo import zoo


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize(("trials", "p"), [(20, 0.5), (1000, 1e-4), (1000, 0.3), (1000, 0.99)])
def test_the_counts_that_are_rejected_have_less_than_the_stated_probability(trials, p):
    def rejected(count):
        try:
            stats.assert_counts(count, trials, trials * p, alarm=1e-3)
        except stats.Rejected:
            return True
        return False

    counts = [count for count in range(trials + 1) if rejected(count)]
    assert 1e-6 < scipy.stats.binom.pmf(counts, trials, p).sum() <= 1e-3


@pytest.mark.parametrize("trials", [1e7, 2.0**126])
def test_a_count_three_percent_off_is_rejected(trials):
    stats.assert_counts(100_900, trials, 100_000)
    with pytest.raises(stats.Rejected):
        stats.assert_counts(103_000, trials, 100_000)


@pytest.mark.parametrize(("observed", "mean"), [(1, 0), (999, 1000), (1001, 1000), (5, np.nan)])
def test_one_impossible_outcome_is_rejected(observed, mean):
    with pytest.raises(stats.Rejected):
        stats.assert_counts(observed, 1000, mean)


def test_graphs_with_p_off_by_four_hundredths_are_rejected(rng):
    model = zoo(2, 2)["gnp"]
    law = oracles.graph_probabilities(model)
    stats.assert_fits(rng.multinomial(4000, law), law)
    wrong = oracles.graph_probabilities(type(model)(4, model.p + 0.04))
    with pytest.raises(stats.Rejected):
        stats.assert_fits(rng.multinomial(4000, wrong), law)


def test_dependent_edges_with_the_right_marginals_are_rejected(rng):
    law = oracles.graph_probabilities(zoo(2, 2)["gnp"])
    all_or_nothing = np.zeros(64)
    all_or_nothing[[0, -1]] = 2 / 3, 1 / 3
    with pytest.raises(stats.Rejected):
        stats.assert_fits(rng.multinomial(4000, 0.97 * law + 0.03 * all_or_nothing), law)


def test_a_variance_eight_percent_high_is_rejected(rng):
    def law(variance):
        cuts = [-np.inf, *np.linspace(-3, 3, 25), np.inf]
        return np.diff(scipy.stats.norm.cdf(cuts, scale=variance**0.5))

    stats.assert_fits(rng.multinomial(50_000, law(1)), law(1))
    with pytest.raises(stats.Rejected):
        stats.assert_fits(rng.multinomial(50_000, law(1.08)), law(1))


def test_a_biased_low_bit_is_rejected(rng):
    values = 2 * rng.integers(32, size=10**5) + (rng.random(10**5) < 0.48)
    with pytest.raises(stats.Rejected):
        stats.assert_uniform(values, 64)


@pytest.mark.parametrize(
    ("where", "factor"), [(np.s_[:], 0.99), (np.s_[5], 0.8), (np.s_[:, 5], 0.8), (np.s_[0, 3], 3)]
)
def test_slightly_wrong_pair_probabilities_are_rejected(rng, where, factor):
    p = oracles.pair_probabilities(zoo(2, 8)["gnp-directed"])
    stats.assert_pair_frequencies(rng.binomial(50, p), 50, p)
    wrong = p.copy()
    wrong[where] *= factor
    with pytest.raises(stats.Rejected):
        stats.assert_pair_frequencies(rng.binomial(50, wrong), 50, p)


def test_a_binomial_with_one_trial_too_many_is_rejected(rng):
    stats.assert_binomial(rng.binomial(100, 0.3, 50_000), 100, 0.3)
    with pytest.raises(stats.Rejected):
        stats.assert_binomial(rng.binomial(101, 0.3, 50_000), 100, 0.3)


def test_the_law_of_the_papers_forward_stopping_rule_is_rejected(rng):
    with pytest.raises(stats.Rejected):
        stats.assert_binomial(rng.choice(3, 50_000, p=[1 / 6, 2 / 3, 1 / 6]), 2, 0.5)
