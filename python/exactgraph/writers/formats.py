"""The table of formats."""

from collections.abc import Iterator
from typing import BinaryIO

from .. import _native
from .base import Format
from .content import Content, Needs
from .ids import ids_of
from .npz import Npz
from .parquet import Parquet

COMPRESSIONS = {"gz": "gzipped", "zst": "compressed with Zstandard"}


class _Native(Format):
    """A format of the crate, perhaps compressed."""

    def lack(self, content: Content) -> str | None:
        ids = ids_of(content.model)
        return ids.native.lack(self.name.partition(".")[0]) if ids else None

    def check(self, content: Content) -> None:
        self._writer(content).check()

    def size(self, content: Content) -> float:
        return self._writer(content).estimated_bytes()

    def needs(self, content: Content) -> Needs:
        return Needs(*self._writer(content).footprint())

    def write(self, content: Content, out: BinaryIO, *vertices: BinaryIO) -> int:
        writer = self._writer(content)
        count = writer.write(out, content.report)
        for second in vertices:
            writer.write_vertices(second)
        return count

    def warning(self, content: Content, edge_count: int | None = None) -> str | None:
        return self._writer(content).warning(content.model._core, edge_count)

    def _writer(self, content: Content) -> _native.Writer:
        ids, dtype = ids_of(content.model), content.options.dtype
        names = ids.native if ids else None
        return _native.Writer(
            content.sampler(), self.name, names, dtype, content.budget, content.part
        )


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
