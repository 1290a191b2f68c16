"""Two columns of ids from a table, with warnings if they look misread."""

from typing import NamedTuple

from .._messages import counted
from .body import comment_or_row
from .cells import counts_up, is_word
from .columns import is_edge_list, listed
from .errors import on_line, warn_at
from .grid import BinaryGrid, Grid, TextGrid
from .header import HEADER_OR_NOT
from .ids import IdCells
from .pair_layout import PairLayout
from .rows import Row, column_of
from .suspects import check_repeated_header, check_strays, check_uncut


class IdColumns(NamedTuple):
    """The ids of a table.

    Attributes:
        cells: Two columns, or one if that is allowed.
        further: How many further columns are left out.
        origin: The columns and lines that were read, for the log.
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
    used = used_columns(grid)
    if isinstance(grid, BinaryGrid) and _index_comes_first(grid, layout):
        used.sort(key=lambda at: at not in grid.table.pandas_index)
    with on_line(first_line(grid)):
        return layout.choose(grid.header.names, used)


def _index_comes_first(grid: BinaryGrid, layout: PairLayout) -> bool:
    """Whether pandas's index, which Parquet stores last, holds the labels' ids or an edge's ends.

    A named index that repeats itself holds labels, not ids. Two levels beside one column of values
    are the ends, as after `groupby`.
    """
    index, (_, names, rows) = grid.table.pandas_index, grid.header
    if not layout.roles.second_alone:
        return len(index) == 2 and len(names) == 3
    return not any(names[at] and len({*column_of(rows, at)}) < len(rows) for at in index)


def first_line(grid: Grid) -> int | None:
    """The line of the first values, if the table is text."""
    return grid.header.rows[0].line if isinstance(grid, TextGrid) and grid.header.rows else None


def read_pairs(grid: Grid, layout: PairLayout, chosen: list[int]) -> IdColumns:
    """The `chosen` columns, with a warning for each sign that text was cut up wrongly."""
    end, names, rows = grid.header
    cells, notes = grid.ids(chosen, end)
    if not layout.roles.second_alone:
        check_uncut(grid.path, cells.strings, notes.get("first_lines"))
    if not isinstance(grid, TextGrid):
        return IdColumns(cells, len(names) - len(chosen))
    path, text = grid.path, grid.text
    if notes["hashtag"] and text.comments is None and any(map(is_word, column_of(rows, 0))):
        raise comment_or_row(Row.of(next(text.scanner(notes["hashtag"] - 1))))
    check_strays(
        path, cells.codes.T, cells.strings, notes["first_lines"], layout.roles.second_alone
    )
    check_repeated_header(path, cells, [names[at] for at in chosen], notes["first_lines"])
    if notes["uneven"] and layout.columns[1] is None:
        warn_at(
            path,
            notes["uneven"],
            f"this row does not have {counted(notes['width'], 'cell')} like the first, and only "
            f"{len(chosen)} {'is' if len(chosen) == 1 else 'are'} read; "
            f"an id with {text.delimiter!r} in it needs quotes",
        )
    if grid.headed is None and not any(names) and _could_be_header(cells, grid, layout):
        warn_at(path, rows[0].line, f"{rows[0].shown} is read as values; ", HEADER_OR_NOT)
    chosen_names = [names[at] for at in chosen]
    under = f" under {listed(chosen_names)}" if all(chosen_names) else ""
    further = sum(at < notes["width"] and at not in chosen for at in used_columns(grid))
    return IdColumns(cells, further, f"{under}, from lines {rows[0].line:,} to {notes['last']:,}")


def _could_be_header(cells: IdCells, grid: TextGrid, layout: PairLayout) -> bool:
    """Whether the first row is two words that never recur, or looks like a header otherwise.

    That is: the usual titles, which are also ids below; pandas's 0,1; or the counts n and m.
    """
    codes, rows = cells.codes, grid.header.rows
    if cells.strings is not None:
        if is_edge_list(rows[0].cells) and all(map(str.isalpha, rows[0].cells)):
            return True
        lone = all(map(is_word, rows[0].cells)) and codes[1:].min(initial=2) >= codes.shape[1]
        return bool(lone and len(cells.strings) < codes.size and codes[0, -1] == len(codes[0]) - 1)
    if layout.roles.second_alone:
        return False
    n, m = codes[0]
    counts = m == len(codes) - 1 > 2 and codes[1:].max() in (n - 1, n)
    numbered = grid.text.delimiter == "," and len(rows) > 1 and counts_up(rows[0].cells, 0)
    return bool(counts or numbered)
