"""Lists of communities: the vertices of one on each line, as clustering tools write them."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._messages import Message, Option
from .._scalars import shown
from .errors import COLUMN, InputError, error_at, warn_at
from .grid import Grid
from .input_file import InputFile
from .suspects import check_strays

IF_COMMUNITIES = Message(
    "if each line lists the vertices of a community, pass ", Option("form", "communities")
)

_INNERMOST = re.compile(r"[\[{(]([^\[\]{}()]*)[\]})]")


def check_is_table(grid: Grid) -> None:
    """Warn or refuse if no cell of a headerless text repeats: it may list communities instead."""
    rows = grid.header.rows
    words = [word for row in rows for cell in row.cells for word in cell.split()]
    if not 1 < len(rows) < len(words) == len(set(words)):
        return
    if any(sum(map(bool, row.cells)) != 2 for row in rows):
        cause = "this is not a vertex and its label in each row; "
        raise error_at(
            rows[0].line, cause, IF_COMMUNITIES, "; else choose the labels with ", COLUMN
        )
    if len(rows) > 2:
        warn_at(grid.path, None, "gives each vertex a label of its own; ", IF_COMMUNITIES)


def read_communities(file: InputFile) -> tuple[NDArray[np.int64], NDArray[Any]]:
    """Each vertex's community, counting from 0, and its id."""
    text = file.as_text()
    if re.match(r"\s*[\[{(]", text.lines):  # As Python prints lists and sets, or JSON.
        groups = (re.sub(r"\s", " ", group) for group in _INNERMOST.findall(text.lines))
        text = text._replace(lines="\n".join(groups).replace("'", '"'))
    text = text.for_lists()
    lists = text.lists(file.path, text.header_line(file.dialect.header))
    rows, (codes, strings) = lists.places()[0], lists.cells
    if not len(codes):
        raise InputError("holds no labels")
    if strings is not None:
        lines = lists.lines[rows[np.unique(codes, return_index=True)[1]]].tolist()
        check_strays(file.path, codes[np.newaxis], strings, lines)
    places, ids = lists.cells.numbered()
    if len(ids) < len(places):
        twice = np.bincount(places).argmax()
        one, other = lists.lines[rows[places == twice][:2]]
        cause = f"the vertex {shown(ids[twice])} is on line {one} too; communities must not overlap"
        raise error_at(int(other), cause)
    return (np.cumsum(lists.lengths > 0, dtype=np.int64) - 1)[rows], ids[places]
