"""The layout of a text whose columns hold ids: an edge's two ends, or a vertex and its label.

Any word can be an id, so a header shows only by standing above numbers or by its usual names.
"""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

from .._messages import Option
from .cells import counts_up, folded, is_number, is_word
from .columns import Column, Roles, listed, position
from .delimiter import split
from .errors import COLUMN, refusal
from .rows import ONE_COLUMN, Row, Text, column_of

_ROW_NUMBERS = ("", "unnamed: 0", "id", "index", "edge id", "edge")
_ATTRIBUTES = re.compile(r"(?m) (\{.*\}|# .*)$")  # As networkx ends a row, or a remark.
_TOP_CHARACTERS = 2**20
_FEW = 9


class PairLayout:
    """Finds the delimiter, the header and the two `columns`. A column of None is detected."""

    def __init__(self, columns: Sequence[Column | None], roles: Roles) -> None:
        self.columns, self.roles = columns, roles
        self._wanted = {folded(c) for c in columns if isinstance(c, str) and not c.isdecimal()}

    def delimiter(self, text: Text) -> str:
        """A delimiter that splits most rows, preferring one that yields known names or numbers."""
        text = text._replace(lines=_ATTRIBUTES.sub("", text.lines[:_TOP_CHARACTERS]))
        merits = {}
        for delimiter in "\t;|, ":
            rows = split(text, delimiter)
            later = rows[(len(rows) + 2) // 4 :]  # A title or notes may come first.
            cut = [row for row in later if row.filled > 1]
            if 2 * sum(len(row.cells) > 1 for row in later) > len(later):
                named = any(row.filled > 1 and self._is_named(row) for row in rows[:_FEW])
                numbers = sum(all(map(is_number, row.cells[:2])) for row in cut)
                merits[delimiter] = named, numbers, len(cut)
        return max(merits, key=merits.__getitem__, default=ONE_COLUMN)

    def top(self, sample: list[Row], header: bool | None) -> tuple[int, list[str]]:
        """The last line of the title and the header, and a name for each column."""
        rows = [row for row in sample if not row.comment]
        later = rows[len(rows) // 2 :]
        width = Counter(len(row.cells) for row in later).most_common(1)[0][0]
        above = [] if header is False else self._above(rows, bool(header))
        end = above[-1].line + above[-1].lines - 1 if above else sample[0].line - 1
        if above and (header or self._is_named(above[-1]) or above[-1].filled >= min(width, 2)):
            omitted = above[-1].quoted and len(above[-1].cells) == width - 1  # R's row names.
            names = [""] * omitted + above[-1].cells
        else:
            comments = [row for row in sample if end < row.line < rows[len(above)].line]
            top = next(filter(self._is_named, reversed(comments)), None)
            end, names = (top.line, top.cells) if top and top.filled <= width else (end, [])
        return end, (names + [""] * width)[:width]

    def choose(self, names: list[str], used: list[int]) -> list[int]:
        """The positions of the two columns, or of the second if it may stand alone and does."""
        stated = [None if column is None else position(column, names) for column in self.columns]
        found = self.roles.find(names)
        chosen = [
            f if g is None and f not in stated else g for g, f in zip(stated, found, strict=True)
        ]
        free, open_ = [at for at in used if at not in chosen], chosen.count(None)
        if len(free) > open_ and any(names) and folded(names[free[0]]) in _ROW_NUMBERS:
            del free[0]
        if self.roles.second_alone and len(free) < open_ and chosen[0] is None:
            del chosen[0]
        elif self.roles.second_alone and len(free) > open_ and chosen[1] is None:
            raise refusal(
                f"there are several columns ({listed(names)}); choose the labels with ", COLUMN
            )
        if len(free) < chosen.count(None):
            second = "the labels" if self.roles.second_alone else "an edge's second end"
            raise refusal(
                f"there is no column for {second}; if there is, pass ",
                Option("delimiter", placeholder="CHAR"),
            )
        return [free.pop(0) if at is None else at for at in chosen]

    def _is_named(self, row: Row) -> bool:
        if self._wanted:
            return self._wanted <= set(map(folded, row.cells))
        return self.roles.find(row.cells)[1] is not None

    def _above(self, rows: list[Row], headed: bool) -> list[Row]:
        """The rows of the title and the header."""
        later = rows[len(rows) // 2 :]
        least = min(2, max(row.filled for row in later))
        numeric = [at for at in range(_FEW) if all(map(is_number, column_of(later, at)))]

        def is_prose(row: Row) -> bool:
            if row.filled < least:
                return not any(map(is_number, row.cells))
            if not row.cells[0] and later[-1].cells[0]:  # pandas gives its index no name.
                return counts_up(row.cells[1:], 0) or all(map(is_word, row.cells[1:]))
            if counts_up(row.cells, 0):  # pandas's default column names.
                return all(is_word(cell) for other in later for cell in other.cells[:2])
            cells = [cell for at in numeric for cell in row.cells[at : at + 1]]
            return any(map(is_word, cells)) and not any(map(is_number, cells)) and is_new(row)

        def is_new(row: Row) -> bool:
            below = {_stem(c) for other in rows if other.line > row.line for c in other.cells[:2]}
            if row.cells == ["i", "j"] and any(len(stem) == 1 for stem in below):
                return False  # The vertices are letters.
            return not any(is_word(cell) and _stem(cell) in below for cell in row.cells[:2])

        for at, row in enumerate(rows[:_FEW]):
            first_of_its_size = all(other.filled != row.filled for other in rows[:at])
            if self._is_named(row) and first_of_its_size and (self._wanted or is_new(row)):
                return rows[: at + 1]
        if headed:
            return rows[: 1 + next(at for at, row in enumerate(rows) if row.filled >= least)]
        return list(itertools.takewhile(is_prose, rows[:-1]))


def _stem(cell: str) -> str:
    return cell.rstrip("0123456789")
