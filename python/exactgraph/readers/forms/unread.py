"""Graph formats that are known but not read. Their lines could pass for a table of ids."""

import re

from ..errors import InputError
from .form import Fit, Form, GraphFile, Reading, declared

_STARTS = {
    "XML, but neither GraphML nor GEXF": r"<\?xml|<!DOCTYPE|<html",
    "JSON": r'(\[\s*)?\{\s*"[^"\n]*"\s*:',
    "a Graphviz file": r"(strict\s+)?(di)?graph\b[^\n{]{0,200}\s\{\s*(\n|\w+\s*(-[->]|[\[;=]))",
    "a UCINET file": r"(?i:dl[\s,]+n[rc]?\s*=)",
    "a LEDA file": r"LEDA\.GRAPH",
    "a GDF file": r"nodedef>",
}
_ENDINGS = {"tgf": "in the Trivial Graph Format", "lgl": "an LGL file", "dot": "a Graphviz file"}


def _noun(source: GraphFile) -> str | None:
    top = source.top.lstrip()
    nouns = (noun for noun, start in _STARTS.items() if re.match(start, top))
    return next(nouns, _ENDINGS.get(source.file.ending))


def _recognise(source: GraphFile) -> Fit | None:
    return declared(_noun(source))


def _read(source: GraphFile) -> Reading:
    raise InputError(f"is {_noun(source)}; save the graph as an edge list, GraphML, GEXF or GML")


FORM = Form((), "another format", _recognise, _read, has_values=True)
