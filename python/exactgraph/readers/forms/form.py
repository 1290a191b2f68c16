"""The interface of a form: its input, its evidence and its result."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from ..._messages import counted
from ..binary import Binary
from ..cells import folded
from ..columns import ENDS, Column
from ..edge_list import EdgeList
from ..grid import BinaryGrid, Grid, grid_of
from ..input_file import InputFile
from ..pair_layout import PairLayout

KONECT = re.compile(r"\s*% *(asym|sym|bip)\b(.*)", re.IGNORECASE)

_TOP_CHARACTERS = 2**16


@dataclass(frozen=True)
class GraphFile:
    """An input file, with the arguments of `read_edges`."""

    file: InputFile
    form: str | None = None
    columns: Sequence[Column] | None = None
    nonzero: Column | None = None
    bipartite: bool | None = None

    @property
    def path(self) -> str:
        """What messages call it."""
        return self.file.path

    @cached_property
    def top(self) -> str:
        """The start of its text, or "" if it has none."""
        return self.file.text.lines[:_TOP_CHARACTERS] if self.file.text else ""

    @cached_property
    def layout(self) -> PairLayout:
        """The rules for finding an edge's ends."""
        return PairLayout(self.columns or (None, None), ENDS)

    @cached_property
    def grid(self) -> Grid:
        """Its contents as a table."""
        text = self.file.text
        if text and not text.delimiter and KONECT.match(self.top):
            found = self.layout.delimiter(text)  # KONECT mixes spaces and tabs.
            text = text._replace(delimiter=found if found in ",;|" else " ")
        if (table := self.file.table) is not None and self._range_holds_an_end(table):
            return BinaryGrid(self.path, table.with_range_index())
        return grid_of(self.file, self.layout, text)

    def _range_holds_an_end(self, table: Binary) -> bool:
        """Whether `set_index` has made one end of each edge a range, which is not a column."""
        if table.range_index is None or not (name := table.range_index[0]) or name in table.names:
            return False
        if self.columns is not None:
            return folded(name) in (folded(str(column)) for column in self.columns)
        named = None in ENDS.find(table.names) and 0 in ENDS.find([name, *table.names])
        return named or len(table.names) == 1


class Evidence(IntEnum):
    """How well a form fits a file."""

    WEAK = 1
    """It can be read so, but that would be unusual."""
    FAIR = 2
    """It fits as well as an ordinary table `u v w` fits an edge list."""
    STRONG = 3
    """Little else looks like this."""
    DECLARED = 4
    """The file says so, by a banner, a keyword, the names of its columns or its ending."""


class Fit(NamedTuple):
    """A form's evidence, and its `name` and `noun` for this file if it has several."""

    evidence: Evidence
    name: str = ""
    noun: str = ""


def declared(condition: object) -> Fit | None:
    """`DECLARED` evidence if `condition` holds, and otherwise no fit."""
    return Fit(Evidence.DECLARED) if condition else None


class Reading(NamedTuple):
    """A graph, and what to log about it."""

    graph: EdgeList
    summary: str

    @classmethod
    def of(cls, graph: EdgeList, noun: str) -> "Reading":
        """The reading of a file that is `noun`."""
        n, n1 = len(graph.ids), graph.n1
        vertices = (
            counted(n, "vertex", "vertices") if n1 is None else f"{n1:,} + {n - n1:,} vertices"
        )
        edges = counted(len(graph.edges), "arc" if graph.directed and n1 is None else "edge")
        return cls(graph, f"{noun}, with {edges} on {vertices}")


class Form(NamedTuple):
    """One way in which a file can hold a graph.

    Attributes:
        names: The values of `form` that choose it.
        noun: What messages call a file of this form.
        recognise: The evidence for it, or None if it does not fit.
        unmistakable: Whether a file that declares it can be read in no other way.
        has_values: Whether it takes `nonzero`.
    """

    names: tuple[str, ...]
    noun: str
    recognise: Callable[[GraphFile], Fit | None]
    read: Callable[[GraphFile], Reading]
    unmistakable: bool = False
    has_values: bool = False
