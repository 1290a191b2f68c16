"""What every model can do."""

from __future__ import annotations

import os
from functools import cached_property
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .. import _native
from .._options import DEFAULT_CHUNK_EDGES, DEFAULT_EPSILON, Method, Options, Seed, tv_bound
from .._progress import ProgressBar
from .._scalars import Count, Number, count, flag
from ..dask_frame import dask_frame, partition_count
from ..graph import Graph
from ..stream import EdgeStream
from ..writers import Target, Written, write_file
from .config import Config

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Model(Config):
    """A law on the graphs with vertices 0..n−1.

    Attributes:
        n: The number of vertices.
        directed: Whether (u, v) and (v, u) are different pairs.
        loops: Whether the pairs (u, u) can be edges.
    """

    n: int
    directed: bool
    loops: bool
    _core: _native.Model

    def _adopt(self, core: _native.Model, **attributes: object) -> None:
        self._set(_core=core, n=core.n, **attributes)

    @cached_property
    def labels(self) -> NDArray[Any] | None:
        """Each vertex's community or bipartite side (0 or 1) in a read-only array, or None.

        Communities are numbered from 0, unless the model was given labels of its own.
        """
        numbers = self._core.labels()
        if numbers is None:
            return None
        names = self._label_names()
        _native.check_memory("the labels", self.n * (8 if names is None else names.itemsize))
        labels = numbers.astype(np.int64) if names is None else names[numbers]
        labels.flags.writeable = False
        return labels

    def _label_names(self) -> NDArray[Any] | None:
        """What the user calls each of the core's labels. A derived model passes on its base's."""
        return None

    def edge_probability(self, u: Count, v: Count) -> float:
        """The probability that (u, v) is an edge, rounded to a float."""
        return self._core.edge_probability(count("u", u), count("v", v))

    def expected_edges(self) -> float:
        """The mean number of edges, in time near-linear in the size of the parameters.

        It is exact up to rounding unless the model has more than 2**22 pairs and is a "maxent" or
        "poisson" `ChungLu`, or a `DotProduct` or `Kronecker` that may clamp some pair. Then it is
        an estimate from 2**22 fixed pairs, spread in proportion to a bound on their probability.
        """
        return self._core.expected_edges()

    def sample(
        self,
        seed: Seed = None,
        *,
        method: Method = "exact",
        epsilon: Number = DEFAULT_EPSILON,
        threads: Count | None = None,
        dtype: DTypeLike = "int64",
        shard: tuple[Count, Count] | None = None,
        progress: bool = False,
    ) -> Graph:
        """Draw a graph. The model, seed, method and epsilon decide its edges and their order.

        Args:
            seed: A non-negative int, a NumPy `Generator` or `SeedSequence`, or None for fresh
                entropy. `Graph.seed` is the integer used.
            method: "exact" follows the model with no error. "chain" is within `epsilon` of it.
            epsilon: The most total variation distance allowed, in (0, 1).
            threads: The most threads to use. None means the CPUs this process may use.
            dtype: int64, int32, uint32 or uint64.
            shard: (i, k) for part i of k. The parts, joined in order, are the whole graph.
            progress: Show a progress bar on standard error.

        Raises:
            MemoryError: The edges would not fit in memory. Use `stream` or `write`.
        """
        bar = ProgressBar() if flag("progress", progress) else None
        options = Options.checked(seed, method, epsilon, threads, dtype, shard)
        sampler = options.sampler(self._core)
        try:
            edges = sampler.collect(options.dtype, bar)
        finally:
            if bar:
                bar.close()
        return Graph(edges, self, options.seed, tv_bound(sampler), options.shard)

    def stream(
        self,
        seed: Seed = None,
        *,
        chunk_edges: Count = DEFAULT_CHUNK_EDGES,
        method: Method = "exact",
        epsilon: Number = DEFAULT_EPSILON,
        threads: Count | None = None,
        dtype: DTypeLike = "int64",
        shard: tuple[Count, Count] | None = None,
        progress: bool = False,
    ) -> EdgeStream:
        """Iterate over the edges of `sample`, `chunk_edges` at a time, in bounded memory."""
        options = Options.checked(seed, method, epsilon, threads, dtype, shard)
        return EdgeStream(self._core, options, chunk_edges, progress)

    def write(
        self,
        path: str | os.PathLike[str] | BinaryIO,
        seed: Seed = None,
        *,
        format: str | None = None,
        shards: Count | None = None,
        executor: Executor | None = None,
        overwrite: bool = False,
        method: Method = "exact",
        epsilon: Number = DEFAULT_EPSILON,
        threads: Count | None = None,
        dtype: DTypeLike = "int64",
        shard: tuple[Count, Count] | None = None,
        progress: bool = False,
    ) -> Written:
        """Stream the edges of `sample` into a file, or into a dataset: a folder of parts.

        A file appears whole or not at all. The same call finishes an interrupted dataset.

        Args:
            path: A file, pipe, device or binary file object; with `shards`, a folder.
            format: One of `exactgraph.writers.FORMATS`. By default the ending of `path` decides;
                without one, a pipe or file object gets "tsv" and a dataset "parquet".
            shards: The number of parts in the dataset.
            executor: Runs the parts, each on `threads` threads (one by default). Its workers
                must see the folder at the same path.
            overwrite: Replace an existing file or dataset.
            shard: (i, k) writes only part i: into the dataset if `shards` is k, else as one file.

        Raises:
            FileExistsError: The file, or a different dataset, exists and `overwrite` is false.
        """
        from ..dataset.writing import Sharding, write_dataset  # Its executors are slow to import.

        single = shards is None and executor is None
        sharding = None if single else Sharding.checked(shards, executor, seed)
        target = Target.checked(path, format, overwrite, folder=not single)
        target.check_holds(self, split=not single or shard is not None)
        progress = flag("progress", progress)
        options = Options.checked(seed, method, epsilon, threads, dtype, shard)
        if sharding is None:
            return write_file(self, options, target, progress)
        return write_dataset(self, options, target, sharding, progress)

    def to_dask(
        self,
        seed: Seed = None,
        *,
        partitions: Count | None = None,
        method: Method = "exact",
        epsilon: Number = DEFAULT_EPSILON,
        threads: Count | None = None,
        dtype: DTypeLike = "int64",
    ) -> Any:
        """The edges of `sample` as a lazy Dask DataFrame with the columns source and target.

        Partition i is shard i, drawn on `threads` threads (one by default). By default a partition
        has about four million edges. The frame returned also has `seed` and `tv_bound` attributes.
        """
        partitions = partition_count(self, partitions)
        return dask_frame(self, Options.checked(seed, method, epsilon, threads, dtype), partitions)
