"""The adjacency matrix as `scipy.sparse.load_npz` reads it."""

import zipfile
from types import SimpleNamespace
from typing import BinaryIO, cast

import numpy as np

from .._drawable import Drawable
from .rows import check_fits
from .source import Source


def check_npz(model: Drawable) -> None:
    """Refuse a graph that would not fit in memory."""
    check_fits("npz", model, mirrored=True)


def write_npz(source: Source, out: BinaryIO) -> int:
    """Write a CSR array of the edge weights, or of ones, holding the whole graph in memory."""
    indptr, indices, weights = csr = source.csr()
    arrays = {
        "format": b"csr",
        "_is_array": True,
        "shape": np.array([source.n, source.n], np.int64),
        "indptr": indptr,
        "indices": indices,
        "data": np.broadcast_to(1.0, len(indices)) if weights is None else weights,
    }
    # Given the chance, zipfile goes back to fill in sizes, which pipes and some mounts refuse.
    onward = cast(BinaryIO, SimpleNamespace(write=out.write, flush=out.flush))
    with zipfile.ZipFile(onward, "w") as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, np.asarray(array))
    return source.edge_count(csr)
