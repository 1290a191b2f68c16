"""The two samplers that the graphs are built from."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import Numbers, entries
from ._floats import default_floats
from ._keys import check_order
from ._options import DEFAULT_EPSILON, Method, Options, Seed
from ._scalars import Count, Exact, Number, count, exact, shown, unboxed

_Shape: TypeAlias = tuple[int, ...]

_MOST_AXES = 32 if np.__version__.startswith("1.") else 64


@overload
def binomial(  # type: ignore[overload-overlap]  # NumPy's types count a scalar as an array.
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
    n: "Count | Numbers",
    p: "Number | Numbers",
    size: "Count | tuple[Count, ...] | None" = None,
    *,
    seed: Seed = None,
    method: Method = "exact",
    epsilon: Number = ...,
) -> NDArray[Any]: ...
@default_floats
def binomial(
    n: "Count | Numbers",
    p: "Number | Numbers",
    size: "Count | tuple[Count, ...] | None" = None,
    *,
    seed: Seed = None,
    method: Method = "exact",
    epsilon: Number = DEFAULT_EPSILON,
) -> "int | NDArray[Any]":
    """The number of successes in `n` independent trials of probability `p`.

    Returns an int, or an array of independent draws: int64, or Python ints when an `n` does not
    fit. Arrays for `n` and `p` are broadcast against each other and to `size`, as in NumPy.

    `method="exact"` has no error and takes a constant expected number of trials a draw.
    `method="chain"` puts each draw within `epsilon` of the law, in time that grows with the
    variance n·p·(1−p); it refuses a variance above 2**30.
    """
    if _is_scalar(n) and _is_scalar(p):
        laws: _Shape = ()
        pairs = [(count("n", n, most=None), _probability("p", p))]
    else:
        laws, pairs = _broadcast(n, p)
    shape = laws if size is None else _shape(size, laws)
    each = count("size", math.prod(shape)) // max(len(pairs), 1)
    options = Options.checked(seed, method, epsilon)
    draws = _as_array(_native.binomials(pairs, each, options.key, options.allowance))
    if not laws:
        return int(draws[0]) if size is None else draws.reshape(shape)
    # The core groups the draws by (n, p), so the axes along which (n, p) repeats come last.
    repeats = [True] * (len(shape) - len(laws)) + [length == 1 for length in laws]
    axes = np.argsort(repeats, kind="stable")
    return draws.reshape([shape[axis] for axis in axes]).transpose(np.argsort(axes)).copy()


def _is_scalar(value: object) -> bool:
    return isinstance(value, int | float | str) or not isinstance(unboxed(value), Iterable)


def _broadcast(n: object, p: object) -> tuple[_Shape, list[Any]]:
    """The shape that `n` and `p` have together, and their pairs in its order."""
    trials, chances = _each("n", n, partial(count, most=None)), _each("p", p, _probability)
    check_order(n=n, p=p)
    try:
        pairs = np.broadcast(trials, chances)
    except ValueError:
        raise ValueError(
            f"p must broadcast against n of shape {trials.shape}, got shape {chances.shape}"
        ) from None
    _native.check_memory("n and p", 256.0 * pairs.size)
    return pairs.shape, list(pairs)


def _each(name: str, value: object, check: Callable[[str, object], object]) -> NDArray[Any]:
    if _is_scalar(value):
        return np.array(check(name, value), object)
    values = entries(name, value, None)
    checked = (check(f"{name}{list(at)}", entry) for at, entry in np.ndenumerate(values))
    return np.fromiter(checked, object, values.size).reshape(values.shape)


def _probability(name: str, value: object) -> Exact:
    if not 0 <= (p := exact(name, value)) <= 1:
        raise ValueError(f"{name} must be from 0 to 1, got {shown(p)}")
    return p


def _shape(size: object, laws: _Shape) -> _Shape:
    lengths = size if isinstance(size, tuple | list) else (size,)
    shape = tuple(count("size", length) for length in lengths)
    if len(shape) > _MOST_AXES or math.prod(filter(None, shape)) >= 2**60:
        _native.check_memory("the draws", 8.0 * count("size", math.prod(shape)))
        raise ValueError(f"size must be the shape of a NumPy array, got {shown(size)}")
    ends = zip(reversed(laws), reversed(shape), strict=False)
    if len(laws) > len(shape) or any(law not in (1, length) for law, length in ends):
        raise ValueError(f"size must hold n and p, of shape {laws}, got {shown(size)}")
    return shape


def combination(n: Count, k: Count, *, seed: Seed = None) -> NDArray[Any]:
    """`k` distinct integers below `n`, sorted, with every such set equally likely.

    The array is int64, or holds Python ints when `n` does not fit.
    """
    total = count("n", n, most=None)
    return _as_array(_native.combination(total, count("k", k), Options.checked(seed).key))


def _as_array(values: "NDArray[np.int64] | list[int]") -> NDArray[Any]:
    return np.array(values, dtype=object) if isinstance(values, list) else values
