"""Array arguments, copied exactly or refused."""

import itertools
import math
from collections.abc import Iterable, KeysView, Sequence, Set, Sized
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._keys import as_mapping, check_order, library_of
from ._messages import counted
from ._scalars import MAX_VERTICES, count, shown, unboxed

Numbers: TypeAlias = ArrayLike | Iterable[Any]
"""Whatever holds numbers in order: an array or tensor, a generator, a dict, `G.degree`."""

Doubles: TypeAlias = NDArray[np.float64]

_SHAPES = {1: "a one-dimensional array", 2: "a two-dimensional array", None: "an array"}
_BATCH = 2**18
_ROUNDING = 8  # In units of a dtype's epsilon, as in the core.


def doubles(name: str, value: object, ndim: int) -> Doubles:
    """A read-only C-contiguous copy of `value` in which no entry has been rounded.

    A large array already in that form is not copied, since a model keeps only the core's copy.
    """
    if (copy := _native.listed_doubles(value, ndim)) is None:
        value = listed(name, value)
        source = as_array(name, value, ndim)
        _native.check_memory(name, 16.0 * source.size)  # This copy and the core's.
        if source.dtype == object or not _converts_exactly(source, value):
            copy = _entry_by_entry(name, np.asarray(value, dtype=object).reshape(source.shape))
        else:
            frozen = source.size > 256 and source.flags.owndata and not source.flags.writeable
            copy = (np.asarray if frozen else np.array)(source, dtype=np.float64, order="C")
    copy.setflags(write=False)
    return copy


def lent(name: str, value: Any, ndim: int) -> Doubles:
    """Like `doubles`, but a large `value` is not copied: a model keeps only the core's copy."""
    plain = type(value) is np.ndarray and value.ndim == ndim and value.dtype == np.float64
    large = plain and value.size > 256 and value.flags.carray
    return value if large else doubles(name, value, ndim)


def square(name: str, value: Any, directed: bool) -> Doubles:
    """`doubles` of a matrix whose rows and columns stand for the same groups.

    Unless `directed`, an entry that is its mirror image but for rounding in the dtype of `value`
    takes the value above the diagonal. The core refuses any other asymmetry.
    """
    if hasattr(value, "iloc") and value.ndim == 2 and len(value):
        check_order(**{f"the rows of {name}": value, "its columns": value.iloc[0]})
    value = listed(name, value)
    matrix = doubles(name, value, 2)
    if directed or matrix.shape != matrix.T.shape or _is_symmetric(matrix):
        return matrix
    _native.check_memory(name, 32.0 * matrix.size)
    lower = np.tri(len(matrix), dtype=bool)
    return doubles(name, mirrored(matrix, matrix.T, lower, np.asarray(value).dtype), 2)


def _is_symmetric(matrix: Doubles) -> bool:
    few = matrix.size <= 256  # Copying these is faster than a NumPy reduction.
    return matrix.tobytes() == matrix.tobytes("F") if few else np.array_equal(matrix, matrix.T)


def mirrored(values: Doubles, images: Doubles, where: Any, dtype: np.dtype[Any]) -> Doubles:
    """`values`, replaced by `images` where `where` holds and they agree to rounding in `dtype`."""
    epsilon = float(np.finfo(dtype if dtype.kind == "f" and dtype.itemsize < 8 else float).eps)
    with np.errstate(all="ignore"):
        close = abs(values - images) <= _ROUNDING * epsilon * np.minimum(values, images)
    return np.where(close & where, images, values)


def counts(name: str, value: Any) -> tuple[int, ...]:
    """The whole numbers of a one-dimensional array."""
    plain = type(value) in (list, tuple) and set(map(type, value)) == {int}
    values = value if plain else entries(name, value, 1).tolist()
    whole = plain or set(map(type, values)) == {int}
    if whole and 0 <= min(values) <= max(values) <= MAX_VERTICES:
        return tuple(values)
    return tuple(count(f"{name}[{index}]", entry) for index, entry in enumerate(values))


def entries(name: str, value: object, ndim: int | None) -> NDArray[np.object_]:
    """The entries of `value` as they were given, in an array of `ndim` dimensions, or of any."""
    value = listed(name, value)
    source = as_array(name, value, ndim)
    _native.check_memory(name, 64.0 * source.size)
    return np.asarray(value, dtype=object).reshape(source.shape)


def listed(name: str, value: Any) -> Any:
    """`value` in a form that NumPy takes for an array. An iterator is consumed."""
    if isinstance(value, range):
        length = count(f"the length of {name}", max((value.stop - value.start) // value.step, 0))
        _native.check_memory(name, 48.0 * length)
    if isinstance(value, (list, np.ndarray, type, Sequence)):
        return value
    if library_of(value):
        raise TypeError(
            f"{name} must be an array, got a graph; to fit a model to a graph G, use "
            "ChungLu.like(G) or BlockModel.like(G, labels), or pass its degrees, as in G.degree"
        )
    if hasattr(value, "toarray"):  # SciPy's sparse arrays.
        _native.check_memory(name, 24.0 * math.prod(value.shape))
        return value.toarray()
    if hasattr(value, "detach"):  # NumPy cannot convert a tensor with a gradient or on a GPU.
        value = value.detach().cpu()
        return value.float() if "bfloat" in str(value.dtype) else value
    if hasattr(value, "__array__") or not isinstance(value, Iterable):
        return value
    if (mapping := as_mapping(value)) is not None:
        value = mapping.values()
    elif isinstance(value, Set) and not isinstance(value, KeysView):
        raise TypeError(f"{name} must have an order, got the set {shown(value)}")
    items: list[Any] = []
    rest = iter(value)
    while batch := list(itertools.islice(rest, _BATCH)):  # It may be infinite.
        items += batch
        _native.check_memory(name, 64.0 * len(items))
    return items


def as_array(name: str, value: Any, ndim: int | None) -> NDArray[Any]:
    """A `listed` value as an array of `ndim` dimensions, or of any. It may share its memory."""
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        index = tuple(np.argwhere(value.mask)[0])
        raise ValueError(f"{_entry(name, index)} must be a number, got a masked entry")
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(_ragged(name, value, ndim)) from None
    if array.dtype.kind in "mM":
        raise TypeError(f"{name} must hold real numbers, got {array.dtype}")
    if ndim is None or array.ndim == ndim:
        return array
    if array.ndim == 0:
        raise TypeError(f"{name} must be {_SHAPES[ndim]}, got {shown(value)}")
    # Accept one column or row, as a matrix's sums are, but not [(key, value)].
    if ndim == 1 and array.ndim == 2 and 1 in array.shape and not _pairs(value):
        return array.reshape(-1)
    hint = "; if these are keys and values, pass their dict" if ndim == 1 and _pairs(value) else ""
    raise ValueError(f"{name} must be {_SHAPES[ndim]}, got shape {array.shape}{hint}")


def _pairs(rows: object) -> bool:
    return isinstance(rows, list) and isinstance(rows[0], tuple) and len(rows[0]) == 2


def _ragged(name: str, rows: Any, ndim: int | None) -> str:
    lengths = [len(row) if isinstance(unboxed(row), Sized) else None for row in rows]
    for index, length in enumerate(lengths if ndim else ()):
        if ndim == 1 and length is not None:
            return f"{name}[{index}] must be a number, got a sequence of {length}"
        if ndim == 2 and length is None:
            return f"{name}[{index}] must be a row of numbers, got a single value"
        if length != lengths[0]:
            size = counted(lengths[0] or 0, "entry", "entries")
            return f"{name}[{index}] must have {size} like {name}[0], got {length}"
    return f"{name} must be {_SHAPES[ndim]}, got nested rows of unequal shapes"


def _converts_exactly(array: NDArray[Any], original: object) -> bool:
    kind = array.dtype.kind
    if kind not in "biuf" or array.itemsize > 8:
        return False
    # NumPy may already have rounded a large integer that stood among floats in a list.
    if array.size == 0 or (kind == "f" and isinstance(original, np.ndarray)):
        return True
    return not (float(array.max()) >= 2**53 or float(array.min()) <= -(2**53))


def _entry_by_entry(name: str, values: NDArray[Any]) -> Doubles:
    copy = np.empty(values.shape)
    for index, entry in np.ndenumerate(values):
        number = entry.item() if isinstance(entry, np.generic) else unboxed(entry)
        if not isinstance(number, Real | Decimal):
            raise TypeError(f"{_entry(name, index)} must be a real number, got {shown(entry)}")
        try:
            copy[index] = double = float(number)
            fits = double == number or double != double  # The core reports a NaN itself.
        except (OverflowError, ValueError):
            fits = False
        if not fits:
            raise ValueError(
                f"{_entry(name, index)} must be exactly a double, got {shown(entry)}; "
                "round it with float() first"
            )
    return copy


def _entry(name: str, index: tuple[int, ...]) -> str:
    return f"{name}[{', '.join(map(str, index))}]"
