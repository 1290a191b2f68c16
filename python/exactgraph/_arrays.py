"""Array arguments, copied exactly or refused."""

from collections.abc import Sized
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._scalars import count, shown

Doubles: TypeAlias = NDArray[np.float64]

_SHAPES = {1: "a one-dimensional array", 2: "a two-dimensional array"}


def doubles(name: str, value: object, ndim: int) -> Doubles:
    """A read-only C-contiguous copy of `value` in which no entry has been rounded."""
    source = _array(name, value, ndim)
    _native.check_memory(name, 16.0 * source.size)  # This copy and the core's.
    if source.dtype == object or not _converts_exactly(source, value):
        copy = _entry_by_entry(name, np.asarray(value, dtype=object))
    else:
        copy = np.array(source, dtype=np.float64, order="C")
    copy.flags.writeable = False
    return copy


def counts(name: str, value: Any) -> tuple[int, ...]:
    """The whole numbers of a one-dimensional array."""
    _native.check_memory(name, 64.0 * _array(name, value, 1).size)
    entries = np.asarray(value, dtype=object)
    return tuple(count(f"{name}[{index}]", entry) for index, entry in enumerate(entries))


def _array(name: str, value: Any, ndim: int) -> NDArray[Any]:
    if isinstance(value, range):
        length = count(f"the length of {name}", max((value.stop - value.start) // value.step, 0))
        _native.check_memory(name, 48.0 * length)
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        index = tuple(np.argwhere(value.mask)[0])
        raise ValueError(f"{_entry(name, index)} must be a number, got a masked entry")
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(_ragged(name, value, ndim)) from None
    if array.ndim == 0:
        raise TypeError(f"{name} must be {_SHAPES[ndim]}, got {shown(value)}")
    if array.ndim != ndim:
        raise ValueError(f"{name} must be {_SHAPES[ndim]}, got shape {array.shape}")
    if array.dtype.kind in "mM":
        raise TypeError(f"{name} must hold real numbers, got {array.dtype}")
    return array


def _ragged(name: str, rows: Any, ndim: int) -> str:
    lengths = [len(row) if isinstance(row, Sized) else None for row in rows]
    for index, length in enumerate(lengths):
        if ndim == 1 and length is not None:
            return f"{name}[{index}] must be a number, got a sequence of {length}"
        if ndim == 2 and length is None:
            return f"{name}[{index}] must be a row of numbers, got a single value"
        if length != lengths[0]:
            return f"{name}[{index}] must have {lengths[0]} entries like {name}[0], got {length}"
    return f"{name} must be {_SHAPES[ndim]}, got nested rows of unequal shapes"


def _converts_exactly(array: NDArray[Any], original: object) -> bool:
    kind = array.dtype.kind
    if kind not in "biuf" or array.itemsize > 8:
        return False
    # NumPy may already have rounded a large integer that stood among floats in a list.
    if array.size == 0 or (kind == "f" and isinstance(original, np.ndarray)):
        return True
    return not (float(array.max()) >= 2**53 or float(array.min()) <= -(2**53))


def _entry_by_entry(name: str, entries: NDArray[Any]) -> Doubles:
    copy = np.empty(entries.shape)
    for index, entry in np.ndenumerate(entries):
        number = entry.item() if isinstance(entry, np.generic) else entry
        if not isinstance(number, Real | Decimal):
            raise TypeError(f"{_entry(name, index)} must be a real number, got {shown(entry)}")
        try:
            copy[index] = double = float(number)
            fits = double == number or double != double  # The core names a NaN itself.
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
