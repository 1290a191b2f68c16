"""A sampled graph."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Literal, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._drawable import AnyModel
from ._messages import counted
from ._scalars import Count, Exact, choice, flag
from .edges import Csr, Edges

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Graph(Generic[AnyModel]):
    """One draw from a model, or one shard of it.

    The `to_*` methods keep isolated vertices, loops, edge weights and the model's `labels`, and
    other libraries' graphs have its `positions` as "pos". They raise `ImportError`, naming the
    extra, if their package is missing, and `MemoryError` if the result would not fit.

    Attributes:
        edges: A C-contiguous array of shape (m, 2). An undirected edge appears once, with u ≤ v.
        model: The model it was drawn from.
        seed: The integer seed that reproduces it.
        tv_bound: A bound on the total variation distance from the model: 0 for the exact method.
        shard: The part (i, k) of the graph that `edges` holds, or None for all of it.
        edge_weights: The weight of each row of `edges`, or None.
    """

    edges: NDArray[Any]
    model: AnyModel
    seed: int
    tv_bound: Exact
    shard: tuple[int, int] | None = None
    edge_weights: NDArray[Any] | None = None

    def __init__(
        self,
        edges: NDArray[Any],
        model: AnyModel,
        seed: int,
        tv_bound: Exact,
        shard: tuple[int, int] | None = None,
        edge_weights: NDArray[Any] | None = None,
    ) -> None:
        own = self.__dict__  # The generated __init__ costs as much as sampling a small graph.
        own["edges"], own["model"], own["seed"] = edges, model, seed
        own["tv_bound"], own["shard"], own["edge_weights"] = tv_bound, shard, edge_weights

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.model.n

    @property
    def directed(self) -> bool:
        """Whether a row (u, v) is an arc from u to v."""
        return self.model.directed

    @property
    def ids(self) -> NDArray[Any] | None:
        """Each vertex's id, if the model has ids. `edges` and all other arrays keep 0..n−1."""
        return self.model.ids

    @property
    def _edges(self) -> Edges:
        return Edges(self.edges, self.edge_weights, self.n, self.directed)

    def degrees(self, direction: Literal["all", "out", "in"] = "all") -> NDArray[np.int64]:
        """The number of edge ends at each vertex, so that a loop counts twice.

        In a directed graph "out" counts only the arcs that leave a vertex, and "in" those that
        enter it. In an undirected graph all three directions agree.
        """
        return self._edges.degrees(choice("direction", direction, ("all", "out", "in")))

    def csr(self, *, rows: range | None = None, threads: Count | None = None) -> Csr:
        """The adjacency matrix as NumPy arrays `indptr`, `indices` and `edge_weights`.

        Rows are sorted. An undirected edge appears in both directions, and a loop once. `rows`
        gives only those rows, with `indptr` from 0.
        """
        return self._edges.csr(threads=threads, rows=rows)

    def edge_index(self, sort: bool = False) -> NDArray[np.int64]:
        """A new int64 array of shape (2, ·), as PyTorch Geometric wants.

        An undirected edge appears in both directions, and a loop once. The edges come first and
        then their mirror images, unless `sort` asks for the order of `csr` and its `edge_weights`.
        """
        return self._edges.sorted_positions() if flag("sort", sort) else self._edges.positions()

    def to_scipy(
        self,
        format: Literal["csr", "csc", "coo"] = "csr",
        dtype: DTypeLike = "float64",
        *,
        threads: Count | None = None,
    ) -> Any:
        """The adjacency matrix as a SciPy sparse array, symmetric if undirected.

        It holds the edge weights, or ones. The "coo" format has nothing per vertex, so it suits
        any n.
        """
        from .adapters import to_scipy

        return to_scipy(self._edges, format, dtype, threads)

    def to_biadjacency(self, dtype: DTypeLike = "float64", *, threads: Count | None = None) -> Any:
        """The n1 × n2 SciPy CSR array of a bipartite graph, with (u, v) at [u, v − n1]."""
        if (n1 := self.model._core.first_side) is None:
            raise ValueError(f"the model must be bipartite, got {self.model!r}; use to_scipy")
        from .adapters import to_biadjacency

        return to_biadjacency(self._edges, n1, dtype, threads)

    def to_networkx(self) -> Any:
        """A `networkx.Graph` or `DiGraph` whose nodes are the `ids`, or else the ints 0..n−1.

        The attributes are "weight", and "block" or "bipartite". If the two sides of a bipartite
        graph share an id, every node is a pair (side, id).
        """
        from .adapters import to_networkx

        return to_networkx(self._edges, self.model)

    def to_igraph(self) -> Any:
        """An `igraph.Graph` whose edge i is row i of `edges`.

        The attributes are "weight", "name" for the `ids`, and "block" or "type".
        """
        from .adapters import to_igraph

        return to_igraph(self._edges, self.model)

    def to_rustworkx(self) -> Any:
        """A `rustworkx.PyGraph` or `PyDiGraph` in which each node's payload is its id or index.

        An edge's payload is its weight. `attrs` has the labels, as "block" or "bipartite".
        """
        from .adapters import to_rustworkx

        return to_rustworkx(self._edges, self.model)

    def to_networkit(self) -> Any:
        """A `networkit.Graph`, with the node attributes "id", and "block" or "bipartite"."""
        from .adapters import to_networkit

        return to_networkit(self._edges, self.model)

    def to_arrow(self) -> Any:
        """A `pyarrow.Table` with the columns source, target and perhaps weight, in any `ids`."""
        from .adapters import to_arrow

        return to_arrow(self._edges, self.ids)

    def plot(self) -> Figure:
        """The adjacency density and the degree distribution, beside the model's expectation.

        A spatial graph is drawn at its points, with the share of pairs joined at each distance.
        Save the figure with its `savefig`. `exactgraph.plotting.plot` draws a stream.
        """
        from .plotting import plot

        note = "shard {} of {}, against the whole model".format(*self.shard) if self.shard else ""
        return plot(cast(Any, self.model), [self.edges], note=note)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is None:  # NumPy 1 does not accept copy=None.
            return np.asarray(self.edges, dtype=dtype)
        return np.array(self.edges, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        edges = counted(len(self.edges), "arc" if self.directed else "edge")
        return f"<Graph of {counted(self.n, 'vertex', 'vertices')} and {edges} from {self.model!r}>"
