"""From text to rows of cells. The extension's `Scanner` does the cutting."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._scalars import shown
from .dialect import Dialect
from .errors import ENCODING, other_width, warn_at
from .ids import IdCells
from .source import decoded

ONE_COLUMN = "\0"
"""The delimiter of a file that needs none. Decoded text never holds it."""

SAMPLE_ROWS = 200
SAMPLE_CELLS = 20_000


class Row(NamedTuple):
    """The trimmed cells that start on one line. A comment's cells come without its mark."""

    line: int
    cells: list[str]
    quoted: bool
    comment: str
    lines: int

    @classmethod
    def of(cls, scanned: Any) -> "Row":
        """A scanner's row, with single spaces inside its quotes and no quotes in a comment."""
        row = cls(*scanned)
        if row.comment:
            return row._replace(cells=[cell.replace('"', "") for cell in row.cells])
        return row._replace(cells=[" ".join(c.split()) for c in row.cells]) if row.quoted else row

    @property
    def filled(self) -> int:
        """The number of cells, up to the last that is not empty."""
        size = len(self.cells)
        while size and not self.cells[size - 1]:
            size -= 1
        return size

    @property
    def blank(self) -> bool:
        """Whether the row holds nothing. A lone "" is how pandas writes a missing value."""
        return not any(self.cells) and not (self.quoted and len(self.cells) == 1)

    @property
    def shown(self) -> str:
        """The row, short enough for a message."""
        return shown(", ".join(self.cells[: self.filled]))


class Lists(NamedTuple):
    """Rows of any length, whose cells are all ids.

    Attributes:
        cells: The cells of all rows, in one vector.
        lengths: The number of cells in each row; 0 for a blank one.
        lines: The line of each row.
    """

    cells: IdCells
    lengths: NDArray[np.int64]
    lines: NDArray[np.int64]

    def starts(self) -> NDArray[np.int64]:
        """The index of each row's first cell."""
        return np.cumsum(self.lengths) - self.lengths

    def places(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Each cell's row, and its position in that."""
        rows = np.repeat(np.arange(len(self.lengths), dtype=np.int64), self.lengths)
        return rows, np.arange(len(rows), dtype=np.int64) - self.starts()[rows]

    def arcs(self, skip: int = 0) -> NDArray[np.int64]:
        """Index pairs from each row's first cell to its others, leaving out the next `skip`."""
        positions = self.places()[1]
        others = np.flatnonzero(positions > skip).astype(np.int64, copy=False)
        return np.column_stack([others - positions[others], others])

    def rectangle(self, start: int) -> IdCells:
        """The rows that are not blank, from the position `start` on. They must be equally long."""
        lengths, lines = self.lengths[self.lengths > 0], self.lines[self.lengths > 0]
        for row in np.flatnonzero(lengths != lengths[0])[:1]:
            raise other_width(int(lines[row]), (lengths[row], lengths[0]))
        return self.cells._replace(codes=self.cells.codes.reshape(len(lengths), -1)[:, start:])


class Text(NamedTuple):
    """Some lines of a file, and how they are cut up.

    Attributes:
        first: The number of the first line.
        delimiter: Empty while it is unknown.
        comments: As in `Dialect`.
        quotes: Whether a cell can be quoted.
        guessed: Whether the code page is a guess.
    """

    lines: str
    first: int
    delimiter: str
    comments: str | None
    quotes: bool = True
    guessed: bool = False

    @classmethod
    def of(cls, data: bytes, dialect: Dialect) -> "Text":
        """The lines of a file that `dialect` does not skip."""
        lines, guessed = decoded(data, dialect.encoding)
        if dialect.skip_footer:
            parts = lines.rstrip("\n").rsplit("\n", dialect.skip_footer)
            lines = parts[0] if dialect.skip_footer < len(parts) else ""
        text = cls(lines, 1, dialect.delimiter or "", dialect.comments, guessed=guessed)
        text = text.below(dialect.skip_rows)
        if declared := re.match(r'"?sep=([,;|\t ])"?[,;\t]*\n', text.lines):  # Excel's hint.
            return text.below(text.first)._replace(delimiter=text.delimiter or declared[1])
        return text

    def below(self, line: int) -> "Text":
        """What follows `line`."""
        skipped = line + 1 - self.first
        parts = self.lines.split("\n", min(skipped, len(self.lines)))
        return self._replace(lines=parts[skipped] if skipped < len(parts) else "", first=line + 1)

    def scanner(self, after: int = 0) -> _native.Scanner:
        """A scanner at the first row below the line `after`."""
        scanner = _native.Scanner(self.lines, self.first, self)
        scanner.skip_through(after)
        return scanner

    def ids(self, path: str, chosen: list[int], after: int = 0) -> tuple[IdCells, dict[str, Any]]:
        """The `chosen` cells below the line `after`, and the scanner's notes on their rows."""
        # Allocate for the worst case, two characters a cell. Unused pages cost nothing, whereas
        # counting the lines would add a tenth to the time.
        most = len(self.lines) // (2 * len(set(chosen))) + 2
        try:
            _native.check_memory("its ids", 8.0 * most * len(chosen))
        except MemoryError:
            most = self.lines.count("\n") + 1
            _native.check_memory("its ids", 8.0 * most * len(chosen))
        codes = np.empty((most, len(chosen)), np.int64)
        strings, notes = self.scanner(after).ids(chosen, codes.reshape(-1))
        self.check_encoding(path, strings)
        codes.resize((notes["rows"], len(chosen)), refcheck=False)
        return IdCells(codes, strings), notes

    def lists(self, path: str, after: int = 0) -> Lists:
        """Every cell below the line `after` that is not empty."""
        codes, strings, lengths, lines = self.scanner(after).lists()
        self.check_encoding(path, strings)
        return Lists(IdCells(codes, strings), lengths, lines)

    def for_lists(self) -> "Text":
        """The text with a delimiter for rows of any length: the first that it has, or blanks."""
        rows = (line.strip() for line in self.lines[: 2**16].split("\n"))
        top = re.sub('"[^"]*"', "", "".join(row for row in rows if not row.startswith(("#", "%"))))
        found = next((delimiter for delimiter in "\t;|," if delimiter in top), " ")
        return self._replace(delimiter=self.delimiter or found)

    def header_line(self, header: bool | None) -> int:
        """The line of the first row if the caller calls it a `header`, or else 0."""
        return next((row.line for row in self.sample() if not row.comment), 0) if header else 0

    def check_encoding(self, path: str, ids: list[str] | None) -> None:
        """Warn if a guess at the code page may have garbled one of the `ids`."""
        if self.guessed and (odd := next((n for n in ids or () if not n.isascii()), None)):
            warn_at(
                path, None, f"is not UTF-8; if the id {shown(odd)} looks wrong, pass ", ENCODING
            )

    def sample(self) -> list[Row]:
        """The first rows that are not blank, with the comments among them."""
        rows = []
        count = cells = 0
        for row in map(Row.of, self.scanner()):
            if row.blank:
                continue
            rows.append(row)
            if not row.comment:
                count, cells = count + 1, cells + len(row.cells)
                if count >= SAMPLE_ROWS or (count >= 10 and cells >= SAMPLE_CELLS):
                    break
        return rows


def column_of(rows: list[Row], at: int) -> list[str]:
    """Cell `at` of each row, or "" if it is too short."""
    return [row.cells[at] if at < len(row.cells) else "" for row in rows]
