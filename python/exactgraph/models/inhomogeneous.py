"""A probability of its own for each pair."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import counts, doubles, mirrored, square
from .._messages import Message, Option
from .._scalars import Count, flag
from ._mixing import ENTRY, entries, mixing
from .base import Model


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Inhomogeneous(Model):
    """Each pair (u, v) is an edge with probability p[u, v], independently.

    `p` is a dense matrix or a SciPy sparse one, with entries from 0 to 1. An undirected graph needs
    it symmetric to rounding, and uses its upper triangle. The diagonal counts only with `loops`.
    With `bipartite`, `p` has n1 rows, and its column j is vertex n1 + j.

    Making the model costs the entries that `p` stores. Each graph then costs only its edges.

    A sparse `p` is kept as records of `row`, `column` and `value`, beside its `shape`. Given a
    `shape`, such records or a dict of those three lists are a sparse `p` too.
    """

    p: NDArray[Any]
    directed: bool
    loops: bool
    bipartite: bool
    shape: tuple[int, int] | None = None

    def __init__(
        self,
        p: Any,
        *,
        directed: bool = False,
        loops: bool = False,
        bipartite: bool = False,
        shape: tuple[Count, Count] | None = None,
    ) -> None:
        self._set(directed=flag("directed", directed), loops=flag("loops", loops))
        self._set(bipartite=flag("bipartite", bipartite))
        for name in ("directed", "loops"):
            if self.bipartite and getattr(self, name):
                raise ValueError(
                    Message(Option(name, True), " does not go with ", Option("bipartite", True))
                )
        native_p: Any
        if hasattr(p, "tocoo") or _is_records(p):
            sizes = _shape(p.shape if hasattr(p, "tocoo") else None, shape)
            if not self.bipartite and sizes[0] != sizes[1]:
                raise ValueError(f"p must be square, unless it is bipartite, got shape {sizes}")
            self._set(p=_records(p, not (self.directed or self.bipartite)), shape=sizes)
            native_p = (sizes, self.p["row"], self.p["column"], self.p["value"])
        else:
            native_p = _dense(p, self.bipartite, self.directed)
            _shape(native_p.shape, shape)
            self._set(p=native_p)
        self._adopt(_native.inhomogeneous(native_p, self.directed, self.loops, self.bipartite))
        if (n1 := self._core.first_side) is not None:
            self._set(n1=n1, n2=self.n - n1)


def _dense(p: Any, bipartite: bool, directed: bool) -> Any:
    """A dense `p` for the core. A large one is not copied: the model keeps the core's copy."""
    plain = type(p) is np.ndarray and p.ndim == 2 and p.dtype == np.float64
    if plain and p.size > 256 and p.flags.c_contiguous and p.flags.aligned:
        return p
    return doubles("p", p, 2) if bipartite else square("p", p, directed)


def _shape(own: tuple[int, ...] | None, stated: object) -> tuple[int, ...]:
    """The shape of a matrix, from its `own` and the `stated` one, which must agree."""
    sizes = own if stated is None else counts("shape", stated)
    if sizes is None:
        raise ValueError("shape must be given with records of row, column and value")
    if own not in (None, sizes):
        raise ValueError(f"shape must be that of p, {own}, got {sizes}")
    if len(sizes) != 2 or max(sizes) >= 2**32:
        raise ValueError(f"p must have two dimensions, each below 2^32, got shape {sizes}")
    return tuple(map(int, sizes))


def _is_records(p: object) -> bool:
    if isinstance(p, dict):
        return p.keys() == {"row", "column", "value"}
    return isinstance(p, np.ndarray) and p.dtype == ENTRY and p.ndim == 1


def _records(p: Any, symmetric: bool) -> NDArray[np.void]:
    """The nonzero entries of a sparse `p`, row by row. A SciPy matrix's duplicates are summed."""
    if not hasattr(p, "tocoo"):
        records = mixing(p, 2**32, directed=True)
        kept = np.sort(records[records["value"] != 0], order=["row", "column"])
        return entries(kept["row"], kept["column"], kept["value"])
    # Compressing sums the repeats faster, but costs the rows too.
    p = p.tocsr(copy=True) if p.shape[0] <= 16 * p.nnz else p.tocoo(copy=True)
    p.sum_duplicates()
    p.eliminate_zeros()
    p = p.tocoo()
    order = slice(None) if p.shape[0] <= 16 * p.nnz else np.lexsort((p.col, p.row))
    rows, columns, values = p.row[order], p.col[order], doubles("p.data", p.data[order], 1)
    if symmetric and p.dtype.kind == "f" and p.dtype.itemsize < 8:  # The core allows for doubles.
        mirror = np.lexsort((rows, columns))
        if np.array_equal(rows, columns[mirror]) and np.array_equal(columns, rows[mirror]):
            values = mirrored(values, values[mirror], columns < rows, p.dtype)
    return entries(rows, columns, values)
