"""Formats with one edge a line: edge lists and Matrix Market, plain or gzipped."""

import itertools
from collections import deque
from collections.abc import Callable, Iterator
from typing import BinaryIO, TypeAlias

import numpy as np

from .. import _native
from ..adapters import COLUMNS
from ..edges import Edges
from .source import Source

_Lines: TypeAlias = Callable[[Edges], bytes]
_Pack: TypeAlias = Callable[[bytes], bytes]


def write_edge_list(
    source: Source, out: BinaryIO, *, separator: str, header: bool = False, pack: _Pack = bytes
) -> int:
    """Write `u`, `v` and any edge weight on each line, with the separator between them."""
    names = separator.join(COLUMNS[: 3 if source.weight_dtype else 2])
    out.write(pack(f"{names}\n".encode() if header else b""))
    lines: Callable[[Edges, str], bytes] = source.ids.lines if source.ids else _lines
    return _write_lines(source, out, lambda edges: pack(lines(edges, separator)))


def write_matrix_market(source: Source, out: BinaryIO, *, pack: _Pack = bytes) -> int:
    """Write a 1-based matrix: the lower triangle, if the graph is undirected."""
    symmetry, order = ("general", 1) if source.directed else ("symmetric", -1)
    weights = source.weight_dtype
    field = "pattern" if weights is None else "integer" if "int" in weights else "real"
    banner = f"%%MatrixMarket matrix coordinate {field} {symmetry}"
    out.write(pack(f"{banner}\n{source.n} {source.n} {source.count()}\n".encode()))
    return _write_lines(source, out, lambda edges: pack(_lines(edges, " ", 1, order)))


def _lines(edges: Edges, separator: str, first_vertex: int = 0, order: int = 1) -> bytes:
    pairs = np.ascontiguousarray(edges.pairs[:, ::order], np.int64)
    return _native.format_edges(pairs, edges.weights, separator, first_vertex)


def _write_lines(source: Source, out: BinaryIO, encode: _Lines) -> int:
    count = 0
    for edges, data in _encoded(source.chunks(), encode, source.threads):
        out.write(data)
        count += edges
    return count


def _encoded(chunks: Iterator[Edges], encode: _Lines, threads: int) -> Iterator[tuple[int, bytes]]:
    """Each chunk's length and bytes, in order, encoded at most `threads` chunks ahead."""

    def measured(chunk: Edges) -> tuple[int, bytes]:
        return len(chunk.pairs), encode(chunk)

    # The first chunk is encoded here, so a small graph starts no thread.
    yield from map(measured, chunks if threads == 1 else itertools.islice(chunks, 1))

    from concurrent.futures import Future, ThreadPoolExecutor

    with ThreadPoolExecutor(threads) as pool:
        ahead: deque[Future[tuple[int, bytes]]] = deque()
        for chunk in chunks:
            ahead.append(pool.submit(measured, chunk))
            if len(ahead) > threads:
                yield ahead.popleft().result()
        yield from (future.result() for future in ahead)
