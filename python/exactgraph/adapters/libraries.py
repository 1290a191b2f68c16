"""Edges as a graph of networkx, igraph, rustworkx or NetworKit."""

from collections.abc import Iterable, Iterator
from itertools import chain
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._drawable import Drawable
from .._extras import require
from .._floats import default_floats
from ..edges import Edges
from .matrices import compressed
from .memory import check_fits, check_networkx
from .tables import id_text, sides_share_ids

_BATCH_EDGES = 2**9  # Longer lists of tuples trigger the garbage collector.
_RUSTWORKX_LIMIT = 2**32 - 2  # Its indices have 32 bits, and the last one means "none".


@default_floats
def to_networkx(edges: Edges, model: Drawable) -> Any:
    """A `networkx.Graph` or `DiGraph`."""
    networkx = require("networkx", "networkx")
    check_networkx(edges.n, len(edges.pairs), edges.directed, weighted=edges.weights is not None)
    graph = networkx.DiGraph() if edges.directed else networkx.Graph()
    ids = _distinct_ids(model)
    graph.add_nodes_from(range(edges.n) if ids is None else ids.tolist())
    for name, labels in _labels(model, "bipartite"):
        _native.check_memory(f"the labels of {edges.n} vertices", 300.0 * edges.n)
        networkx.set_node_attributes(graph, dict(zip(graph, labels.tolist(), strict=True)), name)
    if model.positions is not None:
        networkx.set_node_attributes(
            graph, dict(zip(graph, _points(model.positions), strict=True)), "pos"
        )
    add = graph.add_edges_from if edges.weights is None else graph.add_weighted_edges_from
    for batch in _batches(edges, ids):
        add(batch)
    return graph


def _distinct_ids(model: Drawable) -> NDArray[Any] | None:
    """The model's ids, or pairs (side, id) if the two sides share one, which would merge them."""
    ids, n1 = model.ids, model._core.first_side
    if ids is None or n1 is None or not sides_share_ids(ids, n1):
        return ids
    pairs = ((int(vertex >= n1), name) for vertex, name in enumerate(ids.tolist()))
    return np.fromiter(pairs, object, len(ids))


@default_floats
def to_igraph(edges: Edges, model: Drawable) -> Any:
    """An `igraph.Graph`."""
    igraph = require("igraph", "igraph")
    check_fits("an igraph graph", edges, 80, 80, weight=50)
    graph = igraph.Graph(edges.n, directed=edges.directed)
    graph.add_edges(chain.from_iterable(_batches(edges._replace(weights=None))))
    if edges.weights is not None:
        graph.es["weight"] = edges.weights.tolist()
    if model.ids is not None:
        graph.vs["name"] = model.ids.tolist()
    if model.positions is not None:
        graph.vs["pos"] = _points(model.positions)
    for name, labels in _labels(model, "type"):
        graph.vs[name] = (labels.astype(bool) if name == "type" else labels).tolist()
    return graph


@default_floats
def to_rustworkx(edges: Edges, model: Drawable) -> Any:
    """A `rustworkx.PyGraph` or `PyDiGraph`."""
    rustworkx = require("rustworkx", "rustworkx")
    check_fits("a rustworkx graph", edges, 70, 50, weight=40)
    if max(edges.n, len(edges.pairs)) > _RUSTWORKX_LIMIT:
        raise ValueError(
            f"rustworkx holds at most {_RUSTWORKX_LIMIT} vertices and as many edges, "
            f"got {edges.n} and {len(edges.pairs)}"
        )
    graph = rustworkx.PyDiGraph() if edges.directed else rustworkx.PyGraph()
    positions = {} if model.positions is None else {"pos": model.positions}
    graph.attrs = dict(_labels(model, "bipartite")) | positions or None
    graph.add_nodes_from(range(edges.n) if model.ids is None else model.ids.tolist())
    add = graph.extend_from_edge_list
    if edges.weights is not None:
        add = graph.extend_from_weighted_edge_list
    for batch in _batches(edges):
        add(list(batch))
    return graph


@default_floats
def to_networkit(edges: Edges, model: Drawable) -> Any:
    """A `networkit.Graph`."""
    networkit = require("networkit", "networkit")
    check_fits("a NetworKit graph", edges, 120 if edges.directed else 64, 64, weight=64)
    weighted, (u, v) = edges.weights is not None, np.ascontiguousarray(edges.pairs.T, np.uint64)
    in_order = len(u) and np.all((u[:-1] < u[1:]) | ((u[:-1] == u[1:]) & (v[:-1] < v[1:])))
    # Adding by rows is faster, but gives the same order as `addEdges` only for sorted edges.
    if in_order and (edges.directed or np.all(u <= v)) and hasattr(networkit.graph, "GraphFromCsr"):
        graph = _networkit_of_rows(networkit, edges)
    else:
        graph = networkit.Graph(edges.n, weighted=weighted, directed=edges.directed)
        graph.addEdges((u, v) if edges.weights is None else (edges.weights.astype(float), (u, v)))
    for name, values in [*_labels(model, "bipartite"), ("id", model.ids)]:
        if values is None:
            continue
        narrow = values.dtype.kind == "i" and np.array_equal(values, values.astype(np.int32))
        kind, convert = (int, int) if narrow else (str, id_text)  # Its integers have 32 bits.
        attribute = graph.attachNodeAttribute(name, kind)
        for vertex, value in enumerate(values.tolist()):
            attribute[vertex] = convert(value)
    for axis, coordinates in enumerate(() if model.positions is None else model.positions.T):
        attribute = graph.attachNodeAttribute(f"pos{axis}", float)
        for vertex, value in enumerate(coordinates.tolist()):
            attribute[vertex] = value
    return graph


def _networkit_of_rows(networkit: Any, edges: Edges) -> Any:
    data, indices, indptr = compressed(edges.csr("outgoing"), float)
    rows = SimpleNamespace(data=data, indices=indices, indptr=indptr, shape=(edges.n, edges.n))
    threads = networkit.getMaxNumberOfThreads()
    networkit.setNumberOfThreads(1)  # With more, the neighbours' order would vary.
    try:
        return networkit.graph.GraphFromCsr(rows, edges.directed, edges.weights is not None)
    finally:
        networkit.setNumberOfThreads(threads)


def _points(positions: NDArray[Any]) -> list[tuple[float, ...]]:
    n, dim = positions.shape
    _native.check_memory(f"the positions of {n} vertices", (350.0 + 50 * dim) * n)
    return list(zip(*positions.T.tolist(), strict=True))


def _labels(model: Drawable, name_of_side: str) -> Iterator[tuple[str, NDArray[Any]]]:
    """The model's labels, if it has any, with the name of their attribute."""
    if (labels := model.labels) is not None:
        yield "block" if model._core.first_side is None else name_of_side, labels


def _batches(edges: Edges, ids: NDArray[Any] | None = None) -> Iterator[Iterable[tuple[Any, ...]]]:
    """The edges as Python tuples, few enough at a time to notice Ctrl-C.

    The tuples are made lazily, so that `zip` can reuse one tuple object.
    """
    for start in range(0, len(edges.pairs), _BATCH_EDGES):
        rows = slice(start, start + _BATCH_EDGES)
        ends = edges.pairs[rows] if ids is None else ids[edges.pairs[rows]]
        weights = [] if edges.weights is None else [edges.weights[rows].tolist()]
        yield zip(*ends.T.tolist(), *weights, strict=True)
