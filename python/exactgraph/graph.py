"""A sampled graph."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native, adapters
from ._scalars import Exact, choice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .models import Model


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """One draw from a model, or one shard of it.

    The `to_*` methods keep isolated vertices and loops. They raise `ImportError`, naming the extra,
    if their package is missing, and `MemoryError` if the result would not fit.

    Attributes:
        edges: A C-contiguous array of shape (m, 2). An undirected edge appears once, with u ≤ v.
        model: The model it was drawn from.
        seed: The integer that names it.
        tv_bound: The most that its law can differ from the model's: 0 for the exact method.
        shard: The part (i, k) of the graph that `edges` holds, or None for all of it.
    """

    edges: NDArray[Any]
    model: Model
    seed: int
    tv_bound: Exact
    shard: tuple[int, int] | None = None

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.model.n

    @property
    def directed(self) -> bool:
        """Whether a row (u, v) is an arc from u to v."""
        return self.model.directed

    def degrees(self, direction: Literal["all", "out", "in"] = "all") -> NDArray[np.int64]:
        """The number of edge ends at each vertex, so that a loop counts twice.

        In a directed graph "out" counts only the arcs that leave a vertex, and "in" those that
        enter it. In an undirected graph all three directions agree.
        """
        choice("direction", direction, ("all", "out", "in"))
        _native.check_memory(f"the degrees of {self.n} vertices", 8.0 * self.n)
        ends = self.edges.reshape(-1)
        if self.directed and direction != "all":
            ends = self.edges[:, 0 if direction == "out" else 1]
        degrees = np.zeros(self.n, dtype=np.int64)
        np.add.at(degrees, ends, 1)
        return degrees

    def edge_index(self) -> NDArray[np.int64]:
        """A new int64 array of shape (2, ·), as PyTorch Geometric wants.

        An undirected edge appears in both directions, and a loop once.
        """
        return adapters.edge_index(self.edges, self.directed)

    def to_scipy(self, format: adapters.SparseFormat = "csr", dtype: DTypeLike = "float64") -> Any:
        """The adjacency matrix as a SciPy sparse array of ones, symmetric if undirected.

        The "coo" format holds nothing per vertex, so it suits any n.
        """
        return adapters.to_scipy(self.edges, self.n, self.directed, format, dtype)

    def to_networkx(self) -> Any:
        """A `networkx.Graph` or `DiGraph` whose nodes are the ints 0..n−1."""
        return adapters.to_networkx(self.edges, self.n, self.directed)

    def to_igraph(self) -> Any:
        """An `igraph.Graph` whose edge i is row i of `edges`."""
        return adapters.to_igraph(self.edges, self.n, self.directed)

    def to_rustworkx(self) -> Any:
        """A `rustworkx.PyGraph` or `PyDiGraph` in which each node's payload is its index."""
        return adapters.to_rustworkx(self.edges, self.n, self.directed)

    def to_networkit(self) -> Any:
        """An unweighted `networkit.Graph`."""
        return adapters.to_networkit(self.edges, self.n, self.directed)

    def to_arrow(self) -> Any:
        """`edges` as a `pyarrow.Table` with the columns source and target."""
        return adapters.to_arrow(self.edges)

    def plot(self) -> Figure:
        """The adjacency density and the degree distribution, beside the model's expectation.

        Save the figure with its `savefig`. `exactgraph.plotting.plot` draws a stream.
        """
        from .plotting import plot  # It imports the models, which import this module.

        note = "shard {} of {}, against the whole model".format(*self.shard) if self.shard else ""
        return plot(self.model, [self.edges], note=note)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is None:  # All that NumPy 1 understands.
            return np.asarray(self.edges, dtype=dtype)
        return np.array(self.edges, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        kind = "arcs" if self.directed else "edges"
        return f"<Graph of {self.n} vertices and {len(self.edges)} {kind} from {self.model!r}>"
