"""What Python knows of a format."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import BinaryIO

from .source import Needs, Source


@dataclass(frozen=True)
class Format(ABC):
    """One way to put edges into bytes.

    Attributes:
        name: Its entry in `FORMATS`.
        endings: Those of its files' names, without the dot.
        splits: Whether a shard is a valid file by itself.
        weighted: Whether the edges must have weights or must not, if the format says.
        loops: Whether it can hold loops.
        first_vertex: What it calls vertex 0.
    """

    name: str
    endings: tuple[str, ...]
    splits: bool = True
    weighted: bool | None = None
    loops: bool = True
    first_vertex: int = 0

    @property
    def is_two_files(self) -> bool:
        """Whether the edges go in a file with its first ending, and the vertices in the second."""
        return self.name == "graphalytics"

    @abstractmethod
    def lack(self, source: Source) -> str | None:
        """What it needs of the model's ids, if they are not so."""

    @abstractmethod
    def check(self, source: Source) -> None:
        """Refuse, before anything is touched, whatever else cannot be written."""

    @abstractmethod
    def size(self, source: Source) -> float:
        """About how many bytes it takes."""

    @abstractmethod
    def needs(self, source: Source) -> Needs:
        """What its sort takes, if it has one."""

    @abstractmethod
    def write(self, source: Source, out: BinaryIO, *vertices: BinaryIO) -> int:
        """Write the edges, and the `vertices` if it is two files. Returns the number of edges."""

    def warning(self, source: Source, edge_count: int | None = None) -> str | None:
        """Why its usual reader would misread or refuse the file."""
        return None
