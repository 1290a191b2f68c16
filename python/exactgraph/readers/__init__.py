"""Weights, degrees, vectors and matrices, from .npy files or delimited text.

A file gives the numbers it was meant to, or an `InputError` that names the line, the cause and
the option that settles it. What was read is logged, at level INFO, to `exactgraph.readers`.

Text passes through `source`, `delimiter`, `layout`, `body`, `numbers` and `totals`, in that order.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from numpy.typing import NDArray

from .._keys import InputWarning
from .._scalars import flag, shown
from .columns import Column
from .dialect import Dialect
from .errors import InputError
from .npy import MAGIC, read_npy
from .source import Source, contents, decoded, name_of
from .text import read_text

__all__ = ["Dialect", "InputError", "InputWarning", "read_matrix", "read_vector"]

_MOST_COLUMNS = 2**18


def read_vector(
    path: Source, *, column: Column | None = None, whole: bool = False, **dialect: Any
) -> NDArray[Any]:
    """One number per row of a file, as float64. A file of a single row gives that row.

    Args:
        path: A path, "-" for standard input, or an open file. It may be compressed.
        column: A name in any letter case, or a position counted from 0. It is needed when there
            is more than one column besides the rows' labels.
        whole: Read exact integers, as int64.
        **dialect: The fields of `Dialect`, for what detection cannot settle.

    Raises:
        InputError: The file is malformed or ambiguous.
    """
    columns = None if column is None else [column]
    return _read(path, Dialect(**dialect), columns, True, flag("whole", whole)).ravel()


def read_matrix(
    path: Source, *, columns: Iterable[Column] | None = None, **dialect: Any
) -> NDArray[Any]:
    """The rows of a file, as a two-dimensional float64 array.

    `columns` are names or positions; the default is all but the rows' labels. The other
    arguments are those of `read_vector`.
    """
    if isinstance(columns, str) or not isinstance(columns, Iterable | None):
        raise TypeError(f"columns must be a list of names or positions, got {shown(columns)}")
    chosen = None if columns is None else list(itertools.islice(columns, _MOST_COLUMNS + 1))
    if chosen is not None and not 1 <= len(chosen) <= _MOST_COLUMNS:
        raise ValueError(f"columns must name 1 to {_MOST_COLUMNS} columns, got {shown(columns)}")
    return _read(path, Dialect(**dialect), chosen, False, False)


def _read(
    path: Source, dialect: Dialect, columns: Sequence[Column] | None, vector: bool, whole: bool
) -> NDArray[Any]:
    name = name_of(path)
    try:
        data = contents(path)
        if data.startswith(MAGIC):
            return read_npy(data, columns, vector, whole)
        text = decoded(data, dialect.encoding)
        del data  # It may be gigabytes.
        return read_text(name, text, dialect, columns, vector, whole)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
