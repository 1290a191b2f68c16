"""An edge array with its vertex count and direction, and its conversions in NumPy."""

from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._scalars import count, shown

Entries: TypeAlias = Literal["symmetric", "outgoing", "incoming", "bipartite"]
"""The matrix entries of an edge (u, v): both directions, (u, v), (v, u), or (u, v − n1)."""


class Csr(NamedTuple):
    """Compressed sparse rows. The arrays of indices have 32 bits where those suffice.

    Attributes:
        indptr: Where each row starts, and then the number of entries.
        indices: The columns, sorted within each row.
        edge_weights: The weight of each entry's edge, or None.
    """

    indptr: NDArray[Any]
    indices: NDArray[Any]
    edge_weights: NDArray[Any] | None

    def rows(self) -> NDArray[np.int64]:
        """The row of each entry."""
        return np.repeat(np.arange(len(self.indptr) - 1, dtype=np.int64), np.diff(self.indptr))


def narrowed(indptr: NDArray[Any], indices: NDArray[Any], weights: NDArray[Any] | None) -> Csr:
    """A `Csr` of the core's arrays, with `indptr` in the dtype of `indices` if it fits."""
    fits = indices.dtype == np.int32 and len(indices) < 2**31
    return Csr(indptr.astype(np.int32) if fits else indptr, indices, weights)


def adjacency(directed: bool) -> Entries:
    """The entries of an adjacency matrix."""
    return "outgoing" if directed else "symmetric"


def row_range(rows: object, n: int) -> tuple[int, int]:
    """The ends of `rows`, which must be a range of consecutive vertices."""
    if not isinstance(rows, range):
        raise TypeError(f"rows must be a range, such as range(0, {n}), got {shown(rows)}")
    if rows.step != 1 or not 0 <= rows.start <= rows.stop <= n:
        raise ValueError(f"rows must be a range within range(0, {n}), of step 1, got {shown(rows)}")
    return rows.start, rows.stop


def index_dtype(columns: int) -> str:
    """The dtype of the column indices in a matrix of this width."""
    return "int32" if columns < 2**31 else "int64"


class Edges(NamedTuple):
    """The rows (u, v) of a graph on `n` vertices, and the weight of each if they have any."""

    pairs: NDArray[Any]
    weights: NDArray[Any] | None
    n: int
    directed: bool

    def degrees(self, direction: str) -> NDArray[np.int64]:
        """The number of edge ends at each vertex."""
        ends = (direction != "in", direction != "out") if self.directed else (True, True)
        return _native.degrees(self.n, self._signed(), *ends)

    def csr(
        self,
        entries: Entries | None = None,
        n1: int = 0,
        threads: object = None,
        rows: object = None,
    ) -> Csr:
        """The sorted rows, or a range of them; by default those of the adjacency matrix."""
        kind = (entries or adjacency(self.directed), n1)
        ends = None if rows is None else row_range(rows, self.n)
        most = None if threads is None else count("threads", threads, least=1)
        weights = None if self.weights is None else _in_words(self.weights)
        bits = None if weights is None else weights.view(f"i{weights.itemsize}")
        dtype = index_dtype(self.n - n1)
        indptr, indices, moved = _native.csr(self.n, self._signed(), bits, kind, ends, dtype, most)
        sorted_weights = None if weights is None or moved is None else moved.view(weights.dtype)
        return narrowed(indptr, indices, sorted_weights)

    def positions(self) -> NDArray[np.int64]:
        """The nonzero positions of the adjacency matrix: the edges, then their mirror images."""
        m = len(self.pairs)
        _native.check_memory(f"the edge index of {m} edges", (16.0 if self.directed else 42.0) * m)
        mirrored = self._mirrored()
        index = np.empty((2, m + np.count_nonzero(mirrored)), dtype=np.int64)
        index[:, :m] = self.pairs.T
        if not self.directed:
            index[0, m:] = self.pairs[:, 1][mirrored]
            index[1, m:] = self.pairs[:, 0][mirrored]
        return index

    def position_weights(self) -> NDArray[Any] | None:
        """The weight of each column of `positions`."""
        if self.weights is None or self.directed:
            return self.weights
        return np.concatenate([self.weights, self.weights[self._mirrored()]])

    def sorted_positions(self) -> NDArray[np.int64]:
        """`positions` in the order of `csr`."""
        m = len(self.pairs)
        _native.check_memory(f"the sorted index of {m} edges", (40.0 if self.directed else 80) * m)
        if self.n > 64 * m:  # Rows that are nearly all empty would cost more than they save.
            index = self.positions()
            return index.take(np.lexsort(index[::-1]), axis=1)
        csr = self._replace(weights=None).csr()
        index = np.empty((2, len(csr.indices)), dtype=np.int64)
        index[0], index[1] = csr.rows(), csr.indices
        return index

    def _signed(self) -> NDArray[Any]:
        """The pairs as int32 or int64, without a copy where their bits mean the same."""
        pairs = _in_words(self.pairs)
        if pairs.dtype.kind == "f" or (pairs.dtype == np.uint32 and self.n > 2**31):
            return pairs.astype(np.int64)
        return pairs.view(f"i{pairs.itemsize}")

    def _mirrored(self) -> NDArray[np.bool_]:
        if self.directed:
            return np.zeros(0, dtype=bool)
        return np.not_equal(self.pairs[:, 0], self.pairs[:, 1])  # type: ignore[no-any-return]


def _in_words(array: NDArray[Any]) -> NDArray[Any]:
    """`array` in contiguous 4- or 8-byte items. Only a `Graph` made by hand can need a copy."""
    kind = array.dtype.kind if array.dtype.kind in "fu" else "i"
    words = np.ascontiguousarray(array, f"{kind}{4 if array.itemsize == 4 else 8}")
    return words if words.flags.aligned else words.copy()
