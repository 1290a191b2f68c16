"""What the two comments at the top of a KONECT edge list say: its kind, and its counts."""

import re

import numpy as np
from numpy.typing import NDArray

from ..edge_list import EdgeList
from ..errors import InputError
from ..ids import IdCells
from ..signs import NEGATIVE, Span
from .assemble import from_positions
from .form import KONECT, GraphFile

_COUNTS = re.compile(r"\n% *(\d{1,18}) +(\d{1,18}) +(\d{1,18}) *\n")


def kind(source: GraphFile) -> str:
    """One of "sym", "asym" and "bip", or "" if this is no KONECT file."""
    return said[1].lower() if (said := KONECT.match(source.top)) else ""


def is_dynamic(source: GraphFile) -> bool:
    """Whether the third column says if a row adds an edge or removes it."""
    return bool((said := KONECT.match(source.top)) and "dynamic" in said[2].lower())


def counted_graph(source: GraphFile, ends: IdCells, bipartite: bool) -> EdgeList | None:
    """The graph with all the vertices that the file counts, if the counts agree with its rows."""
    said = KONECT.match(source.top)
    counts = said and _COUNTS.match(source.top, said.end())
    if not counts or ends.strings or source.columns or bipartite != (kind(source) == "bip"):
        return None
    m, *sizes = map(int, counts.groups())
    sizes = sizes if bipartite else [max(sizes)]
    if m != len(ends.codes) or ends.codes.min(initial=1) < 1:
        return None
    if any(end.max(initial=0) > size for end, size in zip(ends.codes.T, sizes * 2, strict=False)):
        return None
    return from_positions(ends.codes - 1, sizes, 1, kind(source) == "asym")


def remaining_edges(source: GraphFile, graph: EdgeList) -> NDArray[np.int64]:
    """The edges of a dynamic network that are added more often than they are removed."""
    removes = source.grid.signs(Span(2, 3), source.grid.header.end)[0][:, 0] == NEGATIVE
    u, v = (graph.edges if graph.directed else np.sort(graph.edges, axis=1)).T
    _, first, pair = np.unique(u * len(graph.ids) + v, return_index=True, return_inverse=True)
    removed = np.bincount(pair[removes], minlength=len(first))
    balance = np.bincount(pair) - 2 * removed
    for row in first[(balance < 0) | ((balance > 1) & (removed > 0))][:1]:
        ends = " ".join(map(str, graph.ids[graph.edges[row]]))
        raise InputError(
            f"is a dynamic network, in which -1 removes an edge, but its rows for {ends} do not "
            "add and remove that edge in turn"
        )
    return graph.edges[np.sort(first[balance > 0])]
