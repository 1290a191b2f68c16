"""The input of a format's writer: a graph, a shard of its edges, or a range of its rows."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from .. import _native
from .._budget import Budget
from .._drawable import Drawable
from .._options import Options


class VertexPart(NamedTuple):
    """Range `number` of `parts` equal ranges of vertices, and any bundles that hold its rows."""

    number: int
    parts: int
    bundles: tuple[Path, ...] = ()


class Needs(NamedTuple):
    """A sort's estimated peak use of memory and of scratch space, in bytes."""

    memory: float = 0
    scratch: float = 0


class Content(NamedTuple):
    """The edges to write: a whole graph, one shard, or one part by vertex.

    `report` is called now and then with the fraction done. It may raise to stop the work.
    """

    model: Drawable
    options: Options
    budget: Budget = Budget()
    part: VertexPart | None = None
    report: Callable[[float], object] | None = None

    def by_vertex(self, bundles: tuple[Path, ...] = ()) -> "Content":
        """The same, with part (i, k) of the vertices in place of shard (i, k) of the edges."""
        part = VertexPart(*(self.options.shard or (0, 1)), bundles)
        return self._replace(options=self.options._replace(shard=None), part=part)

    def sampler(self) -> _native.Sampler:
        """The native sampler of the graph or shard."""
        return self.options.sampler(self.model._core)

    def expected_rows(self) -> float:
        """The expected rows of the file: edges, or adjacency entries for a part by vertex."""
        edges = self.model.expected_edges()
        if self.part:
            return edges * (1 if self.model.directed else 2) / self.part.parts
        return edges / (self.options.shard or (0, 1))[1]
