"""Graphs whose probabilities fall with the distance between given points."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np

from .. import _native
from .._arrays import Doubles, Numbers, doubles, entries, lent, listed
from .._keys import check_order
from .._messages import Message, Option, warn
from .._scalars import Exact, Number, choice, double, exact, flag, shown, unboxed
from .base import Model
from .spatial_decay import Decay
from .variant import VARIANTS, Variant

Metric: TypeAlias = Literal["euclidean", "max", "manhattan"]

METRICS = ("euclidean", "max", "manhattan")


class _SpatialLaw(Model):
    """What `Spatial` and `BipartiteSpatial` share."""

    def _set_law(self, args: dict[str, Any]) -> None:
        decay, radius, period = args["decay"], args["radius"], args["period"]
        if not isinstance(decay, Decay | None):
            kinds = "None, ExponentialDecay, GaussianDecay or PowerDecay"
            raise TypeError(f"decay must be {kinds}, got {shown(decay)}")
        cells = [] if period is None else entries("period", period, None).reshape(-1).tolist()
        periods = [extended("period", cell) for cell in cells]
        if period is not None and not periods:
            raise ValueError(f"period must be a number, or one for each axis, got {shown(period)}")
        self._set(
            decay=decay,
            scale=exact("scale", args["scale"]),
            power=extended("power", args["power"]),
            radius=None if radius is None else extended("radius", radius),
            metric=choice("metric", args["metric"], METRICS),
            period=doubles("period", periods, 1) if periods[1:] else next(iter(periods), None),
            variant=choice("variant", args["variant"], VARIANTS),
            _decay=None if decay is None else next(iter(decay.parameters().items())),
            _periods=periods,
        )

    def _adopt_built(self, core: _native.Model, examined: float | None) -> None:
        self._adopt(core)
        if examined is not None:
            warn(
                f"each graph will examine about {examined:.2g} pairs, a large share of all: few "
                "can be ruled out together, as happens in many dimensions",
                RuntimeWarning,
            )

    def _check_points(self, name: str) -> None:
        """Warn of points that seem transposed, or in other units than the period."""
        points = getattr(self, name)
        if 0 < len(points) <= 3 and points.shape[1] > 16:
            warn(f"{name} has shape {points.shape}, and each row is a point; is it transposed?")
        periods = np.resize(vars(self)["_periods"], points.shape[1]).tolist()  # Zeros if none.
        for axis, period in enumerate(periods):
            if period and len(points):
                some = points[:: len(points) // 10_000 + 1, axis]
                if float(some.max()) - float(some.min()) > 1.001 * period:
                    cause = f"{name} spans more than {period:g} on axis {axis}, and is wrapped"
                    return warn(Message(cause, "; is ", Option("period"), " in the same units?"))


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Spatial(_SpatialLaw):
    """Each pair is an edge independently, by q = (scale·w_u·w_v·f(d))^power at the distance d.

    The law is exact, given the positions. In few dimensions the cost is linear in the edges plus
    n log n. Beyond 2**22 pairs `expected_edges` may be an estimate, within about 0.1%, and
    `expected_degrees` within about 10% at a typical vertex.

    Args:
        positions: An (n, D) array, or (n,) for D = 1.
        decay: f. None means f = 1.
        weights: One per vertex. None means all 1.
        in_weights: They stand for w_v, and make the graph directed.
        power: With `math.inf` a pair is an edge if scale·w_u·w_v·f(d) is at least 1.
        radius: No pair farther apart is an edge.
        period: It wraps every axis. An array has one for each, and `math.inf` for an open axis.
        variant: The probability is min(q, 1) if "capped", q / (1 + q) if "maxent" and 1 − exp(−q)
            if "poisson".
    """

    positions: Doubles = field()  # Without `field`, `Model.positions` would pass for a default.
    decay: Decay | None
    weights: Doubles | None
    in_weights: Doubles | None
    scale: Exact
    power: float
    radius: float | None
    metric: str
    period: float | Doubles | None
    variant: str
    directed: bool
    loops: bool

    def __init__(
        self,
        positions: Numbers,
        decay: Decay | None = None,
        *,
        weights: Numbers | None = None,
        in_weights: Numbers | None = None,
        scale: Number = 1,
        power: Number = 1,
        radius: Number | None = None,
        metric: Metric = "euclidean",
        period: Number | Numbers | None = None,
        variant: Variant = "capped",
        directed: bool = False,
        loops: bool = False,
    ) -> None:
        self._set_law(locals())
        self._set(
            positions=_points("positions", positions),
            weights=_weights("weights", weights),
            in_weights=_weights("in_weights", in_weights),
            directed=flag("directed", directed) or in_weights is not None,
            loops=flag("loops", loops),
        )
        check_order(positions=positions, weights=weights, in_weights=in_weights)
        ends = self.weights, self.in_weights
        built = _native.spatial(self.positions, ends, self, self.directed, self.loops)
        self._check_points("positions")
        self._adopt_built(*built)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class BipartiteSpatial(_SpatialLaw):
    """`Spatial` on the pairs u < n1 ≤ v < n1 + n2, as between two populations of neurons.

    Vertex u is row u of `positions1`, and vertex n1 + j is row j of `positions2`.
    """

    positions1: Doubles
    positions2: Doubles
    decay: Decay | None
    weights1: Doubles | None
    weights2: Doubles | None
    scale: Exact
    power: float
    radius: float | None
    metric: str
    period: float | Doubles | None
    variant: str

    def __init__(
        self,
        positions1: Numbers,
        positions2: Numbers,
        decay: Decay | None = None,
        *,
        weights1: Numbers | None = None,
        weights2: Numbers | None = None,
        scale: Number = 1,
        power: Number = 1,
        radius: Number | None = None,
        metric: Metric = "euclidean",
        period: Number | Numbers | None = None,
        variant: Variant = "capped",
    ) -> None:
        self._set_law(locals())
        sides = _points("positions1", positions1), _points("positions2", positions2)
        ends = _weights("weights1", weights1), _weights("weights2", weights2)
        self._set(positions1=sides[0], positions2=sides[1], weights1=ends[0], weights2=ends[1])
        self._set(directed=False, loops=False)
        check_order(positions1=positions1, weights1=weights1)
        check_order(positions2=positions2, weights2=weights2)
        built = _native.bipartite_spatial(sides, ends, self)
        self._check_points("positions1")
        self._check_points("positions2")
        self._adopt_built(*built)

    @property
    def n1(self) -> int:
        """The number of vertices on the first side."""
        return len(self.positions1)

    @property
    def n2(self) -> int:
        """The number of vertices on the second side."""
        return len(self.positions2)


def extended(name: str, value: object) -> float:
    """A double, or infinity, which a manifest spells "inf"."""
    plain = isinstance(value := unboxed(value), str | float | np.floating)
    return math.inf if plain and value in ("inf", math.inf) else double(name, value)


def _points(name: str, value: Any) -> Doubles:
    rows = listed(name, value)
    flat = np.ndim(rows[:1] if isinstance(rows, list | tuple) else rows) == 1
    return lent(name, rows, 1)[:, None] if flat else lent(name, rows, 2)


def _weights(name: str, value: Any) -> Doubles | None:
    return None if value is None else lent(name, value, 1)
