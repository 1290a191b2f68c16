"""A dense matrix, labelled or not, in which each value other than 0 is an edge.

It is an adjacency matrix if its rows and columns are the same vertices, and a biadjacency matrix,
which ecologists call an incidence matrix, if they are two sides.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ... import _native
from ..._messages import Message, Option, counted
from ..._scalars import shown
from ..cells import is_number
from ..edge_list import EdgeList
from ..errors import InputError, refusal, warn_at
from ..header import HEADER_OR_NOT
from ..ids import IdCells
from ..signs import MISSING, NEGATIVE, ZERO, is_nonzero
from ..totals import is_total
from .adjacency_lists import lists_neighbours
from .assemble import from_ends, from_positions, not_two_sides, with_ids
from .form import Fit, Form, GraphFile, Reading
from .frame import find_frame
from .matrix_evidence import are_placeholders, evidence_of, label_key

_NOUNS = {
    "adjacency": "an adjacency matrix",
    "biadjacency": "a biadjacency matrix",
    "vertex-edge": "a matrix of vertices by edges",
}
_TILE = 512


class _Matrix(NamedTuple):
    """The sign of each value, as the module `signs` codes it, and any row and column labels."""

    signs: NDArray[np.uint8]
    rows: list[str] | None
    columns: list[str] | None


def _recognise(source: GraphFile) -> Fit | None:
    frame = find_frame(source.grid.index_first())
    if frame is None or (evidence := evidence_of(frame, source.bipartite)) is None:
        return None
    if lists_neighbours(source):  # A complete graph's first row and column look like labels.
        return None
    name = "adjacency" if frame.height == frame.width and not source.bipartite else "biadjacency"
    return Fit(evidence, name, _NOUNS[name])


def _read(source: GraphFile) -> Reading:
    if source.columns is not None:
        raise refusal("is read as a matrix, which takes no ", Option("columns"))
    matrix = _without_totals(source, _loaded(source))
    name = source.form if source.form in _NOUNS else _kind(source, matrix)
    if name == "adjacency" and source.bipartite:
        raise not_two_sides()
    _check_missing(source, matrix, name)
    graph = {"adjacency": _one_side, "biadjacency": _two_sides, "vertex-edge": _by_edges}[name](
        source, matrix
    )
    return Reading.of(graph, _NOUNS[name])


def _loaded(source: GraphFile) -> _Matrix:
    grid = source.grid.index_first()
    if (frame := find_frame(grid)) is None:
        raise InputError("holds no matrix")
    if frame.doubtful:
        first = frame.rows[0]
        warn_at(source.path, first.line, f"{first.shown} is read as values; ", HEADER_OR_NOT)
    signs, labels = grid.signs(frame.span, frame.after)
    for side, found in (("row", labels), ("column", frame.header or [])):
        if "" in found:
            raise InputError(
                f"the {side} number {found.index('') + 1:,} of the matrix has no label"
            )
    return _Matrix(signs, labels or None, frame.header)


def _without_totals(source: GraphFile, matrix: _Matrix) -> _Matrix:
    """The matrix without the first or last row or column, if it is labelled as a total."""
    totals, (signs, *sides) = source.file.dialect.totals, matrix
    for axis, labels in enumerate(sides):
        found = [at for at in {0, len(labels) - 1} if is_total(labels[at])] if labels else []
        if not labels or not found or totals == "keep":
            continue
        if totals is None:
            raise refusal(
                f"the {('row', 'column')[axis]} {shown(labels[found[0]])} is labelled as a total; "
                "pass ",
                Option("totals", "skip"),
                " to leave it out, or ",
                Option("totals", "keep"),
                " if it is a vertex",
            )
        signs = np.delete(signs, found, axis)
        sides[axis] = [label for at, label in enumerate(labels) if at not in found]
    return _Matrix(signs, *sides)


def _kind(source: GraphFile, matrix: _Matrix) -> str:
    """The matrix's form: judged by its labels, else by `bipartite`, else by its values."""
    signs, bipartite = matrix.signs, source.bipartite
    rows, columns = (None if not s or are_placeholders(s) else s for s in matrix[1:])
    square = signs.shape[0] == signs.shape[1]
    numbers = matrix.rows and matrix.columns and all(map(is_number, matrix.rows + matrix.columns))
    if half_named := bool(numbers and bool(rows) != bool(columns)):  # As 0, 1, 2 beside 3, 4, 5.
        _, rows, columns = matrix
        half_named = not are_placeholders([*(rows or ()), *(columns or ())])
    # Where the two sides are different vertices, nothing keeps the diagonal empty.
    hollow = square and len(signs) > 2 and not is_nonzero(np.diagonal(signs)).any()
    if rows and columns:
        keys = set(map(label_key, rows)), set(map(label_key, columns))
        if 2 * len(keys[0] & keys[1]) > min(map(len, keys)):
            if not (bipartite and numbers):
                return "adjacency"
        elif hollow and not bipartite and (half_named or _is_symmetric(is_nonzero(signs))):
            _warn_of_other_form(
                source, "biadjacency", "is square, with an empty diagonal", "adjacency"
            )
        return "biadjacency"
    if not square:
        if bipartite is None and signs.shape[1] > 2 and _has_two_in_each_column(signs):
            _warn_of_other_form(
                source, "biadjacency", "has two values in each column", "vertex-edge"
            )
        return "biadjacency"
    if bipartite:
        plain = hollow and len(signs) > 3 and signs.any() and _is_symmetric(is_nonzero(signs))
        return "adjacency" if plain else "biadjacency"
    loops = is_nonzero(np.diagonal(signs)).any()
    if bipartite is None and loops and not _is_symmetric(is_nonzero(signs)):
        if _has_two_in_each_column(signs) and len(signs) > 2:
            _warn_of_other_form(source, "adjacency", "has two values in each column", "vertex-edge")
        else:
            _warn_of_other_form(source, "adjacency", "has values on its diagonal", "biadjacency")
    return "adjacency"


def _warn_of_other_form(source: GraphFile, name: str, cause: str, other: str) -> None:
    options = Message(Option("form", name), " or ", Option("form", other))
    cause = f"is read as {_NOUNS[name]}, but {cause}, so it may be {_NOUNS[other]}; pass "
    warn_at(source.path, None, cause, options)


def _check_missing(source: GraphFile, matrix: _Matrix, name: str) -> None:
    """Warn of missing values, unless they are on the diagonal or replace every 0 under labels."""
    signs = matrix.signs
    if signs.max(initial=ZERO) < MISSING:
        return
    missing = signs == MISSING
    if name == "adjacency" and signs.shape[0] == signs.shape[1]:
        np.fill_diagonal(missing, False)
    if missing.any() and (matrix.rows is None or np.count_nonzero(signs) < signs.size):
        row, column = divmod(int(missing.argmax()), signs.shape[1])
        warn_at(
            source.path,
            None,
            f"has {counted(np.count_nonzero(missing), 'missing value')}, first in row {row + 1:,} "
            f"and column {column + 1:,}, and such a pair is no edge; write 0 if that is meant",
        )


def _one_side(source: GraphFile, matrix: _Matrix) -> EdgeList:
    signs, rows, columns = matrix
    present, square = is_nonzero(signs), signs.shape[0] == signs.shape[1]
    if rows and columns:
        spelled = _spelled_as_rows(rows, columns)
        if square and spelled != rows and sorted(spelled) == sorted(rows):
            present = present[:, np.argsort(spelled)[np.argsort(np.argsort(rows))]]
        elif square and (are_placeholders(rows) or are_placeholders(columns)):
            rows = rows if are_placeholders(columns) else columns
        elif spelled != rows and not (square and set(spelled).isdisjoint(rows)):
            return _by_labels(present, rows, spelled)
    elif not square:
        raise InputError(f"has the shape {signs.shape}, but an adjacency matrix is square")
    directed: bool | None
    if _is_symmetric(present):
        edges, directed = _entries(np.triu(present)), False
    else:
        u, v = (edges := _entries(present)).T
        directed = True if (u < v).any() and (u > v).any() else None
    graph = from_positions(edges, [len(present)], 0, directed)
    return with_ids(graph, _distinct_labels(source, rows or columns))


def _spelled_as_rows(rows: list[str], columns: list[str]) -> list[str]:
    """The labels of the columns, each spelled as that of its row is."""
    keys, exact = [*map(label_key, rows)], set(rows)
    if exact != set(columns) and keys == [*map(label_key, columns)]:
        return rows
    by_key = dict(zip(keys, rows, strict=True))
    spelled = [
        label if label in exact else by_key.get(label_key(label), label) for label in columns
    ]
    return spelled if len(by_key) == len(exact) and len({*spelled}) == len({*columns}) else columns


def _by_labels(present: NDArray[np.bool_], rows: list[str], columns: list[str]) -> EdgeList:
    """The arcs from the rows to the columns, where only some vertices are both."""
    labels, entries = IdCells.of_strings(rows + columns), _entries(present)
    entries[:, 1] += len(rows)
    return from_ends(labels._replace(codes=entries), False, True, labels)


def _two_sides(source: GraphFile, matrix: _Matrix) -> EdgeList:
    graph = from_positions(_entries(is_nonzero(matrix.signs)), matrix.signs.shape, 0, None)
    graph = with_ids(
        graph, _distinct_labels(source, matrix.rows), _distinct_labels(source, matrix.columns)
    )
    if source.bipartite is not False:
        return graph
    if len(set(labels := [*map(str, graph.ids.tolist())])) < len(labels):
        raise InputError("is a matrix of two sides with ids of their own, but one set is wanted")
    return with_ids(EdgeList(graph.edges, graph.ids), labels)


def _by_edges(source: GraphFile, matrix: _Matrix) -> EdgeList:
    """Each column is an edge between its two rows: from the negative one, if it has one."""
    if not _has_two_in_each_column(matrix.signs):
        raise InputError("does not have two values other than 0 in each column")
    columns, rows = _entries(is_nonzero(matrix.signs.T)).T
    edges, tails = rows.reshape(-1, 2), (matrix.signs[rows, columns] == NEGATIVE).reshape(-1, 2)
    edges = np.where(tails[:, 1:], edges[:, ::-1], edges)
    graph = from_positions(edges, [len(matrix.signs)], 0, bool(tails.any()))
    return with_ids(graph, _distinct_labels(source, matrix.rows))


def _distinct_labels(source: GraphFile, labels: list[str] | None) -> list[str] | None:
    """`labels`, with a number after each that repeats an earlier one."""
    if labels is None or len(taken := set(labels)) == len(labels):
        return labels
    seen, result = Counter[str](), []
    for label in labels:
        new = label
        while seen[label] and new in taken:
            seen[label] += 1
            new = f"{label} ({seen[label]})"
        seen[label] = seen[label] or 1
        taken.add(new)
        result.append(new)
    old, new = next(pair for pair in zip(labels, result, strict=True) if pair[0] != pair[1])
    warn_at(source.path, None, f"repeats the label {shown(old)}, so one vertex is {shown(new)}")
    return result


def _entries(present: NDArray[np.bool_]) -> NDArray[np.int64]:
    _native.check_memory("its edges", 40.0 * np.count_nonzero(present))
    flat = np.flatnonzero(present)
    entries = np.empty((len(flat), 2), np.int64)
    np.divmod(flat, max(present.shape[1], 1), out=(entries[:, 0], entries[:, 1]))
    return entries


def _is_symmetric(present: NDArray[np.bool_]) -> bool:
    """Compared tile by tile, since the columns of a large matrix do not stay in the cache."""
    tiles = [slice(at, at + _TILE) for at in range(0, len(present), _TILE)]
    return all(
        np.array_equal(present[rows, columns], present[columns, rows].T)
        for at, rows in enumerate(tiles)
        for columns in tiles[at:]
    )


def _has_two_in_each_column(signs: NDArray[np.uint8]) -> bool:
    return all((is_nonzero(part).sum(axis=0) == 2).all() for part in (signs[:, :16], signs))


FORM = Form(tuple(_NOUNS), "a matrix", _recognise, _read)
