"""From text to rows of cells. The extension's `Scanner` does the cutting."""

import re
from typing import Any, NamedTuple

import numpy as np

from .. import _native
from .._scalars import shown
from .dialect import Dialect
from .errors import ENCODING, warn_at
from .ids import IdCells
from .source import decoded

ONE_COLUMN = "\0"
"""The delimiter of a file that needs none. Decoded text never holds it."""

_SAMPLE_ROWS = 200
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

    def scanner(self) -> _native.Scanner:
        """A scanner at the first line."""
        return _native.Scanner(self.lines, self.first, self)

    def ids(self, path: str, chosen: list[int], after: int = 0) -> tuple[IdCells, dict[str, Any]]:
        """The `chosen` cells below the line `after`, and the scanner's notes on their rows."""
        most = self.lines.count("\n") + 1
        _native.check_memory("its ids", 8.0 * most * len(chosen))
        codes = np.empty((most, len(chosen)), np.int64)
        names, notes = self.scanner().ids(after, chosen, codes.reshape(-1))
        if self.guessed and (odd := next((n for n in names or () if not n.isascii()), None)):
            warn_at(
                path, None, f"is not UTF-8; if the id {shown(odd)} looks wrong, pass ", ENCODING
            )
        return IdCells(codes[: notes["rows"]], names), notes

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
                if count >= _SAMPLE_ROWS or (count >= 10 and cells >= SAMPLE_CELLS):
                    break
        return rows


def column_of(rows: list[Row], at: int) -> list[str]:
    """Cell `at` of each row, or "" if it is too short."""
    return [row.cells[at] if at < len(row.cells) else "" for row in rows]
