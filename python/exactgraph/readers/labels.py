"""A label for each vertex."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from . import binary
from .columns import LABELS, Column
from .dialect import Dialect
from .errors import InputError, about, log
from .ids import row_order
from .pairs import binary_pairs, read_pairs
from .rows import Text
from .source import PathOrFile, contents, name_of


class Labels(NamedTuple):
    """The rows of a file of labels, in its order. Each array is of int64 or of strings.

    Attributes:
        labels: One for each row.
        ids: The vertex of each row, or None if the file has only labels.
    """

    labels: NDArray[Any]
    ids: NDArray[Any] | None


def read_labels(
    path: PathOrFile,
    *,
    column: Column | None = None,
    id_column: Column | None = None,
    **dialect: Any,
) -> Labels:
    """Rows of a vertex and its label, or of a label alone.

    `column` holds the labels and `id_column` the vertices. By default their usual names, or else
    their order, decide. The other arguments are those of `read_vector`.
    """
    name, stated, columns = name_of(path), Dialect(**dialect), (id_column, column)
    with about(name):
        data = contents(path)
        if table := binary.load(data):
            pairs = binary_pairs(table, columns, LABELS)
        else:
            pairs = read_pairs(name, Text.of(data, stated), stated.header, columns, LABELS)
        cells, ids = pairs.cells, None
        if not len(cells.codes):
            raise InputError("holds no labels")
        if cells.codes.shape[1] > 1:
            order, ids = row_order(cells.column(0))
            ids[order] = ids.copy()
    places, labels = cells.column(-1).numbered()
    log.info(f"{name}: {len(labels):,} labels on {len(places):,} vertices{pairs.origin}")
    return Labels(labels[places], ids)
