"""Parquet, with the columns source, target and, if there are edge weights, weight."""

import io
from typing import BinaryIO

from .._drawable import Drawable
from .._extras import require
from ..adapters import COLUMNS, column_types, columns
from .source import Source

_ROW_GROUP_EDGES = 2**20


def check_parquet(model: Drawable) -> None:
    """Fail now if pyarrow is missing."""
    require("pyarrow.parquet", "arrow")


def write_parquet(source: Source, out: BinaryIO) -> int:
    """Write one row group a chunk. The schema's metadata holds `n` and `directed`."""
    arrow, parquet = require("pyarrow", "arrow"), require("pyarrow.parquet", "arrow")
    strings = source.ids and not source.ids.are_integers
    vertex = "large_string" if strings else source.dtype
    ids = source.ids and arrow.array(source.ids.values, vertex)
    types = column_types(vertex, source.weight_dtype)
    schema = arrow.schema(
        [arrow.field(name, kind, nullable=False) for name, kind in types],
        metadata={"n": str(source.n), "directed": str(source.directed).lower()},
    )
    # pyarrow writes its footer even after a failure. Going through a buffer keeps that footer
    # out of a pipe, where it would make half a graph pass for a whole one.
    buffer = io.BytesIO()

    def drain() -> None:
        out.write(buffer.getvalue())
        buffer.seek(0)
        buffer.truncate()

    count = 0
    with parquet.ParquetWriter(
        buffer,
        schema,
        use_dictionary=list(COLUMNS[:2]) if strings else False,
        column_encoding={f.name: "DELTA_BINARY_PACKED" for f in schema if "int" in str(f.type)},
        compression="none",
    ) as writer:
        for chunk in source.chunks(_ROW_GROUP_EDGES):
            table = columns(chunk)
            table |= {end: ids.take(table[end]) for end in COLUMNS[:2] if ids}
            writer.write_table(arrow.table(table, schema=schema), _ROW_GROUP_EDGES)
            drain()
            count += len(chunk.pairs)
    drain()
    return count
