"""Degrees as arguments: those of a graph, of the two ends of its arcs, or of its two sides."""

from fractions import Fraction
from typing import TypeAlias

from .. import _native
from .._arrays import Doubles, Numbers, doubles
from .._keys import check_order
from .._messages import _Fields, warn
from .._scalars import choice, flag
from .variant import VARIANTS

Degrees: TypeAlias = tuple[Doubles, Doubles | None, bool | None]
"""The degrees; the in-degrees or the second side's, if any; and `loops`, or None if bipartite."""


class CappedDegreesWarning(_Fields, UserWarning):
    """The expected degrees fall short, because of the cap at probability 1 or the variant."""


def of_graph(degrees: Numbers, in_degrees: Numbers | None, loops: bool) -> Degrees:
    sources = doubles("degrees", degrees, 1)
    targets = None if in_degrees is None else doubles("in_degrees", in_degrees, 1)
    check_order(degrees=degrees, in_degrees=in_degrees)
    return sources, targets, flag("loops", loops)


def of_sides(degrees1: Numbers, degrees2: Numbers) -> tuple[Doubles, Doubles, None]:
    sides = doubles("degrees1", degrees1, 1), doubles("degrees2", degrees2, 1), None
    check_order(degrees1=degrees1)
    check_order(degrees2=degrees2)
    return sides


def scale(degrees: Degrees, variant: str) -> Fraction:
    """The scale for `from_degrees`. It warns if the expected degrees will fall short."""
    parts, shortfall = _native.scale_degrees(degrees, choice("variant", variant, VARIANTS))
    if shortfall:
        warn(shortfall, CappedDegreesWarning)
    return Fraction(*parts)
