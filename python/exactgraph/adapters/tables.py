"""Edges as the columns source, target and weight, in Arrow or NumPy."""

import threading
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._drawable import Drawable
from .._extras import require
from .._messages import Message, Option
from .._options import Options
from .._scalars import shown
from ..edges import Edges

COLUMNS = ("source", "target", "weight")

RENUMBER = Option("with_ids(range(n))")
"""The advice to write vertex numbers in place of ids."""


def id_text(name: object) -> str:
    """The text of an id in a file."""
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


def sides_share_ids(ids: NDArray[Any], n1: int) -> bool:
    """Whether the first `n1` vertices, one side of a bipartite graph, share an id with the rest."""
    return not set(ids[:n1].tolist()).isdisjoint(ids[n1:].tolist())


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


def arrow_stream(
    model: Drawable, options: Options, chunk_edges: int, requested_schema: object
) -> object:
    """The capsule of an Arrow C stream with the `columns` of each chunk, produced in Rust."""
    ids, dtype = column_ids(model.ids), options.dtype
    check_dtype(ids, dtype)
    capsule = _native.arrow_stream(
        options.sampler(model._core),
        dtype,
        model._weight_dtype,
        None if ids is None else native_ids(ids),
        chunk_edges,
        threading.current_thread() is threading.main_thread(),
    )
    if requested_schema is None:
        return capsule
    arrow = require("pyarrow", "arrow")
    reader = arrow.RecordBatchReader._import_from_c_capsule(capsule)
    if hasattr(reader, "cast"):
        return reader.__arrow_c_stream__(requested_schema)  # It casts the columns.
    # pyarrow 15 can cast a table, but not a stream.
    schema = arrow.Schema._import_from_c_capsule(requested_schema)
    tables = (arrow.Table.from_batches([batch]).cast(schema) for batch in reader)
    batches = (batch for table in tables for batch in table.to_batches())
    return arrow.RecordBatchReader.from_batches(schema, batches).__arrow_c_stream__()


def native_ids(values: NDArray[Any]) -> _native.Ids:
    """The crate's copy of a column: int64, or else the `str` of each value."""
    return _native.Ids(values if values.dtype == np.int64 else list(map(str, values.tolist())))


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
