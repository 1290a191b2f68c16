"""Stochastic Kronecker graphs."""

from dataclasses import dataclass
from fractions import Fraction

from .. import _native
from .._arrays import Doubles, Numbers, square
from .._scalars import Count, Exact, Number, choice, count, exact, flag, shown
from .base import Model, Shuffled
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


def graph500(scale: Count, edge_factor: Number = 16) -> Shuffled:
    """The simple, undirected, shuffled graph that Graph500's R-MAT leaves on 2**scale vertices.

    R-MAT draws M = edge_factor·2**scale pairs. Let their number be Poisson with that mean, and
    remove loops and duplicates: that is a `Kronecker` model in the "poisson" variant, so it streams
    and shards. It is not Graph500's list of M tuples. The result's `model` is the unshuffled one.
    """
    k, factor = count("scale", scale, most=62), Fraction(exact("edge_factor", edge_factor))
    if factor < 0:
        raise ValueError(f"edge_factor must be at least 0, got {shown(edge_factor)}")
    # R-MAT draws ordered pairs, so an undirected edge can come from (u, v) or (v, u).
    initiator, twice_the_balls = [[0.57, 0.19], [0.19, 0.05]], factor * 2 ** (k + 1)
    return Kronecker(initiator, k, scale=twice_the_balls, variant="poisson").shuffled()
