"""What a format is given to write."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._drawable import Drawable
from .._options import Options
from ..edges import Csr, Edges, Entries
from ..stream import drawn_csr, walk
from .ids import ids_of
from .rows import slabs

_CHUNK_EDGES = 2**17
_MOST_DEFAULT_THREADS = 16  # Each holds a chunk.


class Source:
    """The edges of one graph or shard. They can be walked again, since a seed names one graph.

    `report` is called with the fraction done after each chunk. It may raise to stop the walk.
    """

    def __init__(
        self, model: Drawable, options: Options, report: Callable[[float], object] | None = None
    ) -> None:
        self.n = model.n
        self.directed = model.directed
        self.dtype = options.dtype
        self.weight_dtype = model._weight_dtype
        self.ids = ids_of(model)
        self.threads = writing_threads(options.threads)
        self._model = model
        self._options = options
        self._report = report or (lambda done: None)
        self._done = 0.0

    def chunks(self, chunk_edges: int = _CHUNK_EDGES) -> Iterator[Edges]:
        """The edges, at most `chunk_edges` at a time."""
        return walk(self._model, self._options, chunk_edges, self._stage(1))

    def count(self) -> int:
        """The number of edges, found by drawing them."""
        chunks = walk(self._model, self._options, _CHUNK_EDGES, self._stage(0.5))
        return sum(len(chunk.pairs) for chunk in chunks)

    def csr(
        self, entries: Entries | None = None, weight_dtype: str | None = None, until: float = 1
    ) -> Csr:
        """The sorted rows, with any edge weights as `weight_dtype` if that is given."""
        weights = self.weight_dtype and (weight_dtype or self.weight_dtype)
        return drawn_csr(self._model, self._options, entries, weights, self._stage(until))

    def edge_count(self, csr: Csr) -> int:
        """The edges of an adjacency matrix, which has an undirected edge twice and a loop once."""
        if self.directed:
            return len(csr.indices)
        rows = slabs(csr) if self._model.loops else ()
        loops = sum(np.count_nonzero(part.rows() + first == part.indices) for first, part in rows)
        return (len(csr.indices) + int(loops)) // 2

    def named(self, vertices: NDArray[Any]) -> NDArray[Any]:
        """The ids of `vertices`, or themselves if there are none."""
        return vertices if self.ids is None else self.ids.values[vertices]

    def _stage(self, until: float) -> Callable[[float], object]:
        """What reports one walk's progress, as the part of the whole that ends at `until`."""
        start, self._done = self._done, until
        return lambda done: self._report(start + (until - start) * done)


def writing_threads(threads: int | None) -> int:
    """How many threads encode edges at once, given the caller's `threads`."""
    return min(_native.cpus(), threads or _MOST_DEFAULT_THREADS)
