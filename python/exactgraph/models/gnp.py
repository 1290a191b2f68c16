"""Graphs in which every pair has the same probability."""

from dataclasses import dataclass

from .. import _native
from .._scalars import Count, Exact, Number, count, exact, flag
from .base import Model


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Gnp(Model):
    """G(n, p): each pair is an edge with probability `p`, independently.

    The edges come sorted by (u, v). The cost follows the edges alone, for any n up to 2**63 − 1.
    `Gnm` fixes the number of edges instead.
    """

    n: int
    p: Exact
    directed: bool
    loops: bool

    def __init__(self, n: Count, p: Number, *, directed: bool = False, loops: bool = False) -> None:
        self._set(p=exact("p", p), directed=flag("directed", directed), loops=flag("loops", loops))
        self._adopt(_native.Model.gnp(count("n", n), self.p, self.directed, self.loops))


@dataclass(frozen=True, init=False, eq=False, repr=False)
class BipartiteGnp(Model):
    """Each pair u < n1 ≤ v < n1 + n2 is an edge with probability `p`, independently.

    The edges come sorted by (u, v).
    """

    n1: int
    n2: int
    p: Exact

    def __init__(self, n1: Count, n2: Count, p: Number) -> None:
        self._set(n1=count("n1", n1), n2=count("n2", n2), p=exact("p", p))
        self._adopt(
            _native.Model.bipartite_gnp(self.n1, self.n2, self.p), directed=False, loops=False
        )
