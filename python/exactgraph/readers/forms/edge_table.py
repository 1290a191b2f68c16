"""A table with an edge in each row: as text, with SNAP's or KONECT's comments, .npy or Parquet."""

import re

import numpy as np
from numpy.typing import NDArray

from ..._messages import Option, counted
from ..cells import folded
from ..columns import ENDS, position
from ..edge_list import EdgeList
from ..errors import InputError, on_line, warn_at
from ..grid import Grid, TextGrid
from ..ids import IdCells
from ..pairs import IdColumns, choose, first_line, read_pairs, used_columns
from ..rows import column_of
from ..signs import MISSING, ZERO, Span, sign_of
from . import konect
from .assemble import from_ends, from_positions
from .ends import checked_ends
from .form import KONECT, Evidence, Fit, Form, GraphFile, Reading

_ENDINGS = ("el", "wel", "edges", "edgelist")
_SNAP = re.compile(r"\s*# *(directed|undirected) graph", re.IGNORECASE)
_COUNT_NAME = re.compile(r"n|value|count|freq(uency)?|visits|present|presence|link|edge|weight")


def _recognise(source: GraphFile) -> Fit:
    if source.file.ending in _ENDINGS or KONECT.match(source.top) or _SNAP.match(source.top):
        return Fit(Evidence.DECLARED)
    _, names, rows = source.grid.header
    if not rows or (None not in ENDS.find(names) and not _are_vertices(names)):
        return Fit(Evidence.DECLARED)
    width = max(sum(map(bool, row.cells)) for row in rows) + source.grid.unsampled
    if width <= 2:
        cells = {cell.lower() for row in rows for cell in row.cells}
        flags = cells <= {"true", "false"} or (len(rows) > 4 and len(cells) <= 2 and "0" in cells)
        return Fit(Evidence.WEAK if flags or width == 1 else Evidence.STRONG)
    height = source.grid.height(rows)  # Edge lists are tall and narrow.
    squat = width > 2 * height or (width >= 8 and height <= 20 * width)
    return Fit(Evidence.WEAK if squat else Evidence.FAIR)


def _are_vertices(names: list[str]) -> bool:
    """Whether a header lists the columns of a matrix, as a, b, ..., z or node1, node2, node3 do."""
    last = [folded(name) for name in names[1:100]]
    stems = {name.rstrip("0123456789") for name in last}
    return (len(last) > 5 and max(map(len, last)) == 1) or (len(last) > 2 and len(stems) == 1)


def read_ends(source: GraphFile) -> tuple[IdColumns, list[int]]:
    """The two ends of each row, and the positions of their columns."""
    grid = source.grid
    if not grid.header.rows:
        return IdColumns(IdCells(np.empty((0, 2), np.int64))), []
    chosen = choose(grid, source.layout)
    return read_pairs(grid, source.layout, chosen), chosen


def read_rows(source: GraphFile, vertices: IdCells | None = None) -> Reading:
    """The graph of the rows, which also has the `vertices`."""
    pairs, chosen = read_ends(source)
    kind = konect.kind(source)
    bipartite = has_two_sides(source)
    if chosen and source.columns is None and not kind:
        pairs, chosen = checked_ends(source, pairs, chosen)
    graph = (
        konect.counted_graph(source, pairs.cells, bipartite)
        or _counted_graph(source, pairs.cells)
        or from_ends(pairs.cells, bipartite, _direction(source), vertices)
    )
    rows, n = counted(len(graph.edges), "row"), counted(len(graph.ids), "vertex", "vertices")
    summary = f"{rows} on {n}{pairs.origin}"
    left_out = [counted(pairs.further, "further column")] * (pairs.further > 0)
    if chosen and source.nonzero is not None:
        kept = nonzero_rows(source)
        left_out.append(f"{counted(np.count_nonzero(~kept), 'row')} with the value 0")
        graph = graph.with_edges(graph.edges[kept])
    elif chosen and konect.is_dynamic(source):
        graph = graph.with_edges(konect.remaining_edges(source, graph))
        left_out.append(f"all but the {counted(len(graph.edges), 'edge')} that remain")
    elif chosen and pairs.further:
        _check_zeros(source.grid, graph, chosen)
    return Reading(graph, summary + (f"; left out {', '.join(left_out)}" if left_out else ""))


def has_two_sides(source: GraphFile) -> bool:
    """Whether the caller, or else the file, says that each column has ids of its own."""
    if source.bipartite is not None:
        return source.bipartite
    table = source.file.table
    return konect.kind(source) == "bip" or (table is not None and table.bipartite)


def _direction(source: GraphFile) -> bool | None:
    if source.file.table is not None:
        return source.file.table.directed
    _, names, rows = source.grid.header
    for at in (at for at, name in enumerate(names) if folded(name) == "type"):  # Gephi's column.
        kinds = {cell.lower() for cell in column_of(rows, at)}
        if kinds in ({"directed"}, {"undirected"}):
            return "directed" in kinds
    if snap := _SNAP.match(source.top):
        return snap[1].lower() == "directed"
    return konect.kind(source) == "asym" if konect.kind(source) else None


def _counted_graph(source: GraphFile, ends: IdCells) -> EdgeList | None:
    """The graph of a Parquet file of ours, unless it is in ids of its own."""
    table = source.file.table
    if table is None or table.n is None or source.bipartite or not ends.are_below(table.n):
        return None
    return from_positions(ends.codes, [table.n], 0, table.directed)


def nonzero_rows(source: GraphFile) -> NDArray[np.bool_]:
    """Which rows have a value other than 0 in the caller's column."""
    grid, column = source.grid, source.nonzero or 0
    with on_line(first_line(grid)):
        at = position(column, grid.header.names)
    signs = grid.signs(Span(at, at + 1), grid.header.end)[0][:, 0]
    for row in np.flatnonzero(signs == MISSING)[:1]:
        raise InputError(
            f"the column {column!r} has no value for the edge number {row + 1:,}; write 0 if that "
            "is what it means"
        )
    kept: NDArray[np.bool_] = signs != ZERO
    return kept


def _check_zeros(grid: Grid, graph: EdgeList, chosen: list[int]) -> None:
    """Warn of a melted matrix: it has a row for nearly every pair, or a count that is mostly 0."""
    end, names, rows = grid.header
    dense = 8 * len(graph.edges) >= len(graph.ids) ** 2
    for at in [at for at in used_columns(grid) if at > min(chosen) and at not in chosen][:8]:
        signs = [sign_of(cell) for cell in column_of(rows, at)]
        if None in signs or not (dense or ZERO in signs):
            continue
        mostly = 2 * signs.count(ZERO) > len(signs) > 3 and _COUNT_NAME.fullmatch(folded(names[at]))
        if not (mostly or _has_every_pair(graph.edges)):
            continue
        try:
            zeros = np.count_nonzero(grid.signs(Span(at, at + 1), end)[0] == ZERO)
        except InputError:  # A column that was not asked for may hold anything.
            continue
        if zeros:
            name = names[at] or at
            line = rows[signs.index(ZERO)].line if ZERO in signs else None
            return warn_at(
                grid.path,
                line if isinstance(grid, TextGrid) else None,
                f"{counted(zeros, 'row')} {'has' if zeros == 1 else 'have'} the value 0 in the "
                f"column {name!r}, but every row is read as an edge; to leave them out, pass ",
                Option("nonzero", name),
            )


def _has_every_pair(edges: NDArray[np.int64]) -> bool:
    """Whether there are as many rows as a whole matrix has, or as its triangle."""
    firsts, seconds = (np.bincount(ends) > 0 for ends in edges.T)
    rows, columns = int(firsts.sum()), int(seconds.sum())
    if min(rows, columns) < 2:
        return False
    n = int(np.count_nonzero(np.bincount(edges.ravel())))
    m, triangle = len(edges), n * (n - 1) // 2
    return m >= 0.95 * rows * columns or (n > 3 and m in (triangle, triangle + n, 2 * triangle))


FORM = Form(("edges", "el", "wel"), "a list of edges", _recognise, read_rows, has_values=True)
