"""Stochastic Kronecker graphs."""

from dataclasses import dataclass

from .. import _native
from .._arrays import Doubles, Numbers, square
from .._scalars import Count, Exact, Number, choice, count, exact, flag
from .base import Model
from .variant import VARIANTS, Variant


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Kronecker(Model):
    """Each pair is an edge independently, with a probability that grows with q = scale·K[u, v].

    K is the `k`-th Kronecker power of the d × d `initiator`, indexed as `numpy.kron` does, so
    n = d**k. Entries may be 0 or above 1. An undirected graph needs an initiator that is
    symmetric to rounding, and uses its upper triangle.
    The cost follows the edges alone. This is not R-MAT, whose edges depend on each other.

    `variant` is as in `ChungLu`: min(q, 1), q / (1 + q) for "maxent", 1 − exp(−q) for "poisson".
    """

    initiator: Doubles
    k: int
    scale: Exact
    directed: bool
    loops: bool
    variant: str = "capped"

    def __init__(
        self,
        initiator: Numbers,
        k: Count,
        *,
        scale: Number = 1,
        variant: Variant = "capped",
        directed: bool = False,
        loops: bool = False,
    ) -> None:
        self._set(
            initiator=square("initiator", initiator, flag("directed", directed)),
            k=count("k", k),
            scale=exact("scale", scale),
            variant=choice("variant", variant, VARIANTS),
            directed=flag("directed", directed),
            loops=flag("loops", loops),
        )
        core = _native.Model.kronecker(
            self.initiator, self.k, self.scale, self.variant, self.directed, self.loops
        )
        self._adopt(core)
