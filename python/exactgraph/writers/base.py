"""The interface of an output format."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import BinaryIO

from .content import Content, Needs


@dataclass(frozen=True)
class Format(ABC):
    """An output format: its properties, and the methods that check, size and write a graph.

    Attributes:
        name: Its entry in `FORMATS`.
        endings: Its file extensions, without the dot.
        splits: Whether a shard is a valid file by itself.
        weighted: True if it requires edge weights, False if it cannot hold them, else None.
        loops: Whether it can hold loops.
        first_vertex: The number that it writes for vertex 0.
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
    def lack(self, content: Content) -> str | None:
        """The requirement on ids that the model's ids fail, as a phrase; None if they meet all."""

    @abstractmethod
    def check(self, content: Content) -> None:
        """Raise, before any file is opened, if `content` cannot be written for another reason."""

    @abstractmethod
    def size(self, content: Content) -> float:
        """The estimated size of the output, in bytes."""

    @abstractmethod
    def needs(self, content: Content) -> Needs:
        """The memory and scratch space that this format's sort needs; zero if it has none."""

    @abstractmethod
    def write(self, content: Content, out: BinaryIO, *vertices: BinaryIO) -> int:
        """Write the edges, and the `vertices` if it is two files. Returns the number of edges."""

    def warning(self, content: Content, edge_count: int | None = None) -> str | None:
        """A warning if the format's usual reader would misread or refuse the file, else None."""
        return None
