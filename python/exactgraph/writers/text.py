"""Formats with one edge a line: edge lists and Matrix Market, plain or gzipped."""

import itertools
from collections import deque
from collections.abc import Callable, Iterator
from queue import SimpleQueue
from threading import Thread
from typing import BinaryIO, TypeAlias

import numpy as np

from .. import _native
from ..adapters import COLUMNS
from ..edges import Edges
from .source import Source

_Lines: TypeAlias = Callable[[Edges], bytes]
_Encoded: TypeAlias = tuple[int, list[bytes]]
_Answer: TypeAlias = "SimpleQueue[_Encoded | BaseException]"
_Pack: TypeAlias = Callable[[bytes], bytes]

_PIECE_EDGES = 2**14  # They and their text stay in the second-level cache.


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
    chunks = source.chunks(_PIECE_EDGES) if source.threads == 1 else source.chunks()
    count = 0
    for edges, pieces in _encoded(chunks, encode, source.threads):
        for piece in pieces:
            out.write(piece)
        count += edges
    return count


def _pieces(chunk: Edges, encode: _Lines) -> _Encoded:
    """The chunk's length, and its bytes in pieces that are the same on any number of threads."""
    pairs, weights, n, directed = chunk
    cuts = (slice(start, start + _PIECE_EDGES) for start in range(0, len(pairs), _PIECE_EDGES))
    parts = (Edges(pairs[c], None if weights is None else weights[c], n, directed) for c in cuts)
    return len(pairs), list(map(encode, parts))


def _encoded(chunks: Iterator[Edges], encode: _Lines, threads: int) -> Iterator[_Encoded]:
    """The `_pieces` of each chunk, in order, encoded at most `threads` chunks ahead.

    It uses no `ThreadPoolExecutor`: Ctrl-C can leave one of its locks held, and it then never ends.
    """
    # The first chunk is encoded here, so a small graph starts no thread.
    for chunk in chunks if threads == 1 else itertools.islice(chunks, 1):
        yield _pieces(chunk, encode)

    jobs: SimpleQueue[tuple[Edges, _Answer] | None] = SimpleQueue()
    ahead: deque[_Answer] = deque()
    workers: list[Thread] = []

    def serve() -> None:
        for chunk, answer in iter(jobs.get, None):
            try:
                answer.put(_pieces(chunk, encode))
            except BaseException as error:
                answer.put(error)

    def oldest() -> _Encoded:
        if isinstance(result := ahead.popleft().get(), BaseException):
            raise result
        return result

    try:
        for chunk in chunks:
            if len(workers) < threads:
                workers.append(Thread(target=serve, daemon=True))
                workers[-1].start()
            ahead.append(SimpleQueue())
            jobs.put((chunk, ahead[-1]))
            if len(ahead) > threads:
                yield oldest()
        while ahead:
            yield oldest()
    finally:
        for _ in workers:
            jobs.put(None)
    for worker in workers:
        worker.join()
