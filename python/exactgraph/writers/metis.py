"""METIS: line u lists the neighbours of vertex u, counting from 1."""

import itertools
from typing import BinaryIO

import numpy as np

from .. import _native
from .source import Drawable, Source

_BYTES_PER_EDGE = 64.0
_BYTES_PER_VERTEX = 16.0
_SLAB = 2**16


def check_metis(model: Drawable) -> None:
    """Refuse a graph that the format cannot express or that would not fit in memory."""
    if model.directed or model.loops:
        fault = "is directed" if model.directed else "has loops=True"
        raise ValueError(f"format 'metis' holds simple undirected graphs, but the model {fault}")
    size = _BYTES_PER_EDGE * model.expected_edges() + _BYTES_PER_VERTEX * model.n
    _native.check_memory("a METIS file's adjacency lists", size)


def write_metis(source: Source, out: BinaryIO) -> int:
    """Write the sorted adjacency lists, holding the whole graph in memory."""
    edges = np.concatenate([np.empty((0, 2), np.int64), *source.chunks()], dtype=np.int64)
    vertices, neighbours = edges.ravel(), edges[:, ::-1].ravel()
    neighbours = neighbours[np.lexsort((neighbours, vertices))]
    neighbours += 1
    starts = np.zeros(source.n + 1, np.int64)
    np.cumsum(np.bincount(vertices, minlength=source.n), out=starts[1:])

    out.write(f"{source.n} {len(edges)}\n".encode())
    for first in range(0, source.n, _SLAB):
        for start, end in itertools.pairwise(starts[first : first + _SLAB + 1].tolist()):
            out.write(" ".join(map(str, neighbours[start:end].tolist())).encode() + b"\n")
    return len(edges)
