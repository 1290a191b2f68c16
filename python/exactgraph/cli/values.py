"""Option values, parsed exactly. The models check their ranges."""

import re
from argparse import ArgumentTypeError
from fractions import Fraction

from .._scalars import Exact, exact, shown

_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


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


def shard(text: str) -> tuple[int, int]:
    """I/K."""
    match = re.fullmatch(r"(\d{1,19})/(\d{1,19})", text)
    if not match or int(match[1]) >= int(match[2]):
        raise ArgumentTypeError(f"the value must be I/K with I from 0 to K-1, got {shown(text)}")
    return int(match[1]), int(match[2])


def delimiter(text: str) -> str:
    """A character, or the name of one that is awkward in a shell."""
    return _DELIMITERS.get(text.lower(), text)
