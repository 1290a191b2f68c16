"""The generators with positions. A seed gives the same positions as in networkx.

A call can only be declined before the first position is drawn. So each generator first
makes its model on a stand-in for the points.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from numbers import Integral
from operator import index
from typing import Any

import networkx as nx
import numpy as np

from .._arrays import Doubles, doubles
from .._floats import default_floats
from .._scalars import double
from ..adapters import check_networkx
from ..models import ExponentialDecay, PowerDecay, Spatial
from ..models.spatial import Metric
from ..models.spatial_decay import Decay
from .drawing import declined, declining, filled, model_of

_METRICS: dict[float, Metric] = {1: "manhattan", 2: "euclidean", math.inf: "max"}


@default_floats
def random_geometric_graph(
    n: Any,
    radius: Any,
    dim: Any = 2,
    pos: Any = None,
    p: Any = 2,
    seed: Any = None,
    *,
    pos_name: Any = "pos",
) -> Any:
    """`Spatial` with a radius. Only the positions use the seed."""
    return _filled(*_within(n, radius, dim, pos, p, None, seed, pos_name), 0)


@default_floats
def soft_random_geometric_graph(
    n: Any,
    radius: Any,
    dim: Any = 2,
    pos: Any = None,
    p: Any = 2,
    p_dist: Any = None,
    seed: Any = None,
    *,
    pos_name: Any = "pos",
) -> Any:
    """`Spatial` with a radius and `ExponentialDecay(1)`."""
    if p_dist is not None:
        raise declined("p_dist is a callback")
    graph, model = _within(n, radius, dim, pos, p, ExponentialDecay(1), seed, pos_name)
    graph.name = f"soft_random_geometric_graph({n}, {radius}, {dim})"
    return _filled(graph, model, seed)


@default_floats
def waxman_graph(
    n: Any,
    beta: Any = 0.4,
    alpha: Any = 0.1,
    L: Any = None,
    domain: Any = (0, 0, 1, 1),
    metric: Any = None,
    seed: Any = None,
    *,
    pos_name: Any = "pos",
) -> Any:
    """`Spatial` with the scale `beta` and `ExponentialDecay(alpha * L)`, for the diameter L."""
    if metric is not None:
        raise declined("metric is a callback")
    if L is not None:
        raise declined("with L given, networkx ignores the positions")

    def make(points: Any) -> Spatial:
        rows = doubles("domain", points, 2)
        length = double("alpha", alpha) * _diameter(rows)
        return Spatial(rows, ExponentialDecay(length), scale=beta)

    with declining():
        left, bottom, right, top = domain[:]
    model_of(lambda: make([(left, bottom), (right, top)]))
    graph = _nodes(n)
    if len(graph) < 2:
        raise declined("fewer than two points have no diameter")
    pos = {node: (seed.uniform(left, right), seed.uniform(bottom, top)) for node in graph}
    nx.set_node_attributes(graph, pos, pos_name)
    return _filled(graph, model_of(lambda: make(list(pos.values()))), seed)


@default_floats
def geometric_soft_configuration_graph(
    *,
    beta: Any,
    n: Any = None,
    gamma: Any = None,
    mean_degree: Any = None,
    kappas: Any = None,
    seed: Any = None,
) -> Any:
    """The S¹ model: `Spatial` on angles, with the hidden degrees `kappas` as weights."""
    if beta <= 0:
        raise nx.NetworkXError("The parameter beta cannot be smaller or equal to 0.")
    absent = [value is None for value in (n, gamma, mean_degree)]
    if kappas is not None and not all(absent):
        raise nx.NetworkXError("When kappas is input, n, gamma and mean_degree must not be.")
    if kappas is None and any(absent):
        raise nx.NetworkXError(
            "Please provide either kappas, or all 3 of: n, gamma and mean_degree."
        )
    with declining():
        beta = double("beta", beta)
        if kappas is None:
            n, gamma, mean_degree = index(n), double("gamma", gamma), double("mean", mean_degree)
            ratio = (gamma - 2) / (gamma - 1)
            least = mean_degree * ratio * (1 - 1 / n) / (1 - 1 / n**ratio)
            known = [least]
        elif isinstance(kappas, Mapping):
            known = doubles("kappas", list(kappas.values()), 1).tolist()
            n, mean_degree = len(known), sum(known) / len(known)
        else:
            raise TypeError("kappas must be a dict")
        if not (min(known) > 0 and n > 0):
            raise ValueError("n and the hidden degrees must be above 0")
        mu, make = _circle(n, beta, mean_degree)
    model_of(lambda: make([0], [max(known)]))
    check_networkx(n, 0, False)
    if kappas is None:
        shares = (1 - seed.random() * (1 - 1 / n) for _ in range(n))
        kappas = {i: least * share ** (1 / (1 - gamma)) for i, share in enumerate(shares)}
    angles = [seed.uniform(0, math.tau) for _ in kappas]
    # The radial coordinate in the hyperbolic plane falls by 2 for each factor e in kappa.
    rim = 2 * min(beta, 1) * math.log(n / math.pi) - 2 * math.log(mu * min(kappas.values()))
    graph = nx.Graph()
    for (node, kappa), theta in zip(kappas.items(), angles, strict=True):
        graph.add_node(node, theta=theta, kappa=kappa, radius=rim - 2 * math.log(kappa))
    return _filled(graph, model_of(lambda: make(angles, list(kappas.values()))), seed)


def _circle(n: int, beta: float, mean_degree: float) -> tuple[float, Callable[..., Spatial]]:
    """The constant μ of the S¹ model, and the function from angles and weights to the model.

    The odds of an edge are (μ·κ_u·κ_v)^max(1, β) / (R·d)^β, on a circle of radius R = n / 2π.
    """
    if beta > 1:
        mu = beta * math.sin(math.pi / beta) / (math.tau * mean_degree)
    elif beta == 1:
        mu = 1 / (2 * mean_degree * math.log(n))
    else:
        mu = (1 - beta) / (2**beta * mean_degree * n ** (1 - beta))
    exponent, power = min(beta, 1), max(beta, 1)
    scale = mu / (n / math.tau) ** exponent
    return mu, lambda angles, weights: Spatial(
        angles,
        PowerDecay(exponent),
        weights=weights,
        scale=scale,
        power=power,
        period=math.tau,
        variant="maxent",
    )


def _within(
    n: Any, radius: Any, dim: Any, pos: Any, p: Any, decay: Decay | None, seed: Any, name: Any
) -> tuple[Any, Any]:
    """The nodes with their positions, and the model that joins them within `radius`."""

    def make(points: Any) -> Spatial:
        if radius is None or p not in _METRICS:
            raise ValueError("radius must be a number, and p must be 1, 2 or infinity")
        return Spatial(points, decay, radius=radius, metric=_METRICS[p])

    graph = _nodes(n)
    if pos is None:
        model_of(lambda: make(np.zeros((0, index(dim)))))
        check_networkx(len(graph) * (1 + index(dim) // 8), 0, False)
        pos = {node: [seed.random() for _ in range(dim)] for node in graph}
    elif not isinstance(pos, Mapping) or not all(node in pos for node in graph):
        raise declined("pos must be a dict that has every node")
    nx.set_node_attributes(graph, pos, name)
    return graph, model_of(lambda: make([pos[node] for node in graph]))


def _nodes(n: Any) -> Any:
    if isinstance(n, Iterator):
        raise declined("n is an iterator, which networkx could not read again")
    with declining():
        check_networkx(max(int(n), 0) if isinstance(n, Integral) else len(n), 0, False)
    return nx.empty_graph(n)


def _filled(graph: Any, model: Any, seed: Any) -> Any:
    return filled(graph, model, seed, list(graph))


def _diameter(points: Doubles) -> float:
    """The greatest `math.dist` of two points in the plane.

    By the triangle inequality, only points far from the centre can beat a known pair, so only those
    are compared. Of uniform points, that is a few in the corners.
    """
    reach = np.hypot(*(points - points.min(axis=0) / 2 - points.max(axis=0) / 2).T)
    known = np.hypot(*(points - points[reach.argmax()]).T).max()
    slack = 1e-9 * known + 1e-14 * abs(points).max()
    ends = set(map(tuple, points[reach + reach.max() >= known - slack].tolist()))
    return max(itertools.starmap(math.dist, itertools.combinations(ends, 2)), default=0)
