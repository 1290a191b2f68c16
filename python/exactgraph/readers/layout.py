"""Where a table starts, what its columns are called, and which of them hold the numbers."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from .._messages import Message, Option
from .cells import counts_up, folded, has_fraction, is_number, is_word
from .columns import Column, is_edge_list, listed, which_column
from .errors import COLUMNS, READ_EDGES, InputError, error_at, refusal
from .header import HeaderDetector, names_in_comment
from .rows import Row, column_of

_INDEX_NAME = re.compile(r"((node|vertex|row) ?)?(id|index|idx|no\.?|nr\.?|number|label|name|#)?")


@dataclass(frozen=True)
class TableLayout:
    """The shape of a table, as its first rows show it.

    Attributes:
        start: The first line below the title and the header.
        names: One for each cell of a row; empty where there is none.
        rows: The first rows of values.
        labelled: Whether the first column holds the rows' names rather than values.
    """

    start: int
    names: list[str]
    rows: list[Row]
    labelled: bool

    @property
    def line(self) -> int:
        """The line of the header, or else of the first values."""
        return self.start - 1 if any(self.names) else self.rows[0].line

    def obvious(self, vector: bool, taken: list[int]) -> list[int]:
        """The positions of the values, where the caller names only the columns `taken`."""
        used = [at for at in self.used() if at not in taken]
        if not used:
            raise InputError("there is no column of values")
        if len(used) == 1:
            return used
        labelled = self.labelled and used[0] == self.used()[0]
        if vector and len(self.rows) == 1 and not any(self.names) and not taken:
            return used[labelled:]
        chosen = [at for at in used[labelled:] if not self._is_remarks(at)] or used[-1:]
        index = not labelled and not taken and self._is_index(chosen[0])
        keyed = index and self.is_named_index(chosen[0]) and not self._as_edges(chosen)
        if vector and keyed and len(chosen) == 2:
            return chosen[1:]
        if vector and (index or len(chosen) > 1):
            raise refusal(which_column(self.names), self._as_edges(chosen))
        if index or (len(chosen) > 1 and folded(self.names[chosen[-1]]) in ("total", "sum")):
            cause = "the first column may be an index" if index else "the last column may be totals"
            other = Message("; or name it with ", Option("id_column", chosen[0])) if index else ""
            raise refusal(f"{cause}; choose among {listed(self.names)} with ", COLUMNS, other)
        return chosen

    def used(self) -> list[int]:
        """All but the `unused` columns."""
        return sorted({*range(len(self.names))} - {*self.unused()})

    def unused(self) -> list[int]:
        """The columns with no name and, so far, no cells: what trailing delimiters make."""
        columns = itertools.zip_longest(self.names, *(row.cells for row in self.rows))
        return [at for at, cells in enumerate(columns) if at < len(self.names) and not any(cells)]

    def _as_edges(self, chosen: list[int]) -> str:
        """A hint, if the rows could be edges: two integers, of which the first repeats itself."""
        ends = [self._cells(at) for at in chosen[:2]]
        integers = all(cell.isdecimal() for cells in ends for cell in cells)
        if is_edge_list(self.names) or not integers or len({*ends[0]}) == len(self.rows):
            return ""
        return Message(", or if this is an edge list, read it with ", READ_EDGES)

    def _is_remarks(self, at: int) -> bool:
        cells = list(filter(None, self._cells(at)))
        named = bool(cells and self.names[at])
        return named and all(is_word(cell) and not re.search(r"\d", cell) for cell in cells)

    def _cells(self, at: int) -> list[str]:
        return column_of(self.rows, at)

    def is_named_index(self, at: int) -> bool:
        """Whether a column has one of the names that ids have."""
        return bool(self.names[at] and _INDEX_NAME.fullmatch(folded(self.names[at])))

    def _is_index(self, at: int) -> bool:
        if self.is_named_index(at):
            return True
        cells = self._cells(at)
        if len(cells) < 3 or not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
            return False
        others = (cell for row in self.rows for cell in row.cells[at + 1 :])
        distinct = len(set(cells)) == len(cells)
        return counts_up(cells, int(cells[0])) or (distinct and any(map(has_fraction, others)))


def find_layout(
    path: str, sample: list[Row], header: bool | None, columns: Sequence[Column]
) -> TableLayout:
    """Tell the title and the header from the values."""
    rows = [row for row in sample if not row.comment]
    with_numbers = [row for row in rows if any(map(is_number, row.cells))]
    if not with_numbers:
        if rows:
            raise error_at(rows[-1].line, f"there is no number in {rows[-1].shown} or above it")
        raise InputError("holds no numbers")
    later = with_numbers[len(with_numbers) // 2 :]
    width = Counter(len(row.cells) for row in later + with_numbers).most_common(1)[0][0]
    wanted = {folded(c) for c in columns if isinstance(c, str)} - {*map(str, range(width))}
    table = HeaderDetector(
        path, rows, [row for row in later if len(row.cells) == width] or later, wanted
    )

    top = None if header is False else table.first_full_row() if header else table.header()
    if top:
        start, names = top.line + top.lines, table.names(top)
    else:
        start = rows[0].line if header is False else table.first_values().line
        names = names_in_comment(sample, start, table)
    values = [row for row in rows if row.line >= start]
    if not values:
        raise error_at(start - 1, "there are no values below the header")
    first = next(at for at in range(width) if names[at] or any(column_of(values, at)))
    unnamed = any(names) and names[first] in ("", "Unnamed: 0")
    labelled = unnamed or all(
        map(is_word, column_of(values, first)[:-1] or column_of(values, first))
    )
    return TableLayout(start, names, values, labelled)
