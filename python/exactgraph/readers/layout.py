"""Where a table starts, what its columns are called, and which of them hold the numbers."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from .._messages import Message, Option
from .binary import Binary
from .cells import counts_up, folded, has_fraction, is_number, is_word
from .columns import Column, is_edge_list, listed, which_column
from .errors import COLUMNS, READ_EDGES, InputError, error_at, refusal, warn_at
from .header import HeaderDetector, names_in_comment
from .ids import INTEGRAL
from .rows import SAMPLE_CELLS, SAMPLE_ROWS, Row, column_of

_INDEX_NAME = re.compile(r"((node|vertex|row) ?)?(id|index|idx|no\.?|nr\.?|number|label|name|#)?")
_VALUE_NAME = re.compile(r"(.* |in|out)?(deg(ree)?|weight|strength|size|value)s?|[dkwxyz]")


@dataclass(frozen=True)
class TableLayout:
    """The shape of a table, as its first rows show it.

    Attributes:
        start: The first line below the title and the header.
        names: One for each cell of a row; empty where there is none.
        rows: The first rows of values.
        labelled: Whether the first column holds the rows' names rather than values.
        stored_index: The columns that the file declares to be its index, as pandas's Parquet does.
        binary: Whether the file is not text, and so has no lines.
    """

    start: int
    names: list[str]
    rows: list[Row]
    labelled: bool
    stored_index: tuple[int, ...] = ()
    binary: bool = False

    @property
    def line(self) -> int:
        """The line of the header, or else of the first values."""
        return self.start - 1 if any(self.names) else self.rows[0].line

    @property
    def first_line(self) -> int | None:
        """The line of the first values, if the file has lines."""
        return None if self.binary else self.rows[0].line

    def value_columns(
        self, path: str, vector: bool, ids: list[int], counts: list[int]
    ) -> list[int]:
        """The positions of the values, where the caller names at most the `ids` or `counts`."""
        taken = ids + counts
        used = [at for at in self.used() if at not in taken]
        if not used:
            raise InputError("there is no column of values")
        if len(used) == 1:
            return used
        labelled = self.labelled and used[0] == self.used()[0] and not self.stored_index
        if self.stored_index and (others := [at for at in used if at not in self.stored_index]):
            self._check_stored_index(path, used)
            used = others
        if vector and len(self.rows) == 1 and not any(self.names) and not taken:
            return used[labelled:]
        chosen = [at for at in used[labelled:] if not self._is_remarks(at)] or used[-1:]
        if labelled or self.stored_index:
            index = not taken and len(chosen) > 1 and self._holds_ids(chosen[0])
        else:
            index = not taken and self._is_index(chosen[0])
        keyed = index and self.is_named_index(chosen[0]) and not self._as_edges(chosen)
        if vector and keyed and len(chosen) == 2:
            return chosen[1:]
        if vector and (index or len(chosen) > 1):
            raise refusal(which_column(self.names), self._as_edges(chosen))
        if len(chosen) > 1 or index:
            self._check_matrix(path, chosen, index, bool(ids))
        return chosen

    def _check_matrix(self, path: str, chosen: list[int], index: bool, has_ids: bool) -> None:
        """Refuse or warn if ids or totals may be among the `chosen` columns.

        Text is refused if its first column may be an `index`, or its last totals. A binary table is
        refused only if the column's name and its values both say so: programs save lattice points
        such as 0, 1, 2 in this way, and those must still be read.
        """
        advice = Message(f"; choose among {listed(self.names)} with ", COLUMNS)
        named = None if has_ids else next(filter(self._holds_ids, chosen), None)
        ids = chosen[0] if index else named
        if ids is not None:
            advice = Message(advice, "; or name it with ", Option("id_column", ids))
        if index:
            cause, refuse = "the first column may be an index", not self.binary
            refuse |= self.is_named_index(chosen[0]) and self._could_be_ids(chosen[0])
        elif folded(self.names[chosen[-1]]) in ("total", "sum"):
            cause, refuse = "the last column may be totals", not self.binary
        elif ids is not None:
            cause, refuse = f"the column {self.names[ids]!r} may be an index", False
        else:
            return
        if refuse:
            raise refusal(cause, advice)
        warn_at(path, self.first_line, f"{cause}, but is read as values", advice)

    def _check_stored_index(self, path: str, used: list[int]) -> None:
        """Warn of a named index of numbers that may be values.

        After `set_index("x")` they are unlike ids. After `value_counts` only the name tells.
        """
        for at in (at for at in self.stored_index if at in used and self.names[at]):
            values = _VALUE_NAME.fullmatch(folded(self.names[at])) or not self._could_be_ids(at)
            if values and all(map(is_number, self._cells(at))):
                cause = f"the column {self.names[at]!r} is pandas's index, and is left out"
                warn_at(path, None, cause, "; if it holds values, choose them with ", COLUMNS)

    def used(self) -> list[int]:
        """All but the `unused` columns, with a stored index first, as in text."""
        used = {*range(len(self.names))} - {*self.unused()}
        return sorted(used, key=lambda at: (at not in self.stored_index, at))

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
        """Whether a column has one of the names that ids have, or is a stored index with a name."""
        name = self.names[at]
        return bool(name and (at in self.stored_index or _INDEX_NAME.fullmatch(folded(name))))

    def _could_be_ids(self, at: int) -> bool:
        """Whether a column holds integers that all differ."""
        cells = self._cells(at)
        return len(set(cells)) == len(cells) and all(map(INTEGRAL.fullmatch, cells))

    def _holds_ids(self, at: int) -> bool:
        """Whether a column has a usual name of ids, and three or more integers that all differ."""
        return len(self.rows) > 2 and self.is_named_index(at) and self._could_be_ids(at)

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
    return TableLayout(start, names, values, _is_labelled(names, values))


def binary_layout(table: Binary) -> TableLayout:
    """The layout of a table with named columns, from its first rows as CSV would spell them."""
    width = len(table.names)
    top = table.top(min(SAMPLE_ROWS, max(10, SAMPLE_CELLS // width)), width)
    rows = [Row(line, [*map(_spelled, cells)], False, "", 1) for line, cells in enumerate(top, 2)]
    labelled = bool(table.pandas_index) or _is_labelled(table.names, rows)
    return TableLayout(2, table.names, rows, labelled, table.pandas_index, binary=True)


def _spelled(value: object) -> str:
    """A value as text. A float keeps its point, which tells it from an integer id."""
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return "" if value is None else str(value)


def _is_labelled(names: list[str], rows: list[Row]) -> bool:
    """Whether the first column is an unnamed index, or holds words."""
    first = next((at for at, name in enumerate(names) if name or any(column_of(rows, at))), 0)
    cells = column_of(rows, first)
    unnamed = any(names) and names[first] in ("", "Unnamed: 0")
    return unnamed or all(map(is_word, cells[:-1] or cells))
