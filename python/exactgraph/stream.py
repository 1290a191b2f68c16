"""A graph as an iterator of edge arrays."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from typing import Any

from . import _native
from ._budget import Budget
from ._drawable import Drawable
from ._options import Options, tv_bound
from ._progress import ProgressBar, reporting, step
from ._scalars import Count, count, flag
from .edges import Csr, adjacency, index_dtype, narrowed, row_range

_DRAWN = 0.6  # About the share of a sort's time that passes before its first chunk.


class EdgeStream(Iterator[Any]):
    """The edges of one graph, as arrays of shape (chunk_edges, 2); the last may be shorter.

    If the model has edge weights, each item is a pair: such an array, and its weights.

    `csr`, `csr_chunks` and the Arrow stream draw the graph anew from its seed. So they always give
    the whole graph, however often they are called and however far the iterator has advanced.

    Attributes:
        seed: The integer seed that reproduces the graph.
        tv_bound: A bound on the total variation distance between the graph's law and the model's.
    """

    def __init__(
        self, model: Drawable, options: Options, chunk_edges: object, progress: object = False
    ) -> None:
        self._model, self._options = model, options
        self._chunk_edges = count("chunk_edges", chunk_edges, least=1)
        sampler = options.sampler(model._core)
        self.seed = options.seed
        self.tv_bound = tv_bound(sampler)
        self._chunks = sampler.chunks(options.dtype, model._weight_dtype, self._chunk_edges)
        self._watched = flag("progress", progress)
        self._bar = ProgressBar() if self._watched else None
        self._turn = threading.Lock()

    @property
    def progress(self) -> float:
        """The fraction of the work done so far."""
        with self._turn:
            return self._chunks.progress

    def __next__(self) -> Any:
        with self._turn:
            chunk = self._chunks.next_chunk()
            if self._bar:
                self._bar(self._chunks.progress)
                if chunk is None:
                    self._bar.close()
                    self._bar = None
        if chunk is None:
            raise StopIteration
        return chunk[0] if chunk[1] is None else chunk

    def csr(self, *, rows: range | None = None) -> Csr:
        """What `Graph.csr` gives, in less time and memory, since no edge array is held."""
        ends = None if rows is None else row_range(rows, self._model.n)
        with reporting(self._watched) as report:
            return drawn_csr(self._model, self._options, ends, report)

    def csr_chunks(
        self, memory: Count | str | None = None, *, scratch: str | os.PathLike[str] | None = None
    ) -> Iterator[tuple[range, Csr]]:
        """The rows of `csr` in bounded memory: consecutive ranges of them, each with its `Csr`.

        The graph is drawn once, for the first chunk. A row is never cut, however long it is.

        Args:
            memory: The most to use: bytes, or a size such as "4G". The default and maximum is
                four fifths of the available memory.
            scratch: The folder for what does not fit; by default the current one.
        """
        return self._csr_chunks(Budget.checked(memory, scratch))

    def _csr_chunks(self, budget: Budget) -> Iterator[tuple[range, Csr]]:
        model, sampler = self._model, self._options.sampler(self._model._core)
        dtypes = index_dtype(model.n), model._weight_dtype
        with reporting(self._watched) as bar, budget.advising():
            chunks = _native.CsrChunks(sampler, *dtypes, budget, bar and step(bar, 0, _DRAWN))
            for start, stop, arrays in iter(chunks.next_chunk, None):
                yield range(start, stop), narrowed(*arrays)
                del arrays  # The next chunk may need their memory.
                if bar:
                    step(bar, _DRAWN, 1)(stop / model.n)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """The columns of `Graph.to_arrow`, a chunk at a time, for DuckDB, Polars or pyarrow."""
        from .adapters import arrow_stream

        return arrow_stream(self._model, self._options, self._chunk_edges, requested_schema)


def drawn_csr(
    model: Drawable,
    options: Options,
    rows: tuple[int, int] | None,
    report: Callable[[float], object] | None,
) -> Csr:
    """The sorted rows of the graph's adjacency matrix: all, or those between two ends."""
    sampler, dtypes = options.sampler(model._core), (index_dtype(model.n), model._weight_dtype)
    if rows is None:
        return narrowed(*sampler.csr(adjacency(model.directed), *dtypes, report))
    return narrowed(*_native.csr_rows(sampler, rows, *dtypes, report))
