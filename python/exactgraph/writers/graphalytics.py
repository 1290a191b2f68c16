"""LDBC Graphalytics: `NAME.v` lists the vertices and `NAME.e` the edges, both sorted."""

from typing import BinaryIO

import numpy as np

from .. import _native
from .._drawable import Drawable
from .rows import check_fits, slabs
from .source import Source

_SLAB_VERTICES = 2**18


def check_graphalytics(model: Drawable) -> None:
    """Refuse a graph that would not fit in memory."""
    check_fits("graphalytics", model, mirrored=False)


def write_edges(source: Source, out: BinaryIO) -> int:
    """Write `u v`, or `u v w`, on each line, holding the whole graph in memory."""
    csr = source.csr("outgoing")
    for first, slab in slabs(csr):
        pairs = np.column_stack([slab.rows() + first, slab.indices])
        out.write(_native.format_edges(source.named(pairs), slab.edge_weights, " ", 0))
    return len(csr.indices)


def write_vertices(source: Source, out: BinaryIO) -> None:
    """Write each vertex on a line, the isolated ones too."""
    for first in range(0, source.n, _SLAB_VERTICES):
        vertices = np.arange(first, min(first + _SLAB_VERTICES, source.n), dtype=np.int64)
        out.write(
            _native.format_rows(np.ones(len(vertices), np.uintp), source.named(vertices), None)
        )
