"""The table of formats."""

from collections.abc import Iterator
from typing import BinaryIO

from .. import _native
from .base import Format
from .ids import ids_of
from .npz import Npz
from .parquet import Parquet
from .source import Needs, Source

COMPRESSIONS = {"gz": "gzipped", "zst": "compressed with Zstandard"}


class _Native(Format):
    """A format of the crate, perhaps compressed."""

    def lack(self, source: Source) -> str | None:
        ids = ids_of(source.model)
        return ids.native.lack(self.name.partition(".")[0]) if ids else None

    def check(self, source: Source) -> None:
        self._writer(source).check()

    def size(self, source: Source) -> float:
        return self._writer(source).estimated_bytes()

    def needs(self, source: Source) -> Needs:
        return Needs(*self._writer(source).footprint())

    def write(self, source: Source, out: BinaryIO, *vertices: BinaryIO) -> int:
        writer = self._writer(source)
        count = writer.write(out, source.report)
        for second in vertices:
            writer.write_vertices(second)
        return count

    def warning(self, source: Source, edge_count: int | None = None) -> str | None:
        return self._writer(source).warning(source.model._core, edge_count)

    def _writer(self, source: Source) -> _native.Writer:
        ids, dtype = ids_of(source.model), source.options.dtype
        names = ids.native if ids else None
        return _native.Writer(source.sampler(), self.name, names, dtype, source.budget, source.part)


def _native_formats() -> Iterator[Format]:
    for name, endings, compressible, is_sorted, weighted, loops, first in _native.formats():
        for suffix in ["", *(f".{kind}" for kind in COMPRESSIONS if compressible)]:
            own = tuple(ending + suffix for ending in endings)
            yield _Native(name + suffix, own, not is_sorted, weighted, loops, first)


BY_NAME = {
    format.name: format
    for format in [
        *_native_formats(),
        Parquet("parquet", ("parquet", "pq")),
        Npz("npz", ("npz",), splits=False),
    ]
}

FORMATS = tuple(BY_NAME)

_BY_ENDING = {end: name for name, format in BY_NAME.items() for end in (name, *format.endings)}


def named_by(filename: str) -> str | None:
    """The format that a file name's ending stands for, in any letter case."""
    lowered = filename.lower()
    return next((name for end, name in _BY_ENDING.items() if lowered.endswith(f".{end}")), None)
