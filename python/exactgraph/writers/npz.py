"""The adjacency matrix as `scipy.sparse.load_npz` reads it. It is held in memory whole."""

import zipfile
from types import SimpleNamespace
from typing import BinaryIO, cast

import numpy as np

from .. import _native
from .._messages import Message, Option
from ..edges import Csr
from ..stream import drawn_csr
from .base import Format
from .content import Content, Needs
from .ids import ids_of

_WHOLE = "format 'npz' holds the whole graph in memory, so its adjacency lists"
_BLOCK_ROWS = 2**12


class Npz(Format):
    """A CSR array of the edge weights, or of ones."""

    def lack(self, content: Content) -> str | None:
        return f"the row numbers 0 to {content.model.n - 1}" if ids_of(content.model) else None

    def check(self, content: Content) -> None:
        needed, most = self.needs(content).memory, content.budget.memory
        if most is not None and needed > max(most, 2**20):
            cause = f"{_WHOLE} would take {needed / 2**20:,.0f} MiB; raise "
            raise MemoryError(Message(cause, Option("memory"), ", or use sg, wsg or metis"))
        _native.check_memory(_WHOLE, needed)

    def size(self, content: Content) -> float:
        """About 1,400 bytes for the six arrays' headers, plus the offsets, indices and values."""
        return 1400 + 4 * content.model.n + _entries(content) * (4 + (_weight_bytes(content) or 8))

    def needs(self, content: Content) -> Needs:
        return Needs(_entries(content) * (12 + 2 * _weight_bytes(content)) + 16.0 * content.model.n)

    def write(self, content: Content, out: BinaryIO, *vertices: BinaryIO) -> int:
        model = content.model
        indptr, indices, weights = csr = drawn_csr(model, content.options, None, content.report)
        arrays = {
            "format": b"csr",
            "_is_array": True,
            "shape": np.array([model.n, model.n], np.int64),
            "indptr": indptr,
            "indices": indices,
            "data": np.broadcast_to(1.0, len(indices)) if weights is None else weights,
        }
        # Hide `seek`: zipfile would go back to fill in sizes, which pipes and some mounts refuse.
        onward = cast(BinaryIO, SimpleNamespace(write=out.write, flush=out.flush))
        with zipfile.ZipFile(onward, "w") as archive:
            for name, array in arrays.items():
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    np.lib.format.write_array(member, np.asarray(array))
        if model.directed:
            return len(indices)
        return (len(indices) + (_loops(csr) if model.loops else 0)) // 2


def _entries(content: Content) -> float:
    return content.model.expected_edges() * (1 if content.model.directed else 2)


def _weight_bytes(content: Content) -> int:
    dtype = content.model._weight_dtype
    return np.dtype(dtype).itemsize if dtype else 0


def _loops(csr: Csr) -> int:
    """The entries on the diagonal, counted a few rows at a time to spare memory."""
    total = 0
    for first in range(0, len(csr.indptr) - 1, _BLOCK_ROWS):
        starts = csr.indptr[first : first + _BLOCK_ROWS + 1]
        rows = np.arange(first, first + len(starts) - 1, dtype=csr.indices.dtype)
        columns = csr.indices[starts[0] : starts[-1]]
        total += int(np.count_nonzero(rows.repeat(np.diff(starts)) == columns))
    return total
