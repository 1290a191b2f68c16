"""Telling a title and a header from the first values."""

import itertools
import re

from .._messages import Message, Option, counted
from .cells import counts_up, folded, has_fraction, is_number, is_word
from .errors import InputError, error_at, warn_at
from .rows import Row, column_of

HEADER_OR_NOT = Message(
    "pass ",
    Option("header", True),
    " if it names the columns, or ",
    Option("header", False),
    " if it holds values",
)


class HeaderDetector:
    """Finds the title and the header, by comparing the first rows with typical rows of values."""

    def __init__(self, path: str, rows: list[Row], typical: list[Row], wanted: set[str]) -> None:
        self.path, self.rows, self.wanted = path, rows, wanted
        self.width = len(typical[0].cells)
        self.filled = max(row.filled for row in typical)
        self.numeric = [
            at
            for at in range(min(self.width, 1000))
            if 2 * sum(map(is_number, column_of(typical, at))) >= len(typical)
        ]
        self.above = list(itertools.takewhile(self._is_prose, rows[:-1]))
        while self.above and not self.above[-1].filled:  # Below the header, "" is a missing value.
            self.above.pop()

    def first_values(self) -> Row:
        """The first row that is not prose."""
        return self.rows[len(self.above)]

    def first_full_row(self) -> Row:
        """The header, when the caller says that there is one."""
        return next(filter(self.is_full, self.rows), self.rows[0])

    def is_full(self, row: Row) -> bool:
        """Whether `row` has a cell over each column, as a header does and a title does not."""
        return row.filled == self.filled or self._omits_row_names(row)

    def names(self, top: Row) -> list[str]:
        """A name for each column, from the header `top`."""
        names = [""] * self._omits_row_names(top) + top.cells[: top.filled]
        if len(names) > self.width:
            raise self._misfit(top)
        return names + [""] * (self.width - len(names))

    def header(self) -> Row | None:
        """The header, if there is one. A row with a requested column name is the header."""
        first = self.first_values()
        for row in [*reversed(self.above), first]:
            named = self.wanted.intersection(map(folded, row.cells))
            if named and (row is not first or all(map(str.isdecimal, named))):
                self._check_title(row, named=True)
                return row
        top = next(filter(self._could_name_columns, reversed(self.above)), None)
        if top is None and self._has_numbers_for_names(first):
            top = first
        elif top and self._has_values(top):
            raise error_at(top.line, f"{top.shown} mixes words and numbers; ", HEADER_OR_NOT)
        self._check_title(top or first, named=False)
        return top

    def _has_values(self, top: Row) -> bool:
        """Whether a header could be a damaged row instead, such as "x, 5" or "about 5"."""
        if any(map(is_number, top.cells)):
            return not _is_series(top.cells[1:])
        words = top.cells[self.numeric[0] :][:1] if len(self.numeric) == 1 else []
        return any(is_number(word) and not _is_year(word) for word in "".join(words).split())

    def _is_prose(self, row: Row) -> bool:
        cells = [row.cells[at] for at in self.numeric if at < len(row.cells)]
        return not row.filled or any(map(is_word, cells if any(cells) else row.cells))

    def _could_name_columns(self, row: Row) -> bool:
        return self.is_full(row) or self.filled < row.filled <= self.width

    def _omits_row_names(self, row: Row) -> bool:
        """R's write.table quotes the names, and gives none to the first column."""
        first = self.first_values()
        return row.quoted and first.quoted and row.filled == len(row.cells) == self.width - 1

    def _check_title(self, below: Row, named: bool) -> None:
        """Refuse to drop, as a title, what could be a header or a damaged row of values."""
        for row in self.above:
            if row.line >= below.line:
                break
            doubtful = is_number(row.cells[0])
            if row.line + row.lines == below.line and not named:
                one_word = len(" ".join(row.cells).split()) == 1
                if below is not self.first_values():
                    doubtful |= one_word if self.width == 1 else self.is_full(row)
                elif row.filled > 1:
                    raise self._misfit(row)
                else:
                    doubtful |= one_word and is_word(below.cells[0])
            if doubtful:
                raise error_at(
                    row.line,
                    f"cannot tell whether {row.shown} is a title or part of the table, whose "
                    f"numbers start on line {self.first_values().line}; if it is a title, pass ",
                    Option("skip_rows", row.line),
                )

    def _misfit(self, row: Row) -> InputError:
        return error_at(
            row.line,
            f"{row.shown} has {counted(row.filled, 'cell')}, but the rows below have "
            f"{self.width}; if it is a title, pass ",
            Option("skip_rows", row.line),
        )

    def _has_numbers_for_names(self, row: Row) -> bool:
        """Whether the first row of numbers is a header: pandas writes 0, 1, ..., people years."""
        rest = [other.cells for other in self.rows if other.line > row.line]
        names = row.cells[0 if is_number(row.cells[0]) else 1 : row.filled]
        if not rest or not names:
            return False
        if not row.cells[0] and rest[0][0] and _is_series(names):
            return True
        cells = [cell for other in rest for cell in other[-len(names) :]]
        fractions = any(map(has_fraction, cells))
        if all(map(_is_year, names)) and not any(map(_is_year, cells)):
            likely = len(names) > 1
        elif counts_up(names, 0) and len(names) == row.filled:
            likely = fractions or len(names) > 2
        elif len(names) > 1 and fractions and _is_series(names):
            likely = True
        else:
            return False
        if likely:
            raise error_at(row.line, f"{row.shown} may be a header; ", HEADER_OR_NOT)
        warn_at(self.path, row.line, f"{row.shown} is read as values; ", HEADER_OR_NOT)
        return False


def names_in_comment(sample: list[Row], start: int, table: HeaderDetector) -> list[str]:
    """`numpy.savetxt` writes its header as a comment."""
    for row in sample:
        if row.comment and row.line + 1 == start and table.is_full(row) and all(row.cells):
            return table.names(row)
    return [""] * table.width


def _is_series(cells: list[str]) -> bool:
    return counts_up(cells, 0) or counts_up(cells, 1) or all(map(_is_year, cells))


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(19|20)\d\d", cell))
