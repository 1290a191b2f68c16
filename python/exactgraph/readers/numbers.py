"""From cells to numbers, in the one notation that the whole table uses."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._messages import Message, Option
from .._scalars import MAX_VERTICES, shown
from .body import Body
from .cells import is_missing, is_number, is_word
from .errors import SKIP_TEXT, error_at

_PLAIN = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,'’ ])\d{3}(?:\1\d{3})*(?:\.\d*)?")
_EITHER_WAY = r"[-+−]?[1-9]\d{0,2}[.,]\d{3}$"
_OTHER = {".": ",", ",": "."}
_LOOKALIKES = str.maketrans("−－．０１２３４５６７８９", "--.0123456789")
_TO_PLAIN = {".": _LOOKALIKES, ",": _LOOKALIKES | str.maketrans(".,", ",.")}


def find_decimal(body: Body, delimiter: str) -> str:
    """The decimal mark, from the first cell that shows it. 1,234 and 1.234 do not."""
    text = body.cells
    if "." not in text and "," not in text:
        return "."

    def marked(condition: str) -> Iterator[re.Match[str]]:
        cells = re.finditer(rf"(?m)^{condition}[^.,\n]*[.,].*", text)
        return (cell for cell in cells if is_number(cell[0]))

    for cell in marked(f"(?!{_EITHER_WAY})"):
        *others, last = re.findall("[.,]", cell[0])
        return _OTHER[last] if last in others else last
    # If every number has three decimals, that is its format. If only some do, it may be thousands.
    if delimiter == ";" or "," in text or re.search(r"(?m)^[^.\n]+$", text):
        for cell in marked(""):
            mark = "," if "," in cell[0] else "."
            raise error_at(
                body.line_of(text.count("\n", 0, cell.start())),
                f"{cell[0]!r} has two readings; pass ",
                Option("decimal", mark),
                f" for {cell[0].replace(',', '.')}, or ",
                Option("decimal", _OTHER[mark]),
                f" for {cell[0].replace(mark, '')}",
            )
    return "."


def numbers(body: Body, decimal: str, whole: bool) -> NDArray[Any]:
    """The body as rows of the nearest doubles or, if `whole`, of exact integers."""

    def number(at: int, cell: str) -> float:
        text = " ".join(cell.split()).partition(" #")[0].translate(_TO_PLAIN[decimal])
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        try:
            if not _PLAIN.fullmatch(text):
                raise ValueError(_not_a_number(cell, decimal))
            return _integer(text) if whole else _double(text)
        except ValueError as error:
            raise error_at(body.line_of(at), error.args[0]) from None

    values = np.empty((len(body.lines), body.width), np.int64 if whole else np.float64)
    _native.parse_numbers(body.cells, decimal, number, values.reshape(-1))
    return values


def _double(cell: str) -> float:
    value = float(cell)
    if math.isinf(value) or (value == 0 and re.match(r"[^eE]*[1-9]", cell)):
        raise ValueError(f"{shown(cell)} is outside the range of a double")
    if cell.lstrip("+-").isdecimal() and Decimal(cell) != Decimal(value):
        raise ValueError(
            f"the integer {shown(cell)} is not exactly a double; write it with a decimal mark "
            "or an exponent to have it rounded"
        )
    return value


def _integer(cell: str) -> int:
    try:
        value = Decimal(cell)
        if value.copy_abs() <= MAX_VERTICES and value == int(value):
            return int(value)
    except InvalidOperation:
        pass
    raise ValueError(f"{shown(cell)} is not a whole number below 2**63")


def _not_a_number(cell: str, decimal: str) -> str:
    if not cell:
        return "a cell is empty; write 0 if that is what it means"
    if is_missing(cell):
        return f"{cell!r} is not a finite number; write 0 if that is what it means"
    if is_number(cell) and _OTHER[decimal] in cell:
        return f"{shown(cell)} is not a number where the decimal mark is {decimal!r}"
    return Message(f"{shown(cell)} is not a number", *(("; ", SKIP_TEXT) if is_word(cell) else ()))
