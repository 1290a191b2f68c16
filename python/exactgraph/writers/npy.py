"""NumPy's .npy format: one array of shape (m, 2)."""

from typing import BinaryIO

import numpy as np

from .source import Source

HEADER_BYTES = 128
"""NumPy pads a header so that the first axis can grow without moving the data."""


def write_npy(source: Source, out: BinaryIO) -> int:
    """Write the array. The header is filled in last, or from a first walk if `out` cannot seek."""
    dtype = np.dtype(source.dtype).newbyteorder("<")

    def write_header(rows: int) -> None:
        header = {"descr": dtype.str, "fortran_order": False, "shape": (rows, 2)}
        np.lib.format.write_array_header_1_0(out, header)

    write_header(0 if out.seekable() else source.count())
    count = 0
    for chunk in source.chunks():
        out.write(source.named(chunk.pairs).astype(dtype, copy=False).data.cast("B"))
        count += len(chunk.pairs)
    if out.seekable():
        out.seek(0)
        write_header(count)
    return count
