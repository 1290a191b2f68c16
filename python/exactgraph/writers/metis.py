"""METIS: line u lists the neighbours of vertex u, counting from 1."""

from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._drawable import Drawable
from .source import Source

_MAX_VERTICES = 2**31 - 1
_BYTES_PER_EDGE = 32.0
_BYTES_PER_VERTEX = 16.0
_SLAB = 2**18


def check_metis(model: Drawable) -> None:
    """Refuse a graph that the format cannot express or that would not fit in memory."""
    if model.directed or model.loops:
        fault = "is directed" if model.directed else "has loops=True"
        raise ValueError(f"format 'metis' holds simple undirected graphs, but the model {fault}")
    if model.n > _MAX_VERTICES:
        raise ValueError(f"format 'metis' holds at most {_MAX_VERTICES} vertices, got {model.n}")
    size = _BYTES_PER_EDGE * model.expected_edges() + _BYTES_PER_VERTEX * model.n
    _native.check_memory("a METIS file's adjacency lists", size)


def write_metis(source: Source, out: BinaryIO) -> int:
    """Write the sorted adjacency lists, holding the whole graph in memory."""
    words = _words(source)
    count = (len(words) - source.n) // 2
    out.write(f"{source.n} {count}\n".encode())
    for start in range(0, len(words), _SLAB):
        text = _text(words[start : start + _SLAB])
        out.write(text if start and words[start - 1] else text.removeprefix(b" "))
    return count


def _words(source: Source) -> NDArray[np.int64]:
    """Each vertex's neighbours in turn, counting from 1, with a 0 to end each list."""
    base = source.n + 1  # The key u·base + v sorts by u, then v; v = n is the end of u's list.
    pieces = [np.arange(source.n, dtype=np.int64) * base + source.n]
    for chunk in source.chunks():
        u, v = chunk.astype(np.int64, copy=False).T
        pieces += [u * base + v, v * base + u]
    keys = np.concatenate(pieces)
    keys.sort()
    keys += 1
    keys %= base
    return keys


def _text(words: NDArray[np.int64]) -> bytes:
    """The words with a line end for each 0, and a space before those that follow no line end."""
    paired = len(words) // 2 * 2
    text = b" " + _native.format_edges(words[:paired].reshape(-1, 2), " ", 0).replace(b"\n", b" ")
    text = text[:-1] + b"".join(b" %d" % word for word in words[paired:])
    return text.replace(b" 0", b"\n").replace(b"\n ", b"\n")
