"""Bipartite graphs with given expected degrees."""

import warnings
from dataclasses import dataclass
from fractions import Fraction

from .. import _native
from .._arrays import Doubles, Numbers, doubles
from .._keys import check_order
from .._scalars import Exact, Number, choice, exact
from .base import Model
from .chung_lu import CappedDegreesWarning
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

        `degrees2` must have the same sum, to nine digits.

        Warns:
            CappedDegreesWarning: The "capped" variant caps some pair at probability 1.
        """
        first, second = doubles("degrees1", degrees1, 1), doubles("degrees2", degrees2, 1)
        total = Fraction(*_native.exact_sum("degrees1", first))
        other = Fraction(*_native.exact_sum("degrees2", second))
        due, given = (float(min(value, Fraction(1e308))) for value in (total, other))
        if abs(other - total) * 10**9 > total:
            raise ValueError(
                f"degrees2 must sum to {due:.12g} like degrees1, got {given:.12g}; "
                "for unequal sums use BipartiteChungLu(weights1, weights2, scale=...)"
            )
        check_order(degrees1=degrees1)
        check_order(degrees2=degrees2)
        model = cls(first, second, scale=1 / total if total else 0, variant=variant)
        if variant == "capped" and total and Fraction(first.max()) * Fraction(second.max()) > total:
            edges = model.expected_edges()
            warnings.warn(
                "some pairs are capped at probability 1, so expected degrees fall short of the "
                f"input by {100 * max(1 - edges / given, 0):.3g}% in all: {edges:,.1f} edges "
                f"instead of {given:,.1f}",
                CappedDegreesWarning,
                stacklevel=2,
            )
        return model
