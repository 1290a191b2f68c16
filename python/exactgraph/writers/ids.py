"""Names for the vertices, which a file has in place of their numbers."""

import hashlib
import json
import re
from typing import Any, Literal, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._drawable import Drawable
from .._messages import Message
from ..adapters.tables import RENUMBER, column_ids
from ..edges import Edges

Holds: TypeAlias = Literal["any", "integers", "int32", "increasing", "rows"]
"""The ids that a format can hold."""


class Ids:
    """An id for each vertex: `values` has int64 or Python strings."""

    def __init__(self, values: NDArray[Any]) -> None:
        self.values = values
        self.are_integers = values.dtype != object
        self._natural = self.are_integers and values.min() >= 0
        self._cells: dict[str, NDArray[Any]] = {}

    @classmethod
    def of(cls, ids: NDArray[Any] | None) -> "Ids | None":
        """A model's `ids`, or None if there are none or they are the vertices' own numbers."""
        values = column_ids(ids)
        return None if values is None or _counts_from(0, values) else cls(values)

    def parameters(self) -> dict[str, Any]:
        """What a manifest records of them."""
        values = self.values
        data = values.astype("<i8").data if self.are_integers else json.dumps(list(values)).encode()
        return {"count": len(values), "sha256": hashlib.sha256(data).hexdigest()}

    def check_held(self, format: str, holds: Holds, first_vertex: int) -> None:
        """Refuse a format that cannot hold them."""
        if lack := self._lack(holds, first_vertex):
            cause = f"format {format!r} cannot hold the ids, which are not {lack}"
            raise ValueError(Message(f"{cause}; use tsv, csv or parquet, or add ", RENUMBER))

    def _lack(self, holds: Holds, first_vertex: int) -> str | None:
        """What a format needs of them, if they are not so."""
        ids = self.values
        if holds == "integers" and not self.are_integers:
            return "integers"
        if holds == "int32" and not (self._natural and ids.max() < 2**31):
            return f"integers from 0 to {2**31 - 1}"
        if holds == "increasing" and not (self._natural and (np.diff(ids) > 0).all()):
            return "distinct integers that are not negative"
        if holds == "rows" and not _counts_from(first_vertex, ids):
            return f"the row numbers {first_vertex} to {first_vertex + len(ids) - 1}"
        return None

    def width(self) -> float:
        """About the mean characters of one, with its separator."""
        some = self.values[:: len(self.values) // 1000 + 1]
        return 1 + sum(len(str(name).encode()) for name in some) / len(some)

    def lines(self, edges: Edges, separator: str) -> bytes:
        """An edge a line, with any weight."""
        if self._natural:
            return _native.format_edges(self.values[edges.pairs], edges.weights, separator, 0)
        if separator not in self._cells:
            self._cells[separator] = np.array(cells(self.values, separator), object)
        ends = tuple(self._cells[separator][edges.pairs.ravel()].tolist())
        _native.check_memory("the ids of some edges", 2.0 * sum(map(len, ends)))
        # The lines of the edge (0, 0) are a template that already has the weights.
        zeros = _native.format_edges(
            np.zeros_like(edges.pairs, np.int64), edges.weights, separator, 0
        )
        ends_at = f"\n0{separator}0".encode(), f"\n%b{separator}%b".encode()
        return (b"\n" + zeros).replace(*ends_at)[1:] % ends


def ids_of(model: Drawable) -> Ids | None:
    """The ids in which `model` is to be written, if it has any."""
    return cast(Ids | None, model._file_ids)


def _counts_from(first: int, ids: NDArray[Any]) -> bool:
    return np.array_equal(ids, np.arange(len(ids)) + first)


def cells(values: NDArray[Any], separator: str) -> list[bytes]:
    """Each of `values` as one cell: in quotes, as in CSV, if it could be read in another way."""
    parting = r"\s,;|" if separator == " " else separator
    doubtful = re.compile(rf'[{parting}"\r\n]|^([\s#%]|//|```|$)|\s$').search
    return [
        ('"' + text.replace('"', '""') + '"' if doubtful(text) else text).encode()
        for text in map(str, values.tolist())
    ]
