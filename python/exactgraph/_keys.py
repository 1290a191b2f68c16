"""Vertex ids, and arguments whose entries have keys: a pandas index, a dict, networkx's degrees.

Such entries are read by position. Their keys are only used to warn of a different order.
"""

from collections.abc import ItemsView, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._messages import InputWarning as InputWarning  # Stored pickles name it here.
from ._messages import warn
from ._scalars import shown

_UNKEYED = frozenset({type(None), list, tuple, np.ndarray})
_PEERS = ("networkx", "igraph", "networkit", "rustworkx")
_BOXED = (np.signedinteger, np.unsignedinteger, np.floating, np.character, np.bool_)


def as_mapping(value: Any) -> Mapping[Any, Any] | None:
    """`value` as a mapping, if it is one or is a view of one's items, as `G.degree` is."""
    if isinstance(value, Mapping):
        return None if hasattr(value, "toarray") else value  # SciPy's dok_array is a dict.
    if isinstance(value, ItemsView):
        return dict(value)
    array = (
        isinstance(value, Sequence)
        or library_of(value)
        or hasattr(value, "shape")
        or hasattr(value, "__array__")
    )
    if not array and isinstance(value, Iterable) and hasattr(value, "__getitem__"):
        first = next(iter(value), None)
        if isinstance(first, tuple) and len(first) == 2:
            return dict(value)
    return None


def library_of(value: object) -> str | None:
    """The name of the library of which `value` is a graph, if it is one."""
    graphs = (kind for kind in type(value).__mro__ if kind.__name__.endswith("Graph"))
    return next(
        (name for kind in graphs if (name := kind.__module__.split(".")[0]) in _PEERS), None
    )


def id_array(values: "list[Any] | NDArray[Any]") -> NDArray[Any]:
    """A new array of `values`: int64 if they are all such integers, and else of Python objects."""
    if isinstance(values, np.ndarray) and values.dtype.kind not in "mM":
        if values.dtype.kind == "i" and not np.ma.is_masked(values):
            return np.array(values, np.int64)
        values = values.tolist()
    kinds = set(map(type, values))
    if any(issubclass(kind, _BOXED) for kind in kinds):
        values = [value.item() if isinstance(value, _BOXED) else value for value in values]
        kinds = set(map(type, values))
    whole = kinds <= {int} and -(2**63) <= min(values, default=0) <= max(values, default=0) < 2**63
    return np.fromiter(values, np.int64 if whole else object, len(values))


def is_missing(value: Any) -> bool:
    """Whether `value` is None, NaN, or one of pandas's marks for a missing value."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def check_order(**arguments: object) -> None:
    """Warn if `arguments`, which are paired by position, have keys that pair them differently."""
    if _UNKEYED.issuperset(map(type, arguments.values())):
        return
    keyed = [(name, keys) for name, value in arguments.items() if len(keys := _keys(value))]
    if not keyed:
        return
    (first, firsts), *others = keyed
    for name, keys in others:
        if len(keys) == len(firsts) and (cause := moved(firsts, keys)):
            warn(
                f"{first} and {name} are paired by position, but their indexes differ in order: "
                f"{cause}; align them first, as with reindex() or sort_index()"
            )
            return
        if len(keys) == len(firsts) and (pair := _first_mismatch(firsts, keys)):
            warn(
                f"{first} and {name} are paired by position, but their keys differ: "
                f"{shown(pair[0])} goes with {shown(pair[1])}; give both the same keys, as with "
                "align(fill_value=0)"
            )
            return
    if firsts.dtype.kind in "iu":
        ordered = np.arange(len(firsts), dtype=np.int64)
        if np.array_equal(np.sort(firsts), ordered) and (cause := moved(ordered, firsts)):
            warn(
                f"{first} is read by position, but its index is out of order: {cause}; sort it "
                "first, as with sort_index(), or pass its values alone"
            )


def _keys(value: Any) -> NDArray[Any]:
    if hasattr(getattr(value, "index", None), "to_numpy"):
        return np.asarray(value.index.to_numpy())
    keys = as_mapping(value) or ()
    small = all(isinstance(key, int | np.integer) and 0 <= key < len(keys) for key in keys)
    return np.fromiter(keys, np.int64 if small else object, len(keys))


def _first_mismatch(firsts: NDArray[Any], seconds: NDArray[Any]) -> tuple[Any, Any] | None:
    """The keys at the first position where they differ, unless they differ at every position."""
    if firsts.dtype == seconds.dtype != object and np.array_equal(firsts, seconds):
        return None
    pairs = zip(firsts.tolist(), seconds.tolist(), strict=True)
    odd = [
        (a, b) for a, b in pairs if is_missing(a) != is_missing(b) or not (is_missing(a) or a == b)
    ]
    return odd[0] if 0 < len(odd) < len(firsts) else None


def moved(expected: NDArray[Any], keys: NDArray[Any]) -> str | None:
    """A description of the first key that `expected` has at another position, or None."""
    if keys.dtype == expected.dtype != object and np.array_equal(keys, expected):
        return None
    places = {key: at for at, key in enumerate(expected.tolist())}
    for at, (key, due) in enumerate(zip(keys.tolist(), expected.tolist(), strict=True)):
        if key in places and places[key] != places[due]:  # Keys may repeat.
            return f"{shown(key)} is entry {at}, not {places[key]}"
    return None
