"""A file with a value for each vertex, such as its label."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._extras import require
from ..adapters.tables import native_ids
from .formats import named_by

_SEPARATORS = {"tsv": "\t", "txt": " ", "csv": ","}


def vertex_table(path: Path, columns: dict[str, NDArray[Any]]) -> bytes:
    """The contents of `path`, whose ending decides the format: by default tsv.

    `columns` are the vertices and then their values. A .npy file has only the values.
    """
    name, out = named_by(path.name) or "tsv", io.BytesIO()
    vertices, *others = columns.values()
    numbers = all(c.dtype == np.int64 and c.min(initial=0) >= 0 for c in columns.values())
    _native.check_memory(
        "a table of the vertices", len(vertices) * len(columns) * (40.0 if numbers else 125.0)
    )
    if name == "npy":
        values = others[0] if len(others) == 1 else np.column_stack(others)
        np.save(out, values.astype(str) if values.dtype == object else values)
        return out.getvalue()
    if name == "parquet":
        table = require("pyarrow", "arrow").table(columns)
        require("pyarrow.parquet", "arrow").write_table(table, out)
        return out.getvalue()
    plain, _, compression = name.partition(".")
    if not (separator := _SEPARATORS.get(plain)):
        raise ValueError(f"{path} must be a tsv, txt, csv, parquet or npy file, got {name}")
    if separator == ",":
        out.write(f"{','.join(columns)}\n".encode())
    out.write(_native.format_table(list(map(native_ids, columns.values())), ord(separator)))
    return _native.compressed(out.getvalue(), compression) if compression else out.getvalue()
