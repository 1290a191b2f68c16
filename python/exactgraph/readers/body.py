"""The chosen cells of every row below the header."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from .._messages import Option, counted
from .cells import is_number, is_word
from .errors import SKIP_FOOTER, InputError, error_at
from .rows import Row, Text


class Body(NamedTuple):
    """Cells, row after row.

    Attributes:
        cells: All cells, joined by newlines: far smaller than a list, and searched in one call.
        width: The cells in a row.
        lines: The line of each row.
        last: The last row's cells, chosen or not.
        gaps: The blank lines among the rows that could each have been a row of empty cells.
    """

    cells: str
    width: int
    lines: NDArray[Any]
    last: list[str]
    gaps: list[int]

    def line_of(self, cell: int) -> int:
        """The line that holds a cell."""
        return int(self.lines[cell // self.width])


def read_body(text: Text, width: int, chosen: list[int], spare: list[int]) -> Body:
    """Every row must have `width` cells, of which the `spare` ones are empty."""
    gaps = []

    def check(scanned: Any) -> None:
        row = Row.of(scanned)
        if not row.comment:
            if not row.blank:
                raise _ragged(row, width, len(spare), text.delimiter)
            gaps.append(row.line)
        elif (  # A row labelled #tag must not be dropped as a comment.
            text.comments is None
            and width > 1
            and is_word(row.comment.split()[0])
            and all(is_number(row.cells[at]) for at in chosen)
        ):
            raise comment_or_row(row)

    cells, lines, last = text.scanner().cut(width, chosen, spare, check)
    inner = [line for line in gaps if lines[0] < line < lines[-1]]
    return Body(cells, len(chosen), lines, Row.of(last).cells, inner)


def _ragged(row: Row, width: int, spare: int, delimiter: str) -> InputError:
    size = len(row.cells)
    expected = width if size != width else width - spare
    cause = f"this row has {counted(size, 'cell')} where others have {expected}"
    if size > expected and delimiter in ", ":
        cause += f"; a cell with {delimiter!r} in it needs quotes"
    elif any(map(is_word, row.cells)):
        return error_at(row.line, f"{cause}; if notes follow the table, pass ", SKIP_FOOTER)
    return error_at(row.line, cause)


def comment_or_row(row: Row) -> InputError:
    """The error for a comment that has the shape of a row."""
    return error_at(
        row.line,
        f"{row.comment[:60]!r} may be a comment or a row; pass ",
        Option("comments", row.comment[0]),
        " if it is a comment, or ",
        Option("comments", ""),
        " if it is a row",
    )
