"""A graph as an iterator of edge arrays."""

import threading
from collections.abc import Callable, Iterator
from typing import Any

from ._drawable import Drawable
from ._options import Options, tv_bound
from ._progress import ProgressBar, reporting
from ._scalars import count, flag
from .edges import Csr, Edges, Entries, adjacency, index_dtype, narrowed


class EdgeStream(Iterator[Any]):
    """The edges of one graph, as arrays of shape (chunk_edges, 2); the last may be shorter.

    If the model has edge weights, each item is a pair: such an array, and its weights.

    `csr` and the Arrow stream draw the graph anew from its seed. So they hold all of it, however
    often they are asked for and however far the iterator has come.

    Attributes:
        seed: The integer that names the graph.
        tv_bound: The most that the graph's law can differ from the model's.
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

    def csr(self) -> Csr:
        """What `Graph.csr` gives, in less time and memory, since no edge array is held."""
        with reporting(self._watched) as report:
            return drawn_csr(self._model, self._options, None, self._model._weight_dtype, report)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        """The columns of `Graph.to_arrow`, a chunk at a time, for DuckDB, Polars or pyarrow."""
        from .adapters import arrow_reader

        model, dtype = self._model, self._options.dtype
        chunks = walk(model, self._options, self._chunk_edges)
        reader = arrow_reader(chunks, dtype, model._weight_dtype, model.ids)
        return reader.__arrow_c_stream__(requested_schema)


def walk(
    model: Drawable,
    options: Options,
    chunk_edges: int,
    report: Callable[[float], object] = lambda done: None,
) -> Iterator[Edges]:
    """The graph in chunks. `report` is told the fraction done before each is given."""
    chunks = options.sampler(model._core).chunks(options.dtype, model._weight_dtype, chunk_edges)
    while chunk := chunks.next_chunk():
        report(chunks.progress)
        yield Edges(*chunk, model.n, model.directed)


def drawn_csr(
    model: Drawable,
    options: Options,
    entries: Entries | None,
    weight_dtype: str | None,
    report: Callable[[float], object] | None,
) -> Csr:
    """The graph's sorted rows; by default those of its adjacency matrix."""
    entries = entries or adjacency(model.directed)
    sampler = options.sampler(model._core)
    return narrowed(*sampler.csr(entries, index_dtype(model.n), weight_dtype, report))
