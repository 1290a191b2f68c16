"""Edges as the columns source, target and weight, in Arrow or NumPy."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._extras import require
from .._messages import Message, Option
from .._scalars import shown
from ..edges import Edges

COLUMNS = ("source", "target", "weight")

RENUMBER = Option("with_ids(range(n))")
"""The advice to write vertex numbers in place of ids."""


def id_text(name: object) -> str:
    """An id as a file has it."""
    try:
        text = str(name)
        text.encode()
    except ValueError:  # An integer of thousands of digits, or a lone surrogate.
        raise ValueError(f"the id {shown(name)} cannot be written as UTF-8 text") from None
    return text


def column_ids(ids: NDArray[Any] | None) -> NDArray[Any] | None:
    """A model's ids as a table or a file holds them: int64, or else the `str` of each."""
    if ids is None or ids.dtype != object:
        return ids
    texts = np.fromiter(map(id_text, ids), object, len(ids))
    if set(map(type, ids)) == {str}:
        return texts
    owners: dict[str, object] = {}
    for text, name in zip(texts, ids, strict=True):
        if (owner := owners.setdefault(text, name)) is not name and owner != name:
            cause = f"the ids {shown(owner)} and {shown(name)} would both be written {shown(text)}"
            raise ValueError(Message(f"{cause}; rename one, or add ", RENUMBER))
    return texts


def check_dtype(ids: NDArray[Any] | None, dtype: str) -> None:
    """Refuse integer ids that `dtype` cannot hold."""
    if ids is not None and ids.dtype != object and len(ids):
        for end in int(ids.min()), int(ids.max()):
            if not np.iinfo(dtype).min <= end <= np.iinfo(dtype).max:
                raise ValueError(Message(Option("dtype", dtype), f" cannot hold the id {end}"))


def columns(edges: Edges, ids: NDArray[Any] | None = None) -> dict[str, NDArray[Any]]:
    """Contiguous columns named source, target and, if there are edge weights, weight.

    The ends are in `ids`, if given. Integer ids take the dtype of the edges.
    """
    ends = list(np.ascontiguousarray(edges.pairs.T))
    if ids is not None:
        dtype = object if ids.dtype == object else edges.pairs.dtype
        ends = [ids[end].astype(dtype, copy=False) for end in ends]
    arrays = [*ends, edges.weights]
    return {name: array for name, array in zip(COLUMNS, arrays, strict=True) if array is not None}


def column_types(dtype: str, weight_dtype: str | None) -> list[tuple[str, str]]:
    """The name and type of each of the `columns`."""
    types = zip(COLUMNS, (dtype, dtype, weight_dtype), strict=True)
    return [(name, kind) for name, kind in types if kind]


def to_arrow(edges: Edges, ids: NDArray[Any] | None) -> Any:
    """A `pyarrow.Table` of the `columns`."""
    pyarrow, m = require("pyarrow", "arrow"), len(edges.pairs)
    _native.check_memory(f"an Arrow table of {m} edges", float(edges.pairs.nbytes))
    return pyarrow.table(_arrow_columns(edges, _arrow_ids(ids, edges.pairs.dtype.name)))


def arrow_reader(
    chunks: Iterable[Edges], dtype: str, weight_dtype: str | None, ids: NDArray[Any] | None
) -> Any:
    """A `pyarrow.RecordBatchReader` of the `columns` of each chunk."""
    pyarrow, names = require("pyarrow", "arrow"), _arrow_ids(ids, dtype)
    schema = pyarrow.schema(column_types(dtype if names is None else str(names.type), weight_dtype))
    arrays = ([*_arrow_columns(chunk, names).values()] for chunk in chunks)
    batches = (pyarrow.record_batch(each, schema=schema) for each in arrays)
    return pyarrow.RecordBatchReader.from_batches(schema, batches)


def _arrow_ids(ids: NDArray[Any] | None, dtype: str) -> Any:
    """A model's ids in an Arrow array of `dtype` or of strings, or None."""
    if (ids := column_ids(ids)) is None:
        return None
    check_dtype(ids, dtype)
    return require("pyarrow", "arrow").array(ids, "large_string" if ids.dtype == object else dtype)


def _arrow_columns(edges: Edges, ids: Any) -> dict[str, Any]:
    table = columns(edges)
    if ids is None:
        return table
    size = 2 * len(edges.pairs) * ids.nbytes / max(len(ids), 1)
    _native.check_memory(f"the ids of {len(edges.pairs)} edges", size)
    return table | {end: ids.take(table[end]) for end in COLUMNS[:2]}
