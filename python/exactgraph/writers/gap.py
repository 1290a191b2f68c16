"""The GAP benchmark suite's serialised graphs: binary CSR, with or without edge weights."""

import struct
from typing import BinaryIO

import numpy as np

from .._drawable import Drawable
from ..edges import Csr
from .rows import check_fits, check_int32, slabs
from .source import Source


def check_serialised(model: Drawable) -> None:
    """Refuse a graph that GAP cannot read or that would not fit in memory."""
    name = "wsg" if model.edge_weight_law else "sg"
    check_int32(name, model)
    check_fits(name, model, mirrored=True)


def write_serialised(source: Source, out: BinaryIO) -> int:
    """Write the rows and, if the graph is directed, those of its transpose, drawn anew."""
    csr = source.csr(weight_dtype="int32", until=0.5 if source.directed else 1)
    entries = len(csr.indices)
    out.write(struct.pack("<?qq", source.directed, entries, source.n))
    _write_rows(csr, out)
    if not source.directed:
        return source.edge_count(csr)
    del csr
    _write_rows(source.csr("incoming", weight_dtype="int32"), out)
    return entries


def _write_rows(csr: Csr, out: BinaryIO) -> None:
    out.write(csr.indptr.astype("<i8", copy=False).data.cast("B"))
    for _, (_, indices, weights) in slabs(csr):
        entries = indices if weights is None else np.column_stack([indices, weights]).ravel()
        out.write(entries.astype("<i4", copy=False).view(np.uint8).data)
