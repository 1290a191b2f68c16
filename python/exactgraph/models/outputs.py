"""The ways to draw a model's graphs: into memory, a stream, files or Dask."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, BinaryIO, Literal

from numpy.typing import DTypeLike

from .. import _native
from .._drawable import AnyModel, Drawable
from .._floats import default_floats
from .._options import DEFAULT_CHUNK_EDGES, DEFAULT_EPSILON, Method, Options, Seed, tv_bound
from .._progress import reporting
from .._scalars import Count, Number, flag
from ..graph import Graph

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ..batch import Batch
    from ..stream import EdgeStream
    from ..writers import Written

_EXACT, _INT64, _quick = "exact", "int64", _native.QuickSampler(Graph).sample


class Outputs:
    """The methods of `Model` that draw."""

    def sample(
        self: AnyModel,
        seed: Seed = None,
        *,
        method: Method = "exact",
        epsilon: Number = DEFAULT_EPSILON,
        threads: Count | None = None,
        dtype: DTypeLike = "int64",
        shard: tuple[Count, Count] | None = None,
        progress: bool = False,
    ) -> Graph[AnyModel]:
        """Draw a graph. The model, seed, method and epsilon decide its edges and their order.

        Args:
            seed: A non-negative int, a `SeedSequence`, a generator of NumPy, `random` or PyTorch,
                or None for fresh entropy. `Graph.seed` is the integer used. Graphs of one seed are
                not independent, even if their models differ: give each a seed of its own.
            method: "exact" follows the model with no error. "chain" is within `epsilon` of it.
            epsilon: The most total variation distance allowed, in (0, 1).
            threads: The most threads to use. None means the CPUs this process may use.
            dtype: int64, int32, uint32 or uint64.
            shard: (i, k) for part i of k. The parts, joined in order, are the whole graph.
            progress: Show a progress bar on standard error.

        Raises:
            MemoryError: The edges would not fit in memory. Use `stream` or `write`.
        """
        usual = method is _EXACT and epsilon is DEFAULT_EPSILON and dtype is _INT64
        # Fast path: the checks below cost more than sampling a small graph.
        if usual and shard is None and progress is False:
            graph: Graph[AnyModel] | None = _quick(self, self._core, seed, threads)
            if graph is not None:
                return graph
        progress = flag("progress", progress)
        options = Options.checked(seed, method, epsilon, threads, dtype, shard)
        sampler = options.sampler(self._core)
        with reporting(progress) as bar:
            edges, weights = sampler.collect(options.dtype, self._weight_dtype, bar)
        return Graph(edges, self, options.seed, tv_bound(sampler), options.shard, weights)

    def sample_batch(
        self: AnyModel,
        seeds: Iterable[Seed],
        *,
        method: Method = "exact",
        epsilon: Number = DEFAULT_EPSILON,
        threads: Count | None = None,
        dtype: DTypeLike = "int64",
        progress: bool = False,
    ) -> Batch[AnyModel]:
        """Draw the graph of each of `seeds`, such as `range(1000)`, into one array.

        It costs far less per graph than `sample`, whose other arguments it shares. `epsilon`
        bounds each graph.
        """
        from ..batch import draw_batch, listed_seeds

        options = Options.checked(0, method, epsilon, threads, dtype)
        progress = flag("progress", progress)
        return draw_batch([self], listed_seeds(seeds), options, progress)

    def stream(
        self: Drawable,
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
        """Iterate over the edges of `sample`, `chunk_edges` at a time, in bounded memory.

        If the model has edge weights, each item is a pair of edges and their weights.
        """
        from ..stream import EdgeStream

        options = Options.checked(seed, method, epsilon, threads, dtype, shard)
        return EdgeStream(self, options, chunk_edges, progress)

    @default_floats
    def write(
        self: Drawable,
        path: str | os.PathLike[str] | BinaryIO,
        seed: Seed = None,
        *,
        format: str | None = None,
        shards: Count | None = None,
        executor: Executor | None = None,
        overwrite: bool = False,
        partition: Literal["edge", "vertex"] = "edge",
        memory: Count | str | None = None,
        scratch: str | os.PathLike[str] | None = None,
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
            partition: With "vertex", part i holds the sorted rows of the i-th equal range of
                vertices, so an undirected edge comes in both directions.
            memory: The memory for sorting: bytes, or a size such as "4G". The default and maximum
                is four fifths of the available memory. With an executor it is for each task.
            scratch: The folder for what does not fit in `memory`; by default the output's.
            shard: (i, k) writes only part i: into the dataset if `shards` is k, else as one file.

        Raises:
            FileExistsError: The file, or a different dataset, exists and `overwrite` is false.
            OSError: The disk has too little room for the scratch.
        """
        from ..dataset.writing import Sharding, write_dataset
        from ..writers import Target, write_file

        single = shards is None and executor is None
        sharding = None if single else Sharding.checked(shards, executor, seed)
        sorting = {"memory": memory, "scratch": scratch, "partition": partition}
        target = Target.checked(path, format, overwrite, folder=not single, **sorting)
        target.check_holds(self, split=not single or shard is not None, dtype=dtype)
        progress = flag("progress", progress)
        options = Options.checked(seed, method, epsilon, threads, dtype, shard)
        if sharding is None:
            return write_file(self, options, target, progress)
        return write_dataset(self, options, target, sharding, progress)

    def to_dask(
        self: Drawable,
        seed: Seed = None,
        *,
        partitions: Count | None = None,
        method: Method = "exact",
        epsilon: Number = DEFAULT_EPSILON,
        threads: Count | None = None,
        dtype: DTypeLike = "int64",
    ) -> Any:
        """The edges of `sample` as a lazy Dask DataFrame with the columns of `Graph.to_arrow`.

        Partition i is shard i, drawn on `threads` threads (one by default). By default a partition
        has about four million edges. The frame returned also has `seed` and `tv_bound` attributes.
        """
        from ..dask_frame import dask_frame, partition_count

        partitions = partition_count(self, partitions)
        return dask_frame(self, Options.checked(seed, method, epsilon, threads, dtype), partitions)
