"""About how many bytes each format takes, from a model and the bytes of one vertex."""

import math

import numpy as np

from .._drawable import Drawable
from .ids import ids_of
from .npy import HEADER_BYTES

_FLOAT_CHARACTERS = {"float32": 10.0, "float64": 18.3}


def text(model: Drawable, itemsize: int) -> float:
    """Two vertices and any edge weight, each with a separator."""
    return model.expected_edges() * (2 * _vertex_width(model) + _weight_width(model))


def gzip(model: Drawable, itemsize: int) -> float:
    """A decimal digit holds 0.42 bytes."""
    return 0.4 * text(model, itemsize)


def metis(model: Drawable, itemsize: int) -> float:
    """Each edge at both of its ends, and a line for each isolated vertex."""
    edges = model.expected_edges()
    return text(model, itemsize) + edges * _weight_width(model) + max(model.n - edges, 0)


def graphalytics(model: Drawable, itemsize: int) -> float:
    """Both files."""
    return text(model, itemsize) + model.n * _vertex_width(model)


def npy(model: Drawable, itemsize: int) -> float:
    """A header and the array."""
    return HEADER_BYTES + 2 * model.expected_edges() * itemsize


def npz(model: Drawable, itemsize: int) -> float:
    """Six arrays, each with its headers."""
    entries = model.expected_edges() * (1 if model.directed else 2)
    return 1400 + 4 * model.n + entries * (4 + np.dtype(model._weight_dtype or float).itemsize)


def serialised(model: Drawable, itemsize: int) -> float:
    """Each edge twice: at both of its ends, or in the matrix and in its transpose."""
    offsets = 8 * (model.n + 1) * (2 if model.directed else 1)
    return 17 + offsets + 2 * model.expected_edges() * (8 if model.edge_weight_law else 4)


def parquet(model: Drawable, itemsize: int) -> float:
    """Sorted edges: a target's delta takes the bits of n, and a source's those of its gap."""
    n, edges, law = model.n, model.expected_edges(), model.edge_weight_law
    bits = n.bit_length() + 1 + math.log2(2 + 4 * n / max(edges, 1))
    if law:
        is_whole = "int" in law.dtype
        bits += (law.high - law.low).bit_length() + 1 if is_whole else np.finfo(law.dtype).bits
    return 700 + edges * bits / 8


def _vertex_width(model: Drawable) -> float:
    return ids.width() if (ids := ids_of(model)) else _width(0, model.n)


def _weight_width(model: Drawable) -> float:
    if (law := model.edge_weight_law) is None:
        return 0
    return (
        1 + _FLOAT_CHARACTERS[law.dtype] if "float" in law.dtype else _width(law.low, law.high + 1)
    )


def _width(start: int, stop: int) -> float:
    """The mean characters of the integers of a range, with a separator."""

    def from_up(least: int) -> int:
        return max(stop - max(start, least), 0)

    longer = sum(from_up(10**i) + stop - start - from_up(1 - 10**i) for i in range(1, 19))
    return 2 + (longer + stop - start - from_up(0)) / max(stop - start, 1)
