"""The laws of edge weights."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import DTypeLike

from .. import _native
from .._options import dtype_among
from .._scalars import Count, Exact, Number, count, exact
from .config import Config


class EdgeWeightLaw(Config):
    """The law of each edge's weight."""

    dtype: str
    _core: _native.EdgeWeightLaw


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Integers(EdgeWeightLaw):
    """Each integer from `low` to `high`, both included, is equally likely.

    `dtype` is int64 or int32. It does not change the weights that a seed gives.
    """

    low: int
    high: int
    dtype: str = "int64"

    def __init__(self, low: Count, high: Count, dtype: DTypeLike = "int64") -> None:
        name = dtype_among(dtype, ("int64", "int32"))
        least, most = int(np.iinfo(name).min), int(np.iinfo(name).max)
        self._set(
            low=count("low", low, least=least, most=most),
            high=count("high", high, least=least, most=most),
            dtype=name,
        )
        self._set(_core=_native.EdgeWeightLaw.integers(self.low, self.high))


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Uniform(EdgeWeightLaw):
    """A uniform real number, rounded down to a float x of `dtype` with `low` ≤ x < `high`.

    Every such float can occur, with a probability in proportion to its distance from the next.
    `dtype` is float64 or float32.
    """

    low: Exact
    high: Exact
    dtype: str = "float64"

    def __init__(self, low: Number = 0, high: Number = 1, dtype: DTypeLike = "float64") -> None:
        name = dtype_among(dtype, ("float64", "float32"))
        self._set(low=exact("low", low), high=exact("high", high), dtype=name)
        self._set(_core=_native.EdgeWeightLaw.uniform(self.low, self.high, name == "float32"))
