"""The form that every model's expectation takes."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles
from ..._scalars import Exact

MOST_BINS = 128

_NORMAL_VARIANCE = 1e4


class DegreeLaw(NamedTuple):
    """Kinds of vertices, one to an entry of each array.

    Attributes:
        vertices: How many are of this kind.
        mean: The mean number of edges to other vertices.
        variance: The variance of that number.
        loop: The probability of a loop.
    """

    vertices: Doubles
    mean: Doubles
    variance: Doubles
    loop: Doubles

    def histogram(self, cuts: NDArray[np.int64], loop_degree: int) -> Doubles:
        """The expected number of vertices whose degree is in each [cuts[i], cuts[i + 1])."""
        total = np.zeros(len(cuts) - 1)
        for vertices, mean, variance, loop in zip(*self, strict=True):
            total += vertices * (1 - loop) * _masses(mean, variance, cuts)
            if loop:
                total += vertices * loop * _masses(mean, variance, cuts - loop_degree)
        return total


class Expectation(NamedTuple):
    """A model's side of the picture.

    Attributes:
        width: The vertices in each bin of the adjacency matrix. The last bin may have fewer.
        ones: The expected number of ones for each pair of bins.
        degrees: The laws of out-degree and in-degree, or just of degree if undirected.
    """

    width: int
    ones: Doubles
    degrees: list[DegreeLaw]


def bin_width(n: int) -> int:
    """The least width that needs no more than `MOST_BINS` bins."""
    return -(-n // MOST_BINS)


def bin_cuts(n: int, width: int) -> NDArray[np.int64]:
    """The first vertex of each bin, and then n."""
    return np.array([*range(0, n, width), n], dtype=np.int64)


def log_of(scale: Exact) -> float:
    """The logarithm of a number that may be beyond the range of a float."""
    ratio = Fraction(scale)
    return math.log(ratio.numerator) - math.log(ratio.denominator) if ratio else -math.inf


def _masses(mean: float, variance: float, cuts: NDArray[np.int64]) -> Doubles:
    """The mass between cuts of the binomial law with this mean and variance."""
    if mean <= 0:
        return np.diff((cuts > 0).astype(np.float64))
    if variance > _NORMAL_VARIANCE or mean > 2**52:
        scores = (mean + 0.5 - cuts) / math.sqrt(2 * max(variance, 1))
        return np.diff([math.erfc(score) / 2 for score in scores])
    failure = min(max(variance / mean, 1e-12), 1)
    reach = 10 * math.sqrt(mean * failure) + 20
    degrees = np.arange(max(int(mean - reach), 0), int(mean + reach))
    below = degrees[:-1]
    ratios = (mean - below * (1 - failure)) / ((below + 1) * failure)  # P(k + 1) / P(k)
    logs = np.cumsum(np.log(np.maximum([1, *ratios], 1e-300)))
    masses = np.exp(logs - logs.max())
    bins = np.searchsorted(cuts, degrees, side="right")
    return np.asarray(np.bincount(bins, masses / masses.sum(), len(cuts) + 1)[1:-1], np.float64)
