"""A label for each vertex: from a table, a list of communities or a graph's node attribute."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._messages import Message, Option, counted
from .._scalars import choice
from . import forms
from .binary import Binary
from .cells import folded, is_number, is_word
from .columns import LABELS, Column, checked_column, listed, matching
from .communities import IF_COMMUNITIES, check_is_table, read_communities
from .dialect import Dialect
from .errors import COLUMN, EmptyCellError, InputError, about, error_at, log, refusal, warn_at
from .forms import gexf, gml, graphml
from .forms.form import GraphFile
from .grid import BinaryGrid, Grid, TextGrid, grid_of
from .ids import IdCells, row_order
from .input_file import InputFile
from .pair_layout import PairLayout
from .pairs import choose, first_line, read_pairs, used_columns
from .rows import Row, column_of
from .source import PathOrFile
from .suspects import check_missing_ids, marks_among_numbers

LABEL_FORMS = ("table", "communities")

_NO_LABEL = Message(
    "give this vertex a label, or remove its row; a fit to a graph then takes ",
    Option("unlabelled", "own"),
    " or ",
    Option("unlabelled", "together"),
)
_MISSING = {"NA", "<NA>", "#N/A", "nan", "NaN", "NULL"}  # As R, pandas, Excel and SQL write it.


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
    form: str | None = None,
    **dialect: Any,
) -> Labels:
    """Rows of a vertex and its label, or of a label alone.

    Args:
        path: As in `read_vector`; also a GML, GraphML or GEXF file.
        column: The column, or node attribute, of the labels. By default the usual names, such as
            community or group, or else the order of the columns decide.
        id_column: The column of the vertices, likewise.
        form: "communities" if each line lists the vertices of one community. Their labels then
            count from 0. "table" rules that out.
        **dialect: The fields of `Dialect`, for what detection cannot settle.
    """
    column, id_column = checked_column("column", column), checked_column("id_column", id_column)
    if form is not None:
        choice("form", form, LABEL_FORMS)
    if form == "communities" and (column, id_column) != (None, None):
        either = Message(Option("column"), " or ", Option("id_column"))
        raise ValueError(Message(Option("form", form), " takes no ", either))
    file = InputFile.open(path, Dialect(**dialect)).unwrapped()
    with about(file.path):
        graph = GraphFile(file)
        if form == "communities":
            found, origin = Labels(*read_communities(file)), ""
        elif form is None and any(f.FORM.recognise(graph) for f in (gexf, gml, graphml)):
            found, origin = _node_attribute(graph, column)
        else:
            found, origin = _table(file, PairLayout((id_column, column), LABELS), form is None)
    distinct = set(found.labels.tolist())
    _check_missing(file.path, distinct)
    if found.ids is not None:
        check_missing_ids(file.path, found.ids)
    vertices = counted(len(found.labels), "vertex", "vertices")
    log.info(f"{file.path}: {counted(len(distinct), 'label')} on {vertices}{origin}")
    return found


def _check_missing(path: str, labels: set[Any]) -> None:
    """Warn of a missing value that passes for a label. Among codes such as EU, NA is a place."""
    marks = sorted(labels & _MISSING)
    if not marks and any(isinstance(label, str) and is_number(label) for label in labels):
        marks = marks_among_numbers(np.array(sorted(labels), object))
    if marks and not all(len(str(label)) == 2 and str(label).isupper() for label in labels):
        cause = f"{marks[0]!r} is read as a label; if it stands for no label, remove those rows"
        warn_at(path, None, cause)


def _labels(labels: IdCells, ids: IdCells | None) -> Labels:
    """The `labels` of the vertices `ids`, each as integers if all are."""
    if not len(labels.codes):
        raise InputError("holds no labels")
    places, values = labels.numbered()
    if ids is None:
        return Labels(values[places], None)
    order, vertices = row_order(ids)
    vertices[order] = vertices.copy()
    return Labels(values[places], vertices)


def _table(file: InputFile, layout: PairLayout, may_be_lists: bool) -> tuple[Labels, str]:
    if file.table is not None and _range_has_ids(file.table, layout.columns[0]):
        grid: Grid = BinaryGrid(file.path, file.table.with_range_index())
    else:
        grid = grid_of(file, layout)
    _, names, rows = grid.header
    if not rows:
        raise InputError("holds no labels")
    may_be_lists &= layout.columns == (None, None) and file.text is not None and not any(names)
    if may_be_lists:
        check_is_table(grid)
    try:
        chosen = choose(grid, layout)
    except InputError as error:
        raise refusal(error.args[0], *(("; ", IF_COMMUNITIES) if may_be_lists else ())) from None
    if layout.columns[1] is None and folded(names[chosen[-1]]) == "label":
        chosen = _not_by_name(grid, chosen)
    if layout.columns[0] is None:
        _check_range(grid, chosen)
    try:
        cells, _, origin = read_pairs(grid, layout, chosen)
    except EmptyCellError as error:
        if error.column != chosen[-1] or _is_note(grid, error.line):
            raise
        raise error_at(error.line, f"column {error.column} is empty; ", _NO_LABEL) from None
    return _labels(cells.column(-1), cells.column(0) if len(chosen) > 1 else None), origin


def _is_note(grid: Grid, line: int | None) -> bool:
    """Whether the row on `line` is a lone word among numeric ids, as a note below a table is."""
    if not isinstance(grid, TextGrid) or line is None:
        return False
    cells = Row.of(next(grid.text.scanner(line - 1))).cells
    return len(cells) == 1 and is_word(cells[0]) and not is_word(grid.header.rows[0].cells[0])


def _range_has_ids(table: Binary, id_column: Column | None) -> bool:
    """Whether an index that pandas stored as a range holds the vertices.

    It does if the caller names it, or if the labels stand alone and it does not count from 0 or 1.
    Beside several columns, it alone must have a usual name of ids.
    """
    if table.range_index is None:
        return False
    name, ids = table.range_index
    if id_column is not None:
        return folded(name) == folded(str(id_column))
    if len(table.names) > 1:
        return matching(LABELS.first, [*table.names, name]) == [len(table.names)]
    return ids.start not in (0, 1) or ids.step != 1


def _check_range(grid: Grid, chosen: list[int]) -> None:
    """Warn if a named range is left out, and the ids come from a column with no usual name."""
    if not isinstance(grid, BinaryGrid) or grid.table.range_index is None or len(chosen) < 2:
        return
    name, column = grid.table.range_index[0], grid.table.names[chosen[0]]
    if name not in ("", column) and not matching(LABELS.first, [column]):
        cause = f"the ids are read from {column!r}, not from pandas's index {name!r}; choose with "
        warn_at(grid.path, None, cause, Option("id_column", placeholder="NAME"))


def _not_by_name(grid: Grid, chosen: list[int]) -> list[int]:
    """`chosen` ends with the column "label". In Gephi's tables that is each vertex's own name."""
    _, names, rows = grid.header
    filled = [at for at in used_columns(grid) if at != chosen[-1] and any(column_of(rows, at))]
    known = [at for at in matching(LABELS.second, names) if at in filled]
    labels = column_of(rows, chosen[-1])
    if len(set(labels)) + labels.count("") <= 0.8 * len(rows):  # They repeat, as groups do.
        if known:
            cause = f"the labels are read from 'label', not from {names[known[0]]!r}; choose with "
            warn_at(grid.path, None, cause, COLUMN)
        return chosen
    if known and known[0] in chosen:  # The table has no other ids.
        return [chosen[-1], known[0]]
    others = known or [at for at in filled if at not in chosen and names[at]]
    if len(others) > 1:
        choices = listed([names[at] for at in others])
        cause = f"the column 'label' names the vertices; choose the labels among {choices} with "
        raise error_at(first_line(grid), cause, COLUMN)
    return [*chosen[:-1], *others] if others else chosen


def _node_attribute(source: GraphFile, name: Column | None) -> tuple[Labels, str]:
    graph = forms.read(source).graph
    names = [*map(str, graph.attributes)]
    if name is None:
        known = [names[at] for at in matching(LABELS.second, names) if folded(names[at]) != "label"]
        name = known[0] if len(known) == 1 else None
    if name not in graph.attributes:
        found = f"the node attributes {listed(names)}" if names else "no node attributes"
        raise refusal(f"has {found}; choose the labels with ", Option("column", placeholder="NAME"))
    values = graph.attributes[str(name)]
    kept = [at for at, value in enumerate(values) if value is not None]
    labels = _labels(IdCells.of_strings([str(values[at]) for at in kept]), None).labels
    return Labels(labels, graph.ids[kept]), f" under {name!r}"
