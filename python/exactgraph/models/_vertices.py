"""Arrays of vertices as arguments."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import entries, listed
from .._scalars import count


def broadcast_pairs(u: object, v: object) -> NDArray[np.uint64]:
    """The pairs of `u` and `v`, broadcast against each other, with the two ends on a last axis."""
    sources, targets = _vertices("u", u), _vertices("v", v)
    try:
        shape = np.broadcast_shapes(sources.shape, targets.shape)
    except ValueError:
        raise ValueError(
            f"u and v must broadcast to one shape, got {sources.shape} and {targets.shape}"
        ) from None
    _native.check_memory("the pairs and their probabilities", 24.0 * math.prod(shape))
    pairs = np.empty((*shape, 2), np.uint64)
    pairs[..., 0], pairs[..., 1] = sources, targets
    return pairs


def _vertices(name: str, value: object) -> NDArray[Any]:
    """Whole numbers from 0, in any shape. Only an array of integers is checked all at once."""
    value = listed(name, value)
    if not hasattr(value, "__len__") or getattr(value, "ndim", 1) == 0:
        return np.array(count(name, value), np.int64)
    if hasattr(value, "__array__") and not np.ma.is_masked(value):
        array = np.asarray(value)
        if array.dtype.kind in "iu" and array.size and array.min() >= 0:
            return array
    values = entries(name, value, None)
    return np.array([count(name, entry) for entry in values.flat], np.int64).reshape(values.shape)
