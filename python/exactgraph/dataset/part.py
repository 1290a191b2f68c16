"""The record of one part, and the check of a file against it."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .._messages import counted
from ..writers.sharing import open_shared

_BLOCK_BYTES = 2**20


@dataclass(frozen=True)
class Part:
    """One entry of a manifest's `parts`."""

    file: str
    edge_count: int
    bytes: int
    sha256: str

    @classmethod
    def of(cls, path: Path, name: str, edge_count: int, poll: Callable[[], object]) -> "Part":
        """The record of the file at `path`, which is to become the part `name`."""
        return cls(name, edge_count, path.stat().st_size, _sha256(path, poll))

    def size_problem(self, folder: Path) -> str | None:
        """Why the file is missing or of the wrong size, or None. The file is not read."""
        path = folder / self.file
        if not path.is_file():
            return "is missing"
        if (size := path.stat().st_size) != self.bytes:
            kind = "is cut short" if size < self.bytes else "has grown"
            return f"{kind}: {counted(size, 'byte')} instead of {self.bytes:,}"
        return None

    def problem(self, folder: Path, poll: Callable[[], object] = lambda: None) -> str | None:
        """How the file differs from this record, or None. `poll` may raise to stop the reading."""
        try:
            if problem := self.size_problem(folder):
                return problem
            if _sha256(folder / self.file, poll) != self.sha256:
                return "is altered: its checksum differs"
        except OSError as error:
            return f"cannot be read: {error.strerror}"
        return None


def _sha256(path: Path, poll: Callable[[], object]) -> str:
    digest = hashlib.sha256()
    with open_shared(path) as file:
        while block := file.read(_BLOCK_BYTES):
            digest.update(block)
            poll()
    return digest.hexdigest()
