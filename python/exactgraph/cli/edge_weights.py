"""The `--edge-weights` option."""

import re
from argparse import ArgumentTypeError

from .._scalars import shown
from ..models import EdgeWeightLaw, Integers, Uniform
from .values import number, whole

_LAW = re.compile(r"(uniform\b:?)?(?:([^:]+?)\.\.([^:.][^:]*))?:?((?:int|float)(?:32|64))?")


def edge_weight_law(text: str) -> EdgeWeightLaw:
    """1..255, uniform or uniform:-1..1, each perhaps with a type after a colon."""
    match = _LAW.fullmatch(text.strip().lower())
    if not match or not (match[1] or match[2]):
        raise ArgumentTypeError(
            f"the value must be like 1..255, uniform or uniform:0.5..2, got {shown(text)}"
        )
    uniform, low, high, dtype = match.groups()
    try:
        if uniform:
            return Uniform(number(low or "0"), number(high or "1"), dtype or "float64")
        return Integers(whole(low), whole(high), dtype or "int64")
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None
    except ArgumentTypeError as error:
        hint = "" if uniform else f"; real numbers are uniform:{low}..{high}"
        raise ArgumentTypeError(f"{error}{hint}") from None
