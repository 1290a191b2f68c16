"""Rows that sum up the table instead of belonging to it."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._messages import Option
from .body import Body
from .errors import InputError, error_at
from .rows import Text

_LABEL = (
    r"(?:(?:grand |sub-?)?total[es]?|sum(?:me|ma|a)?|somme|totaal|gesamt(?:summe|ergebnis)?"
    r"|insgesamt|average|mean|итого|合计|合計)"
)
_LABELLED_LINE = re.compile(rf'\n[" ]*{_LABEL}[:" ]*[,;|\t ](?![^\W\d])', re.IGNORECASE)
_STEMS = ("otal", "OTAL", "Sum")
_TOP_CHARACTERS = 2**16
_LAST_LABEL = re.compile(rf"\s*(?:{_LABEL}\b.*|all|Σ)", re.IGNORECASE)


def is_total(label: str) -> bool:
    """Whether the label of a row or a column says that it sums up the others."""
    return (
        bool(re.fullmatch(rf"(?:row |col(?:umn)? )?{_LABEL}:?|Σ", label, re.IGNORECASE))
        or label == "All"
    )


def not_totals(values: NDArray[Any], body: Body, text: Text, totals: str | None) -> Any:
    """The index that picks the rows that are not totals."""
    if totals == "keep":
        return slice(None)
    causes = {}
    if len(body.last) > 1:
        subtotals = any(stem in text.lines for stem in _STEMS)  # Far quicker than the pattern.
        lines, line, offset = "\n" + text.lines[: None if subtotals else _TOP_CHARACTERS], 0, 0
        for match in _LABELLED_LINE.finditer(lines):
            line, offset = line + lines.count("\n", offset, match.start()), match.start()
            causes[text.first + line] = "is labelled as a total"
    if any(map(_LAST_LABEL.fullmatch, body.last)):
        causes[body.line_of(-1)] = "is labelled as a total"
    elif not causes and _ends_in_sum(values, least=3 if body.last[0].strip() else 2):
        causes[body.line_of(-1)] = "is the sum of those above it"
    if not causes:
        return slice(None)
    if totals is None:
        line = min(causes)
        raise error_at(
            line,
            f"this row {causes[line]}; pass ",
            Option("totals", "skip"),
            " to leave it out, or ",
            Option("totals", "keep"),
            " if it holds values",
        )
    kept = ~np.isin(body.lines, list(causes))
    if not kept.any():
        raise InputError("holds nothing but totals")
    return kept


def _ends_in_sum(values: NDArray[Any], least: int) -> bool:
    """Whether the last row is the sum of `least` or more rows. Fewer often match by chance."""
    others, last = values[:-1], values[-1]
    with np.errstate(over="ignore", invalid="ignore"):
        sums = others.sum(axis=0, dtype=np.float64)
    if not np.allclose(last, sums, rtol=1e-9, atol=0):
        return False
    return bool(last.any() and np.count_nonzero(others.any(axis=1)) >= least)
