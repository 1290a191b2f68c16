"""Any graph as an `EdgeList`, and its degrees."""

import os
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import listed
from .._keys import library_of
from .._messages import Message, Option, warn
from .._scalars import choice, count, flag, shown
from ..graph import Graph
from ..readers import FORMS, Dialect, EdgeList, graphs, read_edges
from ..readers.edges import read_array
from ..readers.errors import refusal
from .frames import Records, from_frame, is_frame

_MATRICES = {"adjacency": False, "biadjacency": True}  # Whether each form is bipartite.


def is_file(value: object) -> bool:
    """Whether `value` is a path or an open file."""
    return isinstance(value, str | bytes | os.PathLike) or hasattr(value, "readline")


def edge_list(
    graph: Any,
    directed: bool | None = None,
    bipartite: bool | None = None,
    *,
    form: str | None = None,
    nonzero: Any = None,
    columns: Any = None,
    **dialect: Any,
) -> EdgeList:
    """`graph` as an `EdgeList`, with two sides if `bipartite`. The options are `read_edges`'s.

    `directed` is the direction that the caller asks for. Giving it turns off the warnings about it.
    """
    options = {"form": form, "nonzero": nonzero, "columns": columns}
    Dialect(**dialect)  # It refuses an unknown keyword, whatever the graph is.
    if directed is not None:
        flag("directed", directed)
    if form is not None:
        choice("form", form, FORMS)
    if not isinstance(nonzero, str | None):
        count("nonzero", nonzero)
    if is_file(graph):
        found = read_edges(graph, bipartite=bipartite, **options, **dialect)
    elif isinstance(graph, EdgeList):
        _refuse(options, "an EdgeList")
        _check_made_by_hand(graph)
        return _with_sides(graph) if bipartite else graph
    else:
        found = _in_memory(graph, bipartite, options)
        if directed is None and _is_triangular(graph, found):
            advice = Message(Option("directed", True), " or ", Option("directed", False))
            taken = "directed" if found.directed else "undirected"
            warn(Message(f"the matrix is triangular, and is taken as {taken}; pass ", advice))
    if directed is not None and not directed and found.directed:
        found.directed = None
    return found


def degrees(
    graph: EdgeList, directed: bool | None, loops: bool
) -> tuple[NDArray[Any], NDArray[Any] | None]:
    """The degrees and None; or the out- and in-degrees; or those of the two sides."""
    directed = is_directed(graph, directed)
    ends = graph.simple(directed=directed, loops=loops).T
    out, in_ = (np.bincount(end, minlength=len(graph.ids)) for end in ends)
    if graph.n1 is not None:
        return out[: graph.n1], in_[graph.n1 :]
    return (out, in_) if directed else (out + in_, None)


def is_directed(graph: EdgeList, directed: bool | None) -> bool:
    """The direction that was asked for, or else the graph's own."""
    return bool(graph.directed) if directed is None else flag("directed", directed)


def _in_memory(graph: Any, bipartite: bool | None, options: dict[str, Any]) -> EdgeList:
    form = options["form"]
    if library_of(graph):
        _refuse(options | {"nonzero": None}, "a library's graph")
        found = graphs.from_graph(graph, options["nonzero"])
        return graphs.two_sided(found) if bipartite else found
    if isinstance(graph, Graph):
        _refuse(options, "a Graph")
        return _from_sample(graph, bipartite)
    if hasattr(graph, "tocsr"):
        _refuse(options | {"form": None if form in _MATRICES else form}, "a sparse matrix")
        return graphs.from_sparse(graph, bipartite or _MATRICES.get(form))
    if hasattr(graph, "to_frame") and getattr(getattr(graph, "index", None), "nlevels", 1) > 1:
        graph = graph.to_frame()  # A Series indexed by both ends, as `groupby` returns.
    if is_frame(graph):
        return from_frame(graph, bipartite=bipartite, **options)
    rows = _rows(graph)
    if records := Records.of(rows):
        return from_frame(records, bipartite=bipartite, **options)
    plain = form in (None, "edges") and options["nonzero"] is None and options["columns"] is None
    if plain and (directed := _direction_of_view(graph)) is not None:
        return _from_view(rows, directed, bool(bipartite))
    if isinstance(rows, list) and plain and all(map(_is_edge, rows)):
        return graphs.from_pairs(rows, bool(bipartite))
    return _from_array(rows, plain, bipartite, options)


def _direction_of_view(graph: Any) -> bool | None:
    """Whether a view such as networkx's `G.edges` is directed, or None if `graph` is no view."""
    kind = type(graph)
    if kind.__module__.startswith("networkx.") and "Edge" in kind.__name__:
        return kind.__name__.startswith(("Out", "In"))
    return None


def _from_view(rows: list[Any], directed: bool, bipartite: bool) -> EdgeList:
    """An undirected view gives an edge's ends in either order, so its columns may mix the sides."""
    mixed = not directed and not {row[0] for row in rows}.isdisjoint(row[1] for row in rows)
    found = graphs.from_pairs(rows, bipartite and not mixed)
    if bipartite:
        return graphs.two_sided(found)
    found.directed = directed or None
    return found


def _refuse(options: dict[str, Any], kind: str) -> None:
    for name, value in options.items():
        if value is not None:
            raise TypeError(Message(Option(name), f" does not apply to {kind}"))


def _check_made_by_hand(graph: EdgeList) -> None:
    edges, ids = graph
    if not (isinstance(edges, np.ndarray) and isinstance(ids, np.ndarray) and ids.ndim == 1):
        raise TypeError(f"an EdgeList must hold two NumPy arrays, got {shown(tuple(graph))}")
    pairs = edges.dtype == np.int64 and edges.shape[1:] == (2,)
    if not pairs or (edges.size and not 0 <= edges.min() <= edges.max() < len(ids)):
        raise ValueError(f"an EdgeList's edges must be int64 pairs of vertices below {len(ids)}")


def _from_sample(graph: Graph, bipartite: bool | None) -> EdgeList:
    _native.check_memory(f"a graph of {graph.n} vertices", 64.0 * graph.n)
    ids = np.arange(graph.n, dtype=np.int64) if graph.ids is None else graph.ids
    labels, edges = graph.model.labels, np.asarray(graph.edges, np.int64)
    n1 = graph.model._core.first_side
    attributes = {} if labels is None else {"bipartite" if n1 else "block": labels.tolist()}
    found = EdgeList(edges, ids, graph.directed, n1, listed=True, attributes=attributes)
    return graphs.two_sided(found) if bipartite else found


def _with_sides(graph: EdgeList) -> EdgeList:
    """`graph` with two sides. If its vertices are not listed, each column of edges is a side."""
    if graph.n1 is not None or graph.listed or graph.order is not None:
        return graphs.two_sided(graph)
    return graphs.from_pairs(graph.ids[graph.edges].tolist(), bipartite=True)


def _rows(graph: Any) -> Any:
    """A list of rows, or something that NumPy takes for an array."""
    if isinstance(graph, Set) or _direction_of_view(graph) is not None:  # A view is a mapping too.
        return list(graph)
    if isinstance(graph, Mapping | type) or not isinstance(graph, Iterable):
        raise TypeError(
            "graph must be a path, a graph of networkx, igraph, NetworKit, rustworkx or "
            f"exactgraph, a matrix, a frame of edges or pairs of ids, got {shown(graph)}"
        )
    rows = listed("graph", graph)
    return rows if hasattr(rows, "__array__") else list(rows)


def _is_edge(row: Any) -> bool:
    """Whether `row` is (u, v), or networkx's (u, v, attributes)."""
    if not isinstance(row, tuple | list):
        return False
    return len(row) == 2 or (len(row) == 3 and isinstance(row[2], dict))


def _from_array(
    rows: Any, plain: bool, bipartite: bool | None, options: dict[str, Any]
) -> EdgeList:
    if np.ma.is_masked(rows):
        raise refusal("graph has masked entries; fill them first")
    try:
        array = np.asarray(rows)
    except ValueError:
        raise refusal(f"graph must have rows of one length, got {shown(rows)}") from None
    if array.ndim != 2:
        raise refusal(f"graph must be a matrix or rows of edges, got the shape {array.shape}")
    _native.check_memory("graph", 32.0 * array.size + 16.0 * sum(array.shape))
    if array.dtype.kind not in "OUS":
        return read_array(array, bipartite=bipartite, **options)
    cells = np.array(rows, object) if isinstance(rows, list) else array
    if plain and cells.shape[1] == 2:
        return graphs.from_pairs(cells.tolist(), bool(bipartite))
    return from_frame(cells, bipartite=bipartite, **options)


def _is_triangular(matrix: Any, graph: EdgeList) -> bool:
    """Whether `graph` comes from a square `matrix` that has each edge once or each arc one way."""
    n, (u, v) = len(graph.ids), graph.edges.T
    if getattr(matrix, "shape", None) != (n, n) or graph.directed is False or n < 3:
        return False
    return graph.n1 is None and bool((u != v).any() and ((u <= v).all() or (u >= v).all()))
