"""The arguments that say where edges go and in which format."""

import errno
import io
import os
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from .._drawable import Drawable
from .._messages import Message, Option
from .._options import DTYPES, dtype_among
from .._paths import checked_path
from .._scalars import choice, flag, shown
from ..adapters.tables import check_dtype
from .destination import is_stream
from .formats import BY_NAME, FORMATS, named_by
from .ids import ids_of


class Target(NamedTuple):
    """A checked path or file object, and the format to write there."""

    place: Path | BinaryIO
    format: str
    overwrite: bool

    @classmethod
    def checked(
        cls, path: object, format: object, overwrite: object = False, *, folder: bool = False
    ) -> "Target":
        """Validate the arguments of `Model.write`. `folder` says that it writes a dataset."""
        place = checked_path("path", path) if folder else _file(path)
        name = _format(place, format, folder)
        if (endings := BY_NAME[name].endings) and not folder:
            if not isinstance(place, Path) or is_stream(place):
                raise ValueError(f"format {name!r} is two files, so it needs a name and no pipe")
            stem = place.stem if place.suffix.lower() in endings else place.name
            place = place.with_name(stem + endings[0])
        return cls(place, name, flag("overwrite", overwrite))

    def places(self) -> list[Path | BinaryIO]:
        """The place, and that of the format's second file if it has one."""
        others = BY_NAME[self.format].endings[1:]
        return [self.place, *(cast(Path, self.place).with_suffix(ending) for ending in others)]

    def check_holds(self, model: Drawable, *, split: bool, dtype: object) -> None:
        """Refuse a model that the format cannot hold, whole or `split` into shards."""
        if split and not BY_NAME[self.format].splits:
            raise ValueError(f"format {self.format!r} holds a whole graph, so it cannot be sharded")
        weighted = model.edge_weight_law is not None
        if BY_NAME[self.format].weighted not in (None, weighted):
            fault = "cannot hold the model's edge weights" if weighted else "needs edge weights"
            others = (name for name, other in BY_NAME.items() if other.weighted in (None, weighted))
            raise ValueError(f"format {self.format!r} {fault}; use one of {', '.join(others)}")
        if ids := ids_of(model):
            ids.check_held(self.format, BY_NAME[self.format].ids, BY_NAME[self.format].first_vertex)
            check_dtype(ids.values, dtype_among(dtype, DTYPES))
        BY_NAME[self.format].check(model)


def _file(value: object) -> Path | BinaryIO:
    if isinstance(value, io.TextIOBase):
        raise TypeError("path must be a binary file, such as sys.stdout.buffer, got a text file")
    if not isinstance(value, str | bytes | os.PathLike):
        if not hasattr(value, "write"):
            raise TypeError(f"path must be a str, a Path or a binary file, got {shown(value)}")
        return cast(BinaryIO, value)
    path, text = checked_path("path", value), os.fsdecode(value)
    if path.is_dir() or text.endswith(("/", os.sep)):
        cause = Message("Is a folder; name a file, or set ", Option("shards"))
        raise IsADirectoryError(errno.EISDIR, cause, text)
    return path


def _format(place: Path | BinaryIO, format: object, folder: bool) -> str:
    filename = place.name if isinstance(place, Path) else ""
    if format is not None:
        name = choice("format", format, FORMATS)
        if folder or name.endswith(".gz") or not filename.lower().endswith(".gz"):
            return name
        if f"{name}.gz" not in FORMATS:
            raise ValueError(f"format {name!r} cannot be gzipped, but path is {filename!r}")
        return f"{name}.gz"
    named = named_by(filename)
    if folder:
        return named if named and BY_NAME[named].splits else "parquet"
    if named:
        return named
    if not isinstance(place, Path) or is_stream(place):
        return "tsv"
    raise ValueError(
        Message(
            f"cannot tell the format from path {str(place)!r}: end it in, or set ",
            Option("format"),
            f" to, one of {', '.join(FORMATS)}",
        )
    )
