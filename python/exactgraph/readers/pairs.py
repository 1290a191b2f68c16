"""Two columns of ids from a table, and the doubts about them."""

from collections.abc import Sequence
from string import digits
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._scalars import shown
from .body import comment_or_row
from .cells import counts_up, is_missing, is_word
from .columns import listed
from .errors import SKIP_TEXT, error_at, on_line, warn_at
from .grid import Grid, TextGrid
from .header import HEADER_OR_NOT
from .ids import INTEGRAL, IdCells
from .pair_layout import PairLayout
from .rows import Row, column_of

_MOST_STRAYS = 10


class IdColumns(NamedTuple):
    """The ids of a table.

    Attributes:
        cells: Two columns, or one if that is allowed.
        further: How many further columns are left out.
        origin: Where the ids stood, in words.
    """

    cells: IdCells
    further: int = 0
    origin: str = ""


def used_columns(grid: Grid) -> list[int]:
    """The columns with a name or, in the first rows, a value."""
    _, names, rows = grid.header
    if not isinstance(grid, TextGrid):
        return [*range(len(names))]
    return [at for at, name in enumerate(names) if name or any(column_of(rows[:9], at))]


def choose(grid: Grid, layout: PairLayout) -> list[int]:
    """The columns that the caller names, or else those that their names or their order suggest."""
    with on_line(first_line(grid)):
        return layout.choose(grid.header.names, used_columns(grid))


def first_line(grid: Grid) -> int | None:
    """The line of the first values, if the table is text."""
    return grid.header.rows[0].line if isinstance(grid, TextGrid) and grid.header.rows else None


def read_pairs(grid: Grid, layout: PairLayout, chosen: list[int]) -> IdColumns:
    """The `chosen` columns, with a warning for each sign that text was cut up wrongly."""
    end, names, rows = grid.header
    cells, notes = grid.ids(chosen, end)
    if not isinstance(grid, TextGrid):
        return IdColumns(cells, len(names) - len(chosen))
    path, text = grid.path, grid.text
    if notes["hashtag"] and text.comments is None and any(map(is_word, column_of(rows, 0))):
        raise comment_or_row(Row.of(next(text.scanner(notes["hashtag"] - 1))))
    check_strays(path, cells.codes.T, cells.strings, notes["first_lines"])
    if notes["uneven"] and layout.columns[1] is None:
        warn_at(
            path,
            notes["uneven"],
            f"this row does not have {notes['width']} cells like the first, and only "
            f"{len(chosen)} are read; an id with {text.delimiter!r} in it needs quotes",
        )
    if grid.headed is None and not any(names) and _could_be_header(cells, grid, layout):
        warn_at(path, rows[0].line, f"{rows[0].shown} is read as values; ", HEADER_OR_NOT)
    chosen_names = [names[at] for at in chosen]
    under = f" under {listed(chosen_names)}" if all(chosen_names) else ""
    further = sum(at < notes["width"] and at not in chosen for at in used_columns(grid))
    return IdColumns(cells, further, f"{under}, from lines {rows[0].line:,} to {notes['last']:,}")


def check_strays(
    path: str, columns: NDArray[np.int64], strings: list[str] | None, lines: Sequence[int]
) -> None:
    """A few words in a column of integers are a footer, a second header or missing values.

    `columns` has the codes of one column in each row, and `lines` the first line of each string.
    """
    if strings is None:
        return
    words = np.array([not INTEGRAL.fullmatch(c) and bool(c.strip(digits)) for c in strings])
    for column in columns:
        strays = column[words[column]]
        if 0 < 2 * len(strays) < len(column) and len(set(strays.tolist())) <= _MOST_STRAYS:
            for code in np.unique(strays):
                if is_missing(cell := strings[code]):
                    raise error_at(
                        lines[code], f"{cell!r} stands among integers, for a missing value"
                    )
            warn_at(
                path,
                lines[strays[0]],
                f"{shown(strings[strays[0]])} makes every id a string, though most are "
                "integers; write them all alike or, ",
                SKIP_TEXT,
            )
            return


def _could_be_header(cells: IdCells, grid: TextGrid, layout: PairLayout) -> bool:
    """Whether the first row is two words that never recur, pandas's 0,1, or the counts n and m."""
    codes, rows = cells.codes, grid.header.rows
    if cells.strings is not None:
        lone = all(map(is_word, rows[0].cells)) and codes[1:].min(initial=2) >= codes.shape[1]
        return bool(lone and len(cells.strings) < codes.size and codes[0, -1] == len(codes[0]) - 1)
    if layout.roles.second_alone:
        return False
    n, m = codes[0]
    counts = m == len(codes) - 1 > 2 and codes[1:].max() in (n - 1, n)
    numbered = grid.text.delimiter == "," and len(rows) > 1 and counts_up(rows[0].cells, 0)
    return bool(counts or numbered)
