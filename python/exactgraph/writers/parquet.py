"""Parquet, with the columns source, target and, if there are edge weights, weight."""

import math
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._extras import require
from ..adapters.tables import COLUMNS, column_types
from .base import Format
from .content import Content, Needs
from .ids import ids_of

_ROW_GROUP_EDGES = 2**20


class Parquet(Format):
    """Delta-encoded columns. The schema's metadata holds `n`, `directed` and perhaps `ids`."""

    def lack(self, content: Content) -> None:
        """It holds any ids."""

    def check(self, content: Content) -> None:
        require("pyarrow.parquet", "arrow")

    def size(self, content: Content) -> float:
        """Sorted edges: a target's delta takes the bits of n, and a source's those of its gap."""
        n, law = content.model.n, content.model.edge_weight_law
        bits = n.bit_length() + 1 + math.log2(2 + 4 * n / max(content.model.expected_edges(), 1))
        if law:
            is_whole = "int" in law.dtype
            bits += (law.high - law.low).bit_length() + 1 if is_whole else np.finfo(law.dtype).bits
        return 700 + content.expected_rows() * bits / 8

    def needs(self, content: Content) -> Needs:
        if content.part is None:
            return Needs()
        return Needs(*_native.part_footprint(content.sampler(), content.part, content.budget))

    def write(self, content: Content, out: BinaryIO, *vertices: BinaryIO) -> int:
        """Write a row group at a time, while other threads draw the next."""
        arrow, parquet = require("pyarrow", "arrow"), require("pyarrow.parquet", "arrow")
        model, dtype, ids = content.model, content.options.dtype, ids_of(content.model)
        strings = ids and not ids.are_integers
        vertex = "large_string" if strings else dtype
        names = ids and arrow.array(ids.values, vertex)
        types = column_types(vertex, model._weight_dtype)
        schema = arrow.schema(
            [arrow.field(name, kind, nullable=False) for name, kind in types],
            metadata=_metadata(content),
        )
        outlet = _Outlet(out)

        def write_group(sources: NDArray[Any], targets: NDArray[Any], weights: Any) -> None:
            ends = [names.take(end) if names else end.view(dtype) for end in (sources, targets)]
            table = arrow.table([*ends, weights][: len(schema)], schema=schema)
            writer.write_table(table, _ROW_GROUP_EDGES)
            outlet.drain()

        with parquet.ParquetWriter(
            outlet,
            schema,
            use_dictionary=list(COLUMNS[:2]) if strings else False,
            column_encoding={f.name: "DELTA_BINARY_PACKED" for f in schema if "int" in str(f.type)},
            compression="none",
        ) as writer:
            count = _native.for_each_table(
                content.sampler(),
                content.part,
                content.budget,
                (np.dtype(dtype).itemsize, model._weight_dtype),
                _ROW_GROUP_EDGES,
                write_group,
                content.report,
            )
        outlet.drain()
        return count


def _metadata(content: Content) -> dict[str, str]:
    """`ids` is "by side" if an id may mean one vertex as a source and another as a target."""
    model, ids = content.model, ids_of(content.model)
    metadata = {"n": str(model.n), "directed": str(model.directed).lower()}
    if ids:
        metadata["ids"] = "by side" if content.part is None and ids.are_shared else "distinct"
    return metadata


class _Outlet:
    """Holds what pyarrow writes until it is drained.

    pyarrow writes its footer even after a failure. That must stay out of a pipe, where it would
    make half a graph pass for a whole one.
    """

    closed = False

    def __init__(self, out: BinaryIO) -> None:
        self._out, self._pieces = out, list[bytes]()

    def write(self, data: bytes) -> None:
        self._pieces.append(data)

    def drain(self) -> None:
        for piece in self._pieces:
            self._out.write(piece)
        self._pieces.clear()
