"""A graph as an iterator of edge arrays."""

import threading
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from . import _native
from ._options import Options, tv_bound
from ._progress import ProgressBar
from ._scalars import count, flag


class EdgeStream(Iterator[NDArray[Any]]):
    """The edges of one graph, as arrays of shape (chunk_edges, 2); the last may be shorter.

    Attributes:
        seed: The integer that names the graph.
        tv_bound: The most that the graph's law can differ from the model's.
    """

    def __init__(
        self, core: _native.Model, options: Options, chunk_edges: object, progress: object = False
    ) -> None:
        sampler = options.sampler(core)
        self.seed = options.seed
        self.tv_bound = tv_bound(sampler)
        self._chunks = sampler.chunks(options.dtype, count("chunk_edges", chunk_edges, least=1))
        self._bar = ProgressBar() if flag("progress", progress) else None
        self._turn = threading.Lock()

    @property
    def progress(self) -> float:
        """The fraction of the work done so far."""
        with self._turn:
            return self._chunks.progress

    def __next__(self) -> NDArray[Any]:
        with self._turn:
            chunk = self._chunks.next_chunk()
            if self._bar:
                self._bar(self._chunks.progress)
                if chunk is None:
                    self._bar.close()
                    self._bar = None
        if chunk is None:
            raise StopIteration
        return chunk
