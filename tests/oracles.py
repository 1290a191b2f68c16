"""Each model's law, computed from its parameters with NumPy and none of the package's code."""

import functools
from fractions import Fraction

import exactgraph as xg
import numpy as np

FIXED_SIZE = (xg.Gnm, xg.BipartiteGnm)
BIPARTITE = (xg.BipartiteGnp, xg.BipartiteGnm, xg.BipartiteChungLu, xg.BipartiteSpatial)

_VARIANTS = {
    "capped": lambda q: q,
    "maxent": lambda q: 1 / (1 + 1 / q),
    "poisson": lambda q: -np.expm1(-q),
}


def allowed_pairs(model):
    """Where a row (u, v) of `edges` may lie, as an n × n mask."""
    u, v = np.indices((model.n, model.n), sparse=True)
    if isinstance(model, BIPARTITE) or getattr(model, "bipartite", False):
        return (u < model.n1) & (model.n1 <= v)
    return ((u != v) | model.loops) & ((u <= v) | model.directed)


def pair_probabilities(model):
    """The probability that (u, v) is a row of `edges`: upper triangular if undirected."""
    with np.errstate(over="ignore", divide="ignore"):
        p = np.where(allowed_pairs(model), _formula(model), 0.0)
    return p.clip(0, 1, out=p)


def adjacency_probabilities(model):
    """The expected adjacency matrix: symmetric if undirected."""
    p = pair_probabilities(model)
    return p if model.directed else np.maximum(p, p.T)


def binned(matrix, width):
    """The sum of each square of `width` rows and columns."""
    starts = np.arange(0, len(matrix), width)
    return np.add.reduceat(np.add.reduceat(matrix, starts), starts, axis=1)


def graph_probabilities(model):
    """The probability of every graph. Bit i of the index says whether allowed pair i is an edge."""
    p = pair_probabilities(model)[allowed_pairs(model)]
    present = (np.arange(2 ** len(p))[:, None] >> np.arange(len(p))) & 1
    if isinstance(model, FIXED_SIZE):
        fits = present.sum(axis=1) == model.m
        return fits / fits.sum()
    return np.where(present, p, 1 - p).prod(axis=1)


def pair_count(model):
    """The number of allowed pairs of a G(n, ·) model of any size."""
    if isinstance(model, BIPARTITE):
        return model.n1 * model.n2
    return model.n * (model.n - 1) // (1 if model.directed else 2) + model.n * model.loops


def _formula(model):
    if isinstance(model, FIXED_SIZE):
        return float(Fraction(model.m, max(pair_count(model), 1)))
    if isinstance(model, xg.Gnp | xg.BipartiteGnp):
        return float(model.p)
    if isinstance(model, xg.ChungLu):
        targets = model.in_weights if model.directed else model.weights
        q = float(model.scale) * np.outer(model.weights, targets)
        return _VARIANTS[model.variant](q)
    if isinstance(model, xg.DotProduct):
        targets = model.in_vectors if model.directed else model.vectors
        return float(model.scale) * (model.vectors @ targets.T)
    if isinstance(model, xg.Kronecker):
        power = functools.reduce(np.kron, [model.initiator] * model.k, np.ones((1, 1)))
        return _VARIANTS[model.variant](float(model.scale) * power)
    if isinstance(model, xg.Inhomogeneous):
        p = model.p
        if p.ndim == 1:
            p = np.zeros(model.shape)
            p[model.p["row"], model.p["column"]] = model.p["value"]
        return np.pad(p, [(0, model.n - p.shape[0]), (model.n - p.shape[1], 0)])
    if isinstance(model, xg.Spatial | xg.BipartiteSpatial):
        return _spatial(model)
    if isinstance(model, xg.BipartiteChungLu):
        weights = np.r_[model.weights1, model.weights2]
        return _VARIANTS[model.variant](float(model.scale) * np.outer(weights, weights))
    return _VARIANTS[model.variant](_block_products(model))


def distances(model):
    """The distance between each two vertices of a spatial model."""
    two = isinstance(model, xg.BipartiteSpatial)
    points = np.vstack([model.positions1, model.positions2]) if two else model.positions
    periods = np.broadcast_to(np.inf if model.period is None else model.period, points.shape[1])
    total = np.zeros((model.n, model.n))
    for x, period in zip(points.T, periods, strict=True):
        gap = abs(x[:, None] - x)
        if period < np.inf:
            gap = np.minimum(gap % period, period - gap % period)
        if model.metric == "max":
            total = np.maximum(total, gap)
        else:
            total += gap if model.metric == "manhattan" else gap**2
    return np.sqrt(total) if model.metric == "euclidean" else total


def _spatial(model):
    def given(weights, count):
        return np.ones(count) if weights is None else weights

    if isinstance(model, xg.BipartiteSpatial):
        sources = targets = np.r_[given(model.weights1, model.n1), given(model.weights2, model.n2)]
    else:
        sources = given(model.weights, model.n)
        targets = sources if model.in_weights is None else model.in_weights
    d, decay = distances(model), model.decay
    if isinstance(decay, xg.ExponentialDecay):
        f = np.exp(-d / decay.length)
    elif isinstance(decay, xg.GaussianDecay):
        f = np.exp(-(d**2) / (2 * decay.sigma**2))
    else:
        f = 1.0 if decay is None else d**-decay.exponent
    product = float(model.scale) * np.outer(sources, targets)
    bracket = product * np.where(product > 0, f, 0)
    p = bracket >= 1 if model.power == np.inf else _VARIANTS[model.variant](bracket**model.power)
    return np.where(d <= (np.inf if model.radius is None else model.radius), p, 0.0)


def _block_products(model):
    k, p, community = len(model.sizes), model.p, model.membership
    if p.ndim == 1:
        p = np.full((k, k), model.background)
        p[model.p["row"], model.p["column"]] = model.p["value"]
    if community is None:
        community = np.repeat(np.arange(k), model.sizes)
    q = p[np.ix_(community, community)]
    if model.weights is None:
        return q
    targets = model.weights if model.in_weights is None else model.in_weights
    return q * np.outer(model.weights, targets)
