"""What a format is given to write."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .. import _native
from .._budget import Budget
from .._drawable import Drawable
from .._options import Options


class VertexPart(NamedTuple):
    """The sorted rows of one of several equal ranges of vertices, and any files that hold them."""

    number: int
    parts: int
    bundles: tuple[Path, ...] = ()


class Needs(NamedTuple):
    """About the most bytes that sorting holds at once."""

    memory: float = 0
    scratch: float = 0


class Source(NamedTuple):
    """One graph, shard or part.

    `report` is called now and then with the fraction done. It may raise to stop the work.
    """

    model: Drawable
    options: Options
    budget: Budget = Budget()
    part: VertexPart | None = None
    report: Callable[[float], object] | None = None

    def by_vertex(self, bundles: tuple[Path, ...] = ()) -> "Source":
        """The same, with part (i, k) of the vertices in place of shard (i, k) of the edges."""
        part = VertexPart(*(self.options.shard or (0, 1)), bundles)
        return self._replace(options=self.options._replace(shard=None), part=part)

    def sampler(self) -> _native.Sampler:
        """The native sampler of the graph or shard."""
        return self.options.sampler(self.model._core)

    def expected_rows(self) -> float:
        """About how many edges it has, or a part's entries."""
        edges = self.model.expected_edges()
        if self.part:
            return edges * (1 if self.model.directed else 2) / self.part.parts
        return edges / (self.options.shard or (0, 1))[1]
