"""Estimating a file's size without drawing the graph."""

from pathlib import Path
from typing import BinaryIO

from numpy.typing import DTypeLike

from .._drawable import Drawable
from .._options import Options
from .content import Content
from .formats import BY_NAME
from .target import Target


def estimated_bytes(
    model: Drawable,
    path: str | Path | BinaryIO,
    format: str | None = None,
    dtype: DTypeLike = "int64",
    *,
    shards: int | None = None,
    partition: str = "edge",
) -> int:
    """About how many bytes `model.write` would write with these arguments. Nothing is drawn.

    It assumes that edges spread evenly over the vertices. Compressed and Parquet sizes are rough:
    they depend on the order of the edges.
    """
    target = Target.checked(path, format, folder=shards is not None, partition=partition)
    content = Content(model, Options.checked(0, dtype=dtype))
    return round(BY_NAME[target.format].size(content.by_vertex() if target.by_vertex else content))
