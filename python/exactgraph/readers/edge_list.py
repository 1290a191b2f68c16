"""The graph that every reader returns."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._messages import Message, Option, counted, warn
from .._scalars import flag
from .errors import log


class _EdgesAndIds(NamedTuple):
    edges: NDArray[np.int64]
    ids: NDArray[Any]


class EdgeList(_EdgesAndIds):
    """A graph as its source lists it. It unpacks as `edges, ids`.

    Attributes:
        edges: An (m, 2) array on the vertices 0..n−1, with a file's rows in their order.
        ids: Each vertex's id. Those of a file are sorted: int64 if all are integers, else strings.
        directed: Whether the source says it is directed, or None if it does not say.
        n1: The size of the first side if the graph is bipartite, or None. That side's ids come
            first, and each side is sorted by itself.
        listed: Whether the source lists its vertices, and in the order of `ids`.
        order: If it lists them in another order, the vertices in that order. Otherwise None.
        attributes: The values of each node attribute, in the order of `ids`; None where missing.
    """

    # Older pickles lack some of these.
    directed: bool | None = None
    n1: int | None = None
    listed: bool = False
    order: NDArray[np.int64] | None = None
    attributes: Mapping[str, Sequence[Any]] = {}

    def __new__(
        cls,
        edges: NDArray[np.int64],
        ids: NDArray[Any],
        directed: bool | None = None,
        n1: int | None = None,
        *,
        listed: bool = False,
        order: NDArray[np.int64] | None = None,
        attributes: Mapping[str, Sequence[Any]] | None = None,
    ) -> "EdgeList":
        graph = super().__new__(cls, edges, ids)
        graph.directed, graph.n1, graph.listed, graph.order = directed, n1, listed, order
        graph.attributes = attributes or {}
        return graph

    def with_edges(self, edges: NDArray[np.int64]) -> "EdgeList":
        """The same vertices, with other edges."""
        return EdgeList(edges, self.ids, **vars(self))

    def simple(self, *, directed: bool = False, loops: bool = False) -> NDArray[np.int64]:
        """The edges once each, sorted, with u ≤ v unless `directed`. It logs what it leaves out.

        If the file says that it is undirected, `directed` gives each edge in both directions.
        """
        edges, n = self.edges, len(self.ids)
        _native.check_memory("the distinct edges", 100.0 * len(edges))
        u, v = (edges if flag("loops", loops) else edges[edges[:, 0] != edges[:, 1]]).T
        arcs = distinct(u * n + v)
        left_out = {"loop": len(edges) - len(u), "repeat": len(u) - len(arcs)}
        u, v = np.divmod(arcs, n)
        if not flag("directed", directed):
            kept = distinct(np.minimum(u, v) * n + np.maximum(u, v))
            left_out["reverse arc"] = len(arcs) - len(kept)
            if self.directed and self.n1 is None and 2 * len(kept) - (u == v).sum() > len(arcs):
                advice = Message("set ", Option("directed"), " to keep the directions")
                warn(Message("the file says that it is directed; ", advice))
        else:
            kept = distinct(np.append(arcs, v * n + u)) if self.directed is False else arcs
        dropped = [counted(m, noun) for noun, m in left_out.items() if m]
        log.info(
            f"kept {counted(len(kept), 'arc' if directed else 'edge')}"
            + (f"; left out {', '.join(dropped)}" if dropped else "")
        )
        return np.column_stack(np.divmod(kept, n))


def distinct(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    """The sorted `keys` once each. They must not be negative, and are sorted in place."""
    keys.sort()  # Far quicker than numpy.unique.
    return keys[np.diff(keys, prepend=-1) > 0]
