"""One input, unpacked: text, a binary table, other bytes, or the members of an archive."""

import os
from collections.abc import Callable
from functools import cached_property
from pathlib import PurePath, PurePosixPath

from . import binary
from .archives import Members, members_of, only_member
from .compression import MOST_LAYERS, decompressed
from .dialect import Dialect
from .errors import InputError, about
from .rows import Text
from .source import PathOrFile, contents, folder_members, is_path, name_of

_COMPRESSED = {".gz", ".bz2", ".xz", ".zst", ".zstd"}


class InputFile:
    """A file's contents, which are decoded on first use.

    Attributes:
        path: What messages call it.
        data: Its bytes, until they are decoded as text.
        members: Its files, if it is an archive or a folder.
        is_folder: Whether it is a folder.
        table: Its columns, if it is a .npy or Parquet file.
    """

    def __init__(
        self,
        path: str,
        data: bytes,
        dialect: Dialect,
        *,
        members: Members | None = None,
        table: binary.Binary | None = None,
        neighbour: Callable[[str], "InputFile | None"] = lambda name: None,
    ) -> None:
        self.path, self.data, self.dialect, self._neighbour = path, data, dialect, neighbour
        self.is_folder = members is not None
        self.members = members_of(data) if members is None else members
        self.table = table or binary.load(data)

    @classmethod
    def open(cls, source: PathOrFile, dialect: Dialect, folders: bool = False) -> "InputFile":
        """Read `source`, which may be a folder if `folders` is set."""
        path = name_of(source)
        if folders and (members := folder_members(source)) is not None:
            return cls(path, b"", dialect, members=members)

        def neighbour(name: str) -> InputFile | None:
            try:
                other = os.path.join(os.path.dirname(path), name)  # noqa: PTH118, PTH120
                return cls.open(other, dialect) if is_path(source) else None
            except FileNotFoundError:
                return None

        with about(path):
            return cls(path, contents(source), dialect, neighbour=neighbour)

    @cached_property
    def text(self) -> Text | None:
        """Its lines, or None if it is a table or has members."""
        if self.table is not None or self.members is not None:
            return None
        text, self.data = Text.of(self.data, self.dialect), b""  # They may be gigabytes.
        return text

    @cached_property
    def ending(self) -> str:
        """The end of its name, such as "csv", in lower case and without that of a compression."""
        endings = [end for end in PurePath(self.path.lower()).suffixes if end not in _COMPRESSED]
        return endings[-1][1:] if endings else ""

    def as_text(self) -> Text:
        """Its lines, for a reader that takes nothing else."""
        if self.text is None:
            raise InputError("is not a text file")
        return self.text

    def beside(self, ending: str) -> "InputFile | None":
        """The file in the same place whose name has this `ending` instead, if there is one."""
        name = PurePath(self.path).name
        at = name.lower().rfind(f".{self.ending}")
        return self._neighbour(f"{name[:at]}.{ending}{name[at + 1 + len(self.ending) :]}")

    def member(self, name: str) -> "InputFile":
        """One of its `members`."""
        members, path = self.members or {}, f"{self.path.rstrip('/')}/{_printable(name)}"

        def neighbour(other: str) -> InputFile | None:
            other = str(PurePosixPath(name).with_name(other))
            return self.member(other) if other in members else None

        with about(path):
            return InputFile(path, decompressed(members[name]()), self.dialect, neighbour=neighbour)

    def unwrapped(self, whole: Callable[["InputFile"], bool] = lambda file: False) -> "InputFile":
        """Itself, or the one file of data in it. An archive that is `whole` is one input."""
        file = self
        for _ in range(MOST_LAYERS + 1):
            if file.members is None or whole(file):
                return file
            with about(file.path):
                file = file.member(only_member(file.path, file.members))
        with about(self.path):
            raise InputError(f"has archives in archives more than {MOST_LAYERS} deep")


def _printable(name: str) -> str:
    """A member's name, safe to show on a terminal."""
    return name[-200:] if name.isprintable() else ascii(name[-200:])[1:-1]
