"""What the forms that networkx parses have in common: its limits, and checks on its result."""

import warnings
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from ... import _native
from ..._extras import require
from ..._messages import counted
from ..compression import damaged
from ..errors import InputError, error_at
from ..graphs import from_graph, two_sided
from .assemble import with_ids
from .form import GraphFile, Reading

_BYTES_A_CHARACTER = 60.0  # networkx's peak, for a file of edges with short ids.
_LONGEST_NAMESPACE = 1000


def parsed(source: GraphFile, kind: str, parse: Callable[[Any, str], Any]) -> Any:
    """The graph that `parse` makes of networkx and the text."""
    text = source.file.as_text().lines
    _native.check_memory(f"parsing it as {kind}", _BYTES_A_CHARACTER * len(text))
    networkx = require("networkx", "networkx")
    with damaged(f"{kind} file, or one that networkx cannot read"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about attributes and ports.
        return parse(networkx, text)


def reading(source: GraphFile, noun: str, graph: Any, labels: list[str] | None = None) -> Reading:
    """A networkx graph with sorted ids: `labels` in the order of its nodes, or the nodes."""
    ids = dict(zip(graph, labels or map(str, graph), strict=True))
    found = from_graph(graph, source.nonzero)
    found = two_sided(found) if source.bipartite else found
    strings = [ids[node] for node in found.ids.tolist()]
    cut = len(strings) if found.n1 is None else found.n1
    return Reading.of(with_ids(found, strings[:cut], strings[cut:]), noun)


def is_xml(source: GraphFile, root: str) -> bool:
    """Whether the text is XML with this `root`."""
    return source.top.lstrip().startswith("<") and f"<{root}" in source.top


def read_xml(source: GraphFile, kind: str, parse: Callable[[Any, str], Any]) -> Reading:
    """The graph of an XML file. networkx ignores nested graphs and all but the first."""
    nodes, pairs = _elements(source.file.as_text().lines.lstrip(), kind)
    graph = parsed(source, kind, lambda networkx, text: parse(networkx, text.lstrip()))
    if len(graph) < nodes or graph.number_of_edges() < pairs:
        raise InputError(
            f"has {counted(nodes, 'node')}, of which networkx reads {len(graph):,}, or edges that "
            "it does not read; save one graph, with no others nested in it and no id twice"
        )
    return reading(source, f"a {kind} file", graph)


def _elements(text: str, kind: str) -> tuple[int, int]:
    """The numbers of nodes and of joined pairs. It refuses XML that can expand in memory."""
    _native.check_memory(f"parsing it as {kind}", _BYTES_A_CHARACTER * len(text))
    parser, nodes, pairs = expat.ParserCreate(), [], set()

    def doctype(_name: str, _system: str | None, _public: str | None, has_subset: bool) -> None:
        if has_subset:
            raise error_at(
                parser.CurrentLineNumber,
                "declares entities or defaults of its own, which can swell without limit; save it "
                "without a DOCTYPE",
            )

    def start(name: str, attributes: dict[str, str]) -> None:
        if name == "node":
            nodes.append(attributes.get("id"))
        elif name == "edge":
            pairs.add(frozenset(map(attributes.get, ("source", "target"))))
        for key, value in attributes.items():  # Each distinct tag would hold a copy of it.
            if len(value) > _LONGEST_NAMESPACE and key.startswith("xmlns"):
                raise error_at(parser.CurrentLineNumber, "declares a namespace of absurd length")

    parser.StartDoctypeDeclHandler, parser.StartElementHandler = doctype, start
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise error_at(error.lineno, f"is damaged XML: {expat.ErrorString(error.code)}") from None
    return len(nodes), len(pairs)
