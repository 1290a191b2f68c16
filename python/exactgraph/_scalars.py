"""Scalar arguments, taken exactly or refused."""

import math
import numbers
import reprlib
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from . import _native

Count: TypeAlias = "int | float | np.integer[Any] | np.floating[Any]"
"""A whole number, in any numeric type."""

Number: TypeAlias = "float | Fraction | Decimal | str | np.integer[Any] | np.floating[Any]"
"""A rational number. A float means its binary value."""

Exact: TypeAlias = float | Fraction
"""A `Number` once checked: a float if one holds it exactly, else a `Fraction`."""

MAX_VERTICES = 2**63 - 1


class _Brief(reprlib.Repr):
    """A short repr that shows fractions as 1/3 and abbreviates huge numbers, in containers too."""

    def repr1(self, x: Any, level: int) -> str:
        value = x.item() if isinstance(x, np.generic) else x
        if not isinstance(value, int | Fraction):
            return super().repr1(value, level)
        if _bits(value) <= 200:
            return str(value)
        exponent = math.log10(abs(value.numerator)) - math.log10(value.denominator)
        return f"about {'-' if value < 0 else ''}1e{round(exponent)}"


def shown(value: object) -> str:
    """A short form of any value, for a message or a repr."""
    return _Brief().repr(value)


def _bits(value: int | Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def unboxed(value: Any) -> Any:
    """The scalar in a 0-dimensional array or tensor of any library, or else `value` itself."""
    if isinstance(value, numbers.Number | np.generic | type) or getattr(value, "ndim", 0) != 0:
        return value
    if hasattr(value, "item") and not isinstance(value, np.ndarray):  # It may be on a GPU.
        return value.item()
    if hasattr(value, "__array__"):
        array = np.asanyarray(value)
        return array[()] if array.ndim == 0 else value
    return value.__index__() if hasattr(value, "__index__") else value


def _fraction(name: str, value: object, expected: str) -> Fraction:
    value = unboxed(value)
    if isinstance(value, str | Decimal):
        return Fraction(*_native.parse_rational(name, str(value).encode(errors="replace").decode()))
    if isinstance(value, float | np.floating):
        if not np.isfinite(value):
            raise ValueError(f"{name} must be finite, got {value}")
        return Fraction(*value.as_integer_ratio())
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, numbers.Rational):
        raise TypeError(f"{name} must be {expected}, got {shown(value)}")
    fraction = Fraction(int(value.numerator), int(value.denominator))
    if _bits(fraction) > _native.MAX_BITS:
        raise ValueError(f"{name} must fit in {_native.MAX_BITS} bits, got {shown(value)}")
    return fraction


def exact(name: str, value: object) -> Exact:
    """The rational number that `value` stands for."""
    if type(value) is float and math.isfinite(value):
        return value
    fraction = _fraction(name, value, "a number or a string such as '1/3'")
    return float(fraction) if abs(fraction) < 2**1023 and float(fraction) == fraction else fraction


def double(name: str, value: object) -> float:
    """`value` as a double, refused if that would round it, like the entries of an array."""
    number = exact(name, value)
    if not -sys.float_info.max <= number <= sys.float_info.max or float(number) != number:
        raise ValueError(
            f"{name} must be exactly a double, got {shown(value)}; round it with float() first"
        )
    return float(number) + 0.0


def count(name: str, value: object, *, least: int = 0, most: int | None = MAX_VERTICES) -> int:
    """The whole number that `value` stands for, from `least` to `most`."""
    if type(value) is int and most is not None and least <= value <= most:
        return value
    if isinstance(value, str):
        raise TypeError(f"{name} must be a whole number, got {shown(value)}")
    fraction = _fraction(name, value, "a whole number")
    if fraction.denominator != 1:
        raise ValueError(f"{name} must be a whole number, got {shown(value)}")
    if fraction < least:
        raise ValueError(f"{name} must be at least {least}, got {shown(value)}")
    if most is not None and fraction > most:
        raise ValueError(f"{name} must be at most {most}, got {shown(value)}")
    return fraction.numerator


def flag(name: str, value: object) -> bool:
    """`value`, which must be a boolean: the string "false" must not count as true."""
    if type(value) is bool:
        return value
    if not isinstance(scalar := unboxed(value), (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, got {shown(value)}")
    return bool(scalar)


def choice(name: str, value: object, choices: tuple[str, ...]) -> str:
    """`value`, which must be one of the allowed strings."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, got {shown(value)}")
    return value
