"""LDBC Graphalytics: `NAME.e` lists the edges, and `NAME.v` beside it all the vertices."""

from dataclasses import replace

from ..errors import InputError, about
from .edge_table import read_rows
from .form import Fit, Form, GraphFile, Reading, declared


def _recognise(source: GraphFile) -> Fit | None:
    return declared(source.file.ending in ("e", "v") and source.file.text)


def _read(source: GraphFile) -> Reading:
    file = source.file
    edges, vertices = (file.beside("e"), file) if file.ending == "v" else (file, file.beside("v"))
    if edges is None:
        raise InputError("lists only vertices, and there is no .e file of edges beside it")
    listed = None
    if vertices is not None and not source.bipartite:  # It does not say which side a vertex is on.
        with about(vertices.path):
            listed = vertices.as_text()._replace(delimiter=" ").ids(vertices.path, [0])[0]
    with about(edges.path):
        return read_rows(replace(source, file=edges, columns=source.columns or (0, 1)), listed)


FORM = Form(("graphalytics",), "a Graphalytics file", _recognise, _read, has_values=True)
