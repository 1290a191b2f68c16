"""The table of formats: how each is written, named and sized."""

from collections.abc import Callable
from functools import partial
from typing import BinaryIO, NamedTuple

from .._drawable import Drawable
from .._native import gzip_member
from . import graphalytics, sizes
from .gap import check_serialised, write_serialised
from .ids import Holds
from .metis import check_metis, write_metis
from .npy import write_npy
from .npz import check_npz, write_npz
from .parquet import check_parquet, write_parquet
from .source import Source
from .text import write_edge_list, write_matrix_market


class Format(NamedTuple):
    """One way to put edges into bytes.

    Attributes:
        write: Writes the edges and returns their number.
        size: About how many bytes that takes, from the model and the bytes of one vertex.
        check: Refuses, before anything is touched, a model that cannot be written.
        splits: Whether a shard is a valid file by itself.
        weighted: Whether the edges must have weights or must not, if the format says.
        endings: If it has a second file, the ending of the first and of the second.
        write_second: Writes that second file.
        ids: Which ids it can hold in place of the vertices' numbers.
        first_vertex: What it calls vertex 0.
    """

    write: Callable[..., int]
    size: Callable[[Drawable, int], float]
    check: Callable[[Drawable], None] = lambda model: None
    splits: bool = True
    weighted: bool | None = None
    endings: tuple[str, ...] = ()
    write_second: Callable[[Source, BinaryIO], None] = lambda source, out: None
    ids: Holds = "rows"
    first_vertex: int = 0


_EDGE_LIST = Format(partial(write_edge_list, separator=" "), sizes.text, ids="any")

_TEXT = {
    "tsv": _EDGE_LIST._replace(write=partial(write_edge_list, separator="\t")),
    "txt": _EDGE_LIST,
    "csv": _EDGE_LIST._replace(write=partial(write_edge_list, separator=",", header=True)),
    "mtx": Format(write_matrix_market, sizes.text, first_vertex=1),
}

_SERIALISED = Format(write_serialised, sizes.serialised, check_serialised, splits=False)

BY_NAME = {
    **_TEXT,
    **{
        f"{name}.gz": plain._replace(write=partial(plain.write, pack=gzip_member), size=sizes.gzip)
        for name, plain in _TEXT.items()
    },
    "npy": Format(write_npy, sizes.npy, weighted=False, ids="integers"),
    "parquet": Format(write_parquet, sizes.parquet, check_parquet, ids="any"),
    "metis": Format(write_metis, sizes.metis, check_metis, splits=False, first_vertex=1),
    "el": _EDGE_LIST._replace(weighted=False, ids="int32"),
    "wel": _EDGE_LIST._replace(weighted=True, ids="int32"),
    "sg": _SERIALISED._replace(weighted=False),
    "wsg": _SERIALISED._replace(weighted=True),
    "graphalytics": Format(
        graphalytics.write_edges,
        sizes.graphalytics,
        graphalytics.check_graphalytics,
        splits=False,
        endings=(".e", ".v"),
        write_second=graphalytics.write_vertices,
        ids="increasing",
    ),
    "npz": Format(write_npz, sizes.npz, check_npz, splits=False),
}

FORMATS = tuple(BY_NAME)

_SUFFIXES = {name: name for name in FORMATS} | {
    "e": "graphalytics",
    "edgelist": "txt",
    "edgelist.gz": "txt.gz",
    "graph": "metis",
    "pq": "parquet",
    "v": "graphalytics",
}


def named_by(filename: str) -> str | None:
    """The format that a file name's ending stands for, in any letter case."""
    lowered = filename.lower()
    return next((name for end, name in _SUFFIXES.items() if lowered.endswith(f".{end}")), None)
