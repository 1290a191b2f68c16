"""Statistical checks, all on one false-alarm budget.

Given the right law, one check fails with probability at most `FALSE_ALARM` = 1e-8. No test makes
more than 100 checks, so each has a false-alarm rate below 1e-6, whatever its seed.
"""

import math
from fractions import Fraction

import numpy as np
import scipy.special
import scipy.stats

FALSE_ALARM = 1e-8

_LEAST_EXPECTED = 50


class Rejected(AssertionError):
    """The data do not fit the law."""


def assert_counts(observed, trials, mean, alarm=FALSE_ALARM):
    """Each of `observed` counts the successes in `trials` trials, of which `mean` are expected.

    This is Chernoff's bound, 2·exp(−trials·KL), with a union bound over the entries. It holds for
    independent trials of unequal probabilities and for draws without replacement (Hoeffding, 1963).
    One success at probability 0, or one failure at probability 1, is enough to reject.
    """
    observed, trials, mean = (
        array.ravel().astype(float) for array in np.broadcast_arrays(observed, trials, mean)
    )
    surprise = _divergence(observed, mean, observed - mean)
    surprise += _divergence(trials - observed, trials - mean, mean - observed)
    worst = np.argmax(surprise)
    if not surprise[worst] <= np.log(2 * len(observed) / alarm):
        raise Rejected(
            f"entry {worst} of {len(observed)}: {observed[worst]:.0f} in {trials[worst]:.0f} "
            f"trials, expected {mean[worst]:.6g}"
        )


def _divergence(x, y, difference):
    """x·ln(x / y) − x + y, accurate even where x and y are too large to differ as floats."""
    with np.errstate(all="ignore"):
        close = difference**2 / (2 * y)
        return np.where(np.abs(difference) < 1e-5 * y, close, scipy.special.kl_div(x, y))


def assert_fits(observed, probabilities):
    """`observed` is a histogram of independent draws from `probabilities`.

    Half the budget goes to each cell alone. The other half goes to Pearson's test, whose level is
    asymptotic, so neighbouring cells are pooled until each expects at least 50 draws.
    """
    observed, probabilities = np.ravel(observed), np.ravel(probabilities)
    if len(observed) != len(probabilities) or abs(probabilities.sum() - 1) > 1e-9:
        raise ValueError("the probabilities must cover the cells and sum to 1")
    draws = observed.sum()
    expected = draws * np.minimum(probabilities, 1)
    assert_counts(observed, draws, expected, FALSE_ALARM / 2)
    pools = _pools(expected)
    observed, expected = np.bincount(pools, observed), np.bincount(pools, expected)
    if len(expected) > 1:
        statistic = ((observed - expected) ** 2 / expected).sum()
        if not scipy.stats.chi2.sf(statistic, len(expected) - 1) >= FALSE_ALARM / 2:
            raise Rejected(f"chi-square {statistic:.1f} on {len(expected) - 1} degrees of freedom")


def _pools(expected):
    pools, pool, held = [], 0, 0
    for value in expected.tolist():
        pools.append(pool)
        held += value
        if held >= _LEAST_EXPECTED:
            pool, held = pool + 1, 0
    return np.minimum(pools, max(pool - 1, 0))


def assert_uniform(values, cells):
    """`values` are independent and uniform on range(cells)."""
    histogram = np.bincount(np.asarray(values, dtype=np.int64), minlength=cells)
    assert_fits(histogram, np.full(cells, 1 / cells))


def assert_pair_frequencies(counts, graphs, probabilities):
    """`counts[u, v]` of `graphs` graphs had the edge (u, v), which has `probabilities[u, v]`.

    Five checks: each pair, then, for errors too slight to show in one pair, each row, each column,
    each of 32 bands of similar probability, and the total.
    """
    rows, columns = np.indices(counts.shape).reshape(2, -1)
    counts, probabilities = counts.ravel(), probabilities.ravel()
    assert_counts(counts, graphs, graphs * probabilities)
    random = (probabilities > 0) & (probabilities < 1)
    if not random.any():
        return
    counts, probabilities = counts[random], probabilities[random]
    bands = np.searchsorted(np.quantile(probabilities, np.arange(1, 32) / 32), probabilities)
    for groups in (rows[random], columns[random], bands, np.zeros_like(bands)):
        mean = graphs * np.bincount(groups, probabilities)
        assert_counts(np.bincount(groups, counts), graphs * np.bincount(groups), mean)


def assert_binomial(draws, n, p):
    """`draws` are independent and follow the pmf of B(n, p), for a variance up to about 1e9."""
    mean, reach = n * Fraction(p), 10 * math.sqrt(n * Fraction(p) * (1 - Fraction(p))) + 30
    low, high = max(int(mean) - int(reach), 0), min(int(mean) + int(reach), n)
    if min(draws) < low or max(draws) > high:  # By chance, below 1e-19 a draw.
        raise Rejected(f"draws from {min(draws)} to {max(draws)}, expected {low} to {high}")
    above, below = Fraction(p).numerator, (1 - Fraction(p)).numerator
    ratios = [(n - k) * above / ((k + 1) * below) for k in range(low, high)]  # P(k + 1) / P(k)
    with np.errstate(divide="ignore"):
        pmf = scipy.special.softmax(np.cumsum(np.log([1, *ratios])))
    assert_fits(np.bincount([int(draw) - low for draw in draws], minlength=len(pmf)), pmf)
