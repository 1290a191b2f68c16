"""What the output says of the vertices: their own ids, and their labels."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import numpy as np

from ..models import Model
from ..models.with_ids import WithIds
from ..writers.destination import is_stream, opened
from ..writers.formats import BY_NAME
from ..writers.ids import Ids
from ..writers.vertex_table import vertex_table
from .side_files import side_path, taken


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


def in_own_ids(model: Model, given: Namespace, format: str) -> Model:
    """`model` as it is to be written. A shuffle deals the ids out anew."""
    if given.ids is None or given.renumber or given.ids_out is not None:
        return model
    ids, kind, limits = Ids(given.ids), BY_NAME[format], np.iinfo(given.dtype)
    if not ids.lack("rows", 0):
        return model
    if lack := ids.lack(kind.ids, kind.first_vertex):
        raise ValueError(
            f"format {format!r} cannot hold the input's ids, which are not {lack}; use tsv, csv or "
            "parquet, or add --renumber or --ids-out FILE"
        )
    for end in (ids.values.min(), ids.values.max()) if ids.are_integers else ():
        if not limits.min <= int(end) <= limits.max:
            raise ValueError(f"--dtype {given.dtype} cannot hold the id {end}")
    return WithIds(model, ids)


def vertex_files(given: Namespace, model: Any, written: Model, format: str) -> dict[Path, bytes]:
    """What `--labels-out` and `--ids-out` have to write. Vertices are named as in the edges.

    A file that already holds the same is left alone, so that a command can be run again.
    """
    files = {}
    for option, name in {"labels_out": "label", "ids_out": "id"}.items():
        if getattr(given, option) is None:
            continue
        path, values = side_path(given, option), model.labels if name == "label" else given.ids
        if values is None:
            raise ValueError("--ids-out needs an input that has ids, as with --id-column")
        if name == "id" and given.shuffle is not None:
            values = values[np.argsort(model.permute(range(model.n)))]
        numbers = np.arange(model.n) + BY_NAME[format].first_vertex
        data = vertex_table(
            path, {"vertex": numbers if written is model else given.ids, name: values}
        )
        if given.overwrite or not path.exists() or is_stream(path):
            files[path] = data
        elif not _holds(path, data):
            raise taken(path, option)
    return files


def save_vertex_files(files: dict[Path, bytes], overwrite: bool) -> None:
    """Write them, unless the job of another shard has done so meanwhile."""
    for path, data in files.items():
        try:
            with opened(path, overwrite=overwrite) as out:
                out.write(data)
        except FileExistsError:
            if not _holds(path, data):
                raise


def _holds(path: Path, data: bytes) -> bool:
    return path.stat().st_size == len(data) and path.read_bytes() == data
