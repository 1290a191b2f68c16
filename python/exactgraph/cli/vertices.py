"""What the output says of the vertices: their own ids, and their labels."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..adapters.tables import column_ids
from ..models import Model, WithIds
from ..writers.destination import is_stream, opened
from ..writers.formats import BY_NAME
from ..writers.vertex_table import vertex_table
from .side_files import side_path, taken

VertexFiles: TypeAlias = Mapping[str, Callable[[Any], dict[str, NDArray[Any]]]]
"""For each option that names a side file, the function from a model to that file's columns."""


def _id_column(model: Model) -> dict[str, NDArray[Any]]:
    if (ids := column_ids(model.ids)) is None:
        raise ValueError("--ids-out needs an input that has ids, as with --id-column")
    return {"id": ids}


VERTEX_FILES: VertexFiles = {
    "labels_out": lambda model: {"label": model.labels},
    "ids_out": _id_column,
}


def add_ids(parser: ArgumentParser, *, labels: bool = False) -> None:
    """The options for files that name their vertices, and for a model that has `labels`."""
    group = parser.add_argument_group("vertices")
    add, either = group.add_argument, group.add_mutually_exclusive_group().add_argument
    either("--id-column", metavar="COLUMN", help="each row's id, in which the edges are written")
    either("--count-column", metavar="COLUMN", help="how many vertices each row stands for")
    add("--renumber", action="store_true", help="write 0..n-1 for the sorted ids")
    add("--ids-out", metavar="FILE", help="renumber, and write each vertex with its id")
    if labels:
        add_labels_out(add)


def add_labels_out(add: Any) -> None:
    add("--labels-out", metavar="FILE", help="write each vertex with its community or side")


def without_ids(model: Model) -> Model:
    """The model that a command built, before it was given the ids of its input."""
    return model.model if isinstance(model, WithIds) else model


def written_ids(args: Namespace, ids: NDArray[Any] | None) -> NDArray[Any] | None:
    """The `ids` of the input, or None if the edges are to be written in numbers."""
    if ids is None or args.renumber or args.ids_out is not None:
        return None
    return None if np.array_equal(ids, np.arange(len(ids))) else ids


def vertex_files(args: Namespace, built: Model, written: Any, format: str) -> dict[Path, bytes]:
    """The contents of `--labels-out`, `--ids-out` and the command's own such files.

    Vertices are written as in the edges of `written`, which is derived from `built`. A file that
    already holds the same is left alone, so that a command can be run again.
    """
    files = {}
    for option, columns_of in args.vertex_files.items():
        if vars(args).get(option) is None:
            continue
        path, columns = side_path(args, option), columns_of(built)
        numbers = np.arange(built.n, dtype=np.int64)
        if args.shuffle is not None:
            order = np.argsort(written.permute(numbers))
            columns = {name: values[order] for name, values in columns.items()}
        vertices = column_ids(written.ids)
        if vertices is None:
            vertices = numbers + BY_NAME[format].first_vertex
        data = vertex_table(path, {"vertex": vertices, **columns})
        if args.overwrite or not path.exists() or is_stream(path):
            files[path] = data
        elif not _holds(path, data):
            raise taken(path, option)
    return files


def save_vertex_files(files: dict[Path, bytes], overwrite: bool) -> None:
    """Write the vertex files, unless another shard's job has done so meanwhile."""
    for path, data in files.items():
        try:
            with opened(path, overwrite=overwrite) as out:
                out.write(data)
        except FileExistsError:
            if not _holds(path, data):
                raise


def _holds(path: Path, data: bytes) -> bool:
    return path.stat().st_size == len(data) and path.read_bytes() == data
