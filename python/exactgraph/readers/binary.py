"""Tables that are not text: NumPy's .npy files, and Parquet."""

import io
import json
from collections.abc import Callable, Sequence
from contextlib import suppress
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
        pandas_index: The positions of the columns in which pandas has stored its index.
        range_index: The name and values of an index that pandas has stored as a range instead.
    """

    names: list[str]
    height: int
    column: Callable[[int], NDArray[Any]]
    matrix: NDArray[Any] | None = None
    head: Callable[[int, int], list[Any]] | None = None
    directed: bool | None = None
    n: int | None = None
    bipartite: bool = False
    pandas_index: tuple[int, ...] = ()
    range_index: tuple[str, range] | None = None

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
        index, head = self.pandas_index[0], self.head
        order = [index, *(at for at in range(len(self.names)) if at != index)]
        return Binary(
            ["", *(self.names[at] for at in order[1:])],
            self.height,
            lambda at: self.column(order[at]),
            head=head and (lambda at, rows: head(order[at], rows)),
        )

    def with_range_index(self) -> "Binary":
        """The table with its `range_index` as a last column, where pandas puts any other index."""
        if self.range_index is None or self.head is None:
            return self
        (name, ids), last, head = self.range_index, len(self.names), self.head
        return self._replace(
            names=[*self.names, name],
            column=lambda at: self.column(at) if at < last else np.fromiter(ids, np.int64),
            head=lambda at, rows: head(at, rows) if at < last else [*ids[:rows]],
            pandas_index=(last,),
            range_index=None,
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

    def head(at: int, rows: int) -> list[Any]:
        values = table[at].slice(0, rows)
        try:
            return list(values.to_pylist())
        except (ValueError, OverflowError):  # Such as a date that Python cannot represent.
            return [None] * len(values)

    names = ["" if name.startswith("__index_level") else name for name in table.column_names]
    metadata = table.schema.metadata or {}
    directed, n = metadata.get(b"directed"), metadata.get(b"n", b"")
    levels = _index_levels(metadata.get(b"pandas", b""))
    return Binary(
        names,
        table.num_rows,
        column,
        head=head,
        directed=directed and directed == b"true",
        n=int(n) if directed and n.isdigit() and len(n) < 19 and b"ids" not in metadata else None,
        bipartite=metadata.get(b"ids") == b"by side",
        pandas_index=tuple(at for at, name in enumerate(table.column_names) if name in levels),
        range_index=_range_index(levels, table.num_rows),
    )


def _index_levels(metadata: bytes) -> list[Any]:
    """The levels of the index in pandas's metadata: each is a column's name or a range's fields."""
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        return list(json.loads(metadata)["index_columns"])
    return []


def _range_index(levels: list[Any], height: int) -> tuple[str, range] | None:
    """The name and values of a `RangeIndex`, unless it is pandas's default or does not fit."""
    with suppress(ValueError, LookupError, TypeError, OverflowError):
        (level,) = levels
        name, ids = str(level["name"] or ""), range(level["start"], level["stop"], level["step"])
        fits = len(ids) == height and max(abs(ids.start), abs(ids.stop)) < 2**63
        if fits and (name or ids != range(height)):
            return name, ids
    return None
