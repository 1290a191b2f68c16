"""Which character separates the cells."""

import itertools
import re
from collections.abc import Sequence

from .cells import is_number, is_word
from .columns import Column
from .dialect import Dialect
from .errors import InputError, fault
from .rows import ONE_COLUMN, Row, lines_of, rows_of

_SAMPLE_ROWS = 200
_SAMPLE_CELLS = 20_000


def sample(text: str, first_line: int, delimiter: str, comments: str | None) -> list[Row]:
    """The first rows that are not blank, with the comments among them."""
    rows = []
    count = cells = 0
    for row in rows_of(lines_of(text), first_line, delimiter, comments):
        if row.blank:
            continue
        rows.append(row)
        if not row.comment:
            count, cells = count + 1, cells + len(row.cells)
            if count >= _SAMPLE_ROWS or (count >= 10 and cells >= _SAMPLE_CELLS):
                break
    return rows


def find_delimiter(
    text: str, first_line: int, dialect: Dialect, columns: Sequence[Column] | None, vector: bool
) -> str:
    """The delimiter that makes a table of numbers out of the first rows."""

    def split(delimiter: str) -> list[Row]:
        try:
            rows = sample(text, first_line, delimiter, dialect.comments)
        except InputError:
            if text.count('"') % 2 == 0:  # These quotes fit another delimiter.
                return []
            # One is left open, which is reported once the delimiter is known.
            rows = sample(text.replace('"', ""), first_line, delimiter, dialect.comments)
        return [row for row in rows if not row.comment]

    # These are never part of a number, so they win whenever they fit.
    for delimiter in "\t;|":
        if _score(split(delimiter)):
            return delimiter
    by_comma = split(",")
    comma, blank = _score(by_comma), _score(split(" "))
    if blank > comma or (blank and dialect.decimal == ","):
        return ONE_COLUMN if _spaces_group_digits(split(ONE_COLUMN)) else " "
    if not any(len(row.cells) > 1 and any(map(is_number, row.cells)) for row in by_comma):
        return ONE_COLUMN
    by_position = any(not isinstance(c, str) or c.isdecimal() for c in columns or ())
    lines = split(ONE_COLUMN)
    if not by_position and _commas_are_in_numbers(lines, dialect.decimal, vector):
        return ONE_COLUMN
    return "," if comma else ONE_COLUMN


def _score(rows: list[Row]) -> float:
    """The share of numbers among the cells, or 0 unless most rows with a digit are split."""
    rows = [row for row in rows if any(re.search(r"\d", cell) for cell in row.cells)]
    split = [row for row in rows if len(row.cells) > 1 and any(map(is_number, row.cells))]
    # Prose comes first, so the later rows speak for the table.
    later = rows[len(rows) // 2 :]
    if not split or 2 * sum(row.line >= later[0].line for row in split) < len(later):
        return 0
    cells = [cell for row in later for cell in row.cells[:_SAMPLE_CELLS] if cell]
    return sum(map(is_number, cells)) / len(cells)


def _spaces_group_digits(lines: list[Row]) -> bool:
    """Whether this is one column such as 12, 1 234 and 7, rather than two."""
    values = [row.cells[0] for row in lines if not is_word(row.cells[0])]
    return all(map(is_number, values)) and any(" " not in value for value in values)


def _commas_are_in_numbers(lines: list[Row], decimal: str | None, vector: bool) -> bool:
    """Whether lines such as 1,5 hold one number each."""
    above = list(itertools.takewhile(lambda row: is_word(row.cells[0]), lines))
    rows = lines[len(above) :]
    values = [row.cells[0] for row in rows]
    if not all(is_number(value) for value in values if "," in value) or not any(
        "," in value for value in values
    ):
        return False
    if values[0].startswith(",") or (above and "," in above[-1].cells[0]):
        return False
    if decimal:
        return decimal == "," or all(re.fullmatch(r"[^,]*(,\d{3})*(\.\d*)?", v) for v in values)
    if any(re.search(r",0\d", value) for value in values):
        return True
    firsts = [value.partition(",")[0] for value in values]
    one_name = bool(above) and above[-1].line + 1 == rows[0].line
    uneven = len({value.count(",") for value in values}) > 1
    # A first column of vertex numbers would never repeat itself.
    if vector and (one_name or uneven) and len(set(firsts)) < len(firsts):
        return True
    if not (vector or one_name or uneven or set(firsts) == {"0"}):
        return False
    row = next(row for row in rows if "," in row.cells[0])
    raise fault(
        row.line,
        f"{row.cells[0]!r} may be one number or several cells; pass decimal=',' if the comma is "
        "a decimal mark, decimal='.' if it groups thousands, or "
        "delimiter=',' if it separates cells",
    )
