"""Delimited text, from its first line to its numbers."""

import logging
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .body import Body
from .columns import Column, listed
from .delimiter import find_delimiter, sample
from .dialect import Dialect
from .errors import doubt
from .layout import find_layout
from .numbers import find_decimal, numbers
from .totals import without_totals

_log = logging.getLogger(__package__)


def read_text(
    name: str,
    text: str,
    dialect: Dialect,
    columns: Sequence[Column] | None,
    vector: bool,
    whole: bool,
) -> NDArray[Any]:
    """The chosen columns, as a two-dimensional array."""
    text = _above(text.rstrip("\n"), dialect.skip_footer)
    text, first_line = _below(text, dialect.skip_rows), dialect.skip_rows + 1
    delimiter = dialect.delimiter
    if declared := re.match(r'"?sep=([,;|\t ])"?[,;\t]*\n', text):  # Excel's hint.
        text, first_line = text[declared.end() :], first_line + 1
        delimiter = delimiter or declared[1]
    delimiter = delimiter or find_delimiter(text, first_line, dialect, columns, vector)

    first_rows = sample(text, first_line, delimiter, dialect.comments)
    layout = find_layout(name, first_rows, dialect.header, columns)
    chosen = layout.choose(columns, vector)
    body = Body(layout, chosen, delimiter, dialect.comments, spare=columns is None)
    text = _below(text, layout.start - first_line)
    batches = list(body.batches(text))

    decimal = dialect.decimal or find_decimal(batches, delimiter)
    values = np.concatenate([numbers(batch, decimal, whole) for batch in batches])
    if dialect.totals != "keep":
        skip = dialect.totals == "skip"
        values = without_totals(values, batches, text, layout.start, body.last, skip)

    first, last = batches[0].line_of(0), batches[-1].line_of(-1)
    if gaps := [line for line in body.gaps if first < line < last]:
        more = f", like {len(gaps) - 1:,} more" if len(gaps) > 1 else ""
        doubt(name, gaps[0], f"this blank row is skipped{more}; write 0 if it stands for a vertex")
    unheaded = dialect.header is None and not any(layout.names)
    if unheaded and len(values) > 3 and _starts_with_shape(values):
        doubt(
            name,
            first,
            f"this row is read as values; pass skip_rows={first} if it counts the rows below, or "
            "header=False if it holds values",
        )
    names = [layout.names[at] for at in chosen]
    under = f" under {listed(names)}" if all(names) else ""
    _log.info(f"{name}: {values.size:,} values{under}, from lines {first:,} to {last:,}")
    return values


def _starts_with_shape(values: NDArray[Any]) -> bool:
    rows, width = values.shape
    return values[0].tolist() in ([rows - 1], [rows - 1, width])


def _above(text: str, lines: int) -> str:
    parts = text.rsplit("\n", lines)
    return parts[0] if lines < len(parts) else ""


def _below(text: str, lines: int) -> str:
    parts = text.split("\n", lines)
    return parts[lines] if lines < len(parts) else ""
