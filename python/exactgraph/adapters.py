"""An edge array in the types of other libraries.

Each conversion first checks that its result fits in memory, because most of these libraries hold
something for every vertex and end the process when an allocation fails. The sizes are the peak
bytes per vertex and per edge, measured and rounded up.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._extras import require
from ._scalars import choice, shown

SparseFormat: TypeAlias = Literal["csr", "csc", "coo"]

_BATCH_EDGES = 2**16
_RUSTWORKX_LIMIT = 2**32 - 2  # Its indices have 32 bits, and the last one means "none".


def edge_index(edges: NDArray[Any], directed: bool) -> NDArray[np.int64]:
    """The nonzero positions of the adjacency matrix: the edges, then their mirror images."""
    m = len(edges)
    _native.check_memory(f"the edge index of {m} edges", (16.0 if directed else 42.0) * m)
    mirrored = np.zeros(0, dtype=bool) if directed else edges[:, 0] != edges[:, 1]
    index = np.empty((2, m + np.count_nonzero(mirrored)), dtype=np.int64)
    index[:, :m] = edges.T
    if not directed:
        index[0, m:] = edges[:, 1][mirrored]
        index[1, m:] = edges[:, 0][mirrored]
    return index


def to_scipy(
    edges: NDArray[Any], n: int, directed: bool, format: SparseFormat, dtype: DTypeLike
) -> Any:
    """The adjacency matrix as a SciPy sparse array."""
    sparse = require("scipy.sparse", "scipy")
    per_vertex = 0 if choice("format", format, ("csr", "csc", "coo")) == "coo" else 8
    _check_fits(f"a {format} matrix", edges, n, per_vertex, per_edge=48 if directed else 96)
    dtype = _numeric(dtype)
    index = edge_index(edges, directed)
    # Parts of scipy.sparse.csgraph take 32-bit indices only.
    rows, columns = index.astype(np.int32) if n < 2**31 else index
    ones = np.ones(len(rows), dtype=dtype)
    return sparse.coo_array((ones, (rows, columns)), shape=(n, n)).asformat(format)


def to_networkx(edges: NDArray[Any], n: int, directed: bool) -> Any:
    """A `networkx.Graph` or `DiGraph`."""
    networkx = require("networkx", "networkx")
    _check_fits("a networkx graph", edges, n, per_vertex=450, per_edge=250)
    graph = networkx.DiGraph() if directed else networkx.Graph()
    graph.add_nodes_from(range(n))
    for batch in _batches(edges):
        graph.add_edges_from(batch)
    return graph


def to_igraph(edges: NDArray[Any], n: int, directed: bool) -> Any:
    """An `igraph.Graph`."""
    igraph = require("igraph", "igraph")
    _check_fits("an igraph graph", edges, n, per_vertex=40, per_edge=80)
    graph = igraph.Graph(n, directed=directed)
    graph.add_edges(pair for batch in _batches(edges) for pair in batch)
    return graph


def to_rustworkx(edges: NDArray[Any], n: int, directed: bool) -> Any:
    """A `rustworkx.PyGraph` or `PyDiGraph`."""
    rustworkx = require("rustworkx", "rustworkx")
    _check_fits("a rustworkx graph", edges, n, per_vertex=70, per_edge=50)
    if max(n, len(edges)) > _RUSTWORKX_LIMIT:
        raise ValueError(
            f"rustworkx holds at most {_RUSTWORKX_LIMIT} vertices and as many edges, "
            f"got {n} and {len(edges)}"
        )
    graph = rustworkx.PyDiGraph() if directed else rustworkx.PyGraph()
    graph.add_nodes_from(range(n))
    for batch in _batches(edges):
        graph.add_edges_from_no_data(batch)
    return graph


def to_networkit(edges: NDArray[Any], n: int, directed: bool) -> Any:
    """A `networkit.Graph`."""
    networkit = require("networkit", "networkit")
    _check_fits("a NetworKit graph", edges, n, per_vertex=50, per_edge=60)
    graph = networkit.Graph(n, directed=directed)
    if len(edges):
        graph.addEdges(tuple(np.ascontiguousarray(edges.T, dtype=np.uint64)))
    return graph


def to_arrow(edges: NDArray[Any]) -> Any:
    """A `pyarrow.Table` with the columns source and target."""
    pyarrow = require("pyarrow", "arrow")
    _native.check_memory(f"an Arrow table of {len(edges)} edges", float(edges.nbytes))
    sources, targets = np.ascontiguousarray(edges.T)
    return pyarrow.table({"source": sources, "target": targets})


def _numeric(dtype: DTypeLike) -> DTypeLike:
    with suppress(TypeError, ValueError, SyntaxError, OverflowError):
        if np.dtype(dtype).kind in "biufc":
            return dtype
    raise TypeError(f"dtype must be a numeric NumPy type, got {shown(dtype)}")


def _check_fits(what: str, edges: NDArray[Any], n: int, per_vertex: int, per_edge: int) -> None:
    size = per_vertex * n + per_edge * len(edges)
    _native.check_memory(f"{what} of {n} vertices and {len(edges)} edges", float(size))


def _batches(edges: NDArray[Any]) -> Iterator[list[tuple[int, int]]]:
    """The edges as Python pairs, few enough at a time to save memory and to notice Ctrl-C."""
    for start in range(0, len(edges), _BATCH_EDGES):
        sources, targets = edges[start : start + _BATCH_EDGES].T.tolist()
        yield list(zip(sources, targets, strict=True))
