"""Runs Python's arithmetic on parameters in the default floating-point mode."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from . import _native

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def default_floats(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """`function`, rounding to nearest and keeping subnormal numbers whatever its caller does.

    In another mode, reading "0.1" or widening a float32 gives another double, and so another graph.
    """

    @wraps(function)
    def shielded(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        return _native.in_default_floats(function, arguments, keywords)

    return shielded
