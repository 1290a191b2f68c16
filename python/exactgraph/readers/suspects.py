"""Ids that are probably not vertices: stray words, a header's titles, and uncut cells."""

import re
from collections.abc import Sequence
from string import digits
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._scalars import shown
from .cells import is_missing, is_number
from .errors import SKIP_TEXT, error_at, warn_at
from .ids import INTEGRAL, IdCells

_MOST_STRAYS = 10
_SAMPLE_IDS = 1000
_SEPARATORS = re.compile(r"[,;:|] ?|\.$|^ | $")
_PLACEHOLDERS = ("?", "-", "--", ".")


def check_strays(
    path: str,
    columns: NDArray[np.int64],
    strings: list[str] | None,
    lines: Sequence[int],
    labels_last: bool = False,
) -> None:
    """Warn of a few words among integers, such as a footer, and refuse missing values there.

    `columns` has the codes of one column in each row, and `lines` the first line of each string.
    With `labels_last`, the last column holds labels, most of which may well be "none" or "unknown".
    """
    if strings is None:
        return
    words = np.array([not INTEGRAL.fullmatch(c) and bool(c.strip(digits)) for c in strings])
    for at, column in enumerate(columns, 1):
        strays = column[words[column]]
        integers = len(column) - len(strays)
        distinct = np.flatnonzero(np.bincount(strays)).tolist()
        if not integers or not 0 < len(distinct) <= _MOST_STRAYS:
            continue
        missing = [code for code in distinct if is_missing(strings[code])]
        rivals = strays if labels_last and at == len(columns) else strays[~np.isin(strays, missing)]
        if len(rivals) < integers:
            for code in missing[:1]:
                cause = f"{strings[code]!r} stands among integers, for a missing value"
                raise error_at(lines[code], cause)
            warn_at(
                path,
                lines[strays[0]],
                f"{shown(strings[strays[0]])} makes every id a string, though most are "
                "integers; write them all alike or, ",
                SKIP_TEXT,
            )
            return


def marks_among_numbers(values: NDArray[Any]) -> list[str]:
    """The marks of missing values among `values`, if all the others are numbers."""
    if values.dtype != object:
        return []
    marks = []
    for cell in map(str, values[::-1]):  # In sorted ids, words come last and end the search early.
        if cell in _PLACEHOLDERS or (is_missing(cell) and cell.lower() not in ("true", "false")):
            marks.append(cell)
        elif not is_number(cell):
            return []
    return marks


def check_missing_ids(path: str, *sides: NDArray[Any]) -> None:
    """Warn of a mark of a missing value, if all the other ids on its side are numbers.

    `check_strays` refuses most such text. This covers binary tables and the other forms of graphs.
    """
    for ids in sides:
        if marks := marks_among_numbers(ids):
            cause = f"{marks[0]!r} is read as a vertex among numeric ids"
            return warn_at(path, None, f"{cause}; if it stands for a missing value, remove it")


def check_repeated_header(
    path: str, cells: IdCells, titles: list[str], lines: Sequence[int]
) -> None:
    """Warn of a row that equals the columns' `titles`, as in files that were joined by `cat`."""
    if cells.strings is None or not all(title in cells.strings for title in titles):
        return
    codes = [cells.strings.index(title) for title in titles]
    if (cells.codes == codes).all(axis=1).any():
        cause = f"the header {shown(', '.join(titles))} occurs again, and is read as values"
        warn_at(path, max(lines[code] for code in codes), f"{cause}; remove it if it is a header")


def check_uncut(path: str, ids: list[str] | None, lines: Sequence[int] | None) -> None:
    """Warn if a fifth of the `ids` are other ids with punctuation, as "2;", " b" and "b,c" are."""
    if not ids:
        return
    sample = range(0, len(ids), len(ids) // _SAMPLE_IDS + 1)
    cut = {at: parts for at in sample if len(parts := _SEPARATORS.split(ids[at])) > 1}
    if 5 * len(cut) < len(sample):
        return
    known = {"", *ids}
    uncut = [at for at, parts in cut.items() if known.issuperset(parts)]
    if len(uncut) > 1 and 5 * len(uncut) >= len(sample):
        warn_at(
            path,
            None if lines is None else lines[uncut[0]],
            f"{shown(ids[uncut[0]])} is read as one id, but consists of other ids and punctuation "
            "or spaces; if it is not a vertex, write two plain ids in each row",
        )
