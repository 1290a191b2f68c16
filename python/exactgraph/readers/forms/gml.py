"""GML, which networkx parses. The ids are the labels if each node has its own, else the numbers."""

import re
from typing import Any

from .form import Fit, Form, GraphFile, Reading, declared
from .library import parsed, reading

_NOUN = "a GML file"
_GRAPH = re.compile(r'(?m)^(?:[^#"\n]|"[^"\n]*")*?\bgraph\s*\[')


def _recognise(source: GraphFile) -> Fit | None:
    start = source.top[:4096]
    return declared(
        "[" in start and _GRAPH.search(start) and re.search(r"\bnode\s*\[|\[\s*\]", source.top)
    )


def _parse(networkx: Any, text: str) -> Any:
    """networkx refuses letters outside ASCII, and a repeated edge unless the file announces it."""
    text = text.encode("ascii", "xmlcharrefreplace").decode()
    if not re.search(r"\bmultigraph\s+1", text):
        text = _GRAPH.sub(r"\g<0> multigraph 1 ", text, count=1)
    return networkx.parse_gml(text, label=None)


def _read(source: GraphFile) -> Reading:
    graph = parsed(source, "GML", _parse)
    labels = [str(label) for _, label in graph.nodes(data="label") if label not in (None, "")]
    return reading(source, _NOUN, graph, labels if len(set(labels)) == len(graph) else None)


FORM = Form(("gml",), _NOUN, _recognise, _read, unmistakable=True, has_values=True)
