"""Which character separates the cells."""

import itertools
import re

from .._messages import Option
from .cells import is_number, is_word
from .errors import InputError, error_at
from .rows import ONE_COLUMN, SAMPLE_CELLS, Row, Text
from .table import Selection


def split(text: Text, delimiter: str) -> list[Row]:
    """The first rows, as `delimiter` would cut them."""
    try:
        rows = text._replace(delimiter=delimiter).sample()
    except InputError:
        if text.lines.count('"') % 2 == 0:  # These quotes fit another delimiter.
            return []
        # A quote is left open. That is reported once the delimiter is known.
        rows = text._replace(lines=text.lines.replace('"', ""), delimiter=delimiter).sample()
    return [row for row in rows if not row.comment]


def find_delimiter(text: Text, decimal: str | None, selection: Selection) -> str:
    """The delimiter that makes a table of numbers out of the first rows."""
    # These are never part of a number, so they win whenever they fit.
    for delimiter in "\t;|":
        if _score(split(text, delimiter)):
            return delimiter
    by_comma = split(text, ",")
    comma, blank = _score(by_comma), _score(split(text, " "))
    if blank > comma or (blank and decimal == ","):
        return ONE_COLUMN if _spaces_group_digits(split(text, ONE_COLUMN)) else " "
    if not any(len(row.cells) > 1 and any(map(is_number, row.cells)) for row in by_comma):
        return ONE_COLUMN
    if blank == comma > 0 and len((top := by_comma[0]).cells) == 1:
        # "a 0" above "b 0,5" would pass for a title above the label "b 0" and the value 5.
        by_blank = split(text, " ")
        if len({len(row.cells) for row in by_blank}) == 1 and is_number(by_blank[0].cells[-1]):
            raise error_at(
                top.line,
                f"{top.shown} may be a row or a title; pass ",
                Option("delimiter", " "),
                " if spaces separate the cells, or ",
                Option("delimiter", ","),
                " if commas do",
            )
    by_position = any(
        not isinstance(c, str) or re.fullmatch(r"[-.\d]+", c) for c in selection.mentioned
    )
    lines = split(text, ONE_COLUMN)
    if not by_position and _commas_are_in_numbers(lines, decimal, selection.vector):
        return ONE_COLUMN
    return "," if comma else ONE_COLUMN


def _score(rows: list[Row]) -> float:
    """The share of numbers among the cells, or 0 unless most rows with a digit are split."""
    rows = [row for row in rows if any(re.search(r"\d", cell) for cell in row.cells)]
    cut = [row for row in rows if len(row.cells) > 1 and any(map(is_number, row.cells))]
    # Judge by the later rows, since a title or notes may come first.
    later = rows[len(rows) // 2 :]
    if not cut or 2 * sum(row.line >= later[0].line for row in cut) < len(later):
        return 0
    cells = [cell for row in later for cell in row.cells[:SAMPLE_CELLS] if cell]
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
    raise error_at(
        row.line,
        f"{row.cells[0]!r} may be one number or several cells; pass ",
        Option("decimal", ","),
        " if the comma is a decimal mark, ",
        Option("decimal", "."),
        " if it groups thousands, or ",
        Option("delimiter", ","),
        " if it separates cells",
    )
