"""GraphML, which networkx parses. A vertex's id is its node's id."""

from typing import Any

from .form import Fit, Form, GraphFile, Reading, declared
from .library import is_xml, read_xml


def _recognise(source: GraphFile) -> Fit | None:
    return declared(is_xml(source, "graphml"))


def _parse(networkx: Any, text: str) -> Any:
    graph = networkx.parse_graphml(text, force_multigraph=True)
    for _, attributes in graph.nodes(data=True):
        attributes.update(graph.graph.get("node_default", {}) | attributes)
    return graph


def _read(source: GraphFile) -> Reading:
    return read_xml(source, "GraphML", _parse)


FORM = Form(("graphml",), "a GraphML file", _recognise, _read, unmistakable=True, has_values=True)
