"""A file with a value for each vertex, such as its label."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._extras import require
from .formats import named_by
from .ids import cells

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
    if not (separator := _SEPARATORS.get(name.removesuffix(".gz"))):
        raise ValueError(f"{path} must be a tsv, txt, csv, parquet or npy file, got {name}")
    if separator == ",":
        out.write(f"{','.join(columns)}\n".encode())
    if numbers and len(others) == 1:
        out.write(_native.format_edges(np.column_stack([vertices, *others]), None, separator, 0))
    else:
        rows = zip(*(cells(column, separator) for column in columns.values()), strict=True)
        out.writelines(separator.encode().join(row) + b"\n" for row in rows)
    return _native.gzip_member(out.getvalue()) if name.endswith(".gz") else out.getvalue()
