"""Two columns of ids from a text, and the doubts about them."""

import re
from collections.abc import Iterator, Sequence
from string import digits
from typing import NamedTuple

import numpy as np

from .._scalars import shown
from .binary import Binary
from .body import comment_or_row
from .cells import counts_up, folded, is_missing, is_word
from .columns import ENDS, LABELS, Column, Roles, listed
from .errors import COLUMNS, SKIP_TEXT, error_at, on_line, warn_at
from .header import HEADER_OR_NOT
from .ids import INTEGRAL, IdCells
from .pair_layout import PairLayout
from .rows import Row, Text, column_of

_MOST_STRAYS = 10


class Pairs(NamedTuple):
    """The ids of a file.

    Attributes:
        cells: Two columns, or one if that is allowed.
        further: How many further columns are left out.
        origin: Where the ids stood, in words.
    """

    cells: IdCells
    further: int = 0
    origin: str = ""


def binary_pairs(table: Binary, columns: Sequence[Column | None], roles: Roles) -> Pairs:
    """What `read_pairs` gives, of a .npy or Parquet file."""
    chosen = PairLayout(columns, roles).choose(table.names, [*range(len(table.names))])
    return Pairs(IdCells.joined([table.cells(at) for at in chosen], axis=1), len(table.names) - 2)


def read_pairs(
    path: str, text: Text, header: bool | None, columns: Sequence[Column | None], roles: Roles
) -> Pairs:
    """The two `columns`. For one that is None, its role's usual name or else its place decides."""
    layout = PairLayout(columns, roles)
    text = text._replace(delimiter=text.delimiter or layout.delimiter(text))
    sample = text.sample()
    end, names = layout.top(sample, header) if any(not r.comment for r in sample) else (0, [])
    rows = [row for row in sample if row.line > end and not row.comment]
    if not rows:
        return Pairs(IdCells(np.empty((0, 2), np.int64)))
    used = [at for at, title in enumerate(names) if title or any(column_of(rows[:9], at))]
    with on_line(rows[0].line):
        chosen = layout.choose(names, used)

    cells, notes = text.ids(path, chosen, after=end)
    if notes["hashtag"] and text.comments is None and any(map(is_word, column_of(rows, 0))):
        raise comment_or_row(Row.of(next(text.below(notes["hashtag"] - 1).scanner())))
    _check_strays(path, cells, notes["first_lines"])
    if notes["uneven"] and columns[1] is None:
        warn_at(
            path,
            notes["uneven"],
            f"this row does not have {notes['width']} cells like the first, and only "
            f"{len(chosen)} are read; an id with {text.delimiter!r} in it needs quotes",
        )
    if header is None and not any(names) and _could_be_header(cells, rows, text.delimiter, roles):
        warn_at(path, rows[0].line, f"{rows[0].shown} is read as values; ", HEADER_OR_NOT)
    if roles is ENDS and None in columns:
        for cause in _other_tables(cells, rows, [names[at] for at in chosen], text.delimiter):
            warn_at(path, rows[0].line, f"{cause}; name the two ends with ", COLUMNS)
    titles = [names[at] for at in chosen]
    under = f" under {listed(titles)}" if all(titles) else ""
    further = sum(at < notes["width"] and at not in chosen for at in used)
    return Pairs(cells, further, f"{under}, from lines {rows[0].line:,} to {notes['last']:,}")


def _check_strays(path: str, cells: IdCells, lines: list[int]) -> None:
    """A few words in a column of integers are a footer, a second header or missing values."""
    if cells.strings is None:
        return
    words = np.array([not INTEGRAL.fullmatch(c) and bool(c.strip(digits)) for c in cells.strings])
    for column in cells.codes.T:
        strays = column[words[column]]
        if 0 < 2 * len(strays) < len(column) and len(set(strays.tolist())) <= _MOST_STRAYS:
            for code in np.unique(strays):
                if is_missing(cell := cells.strings[code]):
                    raise error_at(
                        lines[code], f"{cell!r} stands among integers, for a missing value"
                    )
            warn_at(
                path,
                lines[strays[0]],
                f"{shown(cells.strings[strays[0]])} makes every id a string, though most are "
                "integers; write them all alike, or ",
                SKIP_TEXT,
            )
            return


def _could_be_header(cells: IdCells, rows: list[Row], delimiter: str, roles: Roles) -> bool:
    """Whether the first row is two words that never recur, pandas's 0,1, or the counts n and m."""
    codes = cells.codes
    if cells.strings is not None:
        lone = all(map(is_word, rows[0].cells)) and codes[1:].min(initial=2) >= codes.shape[1]
        return bool(lone and len(cells.strings) < codes.size and codes[0, -1] == len(codes[0]) - 1)
    if roles.second_alone:
        return False
    n, m = codes[0]
    counts = m == len(codes) - 1 > 2 and codes[1:].max() in (n - 1, n)
    return bool(counts or (delimiter == "," and len(rows) > 1 and counts_up(rows[0].cells, 0)))


def _other_tables(
    cells: IdCells, rows: list[Row], names: list[str], delimiter: str
) -> Iterator[str]:
    """Why the two columns that are read, which have `names`, may not be an edge's ends."""
    firsts, wide = column_of(rows, 0), not any(names) and min(rows[0].filled, len(rows)) > 2
    if re.fullmatch(LABELS.first, folded(names[0])) and len(set(firsts)) == len(rows):
        yield "this looks like a row for each vertex, but is read as a list of edges"
    elif (
        wide
        and len(cells.codes) == rows[0].filled
        and not (cells.strings or (cells.codes >> 1).any())
    ):
        yield "this looks like an adjacency matrix, but is read as a list of edges"
    elif wide and delimiter != " " and len(rows) > 4 and counts_up(firsts, 0):
        yield "the first column is read as one end of each edge, but may number the rows"
