"""NumPy's .npy files."""

import io
from collections.abc import Sequence
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import counts, doubles
from .columns import Column, position, which_column
from .errors import InputError

MAGIC = b"\x93NUMPY"


def read_npy(
    data: bytes, columns: Sequence[Column] | None, vector: bool, whole: bool
) -> NDArray[Any]:
    """The chosen columns, or fields of a record array, as a two-dimensional array."""
    array = _load(data)
    fields = array.dtype.names
    if array.ndim not in ((1,) if fields else (1, 2)):
        raise InputError(f"holds an array of shape {array.shape}, not a vector or a matrix")
    if not fields and array.ndim == 1:
        array = array[:, np.newaxis]
    elif not fields and vector and columns is None and len(array) == 1:
        array = array.T
    names = list(fields or [""] * array.shape[1])
    chosen = [position(column, names) for column in columns or range(len(names))]
    if not chosen or not len(array):
        raise InputError("holds no numbers")
    if vector and len(chosen) > 1:
        raise InputError(which_column(names))
    parts = [array[fields[at]] if fields else array[:, at] for at in chosen]
    try:
        exact = [
            np.array(counts("column", part), np.int64) if whole else doubles("column", part, 1)
            for part in parts
        ]
    except (TypeError, ValueError) as error:
        raise InputError(str(error)) from None
    values = np.column_stack(exact)
    for row, column in np.argwhere(~np.isfinite(values))[:1]:
        raise InputError(f"row {row} holds {values[row, column]}, which is not a finite number")
    return values


def _load(data: bytes) -> NDArray[Any]:
    stream = io.BytesIO(data)
    try:
        array: NDArray[Any] = np.load(stream, allow_pickle=False)
    except (ValueError, TypeError, EOFError, OverflowError, SyntaxError, TokenError) as error:
        if "allow_pickle" in str(error):
            raise InputError("holds pickled objects, which are never loaded") from None
        raise InputError(f"is a damaged .npy file: {error}") from None
    if stream.read(1):
        raise InputError("holds more than one array")
    return array
