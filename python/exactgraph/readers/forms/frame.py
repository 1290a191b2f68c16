"""Where the values of a dense matrix stand in a table, and whether labels surround them."""

import itertools
import math
import re
from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..cells import counts_up, folded, is_number
from ..grid import Grid, TextGrid
from ..rows import Row, column_of
from ..signs import MISSING, POSITIVE, Span, sign_of

_INDEX_NAME = re.compile(r"(unnamed: 0|index|id|node|vertex|name|label)s?( id)?")
_SAMPLE_COLUMNS = 500


class Frame(NamedTuple):
    """The layout of a matrix, as its first rows show it.

    Attributes:
        span: The columns of the values.
        after: The last line above the values.
        header: The label of each column, or None.
        corner: What stands above the rows' labels, or None if they or the header are absent.
        rows: The first rows of values.
        height: About the number of all rows.
        doubtful: Whether the first row is taken for values, though it could be labels.
    """

    span: Span
    after: int
    header: list[str] | None
    corner: str | None
    rows: list[Row]
    height: int
    doubtful: bool

    @property
    def width(self) -> int:
        """The number of columns of values."""
        return self.span.stop - self.span.start

    def row_labels(self) -> list[str]:
        """The labels of the first rows, if there are any."""
        return column_of(self.rows, self.span.start - 1) if self.span.labelled else []

    def values(self) -> NDArray[np.float64]:
        """The top left corner of the values, roughly: 0 where missing, NaN for a word."""
        return _values(self.rows, self.span.start, self.span.stop)


class _Corner(NamedTuple):
    """The first rows of a table, without its title and the empty columns around it.

    Attributes:
        top: The cells of the first row, from `start` on.
        values: Those of `Frame.values`, with any labels among them.
    """

    rows: list[Row]
    top: list[str]
    start: int
    width: int
    height: int
    values: NDArray[np.float64]

    def is_adjacency(self, rows: int, columns: int) -> bool:
        """Whether it is square with an empty diagonal, once `rows` and `columns` are cut off."""
        square = self.height - rows == self.width - columns
        return square and not np.diagonal(self.values[rows:, columns:]).any()


def find_frame(grid: Grid) -> Frame | None:
    """The frame, or None if there are no cells."""
    if (corner := _corner(grid)) is None:
        return None
    first, *below = corner.rows
    headed = bool(below) and (_has_header(corner) if grid.headed is None else grid.headed)
    labelled = corner.width > 1 and _has_row_labels(corner, headed)
    return Frame(
        Span(corner.start + labelled, corner.start + corner.width, labelled, whole_rows=True),
        after=first.line + first.lines - 1 if headed else first.line - 1,
        header=corner.top[labelled:] if headed else None,
        corner=corner.top[0] if headed and labelled else None,
        rows=corner.rows[headed:],
        height=corner.height - headed,
        doubtful=grid.headed is None and not headed and _may_have_header(corner),
    )


def _corner(grid: Grid) -> _Corner | None:
    if not (rows := grid.rows):
        return None
    width = Counter(len(row.cells) for row in rows[len(rows) // 2 :]).most_common(1)[0][0]
    if isinstance(grid, TextGrid) and grid.headed is not False:
        titles = itertools.takewhile(lambda row: _is_title(row, width), rows[:-1])
        rows = rows[len([*titles]) :]
        rows = _header_in_comment(grid, rows[0], width) + rows
    if _omits_corner(rows, width):
        rows = [rows[0]._replace(cells=["", *rows[0].cells]), *rows[1:]]
    stop = max(row.filled for row in rows)
    if (start := next((at for at in range(stop) if any(column_of(rows, at))), None)) is None:
        return None
    top, stop = (rows[0].cells + [""] * stop)[start:stop], stop + grid.unsampled
    return _Corner(rows, top, start, stop - start, grid.height(rows), _values(rows, start, stop))


def _omits_corner(rows: list[Row], width: int) -> bool:
    """Whether the header has no cell above the rows' labels, as R writes it."""
    top, below = rows[0].cells, rows[1:]
    if not rows[0].filled == len(top) == width - 1 or all(row.filled != width for row in below):
        return False
    if not all(map(is_number, top)):
        return True
    return len(top) > 3 and _are_ids(top) and all(len(row.cells) == width for row in below)


def _has_header(corner: _Corner) -> bool:
    top, values = corner.top, corner.values
    if not top[0] or any(sign_of(cell) is None for cell in top[1:_SAMPLE_COLUMNS]):
        return True
    if corner.is_adjacency(0, 0):
        return False
    if len(top) > 2 and _are_ids(top) and (corner.is_adjacency(1, 0) or _label(top, values[1:])):
        return True
    return _label(top[1:], values[1:, 1:]) or _repeats_header(corner)


def _may_have_header(corner: _Corner) -> bool:
    """Whether a first row of distinct integers is unlike the rows below it."""
    top, below = corner.top, corner.values[1:]
    if corner.is_adjacency(0, 0):
        return _repeats_header(corner) and _counts(top[1:], least=3)
    if len(top) < 2 or not below.size or not _are_ids(top):
        return False
    larger = np.count_nonzero(corner.values[0] > below.max())
    sparse = len(top) > 3 and np.mean(below == 0) > 0.5
    return bool(_counts(top, least=3) or 2 * larger >= below.shape[1] or sparse)


def _has_row_labels(corner: _Corner, headed: bool) -> bool:
    top, firsts = corner.top, column_of(corner.rows[headed:], corner.start)
    if 2 * sum(sign_of(cell) is None for cell in firsts) > len(firsts):
        return True
    if headed:
        named = not top[0] or _INDEX_NAME.fullmatch(folded(top[0]))
        if named or (sign_of(top[0]) is None and _are_ids(top[1:])) or _repeats_header(corner):
            return True
    if corner.is_adjacency(headed, 0):
        return False
    shifted = len(firsts) > 2 and _are_ids(firsts) and corner.is_adjacency(headed, 1)
    return shifted or _label(firsts, corner.values[headed:, 1:])


def _repeats_header(corner: _Corner) -> bool:
    """Whether the table is square, and its first column has the ids of its first row."""
    firsts, names = column_of(corner.rows[1:], corner.start), corner.top[1:]
    alike = _are_ids(firsts) and _are_ids(names) and set(firsts) <= set(names)
    return corner.height == corner.width > 3 and alike


def _label(cells: list[str], values: NDArray[np.float64]) -> bool:
    """Whether integers beside the `values` are their labels.

    They are if they form a long run 1, 2, 3, ..., or if the values are booleans or fractions.
    """
    if len(cells) < 3 or not _are_ids(cells):
        return False
    nonzero = np.count_nonzero(values)
    flags = nonzero > 1 and np.isin(values, (0, 1)).all() and (len(cells) > 4 or _counts(cells, 3))
    fractions = len(cells) > 3 and np.count_nonzero(values % 1) > 0.9 * nonzero > 1
    return bool(flags or fractions or _counts(cells, least=5))


def _is_title(row: Row, width: int) -> bool:
    """Whether a row is prose, or the size of the matrix below it."""
    cells = list(filter(None, row.cells[:_SAMPLE_COLUMNS]))
    if len(row.cells) <= 2 < width and all(map(str.isdecimal, cells)):
        return cells[-1:] == [str(width)]
    misfit = abs(len(row.cells) - width) > 1 or (len(cells) == 1 and width > 2)
    return misfit and 2 * sum(map(is_number, cells)) < len(cells)


def _header_in_comment(grid: TextGrid, first: Row, width: int) -> list[Row]:
    """The comment just above the rows, if it has a cell for each column, as `savetxt` writes."""
    above = [row for row in grid.sample if row.comment and row.line + 1 == first.line]
    if not above or len(above[0].cells) != width or grid.text.delimiter == " ":
        return []
    return above if all(sign_of(cell) is not None for cell in first.cells[1:]) else []


def _are_ids(cells: list[str]) -> bool:
    return all(map(str.isdecimal, cells)) and len(set(cells)) == len(cells)


def _counts(cells: list[str], least: int) -> bool:
    start = int(cells[0]) if cells[0].isdecimal() and len(cells[0]) < 10 else 0
    return len(cells) >= least and counts_up(cells, start)


def _values(rows: list[Row], start: int, stop: int) -> NDArray[np.float64]:
    width, value = min(stop - start, _SAMPLE_COLUMNS), cache(_value)
    padded = ((row.cells[start : start + width] + [""] * width)[:width] for row in rows)
    return np.array([[*map(value, cells)] for cells in padded], np.float64)


def _value(cell: str) -> float:
    if (sign := sign_of(cell)) is None:
        return math.nan
    try:
        return 0 if sign == MISSING else max(-1e300, min(float(cell.replace(",", ".")), 1e300))
    except ValueError:
        return float(sign == POSITIVE)
