"""One interface to a table of ids or of a graph's values, whether it is text or binary."""

import re
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._scalars import shown
from .binary import Binary
from .cells import unbracketed
from .errors import error_at
from .ids import IdCells
from .input_file import InputFile
from .pair_layout import PairLayout
from .rows import SAMPLE_CELLS, SAMPLE_ROWS, Row, Text
from .signs import Span, array_signs, text_signs

# A row whose two ids are tuples, as the nodes of networkx's grids are.
_TWO_TUPLES = re.compile(r"\([^()\n]*,[^()\n]*\)([ \t])\([^()\n]*,[^()\n]*\)(?=\n|$|\s[^(])")


class Header(NamedTuple):
    """The top of a table whose columns hold ids.

    Attributes:
        end: The last line of the title and the header.
        names: One for each column; empty where there is none.
        rows: The first rows below it.
    """

    end: int
    names: list[str]
    rows: list[Row]


class Grid(ABC):
    """Rows of cells: the first few as strings, for detection, and all of them in bulk.

    Attributes:
        sample: The first rows that are not blank, with the header and comments among them.
        headed: Whether there is a header, if that is known.
        unsampled: How many columns at the right the sample leaves out.
    """

    path: str
    sample: list[Row]
    headed: bool | None
    unsampled = 0

    @cached_property
    def rows(self) -> list[Row]:
        """The sample without its comments."""
        return [row for row in self.sample if not row.comment]

    @property
    @abstractmethod
    def header(self) -> Header:
        """Its header, on the assumption that its columns hold ids."""

    @abstractmethod
    def height(self, rows: list[Row]) -> int:
        """Roughly the number of rows from `rows[0]` on. `rows` is a tail of the sample."""

    @abstractmethod
    def ids(self, chosen: list[int], after: int) -> tuple[IdCells, dict[str, Any]]:
        """The `chosen` columns below the line `after`, and for text the scanner's notes."""

    @abstractmethod
    def rows_as_ids(self, start: int, after: int) -> IdCells:
        """Every row below the line `after`, from the column `start` on."""

    @abstractmethod
    def signs(self, span: Span, after: int) -> tuple[NDArray[np.uint8], list[str]]:
        """The codes of `signs` for each row below the line `after`, and the rows' labels."""

    def index_first(self) -> "Grid":
        """The table with its row labels in the first column. Parquet stores them in the last."""
        return self


def grid_of(file: InputFile, layout: PairLayout, text: Text | None = None) -> Grid:
    """The table in `file`, or in `text` if that is given."""
    if file.table is not None:
        return BinaryGrid(file.path, file.table)
    text = text or file.as_text()
    if not text.delimiter and (tuples := _TWO_TUPLES.match(text.lines)):
        if tuples[1] != "\t":
            raise error_at(
                text.first,
                f"cannot tell whether {shown(tuples[0].strip())} is two edges or the two ends of "
                "one; write one edge in each row, with a tab between its ends",
            )
        text = text._replace(delimiter="\t")
    if not text.delimiter and (rows := unbracketed(text.lines)):
        return TextGrid(file.path, Text(rows.replace(",", " "), text.first, " ", ""), False, layout)
    text = text._replace(delimiter=text.delimiter or layout.delimiter(text))
    return TextGrid(file.path, text, file.dialect.header, layout)


class TextGrid(Grid):
    """Delimited text."""

    def __init__(self, path: str, text: Text, headed: bool | None, layout: PairLayout) -> None:
        self.path, self.text, self.headed, self._layout = path, text, headed, layout
        self.sample = text.sample()

    @cached_property
    def header(self) -> Header:
        end, names = self._layout.top(self.sample, self.headed) if self.rows else (0, [])
        return Header(end, names, [row for row in self.rows if row.line > end])

    def height(self, rows: list[Row]) -> int:
        # Counting takes a pass over the text. For a tall table, callers only need a lower bound.
        if len(self.rows) >= SAMPLE_ROWS and len(rows) > 20 * len(rows[-1].cells):
            return len(rows)
        return len(rows) + self._lines_below_sample

    @cached_property
    def _lines_below_sample(self) -> int:
        if len(self.rows) < SAMPLE_ROWS and sum(len(r.cells) for r in self.rows) < SAMPLE_CELLS:
            return 0
        lines, last = self.text.lines, self.rows[-1]
        blank = len(tail := lines[-1000:]) - len(tail.rstrip())
        last_line = self.text.first + lines.count("\n", 0, len(lines) - blank)
        return max(last_line - (last.line + last.lines - 1), 0)

    def ids(self, chosen: list[int], after: int) -> tuple[IdCells, dict[str, Any]]:
        return self.text.ids(self.path, chosen, after)

    def rows_as_ids(self, start: int, after: int) -> IdCells:
        return self.text.lists(self.path, after).rectangle(start)

    def signs(self, span: Span, after: int) -> tuple[NDArray[np.uint8], list[str]]:
        signs, labels = text_signs(self.text, span, after)
        self.text.check_encoding(self.path, labels)
        return signs, labels


class BinaryGrid(Grid):
    """A .npy or Parquet file, an array or a data frame. Its names are line 1."""

    def __init__(self, path: str, table: Binary) -> None:
        self.path, self.table, self.headed = path, table, any(table.names)
        width = len(table.names) if table.matrix is None else min(len(table.names), SAMPLE_CELLS)
        self.unsampled = len(table.names) - width
        top = table.top(min(SAMPLE_ROWS, max(10, SAMPLE_CELLS // max(width, 1))), width)
        self.sample = [Row(1, table.names, False, "", 1)] * self.headed
        self.sample += [
            Row(line, [*map(_spelled, cells)], False, "", 1) for line, cells in enumerate(top, 2)
        ]

    @property
    def header(self) -> Header:
        return Header(1, self.table.names, self.sample[bool(self.headed) :])

    def height(self, rows: list[Row]) -> int:
        return self.table.height + 2 - rows[0].line

    def ids(self, chosen: list[int], after: int) -> tuple[IdCells, dict[str, Any]]:
        return IdCells.joined([self.table.cells(at) for at in chosen], axis=1), {}

    def rows_as_ids(self, start: int, after: int) -> IdCells:
        if self.table.matrix is not None:
            return IdCells.of(self.table.matrix[:, start:])
        return self.ids([*range(start, len(self.table.names))], after)[0]

    def signs(self, span: Span, after: int) -> tuple[NDArray[np.uint8], list[str]]:
        table = self.table
        _native.check_memory("its cells", 3.0 * table.height * (span.stop - span.start))
        labels = [*map(_spelled, table.column(span.start - 1).tolist())] if span.labelled else []
        if table.matrix is not None:
            return array_signs(table.matrix[:, span.start : span.stop]), labels
        columns = map(table.column, range(span.start, span.stop))
        return np.column_stack([*map(array_signs, columns)]), labels

    def index_first(self) -> Grid:
        index = self.table.pandas_index
        movable = len(index) == 1 and index[0] > 0
        return BinaryGrid(self.path, self.table.index_first()) if movable else self


def _spelled(value: object) -> str:
    """A value as a text file would have it."""
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, float) and value.is_integer():
        return f"{value:.0f}"
    return "" if value is None else str(value)
