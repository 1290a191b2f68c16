"""Formats with one edge a line: edge lists and Matrix Market, plain or gzipped."""

import itertools
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .source import Source

_Lines: TypeAlias = Callable[[NDArray[Any]], bytes]
_Pack: TypeAlias = Callable[[bytes], bytes]


def write_edge_list(
    source: Source, out: BinaryIO, *, separator: str, header: bytes = b"", pack: _Pack = bytes
) -> int:
    """Write `u`, the separator and `v` on each line."""
    out.write(pack(header))
    return _write_lines(source, out, lambda edges: pack(_lines(edges, separator, 0)))


def write_matrix_market(source: Source, out: BinaryIO, *, pack: _Pack = bytes) -> int:
    """Write a 1-based pattern matrix: the lower triangle, if the graph is undirected."""
    symmetry, columns = ("general", 1) if source.directed else ("symmetric", -1)
    banner = f"%%MatrixMarket matrix coordinate pattern {symmetry}"
    out.write(pack(f"{banner}\n{source.n} {source.n} {source.count()}\n".encode()))
    return _write_lines(source, out, lambda edges: pack(_lines(edges[:, ::columns], " ", 1)))


def gzip_member(data: bytes) -> bytes:
    """`data` as a gzip member with no name or time. Members joined are one gzip file."""
    compressor = zlib.compressobj(level=1, wbits=16 + zlib.MAX_WBITS)
    return compressor.compress(data) + compressor.flush()


def _lines(edges: NDArray[Any], separator: str, first_vertex: int) -> bytes:
    return _native.format_edges(np.ascontiguousarray(edges, np.int64), separator, first_vertex)


def _write_lines(source: Source, out: BinaryIO, encode: _Lines) -> int:
    count = 0
    for edges, data in _encoded(source.chunks(), encode, source.threads):
        out.write(data)
        count += edges
    return count


def _encoded(
    chunks: Iterator[NDArray[Any]], encode: _Lines, threads: int
) -> Iterator[tuple[int, bytes]]:
    """Each chunk's length and bytes, in order, encoded at most `threads` chunks ahead."""

    def measured(chunk: NDArray[Any]) -> tuple[int, bytes]:
        return len(chunk), encode(chunk)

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
