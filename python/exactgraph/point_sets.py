"""Spatial models on random points, tuned to a mean degree; and points on the Earth."""

from decimal import Decimal
from fractions import Fraction

from . import _native
from ._arrays import Doubles, Numbers, doubles
from ._floats import default_floats
from ._keys import check_order
from ._options import Options, Seed
from ._scalars import Count, Number, count, exact, flag, shown
from .models import PowerDecay, Spatial
from .models.spatial import extended


@default_floats
def geometric(
    n: Count, mean_degree: Number, *, dim: Count = 2, torus: bool = False, seed: Seed = None
) -> Spatial:
    """The random geometric graph: uniform points in the unit cube, joined within a radius.

    The radius brings the mean degree within 1% of `mean_degree`, or a `ValueError` says that no
    whole number of edges does. The points decide every edge, so all samples are the same graph.

    Args:
        torus: Whether each axis wraps around, so that there is no boundary.
        seed: Fixes the points, on every machine. They are independent of any `sample`'s seed.
    """
    arguments = *_size(n, mean_degree), count("dim", dim, most=2**31), flag("torus", torus)
    return _wrapped(*_native.geometric(*arguments, Options.checked(seed).key))


@default_floats
def girg(
    n: Count,
    mean_degree: Number,
    *,
    exponent: Number = 2.5,
    alpha: Number = 2,
    dim: Count = 1,
    seed: Seed = None,
) -> Spatial:
    """The geometric inhomogeneous random graph: uniform points on the unit torus, with weights.

    A pair is an edge with probability min(1, (scale·w_u·w_v / d^dim)^alpha), in the max metric.
    The scale brings the expected mean degree within 1% of `mean_degree`.

    Args:
        exponent: Of the power law of the weights, and so of the degrees. It is at least 2.
        alpha: At least 1. `math.inf` makes a threshold.
        seed: Fixes the points and the weights, as in `geometric`.
    """
    shape = _rounded("exponent", exponent), _rounded("alpha", alpha), count("dim", dim, most=2**31)
    arguments = *_size(n, mean_degree), *shape
    return _wrapped(*_native.girg(*arguments, Options.checked(seed).key))


@default_floats
def hyperbolic(
    n: Count,
    mean_degree: Number,
    *,
    exponent: Number = 2.5,
    temperature: Number = 0.5,
    seed: Seed = None,
) -> Spatial:
    """The hyperbolic random graph in its S¹ form: uniform angles, with weights.

    A pair at the angle d is an edge with probability q / (1 + q), where
    q = (scale·w_u·w_v / d)^(1 / temperature). The other arguments are those of `girg`.

    Args:
        temperature: From 0, which makes a threshold and the most triangles, to 1.
    """
    shape = _rounded("exponent", exponent), _rounded("temperature", temperature)
    return _wrapped(*_native.hyperbolic(*_size(n, mean_degree), *shape, Options.checked(seed).key))


@default_floats
def globe(latitude: Numbers, longitude: Numbers) -> Doubles:
    """Degrees of latitude and longitude as an (n, 3) array of points, in kilometres.

    The Earth is taken as a sphere. Distances between the points are chords, which fall short of
    the great-circle distance by 0.001% at 100 km, 0.1% at 1,000 km and 2.5% at 5,000 km.
    """
    check_order(latitude=latitude, longitude=longitude)
    return _native.globe(doubles("latitude", latitude, 1), doubles("longitude", longitude, 1))


def _size(n: Count, mean_degree: Number) -> tuple[int, float]:
    return count("n", n), _rounded("mean_degree", mean_degree)


def _rounded(name: str, value: Number) -> float:
    """The nearest double. These arguments shape random points, so they need not be exact."""
    if not isinstance(value, str | Fraction | Decimal) or value == "inf":
        return extended(name, value)
    if not -(2**1023) < (number := exact(name, value)) < 2**1023:
        raise ValueError(f"{name} must be within the range of a double, got {shown(value)}")
    return float(number)


def _wrapped(core: _native.Model, examined: float | None) -> Spatial:
    """The config of a model that the core has built already."""
    law, positions = _native.spatial_law(core), _native.positions(core)
    law["decay"] = PowerDecay(law["exponent"]) if "exponent" in law else None
    model = Spatial.__new__(Spatial)
    model._set_law(law | {"scale": Fraction(*law["scale"]), "period": law["period"] or None})
    for name, array in {"positions": positions, "weights": law["weights"]}.items():
        if array is not None:
            array.flags.writeable = False
        model._set(**{name: array})
    model._set(in_weights=None, directed=False, loops=False)
    model._adopt_built(core, examined)
    return model
