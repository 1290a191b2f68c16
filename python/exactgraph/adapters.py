"""An edge array in the types of other libraries.

Each conversion first checks that its result fits in memory, because most of these libraries hold
something for every vertex and end the process when an allocation fails. The sizes are the peak
bytes per vertex and per edge, measured and rounded up.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from types import SimpleNamespace
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native
from ._drawable import Drawable
from ._extras import require
from ._scalars import choice, shown
from .edges import Csr, Edges

SparseFormat: TypeAlias = Literal["csr", "csc", "coo"]

COLUMNS = ("source", "target", "weight")

_BATCH_EDGES = 2**9  # Longer lists of tuples wake the garbage collector.
_RUSTWORKX_LIMIT = 2**32 - 2  # Its indices have 32 bits, and the last one means "none".


def to_scipy(edges: Edges, format: SparseFormat, dtype: DTypeLike, threads: object) -> Any:
    """The adjacency matrix as a SciPy sparse array."""
    sparse, shape = require("scipy.sparse", "scipy"), (edges.n, edges.n)
    per_vertex = 0 if choice("format", format, ("csr", "csc", "coo")) == "coo" else 12
    _check_fits(f"a {format} matrix", edges, per_vertex, 48 if edges.directed else 96, weight=32)
    dtype = _numeric(dtype)
    if format == "csr":
        return sparse.csr_array(_compressed(edges.csr(threads=threads), dtype), shape=shape)
    if format == "csc":
        columns = edges.csr("incoming" if edges.directed else None, threads=threads)
        return sparse.csc_array(_compressed(columns, dtype), shape=shape)
    # Parts of scipy.sparse.csgraph take 32-bit indices only.
    rows, columns = edges.positions().astype(np.int32) if edges.n < 2**31 else edges.positions()
    weights = edges.position_weights()
    data = np.ones(len(rows), dtype) if weights is None else weights.astype(dtype)
    return sparse.coo_array((data, (rows, columns)), shape=shape)


def to_biadjacency(edges: Edges, n1: int, dtype: DTypeLike, threads: object) -> Any:
    """The matrix from the first `n1` vertices to the others, as a SciPy CSR array."""
    sparse, dtype = require("scipy.sparse", "scipy"), _numeric(dtype)
    _check_fits("a biadjacency matrix", edges._replace(n=n1), 12, 48, weight=16)
    rows = edges.csr("bipartite", n1, threads)
    return sparse.csr_array(_compressed(rows, dtype), shape=(n1, edges.n - n1))


def check_networkx(n: int, m: int, directed: bool, *, weighted: bool = False) -> None:
    """Refuse a networkx graph that would not fit in memory."""
    size = (620 if directed else 450) * n + (470 if weighted else 270) * m
    _native.check_memory(f"a networkx graph of {n} vertices and {m} edges", float(size))


def to_networkx(edges: Edges, model: Drawable) -> Any:
    """A `networkx.Graph` or `DiGraph`."""
    networkx = require("networkx", "networkx")
    check_networkx(edges.n, len(edges.pairs), edges.directed, weighted=edges.weights is not None)
    graph = networkx.DiGraph() if edges.directed else networkx.Graph()
    graph.add_nodes_from(range(edges.n))
    for name, labels in _labels(model, "bipartite"):
        _native.check_memory(f"the labels of {edges.n} vertices", 300.0 * edges.n)
        networkx.set_node_attributes(graph, dict(enumerate(labels.tolist())), name)
    add = graph.add_edges_from if edges.weights is None else graph.add_weighted_edges_from
    for batch in _batches(edges):
        add(batch)
    return graph


def to_igraph(edges: Edges, model: Drawable) -> Any:
    """An `igraph.Graph`."""
    igraph = require("igraph", "igraph")
    _check_fits("an igraph graph", edges, 80, 80, weight=50)
    graph = igraph.Graph(edges.n, directed=edges.directed)
    graph.add_edges(chain.from_iterable(_batches(edges._replace(weights=None))))
    if edges.weights is not None:
        graph.es["weight"] = edges.weights.tolist()
    for name, labels in _labels(model, "type"):
        graph.vs[name] = (labels.astype(bool) if name == "type" else labels).tolist()
    return graph


def to_rustworkx(edges: Edges, model: Drawable) -> Any:
    """A `rustworkx.PyGraph` or `PyDiGraph`."""
    rustworkx = require("rustworkx", "rustworkx")
    _check_fits("a rustworkx graph", edges, 70, 50, weight=40)
    if max(edges.n, len(edges.pairs)) > _RUSTWORKX_LIMIT:
        raise ValueError(
            f"rustworkx holds at most {_RUSTWORKX_LIMIT} vertices and as many edges, "
            f"got {edges.n} and {len(edges.pairs)}"
        )
    graph = rustworkx.PyDiGraph() if edges.directed else rustworkx.PyGraph()
    graph.attrs = dict(_labels(model, "bipartite")) or None
    graph.add_nodes_from(range(edges.n))
    add = graph.extend_from_edge_list
    if edges.weights is not None:
        add = graph.extend_from_weighted_edge_list
    for batch in _batches(edges):
        add(list(batch))
    return graph


def to_networkit(edges: Edges, model: Drawable) -> Any:
    """A `networkit.Graph`."""
    networkit = require("networkit", "networkit")
    _check_fits("a NetworKit graph", edges, 120 if edges.directed else 64, 64, weight=64)
    weighted, (u, v) = edges.weights is not None, np.ascontiguousarray(edges.pairs.T, np.uint64)
    in_order = len(u) and np.all((u[:-1] < u[1:]) | ((u[:-1] == u[1:]) & (v[:-1] < v[1:])))
    # Rows go in faster, but only sorted edges then get the order that `addEdges` gives them.
    if in_order and (edges.directed or np.all(u <= v)) and hasattr(networkit.graph, "GraphFromCsr"):
        graph = _networkit_of_rows(networkit, edges)
    else:
        graph = networkit.Graph(edges.n, weighted=weighted, directed=edges.directed)
        graph.addEdges((u, v) if edges.weights is None else (edges.weights.astype(float), (u, v)))
    for name, labels in _labels(model, "bipartite"):
        narrow = labels.dtype.kind == "i" and np.array_equal(labels, labels.astype(np.int32))
        kind = int if narrow else str  # Its whole numbers have 32 bits.
        attribute = graph.attachNodeAttribute(name, kind)
        for vertex, label in enumerate(labels.tolist()):
            attribute[vertex] = kind(label)
    return graph


def _networkit_of_rows(networkit: Any, edges: Edges) -> Any:
    data, indices, indptr = _compressed(edges.csr("outgoing"), float)
    rows = SimpleNamespace(data=data, indices=indices, indptr=indptr, shape=(edges.n, edges.n))
    threads = networkit.getMaxNumberOfThreads()
    networkit.setNumberOfThreads(1)  # Several would leave the neighbours in any order.
    try:
        return networkit.graph.GraphFromCsr(rows, edges.directed, edges.weights is not None)
    finally:
        networkit.setNumberOfThreads(threads)


def columns(edges: Edges) -> dict[str, NDArray[Any]]:
    """Contiguous columns named source, target and, if there are edge weights, weight."""
    arrays = [*np.ascontiguousarray(edges.pairs.T), edges.weights]
    return {name: array for name, array in zip(COLUMNS, arrays, strict=True) if array is not None}


def to_arrow(edges: Edges) -> Any:
    """A `pyarrow.Table` of the `columns`."""
    pyarrow, m = require("pyarrow", "arrow"), len(edges.pairs)
    _native.check_memory(f"an Arrow table of {m} edges", float(edges.pairs.nbytes))
    return pyarrow.table(columns(edges))


def column_types(dtype: str, weight_dtype: str | None) -> list[tuple[str, str]]:
    """The name and type of each of the `columns`."""
    types = zip(COLUMNS, (dtype, dtype, weight_dtype), strict=True)
    return [(name, kind) for name, kind in types if kind]


def arrow_reader(chunks: Iterable[Edges], dtype: str, weight_dtype: str | None) -> Any:
    """A `pyarrow.RecordBatchReader` of the `columns` of each chunk."""
    pyarrow = require("pyarrow", "arrow")
    schema = pyarrow.schema(column_types(dtype, weight_dtype))
    batches = (pyarrow.record_batch([*columns(chunk).values()], schema=schema) for chunk in chunks)
    return pyarrow.RecordBatchReader.from_batches(schema, batches)


def _compressed(csr: Csr, dtype: DTypeLike) -> tuple[NDArray[Any], ...]:
    indptr, indices, weights = csr
    data = np.ones(len(indices), dtype) if weights is None else weights.astype(dtype, copy=False)
    return data, indices, indptr


def _labels(model: Drawable, name_of_side: str) -> Iterator[tuple[str, NDArray[Any]]]:
    """The model's labels, if it has any, with the name of their attribute."""
    if (labels := model.labels) is not None:
        yield "block" if model._core.first_side is None else name_of_side, labels


def _numeric(dtype: DTypeLike) -> DTypeLike:
    with suppress(TypeError, ValueError, SyntaxError, OverflowError):
        if np.dtype(dtype).kind in "biufc":
            return dtype
    raise TypeError(f"dtype must be a numeric NumPy type, got {shown(dtype)}")


def _check_fits(what: str, edges: Edges, per_vertex: int, per_edge: int, weight: int) -> None:
    n, m = edges.n, len(edges.pairs)
    size = per_vertex * n + (per_edge + (0 if edges.weights is None else weight)) * m
    _native.check_memory(f"{what} of {n} vertices and {m} edges", float(size))


def _batches(edges: Edges) -> Iterator[Iterable[tuple[Any, ...]]]:
    """The edges as Python tuples, few enough at a time to notice Ctrl-C.

    Each tuple is made only when it is asked for, so that `zip` can use one for them all.
    """
    arrays = [*edges.pairs.T, *([] if edges.weights is None else [edges.weights])]
    for start in range(0, len(edges.pairs), _BATCH_EDGES):
        yield zip(*(x[start : start + _BATCH_EDGES].tolist() for x in arrays), strict=True)
