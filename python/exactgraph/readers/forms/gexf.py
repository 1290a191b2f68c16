"""Gephi's GEXF, which networkx parses. A vertex's id is its node's id, not its label."""

import io
import re
from typing import Any

from .form import Fit, Form, GraphFile, Reading, declared
from .library import is_xml, read_xml

# networkx accepts one spelling of each version's namespace, and only its recent releases know 1.3.
# The versions describe nodes and edges alike.
_NAMESPACE = re.compile(
    r"""(xmlns\s*=\s*["'])https?://(?:www\.)?gexf\.net/1\.[23](?:draft)?(?=["'])"""
)


def _recognise(source: GraphFile) -> Fit | None:
    return declared(is_xml(source, "gexf"))


def _parse(networkx: Any, text: str) -> Any:
    text = _NAMESPACE.sub(r"\1http://www.gexf.net/1.2draft", text, count=1)
    return networkx.read_gexf(io.StringIO(text))


def _read(source: GraphFile) -> Reading:
    return read_xml(source, "GEXF", _parse)


FORM = Form(("gexf",), "a GEXF file", _recognise, _read, unmistakable=True, has_values=True)
