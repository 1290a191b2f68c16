"""The columns to read from a table of numbers, and its rows arranged by id or count."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .binary import Binary
from .columns import Column, position, positions, which_column
from .errors import InputError
from .ids import IdCells, row_order
from .layout import binary_layout
from .shapes import check_header_order, check_shape


class Selection(NamedTuple):
    """The arguments of `read_vector` or `read_matrix`."""

    columns: Sequence[Column] | None
    vector: bool
    whole: bool = False
    id_column: Column | None = None
    count_column: Column | None = None

    @property
    def mentioned(self) -> list[Column]:
        """Every column that is asked for."""
        return [
            c for c in [*(self.columns or ()), self.id_column, self.count_column] if c is not None
        ]

    def special(self, names: list[str]) -> tuple[list[int], list[int]]:
        """The positions of the ids and of the counts: one or none of each."""
        ids, counts = (
            [] if c is None else [position(c, names)] for c in (self.id_column, self.count_column)
        )
        return ids, counts


class Table(NamedTuple):
    """The numbers of a file.

    Attributes:
        values: A row for each vertex.
        ids: The sorted ids of the rows, if they were asked for.
        keys: Otherwise, what seem to be the ids of the first rows.
    """

    values: NDArray[Any]
    ids: NDArray[Any] | None = None
    keys: Sequence[str] = ()


def arranged(values: NDArray[Any], ids: IdCells | None, counted: bool) -> Table:
    """The rows in the order of their `ids`, or each as often as its last cell says."""
    if ids is not None:
        order, names = row_order(ids.column(0))
        return Table(values[order], names)
    if not counted:
        return Table(values)
    values, counts = values[:, :-1], values[:, -1]
    for count in counts[(counts < 0) | (counts % 1 != 0)][:1]:
        raise InputError(f"a count must be a whole number and not negative, got {count}")
    _native.check_memory("the counted rows", 8.0 * counts.sum(dtype=float) * values.shape[1])
    return Table(np.repeat(values, counts.astype(np.int64), axis=0))


def read_binary(path: str, table: Binary, selection: Selection) -> Table:
    """What `selection` asks of a .npy or Parquet file.

    Named columns follow the rules of text. A plain array has no index: all its columns are values.
    """
    if selection.vector and not selection.mentioned:
        table = table.upright()
    table = table.with_range_index()
    layout = binary_layout(table) if table.matrix is None and table.names and table.height else None
    ids, counts = selection.special(table.names)
    if selection.columns is not None:
        chosen = positions(selection.columns, table.names, ranges=not selection.vector)
    elif layout:
        chosen = layout.value_columns(path, selection.vector, ids, counts)
    else:
        chosen = [at for at in range(len(table.names)) if at not in ids + counts]
    if selection.vector and len(chosen) > 1:
        raise InputError(which_column(table.names))
    values = table.numbers(chosen and chosen + counts, selection.whole)
    if ids or counts or not layout:
        return arranged(values, table.cells(ids[0]) if ids else None, bool(counts))
    keys = check_shape(path, layout, chosen, values, table.cells)
    check_header_order(path, None, [table.names[at] for at in chosen], keys, len(values))
    return Table(values, keys=keys)
