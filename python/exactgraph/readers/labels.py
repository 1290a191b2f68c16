"""A label for each vertex: from a table, a list of communities or a graph's node attribute."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._messages import Message, Option
from .._scalars import choice, shown
from . import forms
from .cells import folded
from .columns import LABELS, Column, listed, matching
from .dialect import Dialect
from .errors import COLUMN, InputError, about, error_at, log, refusal, warn_at
from .forms import gexf, gml, graphml
from .forms.form import GraphFile
from .grid import Grid, grid_of
from .ids import IdCells, row_order
from .input_file import InputFile
from .pair_layout import PairLayout
from .pairs import check_strays, choose, first_line, read_pairs, used_columns
from .rows import column_of
from .source import PathOrFile

LABEL_FORMS = ("table", "communities")

_IF_COMMUNITIES = Message(
    "if each line lists the vertices of a community, pass ", Option("form", "communities")
)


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
    if form is not None:
        choice("form", form, LABEL_FORMS)
    if form == "communities" and (column, id_column) != (None, None):
        raise ValueError(
            Message(
                Option("form", form), " takes no ", Option("column"), " or ", Option("id_column")
            )
        )
    file = InputFile.open(path, Dialect(**dialect)).unwrapped()
    with about(file.path):
        graph = GraphFile(file)
        if form == "communities":
            found, origin = _communities(file), ""
        elif form is None and any(f.FORM.recognise(graph) for f in (gexf, gml, graphml)):
            found, origin = _node_attribute(graph, column)
        else:
            found, origin = _table(file, PairLayout((id_column, column), LABELS), form is None)
    count = len(np.unique(found.labels))
    log.info(f"{file.path}: {count:,} labels on {len(found.labels):,} vertices{origin}")
    return found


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
    grid = grid_of(file, layout)
    _, names, rows = grid.header
    if not rows:
        raise InputError("holds no labels")
    may_be_lists = may_be_lists and layout.columns[1] is None and file.text is not None
    cells = [word for row in rows for cell in row.cells for word in cell.split()]
    if may_be_lists and not any(names) and len(rows) < len(cells) == len(set(cells)):
        # No label is given twice, so as a table it would have no communities at all.
        if any(row.filled != 2 for row in rows) and len(rows) > 1:
            cause = "this is not a vertex and its label in each row; "
            raise error_at(
                rows[0].line, cause, _IF_COMMUNITIES, "; else choose the labels with ", COLUMN
            )
        if all(row.filled == 2 for row in rows) and len(rows) > 2:
            warn_at(file.path, None, "gives each vertex a label of its own; ", _IF_COMMUNITIES)
    try:
        chosen = choose(grid, layout)
    except InputError as error:
        if any(names) or not may_be_lists:
            raise
        raise refusal(error.args[0], "; ", _IF_COMMUNITIES) from None
    if layout.columns[1] is None:
        chosen = _past_names(grid, chosen)
    cells_read, _, origin = read_pairs(grid, layout, chosen)
    return _labels(cells_read.column(-1), cells_read.column(0) if len(chosen) > 1 else None), origin


def _past_names(grid: Grid, chosen: list[int]) -> list[int]:
    """In a node table such as Gephi's, the column "label" names each vertex. Choose another."""
    _, names, rows = grid.header
    if folded(names[chosen[-1]]) != "label":
        return chosen
    others = [at for at in used_columns(grid) if at != chosen[-1] and any(column_of(rows, at))]
    known = [at for at in matching(LABELS.second, names) if at in others]
    labels = column_of(rows, chosen[-1])
    distinct = len(set(filter(None, labels))) + labels.count("")
    if distinct <= 0.8 * len(rows) and not (
        known and distinct > len(set(column_of(rows, known[0]))) > 1
    ):
        if known:
            warn_at(
                grid.path,
                None,
                f"the labels are read from 'label', not from {names[known[0]]!r}; choose with ",
                COLUMN,
            )
        return chosen
    if known and known[0] in chosen[:-1]:  # The table has no other ids.
        return [chosen[-1], known[0]]
    others = known or [at for at in others if at not in chosen and names[at]]
    if len(others) > 1:
        raise error_at(
            first_line(grid),
            f"the column {names[chosen[-1]]!r} names the vertices; choose the labels among "
            f"{listed([names[at] for at in others])} with ",
            COLUMN,
        )
    return [*chosen[:-1], *others] if others else chosen


def _communities(file: InputFile) -> Labels:
    text = file.as_text()
    if re.match(r"\s*[\[{(]", text.lines):  # As Python prints lists and sets, or JSON.
        rows = re.sub(
            r"[\]})],?[ \t]*(?=[\[{(])", "\n", re.sub(r",\s*\n\s*(?![\s\[{(])", ",", text.lines)
        )
        text = text._replace(lines=re.sub(r"[\[\]{}()]", "", rows).replace("'", '"'), delimiter=",")
    text = text.for_lists()
    first = (
        [row.line for row in text.sample() if not row.comment][:1] if file.dialect.header else []
    )
    lists = text.lists(file.path, *first)
    rows_of, (codes, strings) = lists.places()[0], lists.cells
    if strings is not None:
        lines = lists.lines[rows_of[np.unique(codes, return_index=True)[1]]].tolist()
        check_strays(file.path, codes[np.newaxis], strings, lines)
    if not len(codes):
        raise InputError("holds no labels")
    places, ids = lists.cells.numbered()
    if len(ids) < len(places):
        one, other = lists.lines[rows_of[places == (twice := np.bincount(places).argmax())][:2]]
        cause = f"the vertex {shown(ids[twice])} is on line {one} too; communities must not overlap"
        raise error_at(int(other), cause)
    return Labels((np.cumsum(lists.lengths > 0, dtype=np.int64) - 1)[rows_of], ids[places])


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
