"""Kronecker models, level by level, with nearly equal products merged."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles
from ...models import Kronecker
from .summary import MOST_BINS, DegreeLaw, Expectation, log_of

_MOST_VALUES = 256
_MOST_ROW_KINDS = 512


class _Values(NamedTuple):
    """A multiset of positive numbers: their logarithms, and how often each occurs."""

    logs: Doubles
    counts: Doubles


def expectation(model: Kronecker) -> Expectation:
    """One bin for each value of a vertex's leading digits."""
    logs, d = np.log(model.initiator), len(model.initiator)
    if d == 1:  # One vertex, however large k is.
        loop = np.array([model.edge_probability(0, 0)])
        law = DegreeLaw(np.ones(1), np.zeros(1), np.zeros(1), loop)
        return Expectation(1, loop[None], [law] * (1 + model.directed))
    leading, levels = np.full((1, 1), log_of(model.scale)), model.k
    while levels and (len(leading) == 1 or len(leading) * d <= 2 * MOST_BINS - 1):
        leading = (leading[:, None, :, None] + logs[:, None, :]).reshape(len(leading) * d, -1)
        levels -= 1
    ones = _capped_sums(leading, _products([_values(logs.ravel())] * levels))
    if not model.loops:
        diagonal = _products([_values(logs.diagonal())] * levels)
        ones -= np.diag(_capped_sums(leading.diagonal(), diagonal))
    sides = (logs, logs.T) if model.directed else (logs,)
    return Expectation(d**levels, np.maximum(ones, 0), [_degrees(model, side) for side in sides])


def _degrees(model: Kronecker, logs: Doubles) -> DegreeLaw:
    rows = [_values(row) for row in logs]
    log_scale = log_of(model.scale)
    vertices, examples = _row_kinds(np.logaddexp.reduce(logs, axis=1), model.k)
    loop = _capped(log_scale + logs.diagonal()[examples].sum(axis=1))
    mean, variance = -loop, -loop * (1 - loop)
    for kind, digits in enumerate(examples):
        row = _products(rows[digit] for digit in digits)
        p = _capped(log_scale + row.logs)
        mean[kind] += row.counts @ p
        variance[kind] += row.counts @ (p * (1 - p))
    return DegreeLaw(vertices, mean, variance, loop * model.loops)


def _row_kinds(log_sums: Doubles, k: int) -> tuple[Doubles, NDArray[np.intp]]:
    """Rows grouped by their sum: the size of each group, and the digits of a typical member."""
    d = len(log_sums)
    sizes, digits = np.ones(1), np.zeros((1, 0), dtype=np.intp)
    for _ in range(k):
        sizes = np.repeat(sizes, d)
        digits = np.column_stack([np.repeat(digits, d, axis=0), np.arange(len(sizes)) % d])
        logs = log_sums[digits].sum(axis=1)
        groups = _groups(logs, _MOST_ROW_KINDS)
        totals = np.bincount(groups, sizes)
        offsets = np.abs(logs - (np.bincount(groups, sizes * logs) / totals)[groups])
        order = np.lexsort((offsets, groups))
        typical = order[np.unique(groups[order], return_index=True)[1]]
        sizes, digits = np.asarray(totals, np.float64), digits[typical]
    return sizes, digits


def _products(factors: Iterable[_Values]) -> _Values:
    """Every product of one number from each factor."""
    result = _Values(np.zeros(1), np.ones(1))
    for factor in factors:
        logs = np.add.outer(result.logs, factor.logs)
        result = _values(logs.ravel(), np.outer(result.counts, factor.counts).ravel())
    return result


def _values(logs: Doubles, counts: Doubles | None = None) -> _Values:
    """Drop the zeros, and replace numbers that are close by their mean."""
    positive = np.isfinite(logs)
    counts = np.ones(positive.sum()) if counts is None else counts[positive]
    logs = logs[positive]
    groups = _groups(logs, _MOST_VALUES)
    totals = np.asarray(np.bincount(groups, counts), np.float64)
    largest = np.full(len(totals), -np.inf)
    np.maximum.at(largest, groups, logs)
    means = np.bincount(groups, counts * np.exp(logs - largest[groups])) / totals
    return _Values(largest + np.log(means), totals)


def _groups(logs: Doubles, most: int) -> NDArray[np.intp]:
    """Labels 0, 1, ... for the occupied ones of `most` equal intervals. Zeros stay apart."""
    finite = logs[np.isfinite(logs)]
    low, span = (finite.min(), np.ptp(finite)) if len(finite) else (0, 0)
    slots = np.maximum(np.rint((logs - low) * most / max(span, 1e-6)) + 1, 0).astype(np.intp)
    return np.asarray(np.cumsum(np.bincount(slots) > 0)[slots] - 1, dtype=np.intp)


def _capped(logs: Doubles) -> Doubles:
    return np.exp(np.minimum(logs, 0))


def _capped_sums(leading: Doubles, rest: _Values) -> Doubles:
    """For each leading factor, the sum over the rest of min(1, their product)."""
    total = np.zeros(leading.shape)
    for log, count in zip(*rest, strict=True):
        total += count * _capped(leading + log)
    return total
