"""One graph into one file."""

from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import DTypeLike

from .._drawable import Drawable
from .._options import Options
from .._progress import reporting
from .._scalars import Exact
from .destination import opened
from .formats import BY_NAME
from .source import Source
from .target import Target


@dataclass(frozen=True)
class Written:
    """What a file or a dataset holds.

    Attributes:
        path: The file or folder, or None for a file object.
        format: One of `exactgraph.writers.FORMATS`.
        seed: The integer that names the graph.
        edge_count: The number of edges: of the one part, if a shard was asked for.
        tv_bound: The most that the graph's law can differ from the model's.
    """

    path: Path | None
    format: str
    seed: int
    edge_count: int
    tv_bound: Exact


def write_file(model: Drawable, options: Options, target: Target, progress: bool) -> Written:
    """Stream the graph, or its one shard, into `target`."""
    bound = options.validate(model._core)
    format = BY_NAME[target.format]
    with reporting(progress) as bar, ExitStack() as stack:
        source = Source(model, options, bar)
        out, *others = [
            stack.enter_context(opened(place, overwrite=target.overwrite))
            for place in target.places()
        ]
        count = format.write(source, out)
        for second in others:
            format.write_second(source, second)
    path = target.place if isinstance(target.place, Path) else None
    return Written(path, target.format, options.seed, count, bound)


def estimated_bytes(
    model: Drawable,
    path: str | Path | BinaryIO,
    format: str | None = None,
    dtype: DTypeLike = "int64",
    *,
    shards: int | None = None,
) -> int:
    """About how many bytes `model.write` would write with these arguments. Nothing is drawn.

    It assumes that edges spread evenly over the vertices. Gzip and Parquet sizes are rough: they
    depend on the order of the edges.
    """
    name = Target.checked(path, format, folder=shards is not None).format
    itemsize = np.dtype(Options.checked(0, dtype=dtype).dtype).itemsize
    return round(BY_NAME[name].size(model, itemsize))
