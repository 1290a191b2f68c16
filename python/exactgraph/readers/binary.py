"""Tables that are not text: NumPy's .npy files, and Parquet."""

import io
from collections.abc import Callable
from tokenize import TokenError
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import counts, doubles
from .._extras import require
from .errors import InputError
from .ids import IdCells


class Binary(NamedTuple):
    """Columns of values.

    Attributes:
        names: One for each column; empty where there is none.
        column: Gives the column at a position.
        matrix: All the columns, if they are one array.
        directed: What a Parquet file of ours says of its edges.
    """

    names: list[str]
    column: Callable[[int], NDArray[Any]]
    matrix: NDArray[Any] | None = None
    directed: bool | None = None

    def upright(self, rows: int = 2, least: int = 5) -> "Binary":
        """The transpose of a matrix of `rows` rows and `least` columns or more, else the table."""
        if self.matrix is None or len(self.matrix) != rows or len(self.names) < least:
            return self
        return _of_matrix(self.matrix.T)

    def numbers(self, chosen: list[int], whole: bool) -> NDArray[Any]:
        """The columns as exact, finite doubles or, if `whole`, integers."""
        try:
            exact = [
                np.array(counts("column", part), np.int64) if whole else doubles("column", part, 1)
                for part in map(self.column, chosen)
            ]
        except (TypeError, ValueError) as error:
            raise InputError(str(error)) from None
        if not exact or not len(values := np.column_stack(exact)):
            raise InputError("holds no numbers")
        for row, column in np.argwhere(~np.isfinite(values))[:1]:
            raise InputError(f"row {row} holds {values[row, column]}, which is not a finite number")
        return values

    def cells(self, at: int) -> IdCells:
        """One column, as ids."""
        return IdCells.of(self.column(at).reshape(-1, 1))


def load(data: bytes) -> Binary | None:
    """The table in `data`, or None if it is in neither format."""
    if data.startswith(b"\x93NUMPY"):
        return _npy(io.BytesIO(data))
    return _parquet(data) if data.startswith(b"PAR1\x15") else None


def _of_matrix(matrix: NDArray[Any]) -> Binary:
    _native.check_memory("the columns", 64.0 * matrix.shape[1])
    return Binary([""] * matrix.shape[1], lambda at: matrix[:, at], matrix)


def _npy(stream: io.BytesIO) -> Binary:
    try:
        array = np.load(stream, allow_pickle=False)
    except (ValueError, TypeError, EOFError, OverflowError, SyntaxError, TokenError) as error:
        if "allow_pickle" in str(error):
            raise InputError("holds pickled objects, which are never loaded") from None
        raise InputError(f"is a damaged .npy file: {error}") from None
    if stream.read(1):
        raise InputError("holds more than one array")
    fields = array.dtype.names
    if array.ndim not in ((1,) if fields else (1, 2)):
        raise InputError(f"holds an array of shape {array.shape}, not a vector or a matrix")
    if fields:
        return Binary(list(fields), lambda at: array[fields[at]])
    return _of_matrix(array if array.ndim == 2 else array[:, np.newaxis])


def _parquet(data: bytes) -> Binary:
    arrow, parquet = require("pyarrow", "arrow"), require("pyarrow.parquet", "arrow")
    try:
        file = parquet.ParquetFile(arrow.BufferReader(data))
        size = file.metadata.num_rows * file.metadata.num_columns
        _native.check_memory("the Parquet file's values", 24.0 * size)
        table = file.read(use_threads=False)
    except (OSError, ValueError) as error:
        raise InputError(f"is a damaged Parquet file: {error}") from None

    def column(at: int) -> NDArray[Any]:
        if table[at].null_count:
            raise InputError(f"the column {table.column_names[at]!r} has missing values")
        return np.asarray(table[at])

    names = ["" if name.startswith("__index_level") else name for name in table.column_names]
    directed = (table.schema.metadata or {}).get(b"directed")
    return Binary(names, column, directed=directed and directed == b"true")
