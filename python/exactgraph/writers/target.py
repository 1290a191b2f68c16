"""The arguments that say where edges go and in which format."""

import errno
import io
import os
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from .._budget import Budget
from .._drawable import Drawable
from .._messages import Message, Option
from .._options import Options
from .._paths import checked_path
from .._scalars import choice, flag, shown
from ..adapters.tables import RENUMBER, check_dtype
from .content import Content
from .destination import folder_of, is_stream
from .formats import BY_NAME, COMPRESSIONS, FORMATS, named_by
from .ids import ids_of

PARTITIONS = ("edge", "vertex")


class Target(NamedTuple):
    """A checked path or file object, the format to write there, and how to sort for it."""

    place: Path | BinaryIO
    format: str
    overwrite: bool
    budget: Budget
    by_vertex: bool

    @classmethod
    def checked(
        cls,
        path: object,
        format: object,
        overwrite: object = False,
        *,
        folder: bool = False,
        memory: object = None,
        scratch: object = None,
        partition: object = "edge",
    ) -> "Target":
        """Validate the arguments of `Model.write`. `folder` says that it writes a dataset."""
        place = checked_path("path", path) if folder else _file(path)
        name = _format(place, format, folder)
        if BY_NAME[name].is_two_files and not folder:
            if not isinstance(place, Path) or is_stream(place):
                raise ValueError(f"format {name!r} is two files, so it needs a name and no pipe")
            endings = BY_NAME[name].endings
            stem = place.stem if place.suffix.lower()[1:] in endings else place.name
            place = place.with_name(f"{stem}.{endings[0]}")
        budget = Budget.checked(memory, scratch, cast(Path, place) if folder else folder_of(place))
        by_vertex = choice("partition", partition, PARTITIONS) == "vertex"
        return cls(place, name, flag("overwrite", overwrite), budget, by_vertex)

    def places(self) -> list[Path | BinaryIO]:
        """The output's path or file object, followed by the second file's if the format has two."""
        format = BY_NAME[self.format]
        if not format.is_two_files:
            return [self.place]
        return [self.place, cast(Path, self.place).with_suffix(f".{format.endings[1]}")]

    def content(self, model: Drawable, options: Options) -> Content:
        """The `Content` of `model`, with this target's budget and partition."""
        content = Content(model, options, self.budget)
        return content.by_vertex() if self.by_vertex else content

    def check_holds(self, model: Drawable, *, split: bool, dtype: object) -> None:
        """Refuse a model that the format cannot hold, whole or `split` into shards."""
        format, weighted = BY_NAME[self.format], model.edge_weight_law is not None
        subject = f"format {self.format!r}"
        if split and not format.splits:
            raise ValueError(f"{subject} holds a whole graph, so it cannot be sharded")
        if self.by_vertex and not split:
            cause = Message(Option("partition", "vertex"), " needs ", Option("shards"))
            raise ValueError(Message(cause, ", the number of parts"))
        if format.weighted not in (None, weighted):
            problem = "cannot hold the model's edge weights" if weighted else "needs edge weights"
            others = (name for name, other in BY_NAME.items() if other.weighted in (None, weighted))
            raise ValueError(f"{subject} {problem}; use one of {', '.join(others)}")
        if model.loops and not format.loops:
            rule = f"{subject} holds simple undirected graphs, but the model has "
            raise ValueError(Message(rule, Option("loops", True)))
        content = Content(model, Options.checked(0, dtype=dtype), self.budget)
        if ids := ids_of(model):
            if lack := format.lack(content):
                rule = f"{subject} cannot hold the ids, which are not {lack}"
                raise ValueError(Message(f"{rule}; use tsv, csv or parquet, or add ", RENUMBER))
            check_dtype(ids.values, content.options.dtype)
        format.check(content)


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
        kind = next((kind for kind in COMPRESSIONS if filename.lower().endswith(f".{kind}")), None)
        if folder or kind is None or name.endswith(f".{kind}"):
            return name
        if f"{name}.{kind}" not in FORMATS:
            rule = f"format {name!r} cannot be {COMPRESSIONS[kind]}"
            raise ValueError(f"{rule}, but path is {filename!r}")
        return f"{name}.{kind}"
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
