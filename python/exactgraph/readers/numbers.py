"""From cells to numbers, in the one notation that the whole table uses."""

import math
import re
from decimal import Decimal, InvalidOperation
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._scalars import MAX_VERTICES, shown
from .body import Batch
from .cells import is_missing, is_number, is_word
from .errors import fault

_PLAIN = re.compile(r" *[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)? *")
_PLAIN_CHARACTERS = b"0123456789+-.eE \n"
_EITHER_WAY = r"[^\S\n]*[-+−]?[1-9]\d{0,2}[.,]\d{3}[^\S\n]*$"
_TELLING = re.compile(rf"(?m)^(?!{_EITHER_WAY})[^.,\n]*[.,].*")
_MARKED = re.compile(r"(?m)^[^.,\n]*[.,].*")
_UNMARKED = re.compile(r"(?m)^[^.,\n]+$")
_OTHER = {".": ",", ",": "."}
_LOOKALIKES = str.maketrans("−－．０１２３４５６７８９", "--.0123456789")


def find_decimal(batches: list[Batch], delimiter: str) -> str:
    """The decimal mark, from the first cell that shows it. 1,234 and 1.234 do not."""
    marked = [batch for batch in batches if "." in batch.text or "," in batch.text]
    for batch in marked:
        for match in _TELLING.finditer(batch.text):
            if is_number(cell := match[0].strip()):
                *others, last = re.findall("[.,]", cell)
                return _OTHER[last] if last in others else last
    # Three decimals on every number are a fixed format. On only some, they may be thousands.
    if (
        delimiter == ";"
        or any("," in batch.text for batch in marked)
        or (marked and any(_UNMARKED.search(batch.text) for batch in batches))
    ):
        for batch in marked:
            for match in _MARKED.finditer(batch.text):
                if is_number(cell := match[0].strip()):
                    mark = "," if "," in cell else "."
                    raise fault(
                        batch.line_of(batch.text.count("\n", 0, match.start())),
                        f"{cell!r} has two readings; pass decimal={mark!r} for "
                        f"{cell.replace(',', '.')}, or decimal={_OTHER[mark]!r} for "
                        f"{cell.replace(mark, '')}",
                    )
    return "."


def numbers(batch: Batch, decimal: str, whole: bool) -> NDArray[Any]:
    """The batch as rows of the nearest doubles or, if `whole`, of exact integers."""
    text = _plain(batch.text, decimal)
    values = None if whole else _all_at_once(text)
    if values is None:
        cells = text.split("\n")
        values = np.empty(len(cells), np.int64 if whole else np.float64)
        for at, (cell, written) in enumerate(zip(cells, batch.text.split("\n"), strict=True)):
            try:
                if not _PLAIN.fullmatch(cell):
                    raise ValueError(_not_a_number(written.strip(), decimal))
                values[at] = _integer(cell.strip()) if whole else _double(cell.strip())
            except ValueError as error:
                raise fault(batch.line_of(at), str(error)) from None
    return values.reshape(-1, batch.width)


def _has_only(text: str, characters: bytes) -> bool:
    return text.isascii() and not text.encode().translate(None, characters)


def _plain(text: str, decimal: str) -> str:
    """`text` in Python's notation. What is not a number stays not a number."""
    if decimal == ",":
        text = text.replace(".", "\0").replace(",", ".").replace("\0", ",")
    if _has_only(text, _PLAIN_CHARACTERS) and not (" " in text and re.search(r"\d \d", text)):
        return text
    text = re.sub(r" #.*", "", re.sub(r"[^\S\n]", " ", text)).translate(_LOOKALIKES)
    return re.sub(
        r"(?m)^ *[-+]?[1-9]\d{0,2}([,'’ ])\d{3}(?:\1\d{3})*(?=(?:\.\d*)? *$)",
        lambda match: match[0].replace(match[1], ""),
        text,
    )


def _all_at_once(text: str) -> NDArray[np.float64] | None:
    """The doubles, or None if some cell is at fault."""
    if not _has_only(text, _PLAIN_CHARACTERS):
        return None
    if _has_only(text, b"0123456789\n") and "\n\n" not in f"\n{text}\n":
        integers = np.fromstring(text, np.uint64, sep="\n")  # Too many digits give the maximum.
        if integers.max() < 2**53:
            return integers.astype(np.float64)
    cells = text.split("\n")
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))
        extreme = np.flatnonzero((values == 0) | (np.abs(values) >= 2**53))
        for cell in {cells[at] for at in extreme.tolist()}:
            _double(cell.strip())
    except ValueError:
        return None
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
    remedy = "; to leave out text around the table, pass skip_rows=LINES or skip_footer=LINES"
    return f"{shown(cell)} is not a number{remedy if is_word(cell) else ''}"
