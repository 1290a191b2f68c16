"""The edge statistics that the figure shows, gathered in one pass and in bounded memory."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.int64]

MOST_COUNTERS = 2**24
"""Up to this many vertices, each has a counter."""

MOST_TRACKED = 2**21
"""Above `MOST_COUNTERS` vertices, degrees are tracked for at most this many that have edges."""

_SLICE_EDGES = 2**18


class AllDegrees:
    """The degree of every vertex."""

    one_in = 1

    def __init__(self, n: int) -> None:
        self._degrees = np.zeros(n, dtype=np.int64)

    def add(self, ends: Integers) -> None:
        """Count one edge end at each of these vertices."""
        np.add.at(self._degrees, ends, 1)

    def positive(self) -> Integers:
        """The degrees above 0."""
        return self._degrees[self._degrees > 0]


class SomeDegrees:
    """The degrees of one vertex in `one_in`, chosen by hash. `one_in` doubles when space runs out.

    A vertex that is tracked at the end was tracked from the start, so its degree is exact.
    """

    def __init__(self) -> None:
        self.one_in = 1
        self._hashes = np.zeros(0, dtype=np.uint64)
        self._degrees = np.zeros(0, dtype=np.int64)
        self._pending: list[NDArray[np.uint64]] = []
        self._pending_ends = 0

    def add(self, ends: Integers) -> None:
        """Count one edge end at each of these vertices."""
        hashes = _scrambled(ends)
        self._pending.append(hashes[self._followed(hashes)])
        self._pending_ends += len(self._pending[-1])
        if self._pending_ends > MOST_TRACKED:
            self._merge()

    def positive(self) -> Integers:
        """The degrees above 0 among the tracked vertices."""
        self._merge()
        return self._degrees

    def _followed(self, hashes: NDArray[np.uint64]) -> NDArray[np.bool_]:
        return hashes <= np.uint64((2**64 - 1) // self.one_in)

    def _merge(self) -> None:
        hashes, degrees = np.unique(
            np.concatenate([self._hashes, *self._pending]), return_counts=True
        )
        degrees[np.searchsorted(hashes, self._hashes)] += self._degrees - 1
        while len(hashes) > MOST_TRACKED:
            self.one_in *= 2
            kept = self._followed(hashes)
            hashes, degrees = hashes[kept], degrees[kept]
        self._hashes, self._degrees = hashes, degrees
        self._pending, self._pending_ends = [], 0


def _scrambled(vertices: Integers) -> NDArray[np.uint64]:
    """A bijection of 64-bit words whose high bits look random: that of SplitMix64."""
    words = (vertices.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        words ^= words >> np.uint64(shift)
        words *= np.uint64(factor)
    return words


class Tally:
    """Running totals of a graph's edges.

    Attributes:
        edges: Their number.
        width: The vertices in each bin of the adjacency matrix.
        degrees: The out-degrees and the in-degrees, or just the degrees if undirected.
        places: The row and column of each vertex in the matrix, if it is not the vertex's number.
    """

    def __init__(self, n: int, directed: bool, width: int, places: Integers | None = None) -> None:
        self.edges, self.places = 0, places
        self.degrees = [
            AllDegrees(n) if n <= MOST_COUNTERS else SomeDegrees() for _ in range(1 + directed)
        ]
        self._n, self._directed, self.width = n, directed, width
        self._bins = -(-n // width)
        self._pairs = np.zeros(self._bins**2, dtype=np.int64)
        self._loops = np.zeros(self._bins, dtype=np.int64)

    def add(self, chunk: NDArray[Any], others: Sequence[Any] = ()) -> None:
        """Count an array of edges, and pass each validated slice to the `add` of all `others`."""
        if chunk.ndim != 2 or chunk.shape[1] != 2 or chunk.dtype.kind not in "iu":
            raise ValueError(
                "chunks must hold integer arrays of shape (m, 2), "
                f"got {chunk.dtype} of shape {chunk.shape}"
            )
        for start in range(0, len(chunk), _SLICE_EDGES):
            self._add_slice(edges := chunk[start : start + _SLICE_EDGES])
            for other in others:
                other.add(edges)

    def ones(self) -> Integers:
        """The number of ones in each square of `width` rows and columns of the adjacency matrix."""
        pairs = self._pairs.reshape(self._bins, self._bins)
        return pairs if self._directed else pairs + pairs.T - np.diag(self._loops)

    def _add_slice(self, edges: NDArray[Any]) -> None:
        for vertex in (int(edges.min()), int(edges.max())):
            if not 0 <= vertex < self._n:
                raise ValueError(f"chunks must hold vertices in 0..{self._n - 1}, got {vertex}")
        if self.places is not None:
            edges = self.places[edges]
        sources, targets = np.ascontiguousarray(edges.T, dtype=np.int64)
        rows = sources // self.width
        np.add.at(self._pairs, rows * self._bins + targets // self.width, 1)
        np.add.at(self._loops, rows[sources == targets], 1)
        self.degrees[0].add(sources)
        self.degrees[-1].add(targets)
        self.edges += len(edges)
