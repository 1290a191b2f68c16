"""Edge lists, in text, Matrix Market, .npy or Parquet files, or in a dataset."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import _native
from .._paths import checked_path
from .._scalars import flag, shown
from . import binary
from .columns import ENDS, Column
from .dialect import Dialect
from .edge_list import EdgeList as EdgeList  # Stored pickles name it here.
from .errors import COLUMNS, InputError, about, error_at, log, refusal
from .ids import IdCells, side_by_side
from .pairs import Pairs, binary_pairs, read_pairs
from .rows import Text
from .source import PathOrFile, contents, name_of

_BANNER = re.compile(r"\s*%%?MatrixMarket(.*)", re.IGNORECASE)
# How SNAP and KONECT begin a file.
_KIND = re.compile(r"\s*(?:# *(directed|undirected) graph|% *(asym|sym|bip)\b)", re.IGNORECASE)


class _File(NamedTuple):
    """The rows of one file, and what it says of them: `shape` is that of a matrix."""

    pairs: Pairs
    directed: bool | None = None
    bipartite: bool = False
    shape: tuple[int, int] | None = None


def read_edges(
    path: PathOrFile,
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
        first, cells = files[0], IdCells.joined([file.pairs.cells for file in files], axis=0)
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


def _parts(path: PathOrFile) -> Sequence[PathOrFile]:
    if not isinstance(path, str | os.PathLike) or path == "-":
        return [path]
    if not (folder := checked_path("path", path)).is_dir():
        return [path]
    parts = sorted(folder.glob("part-[0-9]*-of-[0-9]*.*"), key=lambda p: (len(p.name), p.name))
    if {re.findall(r"\d+", part.name)[1].lstrip("0") for part in parts} != {str(len(parts))}:
        raise InputError("is a folder, but not a finished dataset")
    return parts


def _file(path: PathOrFile, dialect: Dialect, columns: Sequence[Column | None]) -> _File:
    name, data = name_of(path), contents(path)
    if table := binary.load(data):
        return _File(binary_pairs(table.upright(), columns, ENDS), table.directed)
    if None in columns and {".metis", ".graph", ".adjlist"} & {*Path(name).suffixes[-2:]}:
        raise refusal(
            "is named like a file of adjacency lists; if it lists edges, name their ends with ",
            COLUMNS,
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


def _matrix(cells: IdCells, shape: tuple[int, int], bipartite: bool) -> EdgeList:
    sizes = shape if bipartite else (max(shape),)
    _native.check_memory("the ids", 16.0 * sum(sizes))
    if cells.strings or (cells.codes < 1).any() or (cells.codes > np.array(shape)).any():
        raise InputError(f"has an entry outside rows 1 to {shape[0]} and columns 1 to {shape[1]}")
    first = np.array([1, 1 - shape[0] * bipartite])
    graph = EdgeList(cells.codes - first, np.concatenate([np.arange(n) + 1 for n in sizes]))
    graph.n1 = shape[0] if bipartite else None
    return graph


def _graph(cells: IdCells, bipartite: bool) -> EdgeList:
    if not bipartite:
        return EdgeList(*cells.numbered())
    (us, firsts), (vs, seconds) = (cells.column(at).numbered() for at in (0, 1))
    graph = EdgeList(np.column_stack([us, vs + len(firsts)]), side_by_side(firsts, seconds))
    graph.n1 = len(firsts)
    return graph
