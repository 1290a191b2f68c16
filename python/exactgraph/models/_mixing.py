"""The matrix p of a block model, dense or sparse."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import counts, doubles, mirrored, square
from .._messages import counted
from .._scalars import double, shown

ENTRY = np.dtype([("row", "<u4"), ("column", "<u4"), ("value", "<f8")])
"""A sparse p is held as an array of these, so that it needs no SciPy."""


def entries(rows: Any, columns: Any, values: Any) -> NDArray[np.void]:
    """The read-only array of a sparse p."""
    _native.check_memory("p", 32.0 * len(rows))  # This copy and the core's.
    records = np.empty(len(rows), ENTRY)
    records["row"], records["column"], records["value"] = rows, columns, values + 0.0
    records.flags.writeable = False
    return records


def mixing(p: Any, k: int, directed: bool) -> NDArray[Any]:
    """A read-only copy of `p`, for `k` communities: a matrix, or its entries if it is sparse."""
    if isinstance(p, np.ndarray) and p.dtype == ENTRY and p.ndim == 1:
        return entries(p["row"], p["column"], p["value"])
    if isinstance(p, dict) and p.keys() == {"row", "column", "value"}:  # As in a manifest.
        g, h = (counts(f"p[{key!r}]", p[key]) for key in ("row", "column"))
        values = doubles("p['value']", p["value"], 1)
        if not len(g) == len(h) == len(values) or max(g + h, default=-1) >= k:
            raise ValueError(f"p must have a row and a column below {k} for each value")
        return entries(g, h, values)
    if not hasattr(p, "tocsr"):
        return square("p", p, directed)
    if p.shape != (k, k):
        raise ValueError(
            f"p must be {k} by {k}, with a row and column per community, got {p.shape}"
        )
    p = _compressed(p)
    rows, values = np.repeat(np.arange(k), np.diff(p.indptr)), doubles("p.data", p.data, 1)
    if not directed and p.dtype.kind == "f" and p.dtype.itemsize < 8:  # The core handles float64.
        mirror = p.T.tocsr()
        if np.array_equal(p.indptr, mirror.indptr) and np.array_equal(p.indices, mirror.indices):
            values = mirrored(values, mirror.data, p.indices < rows, p.dtype)
    return entries(rows, p.indices, values)


def diagonal(p_in: Any, p_out: float, k: int, plain: bool) -> NDArray[np.void]:
    """The stored entries of a planted partition. If `plain`, its values must be probabilities."""
    rows = np.arange(k)
    if isinstance(p_in, str) or not np.iterable(p_in):
        inside = np.array([double("p_in", p_in)])
    elif len(inside := doubles("p_in", p_in, 1)) != k:
        size = counted(k, "entry", "entries")
        raise ValueError(f"p_in must have {size} like sizes, got {len(inside)}")
    for name, values in {"p_in": inside, "p_out": np.array([p_out])}.items():
        if len(bad := values[~((values >= 0) & (values <= 1 if plain else values < math.inf))]):
            domain = "from 0 to 1" if plain else "finite and at least 0"
            raise ValueError(f"{name} must be {domain}, got {shown(bad[0])}")
    return entries(rows, rows, inside)


def check_rows(p: NDArray[Any], k: int, each: str) -> None:
    """Refuse a dense `p` unless it has `k` rows. The message says "one per `each`"."""
    if p.ndim == 2 and len(p) != k:
        raise ValueError(f"p must have {counted(k, 'row')}, one per {each}, got shape {p.shape}")


def for_core(p: NDArray[Any], k: int, background: float) -> Any:
    """`p` as `_native.Model.block_model` takes it."""
    if p.ndim == 1:
        return k, p["row"], p["column"], p["value"], background
    if background:
        raise ValueError(f"background must be 0 unless p is sparse, got {background}")
    return p


def _compressed(p: Any) -> Any:
    """A sorted CSR copy with no duplicate entries. It keeps the zeros that `p` stores."""
    if p.format == "dia":  # SciPy would drop them from this format alone.
        places = np.arange(1, p.data.size + 1).reshape(p.data.shape)
        copy = type(p)((places, p.offsets), shape=p.shape).tocsr()
        copy.data = p.data.ravel()[copy.data - 1]
    else:
        copy = p.tocsr(copy=True)
    copy.sum_duplicates()
    return copy
