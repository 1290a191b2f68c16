"""Graphs with given expected degrees."""

import math
import warnings
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .. import _native
from .._arrays import Doubles, Numbers, doubles
from .._keys import check_order
from .._scalars import Exact, Number, choice, exact, flag
from .base import Model
from .variant import VARIANTS, Variant


class CappedDegreesWarning(UserWarning):
    """Some pairs would need a probability above 1, so expected degrees fall short of the input."""


@dataclass(frozen=True, init=False, eq=False, repr=False)
class ChungLu(Model):
    """Each pair is an edge independently, with a probability that grows with q = scale·w_u·w_v.

    | variant   | probability |
    |-----------|-------------|
    | "capped"  | min(q, 1)   |
    | "maxent"  | q / (1 + q) |
    | "poisson" | 1 − exp(−q) |

    `in_weights` makes the graph directed and stands for w_v. Vertex u is entry u of the input.
    The cost is linear in vertices plus edges, however widely the weights range.
    """

    weights: Doubles
    in_weights: Doubles | None
    scale: Exact
    variant: str
    loops: bool

    def __init__(
        self,
        weights: Numbers,
        *,
        in_weights: Numbers | None = None,
        scale: Number = 1,
        variant: Variant = "capped",
        loops: bool = False,
    ) -> None:
        self._set(
            weights=doubles("weights", weights, 1),
            in_weights=None if in_weights is None else doubles("in_weights", in_weights, 1),
            scale=exact("scale", scale),
            variant=choice("variant", variant, VARIANTS),
            loops=flag("loops", loops),
        )
        check_order(weights=weights, in_weights=in_weights)
        core = _native.Model.chung_lu(
            self.weights, self.in_weights, self.scale, self.variant, self.loops
        )
        self._adopt(core, directed=in_weights is not None)

    @classmethod
    def from_degrees(
        cls,
        degrees: Numbers,
        *,
        in_degrees: Numbers | None = None,
        variant: Variant = "capped",
        loops: bool = False,
    ) -> "ChungLu":
        """The model whose weights are `degrees` and whose scale is 1 / their exact sum.

        `in_degrees` must have the same sum, to nine digits.

        Warns:
            CappedDegreesWarning: The "capped" variant caps some pair at probability 1.
        """
        sources = doubles("degrees", degrees, 1)
        total = Fraction(*_native.exact_sum("degrees", sources))
        targets = None if in_degrees is None else doubles("in_degrees", in_degrees, 1)
        if targets is not None:
            _check_in_degrees(targets, len(sources), total)
        check_order(degrees=degrees, in_degrees=in_degrees)
        scale = 1 / total if total else 0
        model = cls(sources, in_weights=targets, scale=scale, variant=variant, loops=loops)
        if variant == "capped" and model._caps_a_pair():
            warnings.warn(model._shortfall(), CappedDegreesWarning, stacklevel=2)
        return model

    def _targets(self) -> Doubles:
        return self.weights if self.in_weights is None else self.in_weights

    def _caps_a_pair(self) -> bool:
        sources, targets = self.weights, self._targets()

        def capped(u: int, v: int) -> bool:
            return Fraction(self.scale) * Fraction(sources[u]) * Fraction(targets[v]) > 1

        if self.n == 0 or not capped(int(sources.argmax()), int(targets.argmax())):
            return False
        rows, columns = _two_largest(sources), _two_largest(targets)
        return any(capped(u, v) for u in rows for v in columns if self.loops or u != v)

    def _shortfall(self) -> str:
        sources, targets = self.weights, self._targets()
        with np.errstate(over="ignore", invalid="ignore"):
            total = targets.sum()
            diagonal = float(sources @ (targets / total))
        pairs = (total - diagonal) / (1 if self.directed else 2)
        uncapped = pairs + (diagonal if self.loops else 0)
        expected = self.expected_edges()
        lost = 1 - expected / uncapped if math.isfinite(uncapped) and uncapped > 0 else 1
        return (
            "some pairs are capped at probability 1, so expected degrees fall short of the input "
            f"by {100 * max(lost, 0):.3g}% in all: {expected:,.1f} edges instead of {uncapped:,.1f}"
        )


def _two_largest(values: Doubles) -> tuple[int, int]:
    """Their indices, found without a sort, which Ctrl-C could not stop."""
    first, rest = int(values.argmax()), values.copy()
    rest[first] = -1
    return first, int(rest.argmax())


def _check_in_degrees(in_degrees: Doubles, n: int, total: Fraction) -> None:
    if len(in_degrees) != n:
        raise ValueError(f"in_degrees must have {n} entries like degrees, got {len(in_degrees)}")
    other = Fraction(*_native.exact_sum("in_degrees", in_degrees))
    if abs(other - total) * 10**9 > total:
        out_sum, in_sum = (float(min(value, Fraction(1e308))) for value in (total, other))
        raise ValueError(
            f"in_degrees must sum to {out_sum:.12g} like degrees, got {in_sum:.12g}; "
            "for unequal sums use ChungLu(weights, in_weights=..., scale=...)"
        )
