"""Option values, parsed exactly. The models check their ranges."""

import re
from argparse import ArgumentTypeError
from fractions import Fraction
from pathlib import Path
from typing import Any

from .._scalars import Exact, exact, shown
from ..readers.cells import unbracketed

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_NUMBERS = re.compile(r"[-+.\s]*\d[-+\d.eE/^*_,;\s]*")


def number(text: str) -> Exact:
    """0.1, 2e-5, 1/3 or 2^-64, as the rational that it spells."""
    plain = re.sub(r"(?<=\d)_(?=\d)", "", text.strip())
    try:
        if power := re.fullmatch(r"([1-9]\d{0,2})(?:\^|\*\*)(-?\d{1,4})", plain):
            return Fraction(power[1]) ** int(power[2])
        return exact("the value", plain)
    except ValueError as error:
        if "," in text:
            raise ArgumentTypeError(
                f"write {shown(text)} with a decimal point and no thousands separators"
            ) from None
        raise ArgumentTypeError(str(error)) from None


def whole(text: str) -> int:
    """A `number` with no fractional part."""
    value = Fraction(number(text))
    if value.denominator != 1:
        raise ArgumentTypeError(f"the value must be a whole number, got {shown(text)}")
    return value.numerator


def entry(text: str) -> float | int:
    """What Python makes of the same literal: the nearest double, or an exact integer."""
    value = Fraction(number(text))
    if text.strip().isdecimal():
        return int(value)
    if value and not 5e-324 <= abs(value) < 2**1024 - 2**970:
        raise ArgumentTypeError(f"{shown(text)} is outside the range of a double")
    return float(value)


def in_place(flag: str, text: str, whole_numbers: bool) -> list[list[Any]] | None:
    """An inline array: semicolons or brackets separate rows, and commas or spaces cells.

    None means that `text` names a file.
    """
    if not text:
        raise ValueError(f"{flag} needs a file or numbers, got ''")
    plain = unbracketed(text) or text
    if not _NUMBERS.fullmatch(plain) or (len(text) < 256 and Path(text).is_file()):
        return None
    rows = []
    for row in re.split(r"\s*;\s*|\n", plain.strip().removesuffix(";")):
        cells = row.split(",") if "," in row else row.split()
        try:
            if any(re.match(r"0\d", cell.strip()) for cell in cells):
                raise ArgumentTypeError(f"write {shown(row)} with commas only between numbers")
            rows.append(list(map(whole if whole_numbers else entry, cells)))
        except ArgumentTypeError as error:
            raise ValueError(f"argument {flag}: {error}") from None
    return rows


def columns(text: str) -> list[str]:
    """The columns in a list such as A,B."""
    return [name.strip() for name in text.split(",")]


def shard(text: str) -> tuple[int, int]:
    """The pair of integers in I/K."""
    match = re.fullmatch(r"(\d{1,19})/(\d{1,19})", text)
    if not match or int(match[1]) >= int(match[2]):
        raise ArgumentTypeError(f"the value must be I/K with I from 0 to K-1, got {shown(text)}")
    return int(match[1]), int(match[2])


def delimiter(text: str) -> str:
    """A character, or the name of one that is awkward in a shell."""
    return _DELIMITERS.get(text.lower(), text)
