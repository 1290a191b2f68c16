"""Tables that are not text: NumPy's .npy files, and Parquet."""

import io
import re
from collections.abc import Callable, Sequence
from functools import cache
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
        height: The number of rows.
        column: Gives the column at a position.
        matrix: All the columns, if they are one array.
        head: Gives the first values of a column, if that is quicker than `column`.
        directed: What a Parquet file of ours says of its edges.
        n: How many vertices it says there are, unless it has ids in place of their numbers.
        bipartite: Whether it says that each column has ids of its own.
        pandas_index: The position of the column in which pandas has stored its index.
    """

    names: list[str]
    height: int
    column: Callable[[int], NDArray[Any]]
    matrix: NDArray[Any] | None = None
    head: Callable[[int, int], list[Any]] | None = None
    directed: bool | None = None
    n: int | None = None
    bipartite: bool = False
    pandas_index: int | None = None

    def upright(self) -> "Binary":
        """The transpose of a matrix of one row, or else the table."""
        return self if self.matrix is None or self.height != 1 else _of_matrix(self.matrix.T)

    def top(self, rows: int, columns: int) -> list[Sequence[Any]]:
        """The top left corner, as rows of Python's values."""
        if self.matrix is not None:
            return list(self.matrix[:rows, :columns].tolist())
        head = self.head or (lambda at, rows: self.column(at)[:rows].tolist())
        return [*zip(*(head(at, rows) for at in range(columns)), strict=True)]

    def index_first(self) -> "Binary":
        """The table with pandas's index as its first column, and with no name."""
        index, head = self.pandas_index or 0, self.head
        order = [index, *(at for at in range(len(self.names)) if at != index)]
        return Binary(
            ["", *(self.names[at] for at in order[1:])],
            self.height,
            lambda at: self.column(order[at]),
            head=head and (lambda at, rows: head(order[at], rows)),
        )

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
        return of_array(load_array(data))
    return _parquet(data) if data.startswith(b"PAR1\x15") else None


def _of_matrix(matrix: NDArray[Any]) -> Binary:
    _native.check_memory("the columns", 64.0 * matrix.shape[1])
    return Binary([""] * matrix.shape[1], len(matrix), lambda at: matrix[:, at], matrix)


def of_columns(names: list[str], column: Callable[[int], NDArray[Any]]) -> Binary:
    """The table whose columns have these `names`."""
    column = cache(column)
    return Binary(names, len(column(0)) if names else 0, column)


def load_array(data: bytes) -> NDArray[Any]:
    """The array in a .npy file."""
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


def of_array(array: NDArray[Any]) -> Binary:
    """The table of a vector, a matrix or a vector of records."""
    fields = array.dtype.names
    if array.ndim not in ((1,) if fields else (1, 2)):
        raise InputError(f"holds an array of shape {array.shape}, not a vector or a matrix")
    if fields:
        return Binary(list(fields), len(array), lambda at: array[fields[at]])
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
    metadata = table.schema.metadata or {}
    directed, n = metadata.get(b"directed"), metadata.get(b"n", b"")
    index = re.search(rb'"index_columns": \["([^"]*)"\]', metadata.get(b"pandas", b""))
    stored = index and index[1].decode(errors="replace")
    return Binary(
        names,
        table.num_rows,
        column,
        head=lambda at, rows: table[at].slice(0, rows).to_pylist(),
        directed=directed and directed == b"true",
        n=int(n) if directed and n.isdigit() and len(n) < 19 and b"ids" not in metadata else None,
        bipartite=metadata.get(b"ids") == b"by side",
        pandas_index=table.column_names.index(stored) if stored in table.column_names else None,
    )
