"""Warnings for a table that does not seem to have one row for each vertex, in order."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._keys import moved
from .._messages import Option
from .cells import folded
from .columns import EDGE_LIST, is_edge_list
from .errors import InputError, warn_at
from .ids import IdCells
from .layout import TableLayout
from .rows import column_of

_COUNT_NAME = re.compile(
    r"counts?|freq(uency)?|occurrences|multiplicity|n"
    r"|(n|no\.?|num(ber)?|#)? ?(of )?(nodes|vertices)"
)


def check_shape(
    path: str,
    layout: TableLayout,
    chosen: list[int],
    values: NDArray[Any],
    read_ids: Callable[[int], IdCells],
) -> list[str]:
    """Warn of an edge list, a histogram or ids out of order. Returns the first rows' ids.

    `read_ids` reads the whole column at a position.
    """
    names, line = layout.names, layout.first_line
    others = [at for at in layout.used() if at not in chosen]
    if is_edge_list(names):
        warn_at(path, line, EDGE_LIST)
        return []
    if not others:
        return []
    named = [at for at in others if layout.is_named_index(at)]
    at = (named or others)[0]
    keys = (
        column_of(layout.rows, at) if named or at < chosen[0] or at in layout.stored_index else []
    )
    plain = bool(named) or (layout.labelled and bool(keys))
    if not plain and (counts := _counts(layout, others, values)) is not None:
        option = Option("count_column", names[counts] or counts)
        warn_at(
            path, line, "this looks like a histogram, but each row is one vertex; pass ", option
        )
        return []
    if keys and all(map(str.isdecimal, keys)) and len(set(keys)) == len(keys):
        with suppress(InputError):  # A column that was not asked for may hold anything.
            ids, words = read_ids(at)
            if not words and _out_of_order(ids[:, 0], plain):
                option = Option("id_column", names[at] or at)
                warn_at(
                    path, line, "the ids are out of order, but row u is vertex u; pass ", option
                )
    return keys


def check_header_order(
    path: str, line: int | None, names: list[str], keys: list[str], height: int
) -> None:
    """Warn of a square matrix whose rows have the columns' `names` as `keys`, in another order."""
    square = len(keys) == len(names) == height
    if square and (cause := moved(np.array(names, object), np.array(keys, object))):
        warn_at(
            path, line, f"the rows are read by position, but not in the header's order: {cause}"
        )


def _counts(layout: TableLayout, others: list[int], values: NDArray[Any]) -> int | None:
    """The column that says how many vertices have each of the `values`, if one seems to."""
    for at in others:
        cells = column_of(layout.rows, at)
        if not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
            continue
        if _COUNT_NAME.fullmatch(folded(layout.names[at])):
            first = values[: len(cells)]
            if len(np.unique(first, axis=0)) == len(first):
                return at
        elif len(layout.used()) == 2 and not any(layout.names) and len(cells) > 2:  # uniq -c
            counts = list(map(int, cells))
            if (np.diff(values[:, 0]) > 0).all() and counts[0] > counts[-1] > 0:
                return at
    return None


def _out_of_order(ids: NDArray[np.int64], plain: bool) -> bool:
    """Whether unsorted numbers are ids, by two of: a usual name, no gaps, over two rows."""
    if (np.diff(ids) > 0).all() or not np.diff(ordered := np.sort(ids)).all():
        return False
    gapless = ordered[0] in (0, 1) and ordered[-1] - ordered[0] == len(ids) - 1
    return plain + bool(gapless) + (len(ids) > 2) >= 2
