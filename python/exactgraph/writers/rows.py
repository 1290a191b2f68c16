"""What the formats that hold a graph's sorted rows in memory have in common."""

from collections.abc import Iterator

import numpy as np

from .. import _native
from .._drawable import Drawable
from ..edges import Csr

MAX_INT32 = 2**31 - 1

_SLAB_ENTRIES = 2**18


def check_fits(name: str, model: Drawable, *, mirrored: bool) -> None:
    """Refuse a graph whose rows would not fit in memory while they are sorted."""
    entries = model.expected_edges() * (2 if mirrored and not model.directed else 1)
    weight = np.dtype(model._weight_dtype).itemsize if model._weight_dtype else 0
    what = f"format {name!r} holds the whole graph in memory, so its adjacency lists"
    _native.check_memory(what, entries * (12 + 2 * weight) + 16.0 * model.n)


def check_int32(name: str, model: Drawable, least_weight: int = -MAX_INT32 - 1) -> None:
    """Refuse vertices and edge weights that the format's 32-bit integers cannot hold."""
    if model.n > MAX_INT32:
        raise ValueError(f"format {name!r} holds at most {MAX_INT32} vertices, got {model.n}")
    law = model.edge_weight_law
    if law and not ("int" in law.dtype and least_weight <= law.low and law.high <= MAX_INT32):
        raise ValueError(
            f"format {name!r} holds edge weights that are integers from {least_weight} to "
            f"{MAX_INT32}, got {law!r}"
        )


def slabs(csr: Csr) -> Iterator[tuple[int, Csr]]:
    """Consecutive rows, few enough at a time to be quick, each with the number of its first."""
    indptr, indices, weights = csr
    first = 0
    while first < len(indptr) - 1:
        ends = indptr[first : first + _SLAB_ENTRIES + 1] - indptr[first]
        rows = max(int(np.searchsorted(ends, _SLAB_ENTRIES)) - 1, 1)
        part = slice(indptr[first], indptr[first + rows])
        yield (
            first,
            Csr(ends[: rows + 1], indices[part], None if weights is None else weights[part]),
        )
        first += rows
