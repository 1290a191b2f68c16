"""The GAP benchmark suite's serialised graphs: binary CSR, with or without edge weights."""

import struct

import numpy as np

from ..errors import InputError
from .assemble import from_positions, with_sides
from .form import Fit, Form, GraphFile, Reading, declared
from .npz import csr_entries

_NOUN = "a serialised graph of GAP's"
_HEADER = struct.Struct("<Bqq")


def _layout(data: bytes) -> tuple[bool, int, int, int] | None:
    """Whether it is directed, its entries, its vertices and the words of an entry.

    The format has no magic number, but its header gives its exact length.
    """
    if len(data) < _HEADER.size:
        return None
    directed, entries, n = _HEADER.unpack_from(data)
    for words in (1, 2):
        size = _HEADER.size + (1 + directed) * (8 * (n + 1) + 4 * words * entries)
        if directed < 2 and min(entries, n) >= 0 and size == len(data):
            return bool(directed), entries, n, words
    return None


def _recognise(source: GraphFile) -> Fit | None:
    data = source.file.data
    return declared(_layout(data) or (source.file.ending in FORM.names and b"\0" in data[:17]))


def _read(source: GraphFile) -> Reading:
    data = source.file.data
    if (layout := _layout(data)) is None:
        raise InputError(f"is not as long as the header of {_NOUN} says")
    directed, entries, n, words = layout
    indptr = np.frombuffer(data, "<i8", n + 1, _HEADER.size)
    indices = np.frombuffer(data, "<i4", words * entries, _HEADER.size + indptr.nbytes)[::words]
    arcs = csr_entries(indptr, indices, (n, n))
    graph = from_positions(arcs if directed else arcs[arcs[:, 0] <= arcs[:, 1]], [n], 0, directed)
    return Reading.of(with_sides(graph, source.bipartite), _NOUN)


FORM = Form(("sg", "wsg"), _NOUN, _recognise, _read, unmistakable=True)
