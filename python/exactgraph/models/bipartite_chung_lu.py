"""Bipartite graphs with given expected degrees."""

from dataclasses import dataclass
from typing import Any

from .. import _native
from .._arrays import Doubles, Numbers, doubles
from .._keys import check_order
from .._scalars import Exact, Number, choice, exact
from . import _chance, _degrees
from .base import Model, WithIds
from .variant import VARIANTS, Variant


@dataclass(frozen=True, init=False, eq=False, repr=False)
class BipartiteChungLu(Model):
    """`ChungLu` on the pairs u < n1 ≤ v < n1 + n2, with q = scale·w_u·w_v.

    Vertex u is entry u of `weights1`, and vertex n1 + j is entry j of `weights2`.
    """

    weights1: Doubles
    weights2: Doubles
    scale: Exact
    variant: str

    def __init__(
        self,
        weights1: Numbers,
        weights2: Numbers,
        *,
        scale: Number = 1,
        variant: Variant = "capped",
    ) -> None:
        self._set(
            weights1=doubles("weights1", weights1, 1),
            weights2=doubles("weights2", weights2, 1),
            scale=exact("scale", scale),
            variant=choice("variant", variant, VARIANTS),
        )
        check_order(weights1=weights1)
        check_order(weights2=weights2)
        core = _native.Model.bipartite_chung_lu(
            self.weights1, self.weights2, self.scale, self.variant
        )
        self._adopt(core, directed=False, loops=False)

    @property
    def n1(self) -> int:
        """The number of vertices on the first side."""
        return len(self.weights1)

    @property
    def n2(self) -> int:
        """The number of vertices on the second side."""
        return len(self.weights2)

    @classmethod
    def from_degrees(
        cls, degrees1: Numbers, degrees2: Numbers, *, variant: Variant = "capped"
    ) -> "BipartiteChungLu":
        """The model whose weights are the degrees and whose scale is 1 / the sum of `degrees1`.

        It checks and warns as `ChungLu.from_degrees` does.
        """
        first, second, _ = sequences = _degrees.of_sides(degrees1, degrees2)
        return cls(first, second, scale=_degrees.scale(sequences, variant), variant=variant)

    @classmethod
    def fit(cls, degrees1: Numbers, degrees2: Numbers) -> "BipartiteChungLu":
        """The "maxent" model whose two sides expect these degrees, as in `ChungLu.fit`."""
        sequences = _degrees.of_sides(degrees1, degrees2)
        weights = _native.fit_degrees(sequences)
        return _chance.checked_maxent(cls(*weights, variant="maxent"), sequences[0].sum(), *weights)

    @classmethod
    def like(
        cls,
        graph: Any,
        *,
        variant: Variant = "maxent",
        form: str | None = None,
        nonzero: str | int | None = None,
        **reading: Any,
    ) -> WithIds:
        """`ChungLu.like` between two sides.

        These are a matrix's rows and columns, the two columns of a list of edges, or the values
        of a node attribute "bipartite" or "type". A connected graph needs no such attribute.
        """
        from ..like import degrees, edge_list

        found = edge_list(graph, False, True, form=form, nonzero=nonzero, **reading)
        sides: Any = degrees(found, False, False)
        if choice("variant", variant, VARIANTS) == "maxent":
            return cls.fit(*sides).with_ids(found.ids)
        return cls.from_degrees(*sides, variant=variant).with_ids(found.ids)
