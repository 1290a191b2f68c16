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
        """Those of the first rows, if there are any."""
        return column_of(self.rows, self.span.start - 1) if self.span.labelled else []

    def values(self) -> NDArray[np.float64]:
        """The top left corner of the values, roughly: 0 where missing, NaN for a word."""
        return _values(self.rows, self.span.start, self.span.stop)


def find_frame(grid: Grid) -> Frame | None:
    """The frame, or None if there are no rows."""
    rows = grid.rows
    if not rows:
        return None
    width = Counter(len(row.cells) for row in rows[len(rows) // 2 :]).most_common(1)[0][0]
    if isinstance(grid, TextGrid) and grid.headed is not False:
        titles = itertools.takewhile(lambda row: _is_title(row, width), rows[:-1])
        rows = rows[len([*titles]) :]
        rows = _header_in_comment(grid, rows[0], width) + rows
    top, below = rows[0].cells, rows[1:]
    cornerless = bool(below) and rows[0].filled == len(top) == width - 1
    cornerless = cornerless and max(row.filled for row in below) == width
    if cornerless and all(map(is_number, top)):  # It may be a short row of values.
        cornerless = len(top) > 3 and _are_ids(top) and all(len(r.cells) == width for r in below)
    top = [""] * cornerless + top
    stop = max(rows[0].filled + cornerless, *(row.filled for row in rows))
    start = next(at for at in range(stop + 1) if any(column_of(rows, at)) or at == stop)
    if start == stop:
        return None
    top = (top + [""] * stop)[start:stop]
    stop += grid.unsampled

    height, values = grid.height(rows), _values(rows, start, stop)
    whole = height == stop - start and not np.diagonal(values).any() and not cornerless
    inner = values[1:, 1:]
    numbered = _are_numbers_labels(top[1:], inner, column_of(below, start), height, grid.headed)
    if grid.headed is None:
        evident = not top[0] or any(sign_of(cell) is None for cell in top[1:_SAMPLE_COLUMNS])
        shifted = height == stop - start + 1 and not np.diagonal(values[1:]).any()
        numbered = numbered or (shifted and len(top) > 2 and _are_ids(top))
        headed = bool(below) and (evident or (numbered and not whole))
    else:
        headed = grid.headed and bool(below)
    if headed:
        after, rows, height = rows[0].line + rows[0].lines - 1, below, height - 1
    else:
        after = rows[0].line - 1

    firsts = column_of(rows, start)
    labelled = 2 * sum(sign_of(cell) is None for cell in firsts) > len(firsts)
    if headed and not labelled:
        named = not top[0] or _INDEX_NAME.fullmatch(folded(top[0]))
        odd_corner = sign_of(top[0]) is None and _are_ids(top[1:])
        own = height == len(top) - 1 and set(firsts) <= set(top[1:]) and len(set(firsts)) > 1
        labelled = bool(named or odd_corner or (own and len(set(firsts)) == len(firsts)))
    if not labelled and (headed or not whole):
        shifted = height == stop - start - 1 and not np.diagonal(values[headed:, 1:]).any()
        labelled = _are_numbers_labels(firsts, inner, [], height, None)
        labelled = labelled or (shifted and height > 2 and _are_ids(firsts))
        labelled = labelled and not (headed and height == len(top))
    labelled = labelled and stop - start > 1
    rising = numbered and all(int(a) < int(b) for a, b in itertools.pairwise(top[1:]))
    odd = rising if whole else _stands_out(top, values[1:])
    return Frame(
        Span(start + labelled, stop, labelled, whole_rows=True),
        after,
        top[labelled:] if headed else None,
        top[0] if headed and labelled else None,
        rows,
        height,
        doubtful=grid.headed is None and not headed and odd,
    )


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


def _are_numbers_labels(
    cells: list[str], inner: NDArray[np.float64], across: list[str], height: int, known: bool | None
) -> bool:
    """Whether integers along an edge of the table label the `inner` values.

    They do if they count up for long, if they are the labels `across` too, or if they are the only
    whole numbers above 1.
    """
    if known is not None or len(cells) < 2 or not _are_ids(cells):
        return False
    binary = np.isin(inner, (0, 1)).all() and np.count_nonzero(inner) > 1 and len(cells) > 2
    mirrored = len(cells) == height - 1 > 2 and _are_ids(across) and set(across) <= set(cells)
    fractions = len(cells) > 3 and np.count_nonzero(inner % 1) > 0.9 * np.count_nonzero(inner) > 1
    return bool(binary or fractions or mirrored or _counts(cells, least=5))


def _stands_out(top: list[str], below: NDArray[np.float64]) -> bool:
    """Whether a first row of distinct integers is unlike the rows `below`."""
    if len(top) < 2 or not below.size or not _are_ids(top):
        return False
    larger = sum(float(cell) > below.max() for cell in top[:_SAMPLE_COLUMNS])
    sparse = len(top) > 3 and np.mean(below == 0) > 0.5
    return bool(_counts(top, least=3) or 2 * larger >= below.shape[1] or sparse)


def _are_ids(cells: list[str]) -> bool:
    return all(cell.isdecimal() and len(cell) < 20 for cell in cells) and len(set(cells)) == len(
        cells
    )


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
