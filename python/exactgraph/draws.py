"""The two samplers that the graphs are built from."""

import math
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._options import DEFAULT_EPSILON, Method, Options, Seed
from ._scalars import Count, Number, count, exact


@overload
def binomial(
    n: Count,
    p: Number,
    size: None = None,
    *,
    seed: Seed = None,
    method: Method = "exact",
    epsilon: Number = ...,
) -> int: ...
@overload
def binomial(
    n: Count,
    p: Number,
    size: "Count | tuple[Count, ...]",
    *,
    seed: Seed = None,
    method: Method = "exact",
    epsilon: Number = ...,
) -> NDArray[Any]: ...
def binomial(
    n: Count,
    p: Number,
    size: "Count | tuple[Count, ...] | None" = None,
    *,
    seed: Seed = None,
    method: Method = "exact",
    epsilon: Number = DEFAULT_EPSILON,
) -> "int | NDArray[Any]":
    """The number of successes in `n` independent trials of probability `p`.

    Returns an int, or an array of shape `size`: int64, or Python ints when `n` does not fit.

    `method="exact"` has no error and takes a constant expected number of trials a draw.
    `method="chain"` puts each draw within `epsilon` of the law, in time that grows with the
    variance n·p·(1−p); it refuses a variance above 2**30.
    """
    trials, probability = count("n", n, most=None), exact("p", p)
    lengths = () if size is None else size if isinstance(size, tuple | list) else (size,)
    shape = tuple(count("size", length) for length in lengths)
    total = count("size", math.prod(shape))
    options = Options.checked(seed, method, epsilon)
    draws = _as_array(_native.binomial(trials, probability, total, options.key, options.allowance))
    return int(draws[0]) if size is None else draws.reshape(shape)


def combination(n: Count, k: Count, *, seed: Seed = None) -> NDArray[Any]:
    """`k` distinct integers below `n`, sorted, with every such set equally likely.

    The array is int64, or holds Python ints when `n` does not fit.
    """
    total = count("n", n, most=None)
    return _as_array(_native.combination(total, count("k", k), Options.checked(seed).key))


def _as_array(values: "NDArray[np.int64] | list[int]") -> NDArray[Any]:
    return np.array(values, dtype=object) if isinstance(values, list) else values
