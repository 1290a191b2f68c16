"""METIS: line u lists the neighbours of vertex u, counting from 1."""

from typing import BinaryIO

import numpy as np

from .. import _native
from .._drawable import Drawable
from .._messages import Message, Option, warn
from .rows import check_fits, check_int32, slabs
from .source import Source


def check_metis(model: Drawable) -> None:
    """Refuse a graph that the format cannot express or that would not fit in memory."""
    if model.directed or model.loops:
        fault = "is directed" if model.directed else Message("has ", Option("loops", True))
        raise ValueError(
            Message("format 'metis' holds simple undirected graphs, but the model ", fault)
        )
    check_int32("metis", model, least_weight=1)
    check_fits("metis", model, mirrored=True)


def write_metis(source: Source, out: BinaryIO) -> int:
    """Write the sorted adjacency lists, holding the whole graph in memory."""
    csr = source.csr(weight_dtype="int32")
    count = len(csr.indices) // 2
    if count == 0:
        warn("the graph has no edges, and METIS's own tools refuse such a file", UserWarning)
    out.write(f"{source.n} {count}{' 001' if source.weight_dtype else ''}\n".encode())
    for _, (indptr, indices, weights) in slabs(csr):
        lengths = np.diff(indptr).astype(np.uintp)
        out.write(_native.format_rows(lengths, indices.astype(np.int64) + 1, weights))
    return count
