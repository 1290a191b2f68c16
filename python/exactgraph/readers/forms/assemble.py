"""From what a form has read to an `EdgeList` with sorted ids."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import _native
from ..._messages import Option
from ..._scalars import shown
from ..edge_list import EdgeList
from ..errors import InputError, refusal
from ..graphs import two_sided
from ..ids import IdCells, side_by_side
from ..rows import Lists


def from_ends(
    ends: IdCells,
    bipartite: bool | None,
    directed: bool | None = None,
    vertices: IdCells | None = None,
) -> EdgeList:
    """The graph of two columns of ids. It also has the `vertices`, on its first side if any."""
    if not bipartite:
        return EdgeList(*_numbered(ends, vertices), directed)
    (us, firsts), (vs, seconds) = _numbered(ends.column(0), vertices), ends.column(1).numbered()
    edges = np.column_stack([us, vs + len(firsts)])
    return EdgeList(edges, side_by_side(firsts, seconds), directed, len(firsts))


def _numbered(cells: IdCells, more: IdCells | None) -> tuple[NDArray[np.int64], NDArray[Any]]:
    if more is None:
        return cells.numbered()
    flat = [part._replace(codes=part.codes.reshape(-1)) for part in (cells, more)]
    places, ids = IdCells.joined(flat, axis=0).numbered()
    return places[: cells.codes.size].reshape(cells.codes.shape), ids


def from_lists(lists: Lists, skip: int, bipartite: bool | None) -> EdgeList:
    """The graph of rows that each hold a vertex, `skip` other cells, and its neighbours."""
    codes, strings = lists.cells
    ends, heads = codes[lists.arcs(skip)], codes[lists.starts()[lists.lengths > 0]]
    return from_ends(IdCells(ends, strings), bipartite, None, IdCells(heads, strings))


def from_positions(
    edges: NDArray[np.int64], sizes: Sequence[int], first_id: int, directed: bool | None
) -> EdgeList:
    """The graph whose one or two sides have `sizes` vertices, with ids that count from `first_id`.

    `edges` count each side's vertices from 0, and are changed in place.
    """
    _native.check_memory("the ids", 16.0 * sum(sizes))
    n1 = sizes[0] if len(sizes) == 2 else None
    if n1:
        edges[:, 1] += n1
    ids = np.concatenate([np.arange(first_id, first_id + size, dtype=np.int64) for size in sizes])
    return EdgeList(edges, ids, directed, n1, listed=True)


def with_ids(graph: EdgeList, *labels: Sequence[str] | None) -> EdgeList:
    """`graph` with the `labels` of each side for its ids, sorted. None keeps a side's ids."""
    n = len(graph.ids)
    bounds = (0, n) if graph.n1 is None else (0, graph.n1, n)
    order, sides = np.arange(n, dtype=np.int64), []
    for start, stop, strings in zip(bounds, bounds[1:], labels, strict=False):
        ids = graph.ids[start:stop]
        if strings is not None:
            places, ids = IdCells.of_strings(strings).numbered()
            if len(ids) < len(places):
                twice = ids[np.bincount(places).argmax()]
                raise InputError(f"several vertices have the id {shown(twice)}")
            order[start:stop] = start + places
        sides.append(ids)
    ids = sides[0] if len(sides) == 1 else side_by_side(*sides)
    if (np.diff(order) == 1).all():
        return EdgeList(graph.edges, ids, **vars(graph))
    old = np.argsort(order).tolist() if graph.attributes else []
    attributes = {key: [values[at] for at in old] for key, values in graph.attributes.items()}
    edges, order = order[graph.edges], order if graph.order is None else order[graph.order]
    return EdgeList(edges, ids, graph.directed, graph.n1, order=order, attributes=attributes)


def from_entries(
    entries: NDArray[np.int64], shape: tuple[int, int], bipartite: bool | None
) -> EdgeList:
    """The graph of a sparse matrix, from the row and column of each entry."""
    if bipartite or (bipartite is None and shape[0] != shape[1]):
        if shape[0] == shape[1] > 1 and len(entries) and is_symmetric(entries, shape[0]):
            raise not_two_sides()
        return from_positions(entries, shape, 0, None)
    u, v = entries.T
    if is_symmetric(entries, max(shape)):
        return from_positions(entries[u <= v], [max(shape)], 0, False)
    triangular = (u <= v).all() or (u >= v).all()
    return from_positions(entries, [max(shape)], 0, None if triangular else True)


def is_symmetric(entries: NDArray[np.int64], n: int) -> bool:
    """Whether the arcs on `n` vertices are their own reverses."""
    _native.check_memory("its entries", 16.0 * n + 32.0 * len(entries))
    u, v = entries.T
    return np.array_equal(np.sort(u * n + v), np.sort(v * n + u))


def not_two_sides() -> InputError:
    """The refusal of a matrix of one set of vertices, where two are wanted."""
    return refusal(
        "looks like the matrix of one set of vertices; if its rows and columns are two sides, "
        "pass ",
        Option("form", "biadjacency"),
    )


def with_sides(graph: EdgeList, bipartite: bool | None) -> EdgeList:
    """A graph of numbered vertices, cut in two if the caller wants sides and it has none."""
    if not bipartite or graph.n1 is not None:
        return graph
    edges = np.sort(graph.edges, axis=1)
    if not len(edges) or (n1 := int(edges[:, 1].min())) <= edges[:, 0].max():
        return two_sided(graph)
    return EdgeList(edges, graph.ids, None, n1, listed=True)


def positions(cells: IdCells, sizes: Sequence[int], what: str) -> NDArray[np.int64]:
    """Ids that count from 1, as positions from 0. `sizes` bounds all columns, or each."""
    codes = cells.integers(invalid=0)
    for at in np.argwhere((codes < 1) | (codes > np.array(sizes)))[:1]:
        code = cells.codes[tuple(at)]
        cell = code if cells.strings is None else cells.strings[code]
        raise InputError(f"has {shown(cell)} outside {what}")
    return codes - 1
