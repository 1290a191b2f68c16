"""A graph as a lazy Dask DataFrame."""

import math
from typing import Any

import numpy as np

from . import _native
from ._drawable import Drawable
from ._extras import require
from ._options import Options
from ._shards import MAX_SHARDS, check_worker, shard_count
from .adapters.tables import check_dtype, columns
from .edges import Edges

_PARTITION_EDGES = 2**22


def partition_count(model: Drawable, partitions: object) -> int:
    """The checked `partitions`, or enough to keep each one small."""
    if partitions is None:
        return min(max(math.ceil(model.expected_edges() / _PARTITION_EDGES), 1), MAX_SHARDS)
    return shard_count("partitions", partitions)


def dask_frame(model: Drawable, options: Options, partitions: int) -> Any:
    """A DataFrame whose partition i is shard i."""
    dataframe, dask = require("dask.dataframe", "dask"), require("dask", "dask")
    # Dask runs partitions side by side, and cannot name a task after a seed of thousands of digits.
    each = options._replace(threads=options.threads or 1, seed=options.key)
    bound = options.validate(model._core)
    check_dtype(model.ids, options.dtype)
    # The model is one node of the task graph, so Dask sends it to a worker once.
    token = dask.base.tokenize(type(model).__name__, model.parameters())
    shared = dask.delayed(model, name=f"exactgraph-model-{token}", traverse=False)
    draw = dask.delayed(_partition, pure=True)
    shards = [
        draw(shared, each, (index, partitions), _native.STREAM_VERSION)
        for index in range(partitions)
    ]
    no_weights = np.empty(0, model._weight_dtype) if model._weight_dtype else None
    meta = _frame(model, np.empty((0, 2), options.dtype), no_weights)
    frame = dataframe.from_delayed(shards, meta=meta, verify_meta=False)
    frame.seed, frame.tv_bound = options.seed, bound
    return frame


def _partition(
    model: Drawable, options: Options, shard: tuple[int, int], stream_version: int
) -> Any:
    check_worker(stream_version)
    sampler = options._replace(shard=shard).sampler(model._core)
    return _frame(model, *sampler.collect(options.dtype, model._weight_dtype, None))


def _frame(model: Drawable, pairs: Any, weights: Any) -> Any:
    edges = Edges(pairs, weights, model.n, model.directed)
    ids = model._file_ids and model._file_ids.values
    return require("pandas", "dask").DataFrame(columns(edges, ids), copy=False)
