"""A vertex and then its neighbours in each row, as networkx's `write_adjlist` saves a graph."""

import re

import numpy as np

from ..._messages import counted
from ..errors import InputError, warn_at
from ..rows import SAMPLE_ROWS
from .assemble import from_lists
from .form import Evidence, Fit, Form, GraphFile, Reading, declared

NEIGHBOURS = "a list of each vertex's neighbours"

_NOUN = "adjacency lists"
_NETWORKX = re.compile(r"#.*\n# GMT \w{3} \w{3} .*\n#")


def _recognise(source: GraphFile) -> Fit | None:
    if source.file.ending == "adjlist" or _NETWORKX.match(source.top):
        return declared(True)
    lists = _first_lists(source)
    if len({*map(len, lists.values())}) > 2 or lists_neighbours(source):
        return Fit(Evidence.FAIR, noun=NEIGHBOURS)
    return None


def _first_lists(source: GraphFile) -> dict[str, list[str]]:
    """The further cells of the first rows, by their first cell. Empty unless those all differ."""
    if source.file.text is None:
        return {}
    rows = [row.cells[: row.filled] for row in source.grid.rows]
    lists = {cells[0]: cells[1:] for cells in rows if cells}
    attributes = any(cell.startswith(("{", "#")) for cells in rows for cell in cells[2:3])
    return {} if attributes or len(lists) < len(rows) else lists


def lists_neighbours(source: GraphFile) -> bool:
    """Whether the ids show adjacency lists, even if all rows are equally long.

    No row may repeat an id, and each vertex must be listed back by the vertices that it lists. The
    weights of `u v w` do not behave so. A file that the sample covers must also have a row for each
    id; with three or more neighbours in every row, that is enough, as the graph may be directed.
    """
    lists = _first_lists(source)
    if not lists or any(len({u, *vs}) <= len(vs) for u, vs in lists.items()):
        return False
    if source.grid.height(source.grid.rows) == len(lists) < SAMPLE_ROWS:
        if not all(v in lists for vs in lists.values() for v in vs):
            return False
        if min(map(len, lists.values())) > 2:
            return True
    arcs = {(u, v) for u, vs in lists.items() for v in vs if v in lists}
    beyond_second_column = any(v in lists for vs in lists.values() for v in vs[1:])
    return beyond_second_column and all((v, u) in arcs for u, v in arcs)


def has_bare_vertices(source: GraphFile) -> bool:
    """Whether each id starts exactly one row, and some but not all of them stand alone there.

    Such a text is no edge list. This scans all of it, so it only serves to explain a refusal.
    """
    if source.file.text is None:
        return False
    text = source.file.text.for_lists()._replace(guessed=False)
    try:
        lists = text.lists(source.path, text.header_line(source.file.dialect.header))
    except InputError:
        return False
    codes, lengths = lists.cells.codes, lists.lengths
    if not ((lengths == 1).any() and (lengths > 1).any()):
        return False
    return np.array_equal(np.sort(codes[lists.starts()[lengths > 0]]), np.unique(codes))


def _read(source: GraphFile) -> Reading:
    text = source.file.as_text().for_lists()
    if re.search(r"(?m)^[^#\n][^\n{]*\{.*\}$", source.top):
        raise InputError("has a line for each edge's attributes; save it as an edge list instead")
    lists = text.lists(source.path, text.header_line(source.file.dialect.header))
    graph, rows = from_lists(lists, 0, source.bipartite), int((lists.lengths > 0).sum())
    if _NETWORKX.match(source.top) and graph.n1 is None and len(graph.ids) != rows:
        warn_at(
            source.path,
            None,
            f"networkx writes a row for each vertex, but this has {counted(rows, 'row')} and "
            f"{len(graph.ids):,} ids; if ids contain spaces, save the graph as GraphML instead",
        )
    return Reading.of(graph, _NOUN)


FORM = Form(("adjlist",), _NOUN, _recognise, _read)
