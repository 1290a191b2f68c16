"""What a format is given to write."""

import os
from collections.abc import Callable, Iterator
from typing import Any

from numpy.typing import NDArray

from .._drawable import Drawable
from .._options import Options
from ..stream import EdgeStream

_CHUNK_EDGES = 2**17

# The scheduler's count can be far above a container's quota, and each thread holds a chunk.
_MOST_DEFAULT_THREADS = 16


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
        self.threads = writing_threads(options.threads)
        self._core = model._core
        self._options = options
        self._report = report or (lambda done: None)
        self._done = 0.0

    def chunks(self, chunk_edges: int = _CHUNK_EDGES) -> Iterator[NDArray[Any]]:
        """The edges, in arrays of shape (≤ chunk_edges, 2)."""
        return self._walk(chunk_edges, until=1.0)

    def count(self) -> int:
        """The number of edges, found by drawing them."""
        return sum(map(len, self._walk(_CHUNK_EDGES, until=0.5)))

    def _walk(self, chunk_edges: int, until: float) -> Iterator[NDArray[Any]]:
        stream = EdgeStream(self._core, self._options, chunk_edges)
        for chunk in stream:
            self._report(self._done + (until - self._done) * stream.progress)
            yield chunk
        self._done = until


def writing_threads(threads: int | None) -> int:
    """How many threads encode edges at once, given the caller's `threads`."""
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cpus, threads or _MOST_DEFAULT_THREADS)
