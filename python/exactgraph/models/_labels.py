"""Labels of communities: whole numbers or strings."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import entries
from .._messages import counted
from .._scalars import shown

Names: TypeAlias = tuple[int, ...] | tuple[str, ...]


def numbered(name: str, labels: Any) -> tuple[Names, NDArray[np.intp]]:
    """The distinct `labels` in increasing order, and the place of each label among them."""
    if (numbers := dense_integers(name, labels)) is not None:
        offsets = numbers - (least := numbers.min())
        seen = np.bincount(offsets) > 0
        places = offsets if seen.all() else (seen.cumsum() - 1)[offsets]
        return tuple((np.flatnonzero(seen) + least).tolist()), places
    values = entries(name, labels, 1).tolist()
    ordered = tuple(sorted(set(checked(name, values))))
    places = {label: place for place, label in enumerate(ordered)}
    return ordered, np.fromiter(map(places.__getitem__, values), np.intp, len(values))


def checked(name: str, values: list[Any]) -> tuple[Any, ...]:
    """`values`, which are all strings or all whole numbers of 64 bits, as `str` or `int`."""
    kinds = set(map(type, values))
    if kinds <= {str} or (kinds == {int} and -(2**63) <= min(values) <= max(values) < 2**63):
        return tuple(values)
    text = isinstance(values[0], str)
    for index, value in enumerate(values):
        if not (isinstance(value, str) if text else _is_whole(value)):
            kind = "a string" if text else "a whole number of 64 bits"
            rest = f"like {name}[0]" if index else "or a string"
            raise ValueError(f"{name}[{index}] must be {kind} {rest}, got {shown(value)}")
    return tuple(map(str if text else int, values))


def _is_whole(value: Any) -> bool:
    number: Any = value.item() if isinstance(value, np.generic) else value
    return isinstance(number, int | float) and -(2**63) <= number < 2**63 and number % 1 == 0


def dense_integers(name: str, labels: Any) -> NDArray[np.int64] | None:
    """`labels` as int64 if they are integers within a range of 4 times their count, or None.

    Such labels can be numbered by counting, which is faster than sorting.
    """
    dtype = getattr(labels, "dtype", None)
    if not isinstance(dtype, np.dtype) or dtype.kind not in "iu" or np.ma.is_masked(labels):
        return None
    numbers = np.asarray(labels)
    _native.check_memory(name, 96.0 * numbers.size)
    if numbers.ndim != 1 or not numbers.size:
        return None
    least, most = int(numbers.min()), int(numbers.max())
    close = most < 2**63 and most - least < 4 * numbers.size
    return numbers.astype(np.int64, copy=False) if close else None


def membership(value: Any, sizes: tuple[int, ...]) -> NDArray[np.uint32]:
    """Each vertex's row of `p`, in a read-only array that agrees with `sizes`."""
    if (rows := dense_integers("membership", value)) is None:
        distinct, places = numbered("membership", value)
        rows = np.array([-1 if isinstance(row, str) else row for row in distinct], np.int64)[places]
    in_range = rows.min(initial=0) >= 0 and rows.max(initial=-1) < len(sizes)
    if not in_range or not np.array_equal(np.bincount(rows, minlength=len(sizes)), sizes):
        raise ValueError("membership must hold each row of p as often as sizes says")
    result = rows.astype(np.uint32)
    result.flags.writeable = False
    return result


def community_names(value: Any, k: int) -> Names | None:
    """The labels of `k` communities, or None if they are just 0..k−1."""
    names = checked("names", entries("names", value, 1).tolist())
    if len(names) != k:
        size = counted(k, "entry", "entries")
        raise ValueError(f"names must have {size} like sizes, got {len(names)}")
    return None if names == tuple(range(k)) else names
