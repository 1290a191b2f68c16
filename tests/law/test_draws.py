"""`binomial` against its pmf, and `combination` against the uniform law."""

import itertools
import math
import sys
from collections import Counter
from fractions import Fraction

import exactgraph as xg
import numpy as np
import pytest
import scipy.stats
import stats
from zoo import both_methods

MODEST_VARIANCE = {
    "one trial": (1, Fraction(1, 3)),
    "two trials": (2, 0.5),
    "mode at 0": (7, 0.01),
    "two modes": (9, 0.5),
    "mode at n": (12, Fraction(99, 100)),
    "100 trials": (100, 0.3),
    "above a half": (400, 0.9),
    "pairs of 1000 vertices": (499_500, 0.001),
    "largest int64": (2**63 - 1, 2.0**-60),
    "just past int64": (2**63, 2.0**-60),
    "2**126 trials": (2**126, 2.0**-121),
    "10**400 trials, p near 0": (10**400, Fraction(3, 10**400)),
    "10**400 trials, p near 1": (10**400, 1 - Fraction(20, 10**400)),
}

HUGE_VARIANCE = {
    "2**54": (2**54, 0.5),
    "2**62": (2**62, 0.5),
    "2**63 - 1": (2**63 - 1, 0.999),
    "2**64": (2**64, Fraction(1, 3)),
    "2**126": (2**126, 1e-9),
    "10**400": (10**400, Fraction(1, 3)),
}


@both_methods
@pytest.mark.parametrize(("n", "p"), MODEST_VARIANCE.values(), ids=MODEST_VARIANCE.keys())
def test_binomial_fits_the_pmf(n, p, method):
    size = 50_000 if n < 100 or method == "exact" else 5000
    stats.assert_binomial(xg.binomial(n, p, size, seed=1, method=method), n, p)


@pytest.mark.parametrize(
    ("n", "method", "size"),
    [(10**5, "exact", 200_000), (10**9, "exact", 200_000), (10**5, "chain", 1000)],
)
def test_binomial_fits_a_wide_pmf(n, method, size):
    stats.assert_binomial(xg.binomial(n, 0.25, size, seed=2, method=method), n, 0.25)


@pytest.mark.parametrize(("n", "p"), HUGE_VARIANCE.values(), ids=HUGE_VARIANCE.keys())
def test_a_huge_binomial_is_normal_and_uniform_in_its_low_bits(n, p):
    """At these variances both limits are within 1e-7 of the law, far below what the draws show."""
    draws = xg.binomial(n, p, 50_000 if n < 2**63 else 5000, seed=3).tolist()
    mean, deviation = int(n * Fraction(p)), math.isqrt(int(n * Fraction(p) * (1 - Fraction(p))))
    scores = [(draw - mean) / deviation for draw in draws]
    cuts = [-np.inf, *np.linspace(-3, 3, 25), np.inf]
    stats.assert_fits(np.histogram(scores, cuts)[0], np.diff(scipy.stats.norm.cdf(cuts)))
    for shift in np.linspace(0, deviation.bit_length() - 8, 12).astype(int).tolist():
        stats.assert_uniform([draw >> shift & 15 for draw in draws], 16)


@pytest.mark.parametrize(("n", "p"), HUGE_VARIANCE.values(), ids=HUGE_VARIANCE.keys())
def test_the_chain_refuses_a_huge_variance_and_names_the_exact_method(n, p):
    with pytest.raises(ValueError, match="exact"):
        xg.binomial(n, p, seed=1, method="chain")


@both_methods
def test_successive_binomial_draws_are_independent(method):
    first, second = xg.binomial(5, 0.4, (2, 30_000), seed=4, method=method).reshape(-1, 2).T
    pmf = scipy.stats.binom.pmf(range(6), 5, 0.4)
    stats.assert_fits(np.bincount(6 * first + second, minlength=36), np.outer(pmf, pmf))


@both_methods
@pytest.mark.parametrize("n", [0, 1, 2**31, 2**63, pytest.param(10**400, id="10**400")])
def test_certain_binomials(n, method):
    assert xg.binomial(n, 0, 10, seed=1, method=method).tolist() == [0] * 10
    assert xg.binomial(n, 1, 10, seed=1, method=method).tolist() == [n] * 10


@both_methods
@pytest.mark.parametrize("p", [sys.float_info.min, 5e-324, Fraction(1, 10**400)], ids="abc")
@pytest.mark.parametrize("n", [1, 2**31, 2**62])
def test_almost_certain_binomials(n, p, method):
    assert set(xg.binomial(n, p, 100, seed=1, method=method)) == {0}
    assert set(xg.binomial(n, 1 - Fraction(p), 100, seed=1, method=method)) == {n}


@pytest.mark.parametrize("epsilon", [0.9, 0.1, 0.01])
@pytest.mark.parametrize(("n", "p"), [(2, 0.5), (50, 0.02), (200, 0.5)])
def test_a_loose_chain_stays_within_epsilon(n, p, epsilon):
    """The empirical distribution function is within `noise` of its own law's (DKW inequality)."""
    draws = xg.binomial(n, p, 5000, seed=5, method="chain", epsilon=epsilon)
    observed = np.cumsum(np.bincount(draws, minlength=n + 1)) / len(draws)
    noise = math.sqrt(math.log(2 / stats.FALSE_ALARM) / (2 * len(draws)))
    assert np.abs(observed - scipy.stats.binom.cdf(range(n + 1), n, p)).max() <= epsilon + noise


@pytest.mark.parametrize(("n", "k"), [(2, 1), (6, 3), (7, 2), (7, 5), (40, 1), (40, 39), (20, 2)])
def test_all_combinations_are_equally_likely(n, k):
    seen = Counter(tuple(xg.combination(n, k, seed=seed).tolist()) for seed in range(10_000))
    observed = [seen[subset] for subset in itertools.combinations(range(n), k)]
    assert sum(observed) == 10_000
    stats.assert_fits(observed, np.full(len(observed), 1 / len(observed)))


@pytest.mark.parametrize("k", [300, 150_000, 299_000])
def test_a_long_combination_splits_hypergeometrically(k):
    n, part = 300_000, 100_001
    below = [np.searchsorted(xg.combination(n, k, seed=seed), part) for seed in range(300)]
    law = scipy.stats.hypergeom(n, part, k)
    cuts = np.floor(law.mean() + law.std() * np.array([-1e3, -0.9, -0.3, 0.3, 0.9, 1e3]))
    stats.assert_fits(np.histogram(below, cuts + 0.5)[0], np.diff(law.cdf(cuts)))


@pytest.mark.parametrize(
    "n", [2**32, 2**63 - 1, 3 * 2**62, 3 * 2**126, pytest.param(10**400, id="10**400")]
)
def test_a_sparse_combination_is_uniform_at_both_ends_of_its_digits(n):
    chosen = xg.combination(n, 20_000, seed=6).tolist()
    assert len(chosen) == 20_000
    assert chosen == sorted(set(chosen))
    stats.assert_uniform([64 * value // n for value in chosen], 64)
    stats.assert_uniform([value % 64 for value in chosen], 64)


@pytest.mark.parametrize("n", [0, 1, 1000])
def test_the_empty_and_the_full_combination(n):
    assert xg.combination(n, 0, seed=1).tolist() == []
    assert xg.combination(n, n, seed=1).tolist() == list(range(n))
