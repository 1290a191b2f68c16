"""Graphs with a fixed number of edges."""

from dataclasses import dataclass

from .. import _native
from .._scalars import MAX_VERTICES, Count, count, flag
from .base import Model

_MAX_PAIRS = MAX_VERTICES**2


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Gnm(Model):
    """G(n, m): uniform over the graphs with exactly `m` edges.

    It is exact under either method. The edges come sorted by (u, v).
    """

    n: int
    m: int
    directed: bool
    loops: bool

    def __init__(self, n: Count, m: Count, *, directed: bool = False, loops: bool = False) -> None:
        self._set(
            m=count("m", m, most=_MAX_PAIRS),
            directed=flag("directed", directed),
            loops=flag("loops", loops),
        )
        self._adopt(_native.Model.gnm(count("n", n), self.m, self.directed, self.loops))


@dataclass(frozen=True, init=False, eq=False, repr=False)
class BipartiteGnm(Model):
    """Uniform over the sets of exactly `m` pairs u < n1 ≤ v < n1 + n2.

    It is exact under either method. The edges come sorted by (u, v).
    """

    n1: int
    n2: int
    m: int

    def __init__(self, n1: Count, n2: Count, m: Count) -> None:
        self._set(n1=count("n1", n1), n2=count("n2", n2), m=count("m", m, most=_MAX_PAIRS))
        self._adopt(
            _native.Model.bipartite_gnm(self.n1, self.n2, self.m), directed=False, loops=False
        )
