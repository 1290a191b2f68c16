"""Whether values are zero, which is all that a graph needs of a matrix or of edge weights."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._scalars import shown
from .body import comment_or_row
from .cells import is_missing, is_number, is_word
from .errors import SKIP_TEXT, InputError, error_at
from .rows import Row, Text

ZERO, POSITIVE, NEGATIVE, MISSING = range(4)  # As in the extension's table/signs.rs.

_WORDS = {"true": POSITIVE, "yes": POSITIVE, "false": ZERO, "no": ZERO}
_WORDS |= dict.fromkeys(["", "-", "–"], MISSING)


class Span(NamedTuple):
    """Adjacent columns of a table.

    Attributes:
        labelled: Whether the column before `start` holds the rows' labels.
        whole_rows: Whether each row must have all these cells, and nothing in any other.
    """

    start: int
    stop: int
    labelled: bool = False
    whole_rows: bool = False


def sign_of(cell: str) -> int | None:
    """The code of a cell, or None if it is neither a value nor a missing one."""
    if is_number(cell):
        if not any(int(digit) for digit in re.findall(r"\d", re.split("[eE]", cell)[0])):
            return ZERO
        return NEGATIVE if cell[0] in "-−" else POSITIVE
    return _WORDS.get(cell.lower(), MISSING if is_missing(cell) else None)


def is_nonzero(signs: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """Where the values are positive or negative."""
    return signs - np.uint8(POSITIVE) <= NEGATIVE - POSITIVE  # ZERO wraps round to 255.


def text_signs(text: Text, span: Span, after: int) -> tuple[NDArray[np.uint8], list[str]]:
    """A row of codes for each row below the line `after`, and the rows' labels."""
    cached = lru_cache(1000)(sign_of)

    def other(line: int, cell: str) -> int:
        if (sign := cached(cell.strip())) is None:
            advice = ("; ", SKIP_TEXT) if is_word(cell) else ()
            raise error_at(line, f"{shown(cell)} is not a number", *advice)
        return sign

    signs, labels, hashtag = text.scanner(after).signs(span, other)
    if hashtag and span.labelled and text.comments is None:
        raise comment_or_row(Row.of(next(text.scanner(hashtag - 1))))
    return signs.reshape(-1, span.stop - span.start), [" ".join(x.split()) for x in labels]


def array_signs(values: NDArray[Any]) -> NDArray[np.uint8]:
    """The code of each value."""
    if values.dtype.kind not in "biuf":
        try:
            values = values.astype(
                np.float64, casting="safe" if values.dtype != object else "unsafe"
            )
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"holds values of the type {values.dtype}, not numbers") from None
    signs: NDArray[np.uint8] = (values != 0).view(np.uint8)
    if values.dtype.kind in "if":
        signs[values < 0] = NEGATIVE
        signs[~np.isfinite(values)] = MISSING
    return signs
