"""The ways in which a spatial model's probability falls with the distance d."""

from dataclasses import dataclass

from .._scalars import Number, double, shown
from .config import Config


class Decay(Config):
    """A function f(d). Its one parameter is a double above 0."""

    def _set_positive(self, name: str, value: Number) -> None:
        if (number := double(name, value)) <= 0:
            raise ValueError(f"{name} must be above 0, got {shown(value)}")
        self._set(**{name: number})


@dataclass(frozen=True, init=False, eq=False, repr=False)
class ExponentialDecay(Decay):
    """f(d) = exp(−d / `length`)."""

    length: float

    def __init__(self, length: Number) -> None:
        self._set_positive("length", length)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class GaussianDecay(Decay):
    """f(d) = exp(−d² / (2·`sigma`²))."""

    sigma: float

    def __init__(self, sigma: Number) -> None:
        self._set_positive("sigma", sigma)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class PowerDecay(Decay):
    """f(d) = d^−`exponent`. At d = 0 a pair is an edge, unless a weight or the scale is 0."""

    exponent: float

    def __init__(self, exponent: Number) -> None:
        self._set_positive("exponent", exponent)
