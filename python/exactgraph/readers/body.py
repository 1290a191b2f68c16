"""The chosen cells of every row, a batch of lines at a time."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .cells import is_number, is_word
from .errors import InputError, fault
from .layout import Layout
from .rows import COMMENT_CHARACTERS, ONE_COLUMN, Row, comment_start, lines_matching, rows_of

Lines: TypeAlias = range | list[int] | NDArray[np.intp]

_BATCH_CHARACTERS = 2**18


class Batch(NamedTuple):
    """Cells, row after row.

    Attributes:
        text: The cells, joined by line ends: far smaller than a list, and searched in one call.
        lines: The line of each row.
        width: The cells in a row.
    """

    text: str
    lines: Lines
    width: int

    def line_of(self, cell: int) -> int:
        """The line that holds a cell."""
        return int(self.lines[cell // self.width])


class Body:
    """Splits the rows below the header, and notes what it skips.

    Attributes:
        gaps: The blank lines that could each have been a row of empty cells.
        last: The last row's cells, chosen or not.
    """

    def __init__(
        self, layout: Layout, chosen: list[int], delimiter: str, comments: str | None, spare: bool
    ) -> None:
        self._layout, self._chosen = layout, chosen
        self._delimiter, self._comments = delimiter, comments
        self._width = len(layout.names)
        # Columns left out only because they began empty must stay empty.
        self._spare = layout.unused() if spare else []
        self._comment = re.compile("\n" + comment_start(comments))
        self.gaps: list[int] = []
        self.last: list[str] = []

    def batches(self, text: str) -> Iterator[Batch]:
        """All of `text`, which starts at `layout.start`."""
        first = self._layout.start
        for piece in _pieces(text):
            lines = range(first, first + piece.count("\n") + 1)
            batch = (
                self._regular(piece, lines)
                or self._regular_with_gaps(piece, first)
                or self._row_by_row(piece.split("\n"), first)
            )
            if len(batch.lines):
                yield batch
            first = lines.stop

    def _regular(self, piece: str, lines: Lines) -> Batch | None:
        """The batch at NumPy's speed, if each line is one full row."""
        marked = any(mark in piece for mark in self._comments or COMMENT_CHARACTERS)
        if not piece.strip() or (marked and self._comment.search("\n" + piece)):
            return None
        text = self._cut(piece, len(lines))
        if text is None:
            return None
        cells = text.replace(" ", "").replace("\t", "").replace("\xa0", "")
        if "\n\n" in f"\n{cells}\n" or text.count("\n") >= len(lines) * len(self._chosen):
            return None
        self.last = next(rows_of([piece.rpartition("\n")[2]], lines[-1], self._delimiter, "")).cells
        return Batch(text, lines, len(self._chosen))

    def _regular_with_gaps(self, piece: str, first: int) -> Batch | None:
        """The same, if it is so once the empty lines and the comments are out."""
        lines = piece.split("\n")
        empty = ~np.fromiter(map(bool, lines), bool, len(lines))
        kept, comments = ~empty, list(lines_matching(self._comment, piece))
        kept[comments] = False
        rest = "\n".join(itertools.compress(lines, kept.tolist()))
        if batch := self._regular(rest, first + np.flatnonzero(kept)):
            for at in comments:
                self._row_by_row([lines[at]], first + at)
            if self._width == 1:
                self.gaps += (first + np.flatnonzero(empty)).tolist()
        return batch

    def _cut(self, piece: str, rows: int) -> str | None:
        """The chosen cells, or None unless `piece` is `rows` full rows."""
        if '"' not in piece:
            if self._delimiter == ONE_COLUMN:
                return piece
            if self._delimiter in ",;|\t" and len(self._chosen) == 1 and not self._spare:
                return _cut_column(piece, self._delimiter, (rows, self._width), self._chosen[0])
        lines, delimiter = piece.split("\n"), None if self._delimiter == " " else self._delimiter
        try:
            table = np.loadtxt(
                lines, object, comments=None, delimiter=delimiter, quotechar='"', ndmin=2
            )
        except ValueError:
            return None
        if table.shape != (rows, self._width) or (table[:, self._spare] != "").any():
            return None
        return "\n".join(table[:, self._chosen].ravel().tolist())

    def _row_by_row(self, lines: list[str], first: int) -> Batch:
        cells: list[str] = []
        kept = []
        for row in rows_of(lines, first, self._delimiter, self._comments):
            if row.comment:
                self._check_comment(row)
            elif not row.blank:
                if len(row.cells) != self._width or any(row.cells[at] for at in self._spare):
                    raise self._ragged(row)
                cells += [row.cells[at] for at in self._chosen]
                kept.append(row.line)
                self.last = row.cells
            elif len(row.cells) == self._width:
                self.gaps.append(row.line)
        return Batch("\n".join(cells), kept, len(self._chosen))

    def _check_comment(self, row: Row) -> None:
        """A row whose label is a hashtag must not vanish."""
        if (
            self._comments is None
            and len(row.cells) == self._width > 1
            and is_word(row.comment.split()[0])
            and all(is_number(row.cells[at]) for at in self._chosen)
        ):
            raise fault(
                row.line,
                f"{row.comment[:60]!r} may be a comment or a row; pass comments={row.comment[0]!r} "
                "if it is a comment, or comments='' if it is a row",
            )

    def _ragged(self, row: Row) -> InputError:
        size = len(row.cells)
        expected = self._width if size != self._width else self._width - len(self._spare)
        cause = f"this row has {size} cell{'s' * (size != 1)} where others have {expected}"
        if size > expected and self._delimiter in ", ":
            cause += f"; a cell with {self._delimiter!r} in it needs quotes"
        elif any(map(is_word, row.cells)):
            cause += "; if notes follow the table, pass skip_footer=LINES"
        return fault(row.line, cause)


def _cut_column(piece: str, delimiter: str, shape: tuple[int, int], at: int) -> str | None:
    """One column of unquoted rows, without making a string of any cell."""
    data = np.frombuffer(f"{piece}\n".encode(), np.uint8)
    ends = np.flatnonzero((data == ord(delimiter)) | (data == ord("\n")))
    if ends.size != shape[0] * shape[1] or (data[ends.reshape(shape)[:, -1]] != ord("\n")).any():
        return None
    wanted = np.tile(np.arange(shape[1]) == at, shape[0])
    column: bytes = data[np.repeat(wanted, np.diff(ends, prepend=-1))].tobytes()
    return column[:-1].decode().replace(delimiter, "\n")


def _pieces(text: str) -> Iterator[str]:
    """`text` cut at line ends, but not at one inside quotes."""
    start = 0
    while start < len(text):
        end = _line_end(text, start + _BATCH_CHARACTERS)
        quotes = text.count('"', start, end)
        while quotes % 2 and (closing := text.find('"', end)) >= 0:
            end = _line_end(text, closing)
            quotes += text.count('"', closing, end)
        yield text[start:end]
        start = end + 1


def _line_end(text: str, start: int) -> int:
    end = text.find("\n", start)
    return len(text) if end < 0 else end
