"""METIS: the counts n and m, and then on line u the neighbours of vertex u, counting from 1."""

import re

import numpy as np

from ..._messages import Option, counted
from ..edge_list import EdgeList
from ..errors import InputError, error_at, refusal
from ..ids import IdCells
from .assemble import from_positions, is_symmetric, positions, with_sides
from .form import Evidence, Fit, Form, GraphFile, Reading, declared

_NOUN = "a METIS file"
_HEADER = re.compile(
    r"(?:[ \t]*(?:%.*)?\n)*[ \t]*(\d{1,18})[ \t]+(\d{1,18})"
    r"(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,4}))?)?[ \t]*(?=\n|$)"
)


def _recognise(source: GraphFile) -> Fit | None:
    if source.file.text is None or source.file.ending in ("metis", "graph"):
        return declared(source.file.text)
    header = _HEADER.match(source.top)
    if not header:
        return None
    lines = source.top[header.end() + 1 :].split("\n", 200)[:-1]
    if {len(line.split()) for line in lines} <= {len(header[0].rpartition("\n")[2].split())}:
        return None
    if not 0 <= source.file.text.lines.count("\n") + 1 - int(header[1]) <= 1000:
        return None
    try:  # Only a METIS file has matching counts and symmetric lists, so try to read it.
        _graph(source)
    except InputError:
        return None
    return Fit(Evidence.DECLARED)


def _read(source: GraphFile) -> Reading:
    try:
        graph = _graph(source)
    except InputError as error:
        if source.form is not None:
            raise
        advice = "; it is named like METIS's adjacency lists, so if it lists edges, pass "
        raise refusal(error.args[0], advice, Option("form", "edges")) from None
    return Reading.of(with_sides(graph, source.bipartite), _NOUN)


def _graph(source: GraphFile) -> EdgeList:
    text = source.file.as_text()._replace(delimiter=" ", comments="%")
    if not (header := _HEADER.match(source.top)):
        raise error_at(text.first, "expected the numbers of vertices and edges")
    n, m, line = int(header[1]), int(header[2]), text.first + header[0].count("\n")
    size, vertex_weights, edge_weights = map(int, (header[3] or "").zfill(3))
    skipped, step = size + vertex_weights * int(header[4] or 1), 1 + edge_weights

    lists = text.lists(source.path, after=line)
    for extra in lists.lines[n:][lists.lengths[n:] > 0][:1]:
        raise error_at(
            int(extra), f"there are more rows than the {counted(n, 'vertex', 'vertices')}"
        )
    listed = lists.lengths[:n] - skipped  # Editors drop the blank rows at the end.
    for short in lists.lines[:n][(listed < 0) | (listed % step != 0)][:1]:
        raise error_at(int(short), "this row lacks a weight")
    rows, places = lists.places()
    is_neighbour = (places >= skipped) & ((places - skipped) % step == 0)
    neighbours = IdCells(lists.cells.codes[is_neighbour], lists.cells.strings)
    vertices = positions(neighbours, [n], f"the vertices 1 to {n}")
    arcs = np.column_stack([rows[is_neighbour], vertices])
    edges = arcs[arcs[:, 0] <= arcs[:, 1]]
    if len(edges) != m:
        raise error_at(line, f"counts {counted(m, 'edge')}, but has {len(edges):,}")
    if not is_symmetric(arcs, n):
        raise InputError("does not list each edge at both its ends")
    return from_positions(edges, [n], 1, False)


FORM = Form(("metis",), _NOUN, _recognise, _read)
