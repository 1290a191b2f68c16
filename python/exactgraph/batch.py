"""Many graphs in one array."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._arrays import entries
from ._drawable import AnyModel
from ._messages import counted
from ._options import DEFAULT_EPSILON, Method, Options, Seed, tv_bound
from ._progress import reporting
from ._scalars import Count, Number, count, flag, shown
from .edges import Csr, Edges
from .graph import Graph


@dataclass(frozen=True, eq=False, repr=False)
class Batch(Generic[AnyModel]):
    """Many graphs. `batch[i]` is the `Graph` that `sample(seeds[i])` gives, and shares its edges.

    A slice is a `Batch` of those graphs. It shares the edges too if its step is 1.

    Attributes:
        edges: The edges of one graph after another, each in its own numbering.
        edge_weights: The weight of each row of `edges`, or None.
        offsets: The edges of graph i are the rows from `offsets[i]` to `offsets[i + 1]`.
        seeds: The integer seed of each graph.
    """

    edges: NDArray[Any]
    edge_weights: NDArray[Any] | None
    offsets: NDArray[np.int64]
    seeds: NDArray[Any]
    _models: Sequence[AnyModel]
    _options: Options

    def __len__(self) -> int:
        return len(self.seeds)

    @overload
    def __getitem__(self, index: int) -> Graph[AnyModel]: ...
    @overload
    def __getitem__(self, index: slice) -> Batch[AnyModel]: ...
    def __getitem__(self, index: int | slice) -> Graph[AnyModel] | Batch[AnyModel]:
        if isinstance(index, slice):
            return self._sliced(index)
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(
                f"the batch has {counted(len(self), 'graph')}, got index {shown(index)}"
            )
        number = int(index) % len(self)
        model, rows = self._models[number % len(self._models)], slice(*self.offsets[number:][:2])
        bound = tv_bound(self._options.sampler(model._core))
        weights = None if self.edge_weights is None else self.edge_weights[rows]
        return Graph(self.edges[rows], model, int(self.seeds[number]), bound, None, weights)

    def _sliced(self, graphs: slice) -> Batch[AnyModel]:
        first, _, step = graphs.indices(len(self))
        starts, ends = self.offsets[:-1][graphs], self.offsets[1:][graphs]
        offsets = np.concatenate([[0], np.cumsum(ends - starts)], dtype=np.int64)
        m = int(offsets[-1])
        rows: slice | NDArray[np.int64]
        if step == 1:
            rows = slice(self.offsets[first], self.offsets[first] + m)
        else:
            _native.check_memory(f"a slice of {m} edges", 32.0 * m)
            rows = np.arange(m) + np.repeat(starts - offsets[:-1], ends - starts)
        weights = None if self.edge_weights is None else self.edge_weights[rows]
        models = self._models if len(self._models) == 1 else self._models[graphs]
        return Batch(self.edges[rows], weights, offsets, self.seeds[graphs], models, self._options)

    def __iter__(self) -> Iterator[Graph[AnyModel]]:
        return (self[number] for number in range(len(self)))

    @cached_property
    def ptr(self) -> NDArray[np.int64]:
        """Vertex offsets: numbered across the batch, graph i has `ptr[i]` to `ptr[i + 1]` − 1."""
        sizes = [model.n for model in self._models]
        count("the vertices of a batch", sum(sizes) * len(self) // max(len(sizes), 1))
        return np.concatenate([[0], np.cumsum(np.resize(sizes, len(self)), dtype=np.int64)])

    def edge_index(self, sort: bool = False) -> NDArray[np.int64]:
        """Each graph's `edge_index` in turn, numbered as in `ptr`: a PyTorch Geometric batch."""
        arcs = self._arcs()
        return arcs.sorted_positions() if flag("sort", sort) else np.ascontiguousarray(arcs.pairs.T)

    def csr(self) -> Csr:
        """`Graph.csr` of all the graphs side by side, in the numbering of `ptr`."""
        return self._arcs().csr()

    def _arcs(self) -> Edges:
        """Each graph's edges and then their mirror images."""
        m, lengths = len(self.edges), np.diff(self.offsets)
        _native.check_memory(f"the edge index of {m} edges", 160.0 * m)
        graph = np.repeat(np.arange(len(self)), lengths)
        directed = np.resize(np.array([model.directed for model in self._models], bool), len(self))
        mirrored = np.flatnonzero((self.edges[:, 0] != self.edges[:, 1]) & ~directed[graph])
        places = np.arange(m) + np.repeat(np.searchsorted(mirrored, self.offsets[:-1]), lengths)
        mirror_places = np.arange(len(mirrored)) + self.offsets[1:][graph[mirrored]]
        source = np.empty(m + len(mirrored), np.int64)
        source[places], source[mirror_places] = np.arange(m), mirrored
        pairs = (self.edges.astype(np.int64) + self.ptr[graph, None]).take(source, axis=0)
        pairs[mirror_places] = pairs[mirror_places, ::-1]
        weights = None if self.edge_weights is None else self.edge_weights[source]
        return Edges(pairs, weights, int(self.ptr[-1]), directed=True)

    def __repr__(self) -> str:
        return f"<Batch of {counted(len(self), 'graph')} and {counted(len(self.edges), 'edge')}>"


def sample_batch(
    models: Iterable[AnyModel],
    seeds: Iterable[Seed],
    *,
    method: Method = "exact",
    epsilon: Number = DEFAULT_EPSILON,
    threads: Count | None = None,
    dtype: DTypeLike = "int64",
    progress: bool = False,
) -> Batch[AnyModel]:
    """Draw one graph from each of `models`, with the seed at the same place in `seeds`.

    The other arguments are those of `Model.sample`, and `epsilon` bounds each graph. Graphs that
    are to be independent need different seeds, even if their models differ.
    """
    options = Options.checked(0, method, epsilon, threads, dtype)
    progress = flag("progress", progress)
    listed = models.copy() if type(models) is list else entries("models", models, 1).tolist()
    for place, model in enumerate(listed):
        if not isinstance(getattr(model, "_core", None), _native.Model):
            raise TypeError(f"models[{place}] must be a model, got {shown(model)}")
        if model._weight_dtype != listed[0]._weight_dtype:
            raise ValueError(
                f"models[{place}] must have edge weights of type {listed[0]._weight_dtype} like "
                f"models[0], got {model._weight_dtype}"
            )
    each_seed = listed_seeds(seeds)
    if len(each_seed) != len(listed):
        size = counted(len(listed), "entry", "entries")
        raise ValueError(f"seeds must have {size} like models, got {len(each_seed)}")
    return draw_batch(listed, each_seed, options, progress)


def listed_seeds(seeds: Any) -> NDArray[Any]:
    """The seeds as they were given, or as uint64 if they are a range or an array of integers."""
    if isinstance(seeds, range) and all(0 <= end < 2**63 for end in (seeds.start, seeds.stop + 1)):
        _native.check_memory("seeds", 128.0 * len(seeds))
        step = seeds.step if len(seeds) > 1 else 0
        return (np.arange(len(seeds), dtype=np.int64) * step + seeds.start).view(np.uint64)
    is_vector = type(seeds) is np.ndarray and seeds.ndim == 1
    if is_vector and seeds.dtype.kind in "iu" and seeds.min(initial=0) >= 0:
        return np.array(seeds, np.uint64)
    values = entries("seeds", seeds, 1)
    plain = all(type(seed) is int and 0 <= seed < 2**64 for seed in values)
    return values.astype(np.uint64) if plain else values


def draw_batch(
    models: Sequence[AnyModel], seeds: NDArray[Any], options: Options, progress: bool
) -> Batch[AnyModel]:
    """The graph of each seed, from one model or from a model each."""
    keys = np.zeros((len(seeds), 2), np.uint64)
    if seeds.dtype == object:
        each = [Options.checked(seed) for seed in seeds]
        seeds = np.array([one.seed for one in each], object)
        keys[:] = np.array([divmod(one.key, 2**64)[::-1] for one in each], np.uint64)
    else:
        keys[:, 0] = seeds
    cores, weights = [model._core for model in models], models[0]._weight_dtype if models else None
    with reporting(progress) as report:
        chunk, offsets = _native.sample_batch(
            cores, keys, options.allowance, options.threads, options.dtype, weights, report
        )
    return Batch(*chunk, offsets, seeds, models, options)
