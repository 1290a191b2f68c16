"""Edges as SciPy sparse arrays."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .._extras import require
from .._floats import default_floats
from .._scalars import choice, shown
from ..edges import Csr, Edges
from .memory import check_fits


@default_floats
def to_scipy(edges: Edges, format: str, dtype: DTypeLike, threads: object) -> Any:
    """The adjacency matrix as a SciPy sparse array."""
    sparse, shape = require("scipy.sparse", "scipy"), (edges.n, edges.n)
    per_vertex = 0 if choice("format", format, ("csr", "csc", "coo")) == "coo" else 12
    check_fits(f"a {format} matrix", edges, per_vertex, 48 if edges.directed else 96, weight=32)
    dtype = _numeric(dtype)
    if format == "csr":
        return sparse.csr_array(compressed(edges.csr(threads=threads), dtype), shape=shape)
    if format == "csc":
        columns = edges.csr("incoming" if edges.directed else None, threads=threads)
        return sparse.csc_array(compressed(columns, dtype), shape=shape)
    # Parts of scipy.sparse.csgraph take 32-bit indices only.
    rows, columns = edges.positions().astype(np.int32) if edges.n < 2**31 else edges.positions()
    weights = edges.position_weights()
    data = np.ones(len(rows), dtype) if weights is None else weights.astype(dtype)
    return sparse.coo_array((data, (rows, columns)), shape=shape)


@default_floats
def to_biadjacency(edges: Edges, n1: int, dtype: DTypeLike, threads: object) -> Any:
    """The matrix from the first `n1` vertices to the others, as a SciPy CSR array."""
    sparse, dtype = require("scipy.sparse", "scipy"), _numeric(dtype)
    check_fits("a biadjacency matrix", edges._replace(n=n1), 12, 48, weight=16)
    rows = edges.csr("bipartite", n1, threads)
    return sparse.csr_array(compressed(rows, dtype), shape=(n1, edges.n - n1))


def compressed(csr: Csr, dtype: DTypeLike) -> tuple[NDArray[Any], ...]:
    """The `data`, `indices` and `indptr` of a SciPy matrix."""
    indptr, indices, weights = csr
    data = np.ones(len(indices), dtype) if weights is None else weights.astype(dtype, copy=False)
    return data, indices, indptr


def _numeric(dtype: DTypeLike) -> DTypeLike:
    with suppress(TypeError, ValueError, SyntaxError, OverflowError):
        if np.dtype(dtype).kind in "biufc":
            return dtype
    raise TypeError(f"dtype must be a numeric NumPy type, got {shown(dtype)}")
