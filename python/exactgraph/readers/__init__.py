"""Weights, degrees, vectors, matrices, labels and edges, from text, .npy or Parquet files.

A file gives the values it was meant to, or an `InputError` that names the line, the cause and
the option that settles it. What was read is logged, at level INFO, to `exactgraph.readers`.

`source`, `compression`, `archives` and `input_file` unpack a file. Numbers then pass through
`delimiter`, `layout`, `body`, `numbers`, `totals` and `table`, in that order. A graph goes to one
of the `forms`; those that are tables, and labels, use `grid`, `pair_layout`, `pairs` and `ids`.
"""

import itertools
from collections.abc import Iterable
from typing import Any

from numpy.typing import NDArray

from .._floats import default_floats
from .._messages import InputWarning, Message, Option
from .._scalars import flag, shown, unboxed
from .columns import MOST_COLUMNS, Column
from .dialect import Dialect
from .edges import FORMS, EdgeList, read_edges
from .errors import InputError, about
from .input_file import InputFile
from .labels import LABEL_FORMS, Labels, read_labels
from .source import PathOrFile
from .table import Selection, Table, read_binary
from .text import read_text

__all__ = [
    "FORMS",
    "LABEL_FORMS",
    "Dialect",
    "EdgeList",
    "InputError",
    "InputWarning",
    "Labels",
    "read_edges",
    "read_labels",
    "read_matrix",
    "read_vector",
]


def read_vector(
    path: PathOrFile,
    *,
    column: Column | None = None,
    whole: bool = False,
    id_column: Column | None = None,
    count_column: Column | None = None,
    **dialect: Any,
) -> NDArray[Any]:
    """One number per row of a file, as float64. A file of a single row gives that row.

    Args:
        path: A path, "-" for standard input, or an open file. It may be compressed, or an
            archive with one file of data. "data.zip/weights.csv" names a member.
        column: A name in any letter case, or a position counted from 0. It is needed when there
            is more than one column besides the rows' labels.
        whole: Read exact integers, as int64.
        id_column: Put the rows in the sorted order of the ids in this column.
        count_column: Repeat each row as often as this column says, as for a histogram.
        **dialect: The fields of `Dialect`, for what detection cannot settle.

    Raises:
        InputError: The file is malformed or ambiguous.
        MemoryError: Decompressed, it is larger than half the memory that is available.
    """
    columns = None if column is None else [column]
    selection = Selection(columns, True, flag("whole", whole), id_column, count_column)
    return read_table(path, selection, Dialect(**dialect)).values.ravel()


def read_matrix(
    path: PathOrFile,
    *,
    columns: Iterable[Column] | None = None,
    id_column: Column | None = None,
    count_column: Column | None = None,
    **dialect: Any,
) -> NDArray[Any]:
    """The rows of a file, as a two-dimensional float64 array.

    `columns` are names, positions or ranges such as "1-24"; the default is all but the rows'
    labels. The other arguments are those of `read_vector`.
    """
    if isinstance(columns, str) or not isinstance(unboxed(columns), Iterable | None):
        raise TypeError(f"columns must be a list of names or positions, got {shown(columns)}")
    chosen = None if columns is None else list(itertools.islice(columns, MOST_COLUMNS + 1))
    if chosen is not None and not 1 <= len(chosen) <= MOST_COLUMNS:
        raise ValueError(f"columns must name 1 to {MOST_COLUMNS} columns, got {shown(columns)}")
    selection = Selection(chosen, False, False, id_column, count_column)
    return read_table(path, selection, Dialect(**dialect)).values


@default_floats
def read_table(path: PathOrFile, selection: Selection, dialect: Dialect) -> Table:
    """The numbers that `selection` asks for, with their ids."""
    if selection.id_column is not None and selection.count_column is not None:
        either = Message(Option("id_column"), " or ", Option("count_column"))
        raise ValueError(Message("a row that counts vertices has no id: pass ", either))
    file = InputFile.open(path, dialect).unwrapped()
    with about(file.path):
        if file.table is not None:
            return read_binary(file.path, file.table, selection)
        return read_text(file.path, file.as_text(), dialect, selection)
