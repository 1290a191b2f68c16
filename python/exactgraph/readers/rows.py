"""From text to rows of cells."""

import csv
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._scalars import shown
from .errors import fault

ONE_COLUMN = "\0"
"""The delimiter of a file that needs none. Decoded text never holds it."""

COMMENT_CHARACTERS = "#%/`"
"""What a comment can start with, unless the caller says."""

# A spreadsheet's #N/A or #DIV/0! is a missing value, not a comment.
SPREADSHEET_ERROR = r"#(?:N/A|NV|[A-ZÄÖÜ/0]+[!?])(?!\w)"


class Row(NamedTuple):
    """The trimmed cells that start on one line. A comment's cells come without its mark."""

    line: int
    cells: list[str]
    quoted: bool = False
    comment: str = ""
    lines: int = 1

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


def column_of(rows: list[Row], at: int) -> list[str]:
    """Cell `at` of each row, or "" if it is too short."""
    return [row.cells[at] if at < len(row.cells) else "" for row in rows]


def lines_of(text: str) -> Iterator[str]:
    """The lines of `text`, split only as far as they are consumed."""
    return (match[0] for match in re.finditer(r"(?m)^.*", text))


def lines_matching(pattern: re.Pattern[str], text: str) -> Iterator[int]:
    """The lines, counted from 0, that `pattern` matches from the line end before them."""
    text, line, offset = "\n" + text, 0, 0
    for match in pattern.finditer(text):
        line += text.count("\n", offset, match.start())
        offset = match.start()
        yield line


def comment_start(comments: str | None) -> str:
    """The pattern that begins a comment line."""
    if comments is None:
        return rf"[ \t]*(?!{SPREADSHEET_ERROR})(?:[#%]|//|```)"
    return rf"[ \t]*[{re.escape(comments)}]" if comments else "(?!)"


def rows_of(
    lines: Iterable[str], first_line: int, delimiter: str, comments: str | None
) -> Iterator[Row]:
    """Every row of `lines`, including blank ones and comments."""
    is_comment = re.compile(comment_start(comments)).match
    numbered = enumerate(lines, first_line)
    for number, line in numbered:
        if mark := is_comment(line):
            cells = _split(line[mark.end() :].replace('"', ""), delimiter)
            yield Row(number, cells, comment=line.strip())
        elif '"' in line:
            yield _quoted_row(number, line, numbered, delimiter)
        else:
            yield Row(number, _split(line, delimiter))


def _split(line: str, delimiter: str) -> list[str]:
    return line.split() if delimiter == " " else [cell.strip() for cell in line.split(delimiter)]


def _quoted_row(number: int, line: str, rest: Iterator[tuple[int, str]], delimiter: str) -> Row:
    """A row with quotes, which takes lines from `rest` while one is open."""
    if delimiter == " ":
        line = " ".join(line.split())
    elif delimiter == ONE_COLUMN:
        delimiter = "\x1f"  # Python 3.10 refuses NUL.
    # Be strict only where a stray quote could swallow the rows below it.
    reader = csv.reader(
        (text + "\n" for _, text in itertools.chain([(number, line)], rest)),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=line.count('"') % 2 == 1,
    )
    try:
        cells = [" ".join(cell.split()) for cell in next(reader)]
    except csv.Error:
        raise fault(number, "a quote is not closed") from None
    return Row(number, cells, quoted=True, lines=reader.line_num)
