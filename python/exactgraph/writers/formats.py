"""The table of formats: how each is written, named and sized."""

import math
from collections.abc import Callable
from functools import partial
from typing import BinaryIO, NamedTuple

from .._drawable import Drawable
from .metis import check_metis, write_metis
from .npy import HEADER_BYTES, write_npy
from .parquet import check_parquet, write_parquet
from .source import Source
from .text import gzip_member, write_edge_list, write_matrix_market


class Format(NamedTuple):
    """One way to put edges into bytes.

    Attributes:
        write: Writes the edges and returns their number.
        size: About how many bytes that takes, from n, the edges and the bytes of one integer.
        check: Refuses, before anything is touched, a model that cannot be written.
        splits: Whether a shard is a valid file by itself.
    """

    write: Callable[[Source, BinaryIO], int]
    size: Callable[[int, float, int], float]
    check: Callable[[Drawable], None] = lambda model: None
    splits: bool = True


def _text_size(n: int, edges: float, itemsize: int) -> float:
    longer = sum(n - 10**power for power in range(1, len(str(n))))
    mean_digits = 1 + longer / max(n, 1)
    return 2 * edges * (mean_digits + 1)


def _gzip_size(n: int, edges: float, itemsize: int) -> float:
    return 0.4 * _text_size(n, edges, itemsize)


def _metis_size(n: int, edges: float, itemsize: int) -> float:
    return _text_size(n, edges, itemsize) + max(n - edges, 0)


def _npy_size(n: int, edges: float, itemsize: int) -> float:
    return HEADER_BYTES + 2 * edges * itemsize


def _parquet_size(n: int, edges: float, itemsize: int) -> float:
    """Sorted edges: a target's delta takes the bits of n, and a source's those of its gap."""
    bits = n.bit_length() + 1 + math.log2(2 + 4 * n / max(edges, 1))
    return 700 + edges * bits / 8


_TEXT: dict[str, Callable[..., int]] = {
    "tsv": partial(write_edge_list, separator="\t"),
    "txt": partial(write_edge_list, separator=" "),
    "csv": partial(write_edge_list, separator=",", header=b"source,target\n"),
    "mtx": write_matrix_market,
}

BY_NAME = {
    **{name: Format(write, _text_size) for name, write in _TEXT.items()},
    **{
        f"{name}.gz": Format(partial(write, pack=gzip_member), _gzip_size)
        for name, write in _TEXT.items()
    },
    "npy": Format(write_npy, _npy_size),
    "parquet": Format(write_parquet, _parquet_size, check_parquet),
    "metis": Format(write_metis, _metis_size, check_metis, splits=False),
}

FORMATS = tuple(BY_NAME)

_SUFFIXES = {name: name for name in FORMATS} | {
    "edgelist": "txt",
    "edgelist.gz": "txt.gz",
    "graph": "metis",
    "pq": "parquet",
}


def named_by(filename: str) -> str | None:
    """The format that a file name's ending stands for, in any letter case."""
    lowered = filename.lower()
    return next((name for end, name in _SUFFIXES.items() if lowered.endswith(f".{end}")), None)
