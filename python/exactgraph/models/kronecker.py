"""Stochastic Kronecker graphs."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from .. import _native
from .._arrays import Doubles, doubles
from .._scalars import Count, Exact, Number, count, exact, flag
from .base import Model


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Kronecker(Model):
    """Each pair is an edge with probability min(1, scale·K[u, v]), independently.

    K is the `k`-th Kronecker power of the d × d `initiator`, indexed as `numpy.kron` does, so
    n = d**k. Entries may be 0 or above 1. An undirected graph needs a symmetric initiator. The
    cost follows the edges alone. This is not R-MAT, whose edges depend on each other.
    """

    initiator: Doubles
    k: int
    scale: Exact
    directed: bool
    loops: bool

    def __init__(
        self,
        initiator: ArrayLike,
        k: Count,
        *,
        scale: Number = 1,
        directed: bool = False,
        loops: bool = False,
    ) -> None:
        self._set(
            initiator=doubles("initiator", initiator, 2),
            k=count("k", k),
            scale=exact("scale", scale),
            directed=flag("directed", directed),
            loops=flag("loops", loops),
        )
        self._adopt(
            _native.Model.kronecker(self.initiator, self.k, self.scale, self.directed, self.loops)
        )
