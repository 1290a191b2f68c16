"""A vertex and then its neighbours in each row, as networkx's `write_adjlist` saves a graph."""

import re

from ..errors import InputError, warn_at
from .assemble import from_lists
from .form import Evidence, Fit, Form, GraphFile, Reading, declared

_NOUN = "adjacency lists"
_NETWORKX = re.compile(r"#.*\n# GMT \w{3} \w{3} .*\n#")


def _recognise(source: GraphFile) -> Fit | None:
    if source.file.ending == "adjlist" or _NETWORKX.match(source.top):
        return declared(True)
    if source.file.text is None:
        return None
    rows = [row.cells[: row.filled] for row in source.grid.rows]
    if len({*map(len, rows)}) < 3 or len({cells[0] for cells in rows if cells}) < len(rows):
        return None
    if any(cell.startswith(("{", "#")) for cells in rows for cell in cells[2:3]):
        return None
    return Fit(Evidence.FAIR, noun="a list of each vertex's neighbours")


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
            f"networkx writes a row for each vertex, but these {rows:,} rows have "
            f"{len(graph.ids):,} ids; if ids contain spaces, save the graph as GraphML instead",
        )
    return Reading.of(graph, _NOUN)


FORM = Form(("adjlist",), _NOUN, _recognise, _read)
