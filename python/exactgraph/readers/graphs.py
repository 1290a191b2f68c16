"""Graphs that are already in memory, as an `EdgeList`.

A library's graph keeps its vertex order, its isolated vertices, its ids and its node attributes.
"""

import itertools
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._keys import id_array, is_missing, library_of
from .._messages import Option, warn
from .._scalars import shown
from .edge_list import EdgeList
from .errors import refusal

_SIDE_ATTRIBUTES = ("bipartite", "type")  # networkx's and igraph's.


def from_graph(graph: Any, nonzero: Any = None) -> EdgeList:
    """A graph of networkx, igraph, NetworKit or rustworkx.

    `nonzero` names an edge attribute, and leaves out the edges where it is 0. The weight of a
    NetworKit edge, and a rustworkx payload that is not a dict, are called "weight".
    """
    return _CONVERSIONS[str(library_of(graph))](graph, nonzero)


def _from_networkx(graph: Any, nonzero: Any) -> EdgeList:
    edges = _numbered(graph.edges(), graph)
    if nonzero is not None:
        edges = _nonzero(edges, [data.get(nonzero) for *_, data in graph.edges(data=True)], nonzero)
    attributes = _columns([data for _, data in graph.nodes(data=True)])
    ids = id_array(list(graph))
    return EdgeList(edges, ids, graph.is_directed(), listed=True, attributes=attributes)


def _from_igraph(graph: Any, nonzero: Any) -> EdgeList:
    edges = _numbered(graph.get_edgelist(), None)
    if nonzero is not None:
        known = nonzero in graph.es.attributes()
        edges = _nonzero(edges, graph.es[nonzero] if known else [None] * len(edges), nonzero)
    attributes = {name: graph.vs[name] for name in graph.vs.attributes()}
    ids = np.arange(graph.vcount(), dtype=np.int64)
    if (names := igraph_names(graph)) is not None:
        sides = attributes.get("type", itertools.repeat(None))
        ids = _ids_or_numbers(names, ids, "names", zip(sides, names, strict=False))
    return EdgeList(edges, ids, graph.is_directed(), listed=True, attributes=attributes)


def igraph_names(graph: Any) -> list[Any] | None:
    """The names of an igraph graph's vertices. `Graph.from_networkx` stores them as "_nx_name"."""
    known = graph.vs.attributes()
    return next((graph.vs[name] for name in ("name", "_nx_name") if name in known), None)


def _from_rustworkx(graph: Any, nonzero: Any) -> EdgeList:
    nodes, payloads = list(graph.node_indices()), list(graph.nodes())
    edges = _numbered(graph.edge_list(), nodes)
    if nonzero is not None:
        data = (each if isinstance(each, dict) else {"weight": each} for each in graph.edges())
        edges = _nonzero(edges, [each.get(nonzero) for each in data], nonzero)
    attributes = _columns([each if isinstance(each, dict) else {} for each in payloads])
    if isinstance(graph.attrs, dict):  # `Graph.to_rustworkx` puts labels there.
        arrays = {name: each for name, each in graph.attrs.items() if isinstance(each, np.ndarray)}
        attributes |= {name: a.tolist() for name, a in arrays.items() if a.shape == (len(nodes),)}
    ids, names = id_array(nodes), attributes.get("__networkx_node__", payloads)
    if not all(name is None or isinstance(name, dict) for name in names):
        sides = attributes.get("bipartite", itertools.repeat(None))
        ids = _ids_or_numbers(names, ids, "payloads", zip(sides, names, strict=False))
    directed = hasattr(graph, "in_degree")
    return EdgeList(edges, ids, directed, listed=True, attributes=attributes)


def _from_networkit(graph: Any, nonzero: Any) -> EdgeList:
    nodes = list(graph.iterNodes())
    edges = _numbered(graph.iterEdges(), nodes)
    if nonzero is not None:
        weights = [
            weight if nonzero == "weight" else None for *_, weight in graph.iterEdgesWeights()
        ]
        edges = _nonzero(edges, weights, nonzero)
    found = {name: networkit_attribute(graph, name) for name in ("id", "bipartite")}
    attributes = {name: values for name, values in found.items() if values is not None}
    ids = id_array(nodes)
    if (names := attributes.get("id")) is not None:
        sides = attributes.get("bipartite", itertools.repeat(None))
        ids = _ids_or_numbers(names, ids, "ids", zip(sides, names, strict=False))
    return EdgeList(edges, ids, graph.isDirected(), listed=True, attributes=attributes)


def networkit_attribute(graph: Any, name: str) -> list[Any] | None:
    """A node attribute of a NetworKit graph, which cannot list those that it has, or None."""
    for kind in (int, str, float):
        with suppress(RuntimeError, ValueError):  # It is absent, or of another type.
            values = dict(graph.getNodeAttribute(name, kind))
            return [values.get(node) for node in graph.iterNodes()]
    return None


_CONVERSIONS = {
    "networkx": _from_networkx,
    "igraph": _from_igraph,
    "rustworkx": _from_rustworkx,
    "networkit": _from_networkit,
}


def _numbered(pairs: Iterable[Any], nodes: Iterable[Any] | None) -> NDArray[np.int64]:
    """The `pairs`, with each end as its place among `nodes` if those are given."""
    ends = itertools.chain.from_iterable(pairs)
    if nodes is None:
        return np.fromiter(ends, np.int64).reshape(-1, 2)
    places = {node: place for place, node in enumerate(nodes)}
    return np.fromiter(map(places.__getitem__, ends), np.int64).reshape(-1, 2)


def _columns(rows: list[dict[Any, Any]]) -> dict[str, Sequence[Any]]:
    names = dict.fromkeys(itertools.chain.from_iterable(rows))
    _native.check_memory("the node attributes", 8.0 * len(names) * len(rows))
    return {name: [row.get(name) for row in rows] for name in names}


def _nonzero(edges: NDArray[np.int64], values: list[Any], name: Any) -> NDArray[np.int64]:
    if values and all(value is None for value in values):
        raise refusal(Option("nonzero"), f" must name an edge attribute, got {shown(name)}")
    return edges.compress([value != 0 for value in values], axis=0)


def _ids_or_numbers(
    candidates: Sequence[Any], numbers: NDArray[Any], noun: str, keys: Iterable[Any]
) -> NDArray[Any]:
    """The `candidates` if they can be ids: none is missing, and their `keys` are distinct."""
    with suppress(TypeError):  # One is not hashable.
        if len(set(keys)) == len(candidates) and not any(map(is_missing, candidates)):
            return id_array(list(candidates))
    warn(f"the nodes' {noun} are not distinct hashable values, so their indices are the ids")
    return numbers


def from_pairs(pairs: Sequence[Any], bipartite: bool) -> EdgeList:
    """Rows whose first two entries are ids. The ids are sorted, if they can be compared."""
    if not bipartite:
        places, ids = _factorized([end for row in pairs for end in (row[0], row[1])])
        return EdgeList(places.reshape(-1, 2), ids)
    (us, firsts), (vs, seconds) = (_factorized([row[at] for row in pairs]) for at in (0, 1))
    ids = id_array([*firsts.tolist(), *seconds.tolist()])
    return EdgeList(np.column_stack([us, vs + len(firsts)]), ids, None, len(firsts))


def _factorized(ends: list[Any]) -> tuple[NDArray[np.int64], NDArray[Any]]:
    try:
        ids = list(dict.fromkeys(ends))
    except TypeError as error:
        raise TypeError(f"the ends of an edge must be hashable, got an {error}") from None
    for id_ in filter(is_missing, ids):
        raise refusal(f"an edge has the missing value {shown(id_)} for an end")
    with suppress(TypeError):
        ids = sorted(ids)
    places = {id_: place for place, id_ in enumerate(ids)}
    return np.fromiter(map(places.__getitem__, ends), np.int64, len(ends)), id_array(ids)


def from_sparse(matrix: Any, bipartite: bool | None) -> EdgeList:
    """A SciPy sparse matrix, in which each entry other than 0 is an edge.

    One that is not square is bipartite. A square one is directed unless it is symmetric.
    """
    if matrix.ndim != 2:
        raise refusal(f"a sparse graph must be a matrix, got the shape {matrix.shape}")
    rows, columns = matrix.shape
    two_sides = rows != columns if bipartite is None else bipartite
    if not two_sides and rows != columns:
        raise refusal(f"an adjacency matrix must be square, got the shape {matrix.shape}")
    _native.check_memory("the graph", 32.0 * (rows + columns) + 64.0 * matrix.nnz)
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    if np.isnan(matrix.data).any():
        raise refusal("the matrix holds nan; store 0 where there is no edge")
    edges = np.column_stack(matrix.nonzero()).astype(np.int64)
    if two_sides:
        ids = np.concatenate([np.arange(n, dtype=np.int64) for n in matrix.shape])
        return EdgeList(edges + np.array([0, rows]), ids, None, rows, listed=True)
    pattern = matrix != 0
    directed = bool((pattern != pattern.T).nnz)
    edges = edges if directed else edges[edges[:, 0] <= edges[:, 1]]
    return EdgeList(edges, np.arange(rows, dtype=np.int64), directed, listed=True)


def two_sided(graph: EdgeList) -> EdgeList:
    """A graph that lists its vertices, with the first side's before the second's.

    The sides come from the node attribute "bipartite" or "type"; or else from the direction, if
    no vertex has arcs both in and out; or else from the only two-colouring of a connected graph.
    """
    if graph.n1 is not None:
        return graph
    second = _declared_sides(graph)
    second = _found_sides(graph) if second is None else second
    ends = second[graph.edges]
    for u, v in graph.ids[graph.edges[ends[:, 0] == ends[:, 1]][:1]].tolist():
        raise refusal(
            f"the graph is not bipartite: {shown(u)} and {shown(v)} are joined in one side"
        )
    order = np.argsort(second, kind="stable")
    places = np.argsort(order)
    edges = np.sort(places[graph.edges], axis=1)
    attributes = {name: [each[at] for at in order] for name, each in graph.attributes.items()}
    n1 = int(np.count_nonzero(~second))
    return EdgeList(edges, graph.ids[order], None, n1, order=places, attributes=attributes)


def _declared_sides(graph: EdgeList) -> NDArray[np.bool_] | None:
    """Whether each vertex is on the second side, if an attribute with two values says so."""
    for values in filter(None, map(graph.attributes.get, _SIDE_ATTRIBUTES)):
        with suppress(TypeError):  # The values cannot be hashed or sorted, as when one is None.
            if len(sides := sorted(set(values))) == 2:
                return np.array([value == sides[1] for value in values])
    return None


def _found_sides(graph: EdgeList) -> NDArray[np.bool_]:
    n = len(graph.ids)
    source, target = (np.bincount(ends, minlength=n) > 0 for ends in graph.edges.T)
    if not n or (graph.directed and (source != target).all()):
        return target
    neighbours: list[list[int]] = [[] for _ in range(n)]
    for u, v in graph.edges.tolist():
        neighbours[u].append(v)
        neighbours[v].append(u)
    sides, reached = {0: False}, [0]
    for u in reached:
        for v in neighbours[u]:
            if v not in sides:
                sides[v] = not sides[u]
                reached.append(v)
    if len(sides) < n:
        raise refusal(
            "the graph is not connected, so its edges do not tell its two sides; give every node "
            'the attribute "bipartite", 0 or 1'
        )
    return np.array([sides[u] for u in range(n)])
