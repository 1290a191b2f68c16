"""Rows that sum up the table instead of belonging to it."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .body import Batch
from .errors import InputError, fault
from .rows import lines_matching

_LABEL = (
    r"(?:(?:grand |sub-?)?total[es]?|sum(?:me|ma|a)?|somme|totaal|gesamt(?:summe|ergebnis)?"
    r"|insgesamt|average|mean|итого|合计|合計)"
)
_LABELLED_LINE = re.compile(rf'\n[" ]*{_LABEL}[:" ]*[,;|\t ](?![^\W\d])', re.IGNORECASE)
_SUBTOTAL_STEMS = ("otal", "OTAL", "Sum")
_TOP_CHARACTERS = 2**16
_LAST_LABEL = re.compile(rf"\s*(?:{_LABEL}\b.*|all|Σ)", re.IGNORECASE)


def without_totals(
    values: NDArray[Any], batches: list[Batch], text: str, start: int, last: list[str], skip: bool
) -> NDArray[Any]:
    """`values` less the rows of totals, which are an error unless `skip`.

    `text` is the table from line `start` on, and `last` is the cells of its last row.
    """
    causes = {}
    if len(last) > 1:
        subtotals = any(stem in text for stem in _SUBTOTAL_STEMS)  # Far quicker than the pattern.
        for at in lines_matching(_LABELLED_LINE, text if subtotals else text[:_TOP_CHARACTERS]):
            causes[start + at] = "is labelled as a total"
    if any(map(_LAST_LABEL.fullmatch, last)):
        causes[batches[-1].line_of(-1)] = "is labelled as a total"
    elif not causes and _ends_in_sum(values, least=3 if last[0].strip() else 2):
        causes[batches[-1].line_of(-1)] = "is the sum of those above it"
    if not causes:
        return values
    if not skip:
        line = min(causes)
        raise fault(
            line,
            f"this row {causes[line]}; pass totals='skip' to leave it out, or totals='keep' if it "
            "holds values",
        )
    lines = np.concatenate([batch.lines for batch in batches])
    kept = ~np.isin(lines, list(causes))
    if not kept.any():
        raise InputError("holds nothing but totals")
    return values[kept]


def _ends_in_sum(values: NDArray[Any], least: int) -> bool:
    """Whether the last row adds up `least` or more others. Fewer add up by chance too often."""
    others, last = values[:-1], values[-1]
    with np.errstate(over="ignore", invalid="ignore"):
        sums = others.sum(axis=0, dtype=np.float64)
    if not np.allclose(last, sums, rtol=1e-9, atol=0):
        return False
    return bool(last.any() and np.count_nonzero(others.any(axis=1)) >= least)
