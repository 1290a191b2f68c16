"""Vertex ids as an argument."""

import itertools
from collections import Counter
from collections.abc import Iterable, KeysView, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._keys import check_order, id_array, is_missing
from .._messages import counted
from .._scalars import shown


def checked_ids(value: Any, n: int, n1: int | None) -> NDArray[Any]:
    """A read-only copy of `n` ids, distinct among the first `n1` and among the others."""
    # networkx's `G.nodes` is both a mapping and a set, and has an order.
    unordered = isinstance(value, Mapping) != isinstance(value, Set)
    if isinstance(value, str | bytes) or (unordered and not isinstance(value, KeysView)):
        raise TypeError(f"ids must be a sequence with an id for each vertex, got {shown(value)}")
    if not isinstance(value, Iterable) or getattr(value, "ndim", 1) != 1:
        raise TypeError(f"ids must be a one-dimensional sequence, got {shown(value)}")
    _native.check_memory("ids", 100.0 * n)
    if hasattr(value, "iloc"):
        check_order(ids=value)
    items = np.asanyarray(value) if hasattr(value, "__array__") else value
    ids = id_array(
        items[: n + 1] if isinstance(items, np.ndarray) else list(itertools.islice(items, n + 1))
    )
    if len(ids) != n:
        got = "more" if len(ids) > n else len(ids)
        size = counted(n, "entry", "entries")
        raise ValueError(f"ids must have {size}, one for each vertex, got {got}")
    for side in np.split(ids, [n1 or 0]):
        _check_distinct(side)
    ids.flags.writeable = False
    return ids


def _check_distinct(ids: NDArray[Any]) -> None:
    if ids.dtype != object and np.diff(np.sort(ids)).all():
        return
    try:
        counts = Counter(ids.tolist())
    except TypeError as error:
        raise TypeError(f"ids must be hashable, got an {error}") from None
    if len(counts) == len(ids) and set(map(type, counts)) <= {str, int, tuple}:
        return
    for id_, times in counts.items():
        if is_missing(id_):
            raise ValueError(f"ids must not have a missing value, got {shown(id_)}")
        if times > 1:
            raise ValueError(f"ids must be distinct, got {shown(id_)} {times} times")
