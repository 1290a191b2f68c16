"""A sparse matrix as `scipy.sparse.save_npz` writes it. Each stored entry is an edge."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _native
from ..._messages import Option, counted
from ..binary import load_array
from ..compression import damaged
from ..errors import InputError, warn_at
from .assemble import from_entries, from_positions
from .form import Fit, Form, GraphFile, Reading, declared

_NOUN = "a sparse matrix"


def _recognise(source: GraphFile) -> Fit | None:
    return declared({"format.npy", "shape.npy"} <= (source.file.members or {}).keys())


def _read(source: GraphFile) -> Reading:
    members = source.file.members or {}

    def array(name: str) -> NDArray[Any]:
        if f"{name}.npy" not in members:
            raise InputError(f"has no array {name!r}, as SciPy's .npz files do")
        return load_array(members[f"{name}.npy"]())

    with damaged(".npz file"):
        layout = array("format").astype(str).item()
        rows, columns = map(int, array("shape"))
        if layout == "csr":
            entries = csr_entries(array("indptr"), array("indices"), (rows, columns))
        elif layout == "csc":
            entries = csr_entries(array("indptr"), array("indices"), (columns, rows))[
                :, ::-1
            ].copy()
        elif layout == "coo":
            ends = array("coords") if "coords.npy" in members else (array("row"), array("col"))
            entries = _checked(np.column_stack([*ends]).astype(np.int64), (rows, columns))
        else:
            raise InputError(f"is a sparse matrix in the layout {layout!r}; save it as csr")
        if source.nonzero not in (None, "data"):
            raise InputError(f"there is no column {source.nonzero!r}; the values are 'data'")
        kept = array("data") != 0
        if source.nonzero is not None:
            entries = entries[kept]
        elif zeros := np.count_nonzero(~kept):
            cause = f"stores {counted(zeros, 'value')} of 0, but every stored value is an edge; "
            warn_at(source.path, None, cause, "to leave them out, pass ", Option("nonzero", "data"))
    if source.form == "biadjacency":
        return Reading.of(from_positions(entries, (rows, columns), 0, None), _NOUN)
    return Reading.of(from_entries(entries, (rows, columns), source.bipartite), _NOUN)


def csr_entries(
    indptr: NDArray[Any], indices: NDArray[Any], shape: tuple[int, int]
) -> NDArray[np.int64]:
    """The row and column of each entry of compressed rows."""
    indptr = indptr.astype(np.int64)
    lengths = indptr[1:] - indptr[:-1]
    if (
        len(indptr) != shape[0] + 1
        or indptr[0]
        or indptr[-1] != len(indices)
        or (lengths < 0).any()
    ):
        raise InputError("is damaged: the offsets of its rows do not fit its entries")
    _native.check_memory("its entries", 48.0 * len(indices))
    rows = np.repeat(np.arange(shape[0], dtype=np.int64), lengths)
    return _checked(np.column_stack([rows, indices.astype(np.int64)]), shape)


def _checked(entries: NDArray[np.int64], shape: tuple[int, int]) -> NDArray[np.int64]:
    if min(shape) < 0 or entries.shape[1] != 2 or (entries < 0).any() or (entries >= shape).any():
        raise InputError(f"is damaged: it has an entry outside its shape {shape}")
    return entries


FORM = Form(("npz",), _NOUN, _recognise, _read, unmistakable=True, has_values=True)
