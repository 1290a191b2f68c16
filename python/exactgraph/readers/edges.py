"""Edge lists, in text, Matrix Market, .npy or Parquet files, or in a dataset."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._messages import warn
from .._paths import checked_path
from .._scalars import flag, shown
from . import binary
from .columns import ENDS, Column
from .dialect import Dialect
from .errors import InputError, about, error_at, log
from .ids import Cells, side_by_side
from .pairs import Pairs, binary_pairs, read_pairs
from .rows import Text
from .source import Source, contents, name_of

_BANNER = re.compile(r"\s*%%?MatrixMarket(.*)", re.IGNORECASE)
# How SNAP and KONECT begin a file.
_KIND = re.compile(r"\s*(?:# *(directed|undirected) graph|% *(asym|sym|bip)\b)", re.IGNORECASE)


class _EdgesAndIds(NamedTuple):
    edges: NDArray[np.int64]
    ids: NDArray[Any]


class EdgeList(_EdgesAndIds):
    """A graph as a file lists it. It unpacks as `edges, ids`.

    Attributes:
        edges: An (m, 2) array on the vertices 0..n−1, with the file's rows in their order.
        ids: Each vertex's name in the file, sorted: int64 if all are integers, else strings.
        directed: What the file says of itself, or None.
        n1: The size of the first side if the graph is bipartite, or None. That side's ids come
            first, and each side is sorted by itself.
    """

    directed: bool | None = None
    n1: int | None = None

    def simple(self, *, directed: bool = False, loops: bool = False) -> NDArray[np.int64]:
        """The edges once each, sorted, with u ≤ v unless `directed`. It logs what it leaves out.

        If the file says that it is undirected, `directed` gives each edge in both directions.
        """
        edges, n = self.edges, len(self.ids)
        _native.check_memory("the distinct edges", 100.0 * len(edges))
        u, v = (edges if flag("loops", loops) else edges[edges[:, 0] != edges[:, 1]]).T
        arcs = _distinct(u * n + v)
        left_out = {"loop": len(edges) - len(u), "repeat": len(u) - len(arcs)}
        u, v = np.divmod(arcs, n)
        if not flag("directed", directed):
            kept = _distinct(np.minimum(u, v) * n + np.maximum(u, v))
            left_out["reverse arc"] = len(arcs) - len(kept)
            if self.directed and self.n1 is None and 2 * len(kept) - (u == v).sum() > len(arcs):
                warn("the file says that it is directed; set directed to keep the directions")
        else:
            kept = _distinct(np.append(arcs, v * n + u)) if self.directed is False else arcs
        dropped = [f"{m:,} {noun}{'s' * (m > 1)}" for noun, m in left_out.items() if m]
        log.info(
            f"kept {len(kept):,} {'arc' if directed else 'edge'}{'s' * (len(kept) != 1)}"
            + (f"; left out {', '.join(dropped)}" if dropped else "")
        )
        return np.column_stack(np.divmod(kept, n))


def _distinct(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    keys.sort()  # Far quicker than numpy.unique.
    return keys[np.diff(keys, prepend=-1) > 0]


class _File(NamedTuple):
    """The rows of one file, and what it says of them: `shape` is that of a matrix."""

    pairs: Pairs
    directed: bool | None = None
    bipartite: bool = False
    shape: tuple[int, int] | None = None


def read_edges(
    path: Source,
    *,
    columns: Sequence[Column] | None = None,
    bipartite: bool | None = None,
    **dialect: Any,
) -> EdgeList:
    """Every row of an edge list, with its loops and repeats, and the ids of its vertices.

    The vertices are those that have an edge, or all that a Matrix Market file counts.

    Args:
        path: As in `read_vector`; also a Matrix Market or Parquet file, or a dataset's folder.
        columns: The names or positions of the two ends. The default is the usual names, such as
            source and target, or else the first two columns. The others are left out.
        bipartite: Whether each column has ids of its own. By default it does if the file says so,
            as a KONECT file or a matrix that is not square does.
        **dialect: The fields of `Dialect`, for what detection cannot settle.

    Raises:
        InputError: The file is malformed or ambiguous.
    """
    if columns is not None and (
        isinstance(columns, str) or not isinstance(columns, Sequence) or len(columns[:3]) != 2
    ):
        raise ValueError(f"columns must name the two ends of an edge, got {shown(columns)}")
    bipartite = None if bipartite is None else flag("bipartite", bipartite)
    name, stated = name_of(path), Dialect(**dialect)
    with about(name):
        files = [_file(part, stated, columns or (None, None)) for part in _parts(path)]
        first, cells = files[0], Cells.joined([file.pairs.cells for file in files], axis=0)
        two_sides = first.bipartite if bipartite is None else bipartite
        if two_sides and first.shape and not first.directed:
            raise InputError("is a symmetric matrix, so its rows and columns are not two sides")
        graph = _matrix(cells, first.shape, two_sides) if first.shape else _graph(cells, two_sides)
        if not len(graph.ids):
            raise InputError("holds no edges")
    graph.directed = first.directed
    origin = first.pairs.origin if len(files) == 1 else f", from {len(files):,} parts"
    further = first.pairs.further
    log.info(
        f"{name}: {len(graph.edges):,} rows on {len(graph.ids):,} vertices{origin}"
        + (f"; left out {further} further column{'s' * (further > 1)}" if further else "")
    )
    return graph


def _parts(path: Source) -> Sequence[Source]:
    if not isinstance(path, str | os.PathLike) or path == "-":
        return [path]
    if not (folder := checked_path("path", path)).is_dir():
        return [path]
    parts = sorted(folder.glob("part-[0-9]*-of-[0-9]*.*"), key=lambda p: (len(p.name), p.name))
    if {re.findall(r"\d+", part.name)[1].lstrip("0") for part in parts} != {str(len(parts))}:
        raise InputError("is a folder, but not a finished dataset")
    return parts


def _file(path: Source, dialect: Dialect, columns: Sequence[Column | None]) -> _File:
    name, data = name_of(path), contents(path)
    if table := binary.load(data):
        return _File(binary_pairs(table.upright(), columns, ENDS), table.directed)
    if None in columns and {".metis", ".graph", ".adjlist"} & {*Path(name).suffixes[-2:]}:
        raise InputError(
            "is named like a file of adjacency lists; if it lists edges, name their ends with "
            "columns=NAMES_OR_POSITIONS"
        )
    text = Text.of(data, dialect)
    del data  # It may be gigabytes.
    if banner := _BANNER.match(text.lines):
        return _matrix_market(name, text, banner[1].lower().split())
    kind = (said[1] or said[2]).lower() if (said := _KIND.match(text.lines)) else ""
    if said and said[2]:  # KONECT mixes spaces and tabs.
        text = text._replace(delimiter=text.delimiter or " ")
    pairs = read_pairs(name, text, dialect.header, columns, ENDS)
    return _File(pairs, kind in ("directed", "asym") if kind else None, kind == "bip")


def _matrix_market(name: str, text: Text, banner: list[str]) -> _File:
    if "coordinate" not in banner:
        raise error_at(text.first, "this is a dense matrix; save it in the coordinate format")
    text = text._replace(delimiter=" ", comments="%")
    size = next((row for row in text.sample() if not row.comment), None)
    if not size or not re.fullmatch(r"(\d{1,19} ){3}", " ".join([*size.cells, ""])):
        raise error_at(size.line if size else text.first, "expected the rows, columns and entries")
    rows, columns, entries = map(int, size.cells)
    pairs = read_pairs(name, text.below(size.line), False, (0, 1), ENDS)
    if len(pairs.cells.codes) != entries:
        raise error_at(
            size.line, f"counts {entries:,} entries, but {len(pairs.cells.codes):,} follow"
        )
    return _File(pairs, "general" in banner, rows != columns, (rows, columns))


def _matrix(cells: Cells, shape: tuple[int, int], bipartite: bool) -> EdgeList:
    sizes = shape if bipartite else (max(shape),)
    _native.check_memory("the ids", 16.0 * sum(sizes))
    if cells.names or (cells.codes < 1).any() or (cells.codes > np.array(shape)).any():
        raise InputError(f"has an entry outside rows 1 to {shape[0]} and columns 1 to {shape[1]}")
    first = np.array([1, 1 - shape[0] * bipartite])
    graph = EdgeList(cells.codes - first, np.concatenate([np.arange(n) + 1 for n in sizes]))
    graph.n1 = shape[0] if bipartite else None
    return graph


def _graph(cells: Cells, bipartite: bool) -> EdgeList:
    if not bipartite:
        return EdgeList(*cells.numbered())
    (us, firsts), (vs, seconds) = (cells.column(at).numbered() for at in (0, 1))
    graph = EdgeList(np.column_stack([us, vs + len(firsts)]), side_by_side(firsts, seconds))
    graph.n1 = len(firsts)
    return graph
