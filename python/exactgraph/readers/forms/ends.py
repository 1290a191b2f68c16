"""Whether the first two columns of a wider table are an edge's ends, where no names say so.

The two ends of a one-sided graph share their ids and seldom agree within a row. A column of times,
of record numbers or of relation words shares nothing with its neighbour.
"""

import itertools
import re

import numpy as np

from ..._messages import Message
from ..cells import counts_up, folded, has_fraction, is_number, is_word
from ..columns import ENDS, LABELS, twin_columns
from ..errors import COLUMNS, InputError, error_at, warn_at
from ..grid import BinaryGrid, Grid, TextGrid
from ..ids import INTEGRAL, IdCells
from ..pairs import IdColumns, first_line, read_pairs, used_columns
from ..rows import column_of
from .form import GraphFile

_KEY_NAME = re.compile(
    r"t|ts|date|(date ?)?time( ?(stamp|step))?|(.* )?(interaction|record|contact|event|synapse) ?id"
)
_ROW_NAME = re.compile(r"((row|edge|link) ?)?(index|idx|no|number)?|(row|edge|link) ?id")
_SAMPLE_ROWS = 2**19
_LITTLE = 0.1  # Two columns that share less than this part of their ids are not of one set.
_MOST_LOOPS = (0.02, 0.2)  # The second is for columns whose names make a pair.


def checked_ends(
    source: GraphFile, pairs: IdColumns, chosen: list[int]
) -> tuple[IdColumns, list[int]]:
    """`pairs`, from the columns `chosen`, or better ones. Warns or refuses if it is ambiguous."""
    grid = source.grid
    names, line = grid.header.names, first_line(grid)
    if _has_unquoted_row_numbers(grid):
        cause = "the header is one title short, so the first column may number the rows"
        warn_at(grid.path, line, _advice(f"{cause}, but it is read as one end of each edge"))
        return pairs, chosen
    if None not in ENDS.find(names):
        return pairs, chosen
    if isinstance(grid, BinaryGrid) and (reason := _index_as_end(grid, chosen)):
        warn_at(grid.path, line, _advice(reason))
        return pairs, chosen
    if _has_ids_of_two_words(grid, chosen):
        cause = "the first two words are read as an edge's ends, but may be one id"
        warn_at(grid.path, line, f"{cause}; an id with ' ' in it needs quotes, or tabs between ids")
        return pairs, chosen
    others = [at for at in used_columns(grid)[:50] if at >= chosen[0]]
    keyed = len(others) > 2 and bool(_KEY_NAME.fullmatch(folded(names[chosen[0]])))
    better = None if source.bipartite else _better_pair(grid, pairs.cells, others)
    if better and keyed:
        return read_pairs(grid, source.layout, better), better
    if better:
        usual, other = (" and ".join(repr(names[at] or at) for at in p) for p in (chosen, better))
        cause = f"the columns {other} share their ids, as an edge's ends do, but {usual} do not"
        if _is_key(column_of(grid.header.rows, chosen[0])) and better == others[1:3]:
            raise error_at(line, _advice(cause))
        warn_at(grid.path, line, _advice(f"{cause}, and these are read"))
    elif reason := _other_table(grid, chosen, keyed):
        warn_at(grid.path, line, _advice(reason))
    return pairs, chosen


def _has_unquoted_row_numbers(grid: Grid) -> bool:
    """Whether R's `write.table(quote=FALSE)` may have put 1, 2, ... below the first title."""
    _, names, rows = grid.header
    short = len(names) > 2 and all(names[:-1]) and not names[-1]
    return (
        short
        and len(rows) > 2
        and all(column_of(rows, len(names) - 1))
        and (counts_up(column_of(rows, 0), 1))
    )


def _index_as_end(grid: BinaryGrid, chosen: list[int]) -> str | None:
    """Why a named index of pandas, which Parquet stores last, may be each edge's first end."""
    table = grid.table.with_range_index()
    if not table.pandas_index or table.head is None or (at := table.pandas_index[0]) == chosen[0]:
        return None
    name = table.names[at]
    if _ROW_NAME.fullmatch(folded(name)) or _KEY_NAME.fullmatch(folded(name)):
        return None
    if at in chosen:
        return f"pandas's index {name!r} is read as each edge's second end, but may be its first"
    height = len(grid.header.rows)
    ids, us, vs = ({*map(str, table.head(column, height))} for column in (at, *chosen))
    shared = len(us & vs) / len(us | vs)
    repeats = len(ids) < height and shared <= _LITTLE
    if repeats or len(ids & us) / len(ids | us) > shared:
        return f"pandas's index {name!r} is left out, but may be one end of each edge"
    return None


def _advice(cause: str) -> Message:
    return Message(f"{cause}; name the two ends with ", COLUMNS)


def _better_pair(grid: Grid, usual: IdCells, used: list[int]) -> list[int] | None:
    """Two columns that are far more like an edge's ends than the `usual` first two."""
    if len(used) < 3:
        return None
    rows = grid.header.rows
    sample = {at: column_of(rows, at) for at in used}
    first, second = sample[used[0]], sample[used[1]]
    twins = [pair for pair in twin_columns(_names(grid)) if set(pair) <= set(used)]
    if used[:2] in twins or len(set(first)) < 2:
        return None
    candidates = [*twins[:1], used[1:3]]
    if not any(map(is_number, second)):
        candidates.append([used[0], used[2]])
    candidates = [pair for pair in candidates if _could_be_ends(*map(sample.__getitem__, pair))]
    by_chance = len(rows) < 10 and _are_alike(first, second) and all(map(is_number, second))
    if not candidates or (by_chance and not twins) or (shared := _shared(usual)) > _LITTLE:
        return None
    for pair in candidates:
        try:
            cells = grid.ids(pair, grid.header.end)[0]
        except InputError:  # A column that was not asked for may hold anything.
            continue
        loops = np.mean(cells.codes[:, 0] == cells.codes[:, 1])
        fewer, more = sorted(len(set(sample[at])) for at in pair)
        enough = _LITTLE / 5 if 3 * fewer > more > 30 else 2 * _LITTLE  # Sparse: few recur.
        if _shared(cells) > max(enough, 2 * shared) and loops <= _MOST_LOOPS[pair in twins]:
            return pair
    return None


def _names(grid: Grid) -> list[str]:
    """The columns' names, or else those in a comment just above the rows, as databases write."""
    _, names, rows = grid.header
    above = [row for row in grid.sample if row.line + 1 == rows[0].line and row.comment]
    fits = above and not any(names) and len(above[0].cells) == len(names)
    return above[0].cells if fits else names


def _could_be_ends(us: list[str], vs: list[str]) -> bool:
    ids = all(cell and (INTEGRAL.fullmatch(cell) or not is_number(cell)) for cell in us + vs)
    return ids and len({*us, *vs}) > 2 and len(set(vs)) > 1 and _are_alike(us, vs)


def _are_alike(us: list[str], vs: list[str]) -> bool:
    """Whether two columns are both words, or both numbers of about one length."""
    words = [2 * sum(map(is_word, cells)) > len(cells) for cells in (us, vs)]
    longest = [max(map(len, cells)) for cells in (us, vs)]
    return all(words) or (not any(words) and abs(longest[0] - longest[1]) <= 1)


def _shared(cells: IdCells) -> float:
    """The share of two columns' ids that occur in both, in rows from all over the table."""
    codes = np.ascontiguousarray(cells.codes[:: len(cells.codes) // _SAMPLE_ROWS + 1])
    if codes.min() < 0 or codes.max() > 8 * len(codes):
        codes = IdCells(codes.copy()).numbered()[0]
    seen = np.zeros((2, int(codes.max()) + 1), np.bool_)
    seen[0, codes[:, 0]] = seen[1, codes[:, 1]] = True
    return np.count_nonzero(seen[0] & seen[1]) / np.count_nonzero(seen[0] | seen[1])


def _is_key(cells: list[str]) -> bool:
    """Whether a column could hold the records' own ids, or their times in order."""
    keys = [(len(cell), cell) for cell in cells]
    ordered = all(a <= b for a, b in itertools.pairwise(keys)) and not any(map(is_word, cells))
    return ordered or len(set(cells)) == len(cells)


def _has_fractions(cells: list[str]) -> bool:
    fractions = sum(has_fraction(cell) and not INTEGRAL.fullmatch(cell) for cell in cells)
    return 2 * fractions > len(cells)


def _has_ids_of_two_words(grid: Grid, chosen: list[int]) -> bool:
    """Whether spaces cut ids such as Ann Lee: the first two words recur together, before others."""
    _, names, rows = grid.header
    if not isinstance(grid, TextGrid) or grid.text.delimiter != " " or any(names):
        return False
    firsts, seconds, thirds = (column_of(rows, chosen[0] + step) for step in range(3))
    if not all(map(is_word, firsts + seconds)) or any(cell[:1] in "{#" for cell in thirds):
        return False
    pairs = set(zip(firsts, seconds, strict=True))
    seldom_varies = len(pairs) <= 1.2 * len(set(firsts)) and 1.5 * len(pairs) <= len(rows)
    return seldom_varies and len(set(thirds)) > 2 and all(map(is_word, thirds))


def _other_table(grid: Grid, chosen: list[int], keyed: bool) -> str | None:
    """Why the table may not be edges from the `chosen` columns, though no others are better."""
    _, names, rows = grid.header
    firsts, name = column_of(rows, chosen[0]), names[chosen[0]]
    if keyed:
        return f"the column {name!r} is read as one end of each edge"
    if re.fullmatch(LABELS.first, folded(name)) and len(set(firsts)) == len(rows):
        return "this looks like a row for each vertex, but is read as a list of edges"
    fractions = [_has_fractions(column_of(rows, at)) for at in chosen]
    if fractions[0] != fractions[1]:
        at = chosen[fractions[1]]
        return f"the column {names[at] or at!r} holds fractions, but is read as ids"
    if name or len(rows) < 5 or len(used_columns(grid)) < 3 or not counts_up(firsts, 0):
        return None
    us, vs = (column_of(rows, chosen[1] + step) for step in (0, 1))
    by_pandas = isinstance(grid, TextGrid) and grid.text.delimiter != " "
    loops = any(u == v for u, v in zip(us, vs, strict=True))
    if by_pandas or (_could_be_ends(us, vs) and not loops and 2 * len({*us} & {*vs}) >= len({*us})):
        return "the first column is read as one end of each edge, but may number the rows"
    return None
