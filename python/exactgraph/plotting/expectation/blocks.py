"""Models in which runs of vertices are alike: the four G(n, ·) and the plain block model."""

import numpy as np

from ..._arrays import Doubles
from ...models import BipartiteGnm, BipartiteGnp, BlockModel, Gnm, Gnp, Model
from .summary import DegreeLaw, Expectation, bin_cuts, bin_width


def expectation(model: Model) -> Expectation:
    """Sums over communities, with no work per vertex."""
    sizes, p = _communities(model)
    width = bin_width(model.n)
    cuts = bin_cuts(model.n, width)
    ends = np.cumsum(sizes, dtype=np.int64)
    members = np.diff(np.clip(cuts[:, None], ends - sizes, ends), axis=0).astype(np.float64)
    ones = members @ p @ members.T
    if not model.loops:
        ones -= np.diag(members @ p.diagonal())
    vertices = np.array(sizes, dtype=np.float64)
    sides = (p, p.T) if model.directed else (p,)
    return Expectation(width, ones, [_degrees(model, vertices, side) for side in sides])


def _communities(model: Model) -> tuple[tuple[int, ...], Doubles]:
    if isinstance(model, BlockModel):
        return model.sizes, model.p
    if isinstance(model, BipartiteGnp | BipartiteGnm):
        p = model.edge_probability(0, model.n1) if model.n1 and model.n2 else 0.0
        return (model.n1, model.n2), np.array([[0, p], [p, 0]])
    if isinstance(model, Gnp | Gnm):
        return (model.n,), np.array([[model.edge_probability(0, model.n - 1)]])
    raise TypeError(f"model must be one of exactgraph's models, got {model!r}")


def _degrees(model: Model, vertices: Doubles, p: Doubles) -> DegreeLaw:
    others = np.maximum(vertices - np.eye(len(vertices)), 0)
    mean = (others * p).sum(axis=1)
    variance = (others * p * (1 - p)).sum(axis=1)
    if isinstance(model, Gnm | BipartiteGnm) and model.m:
        variance *= 1 - mean / model.m  # A hypergeometric law is narrower than a binomial one.
    return DegreeLaw(vertices, mean, variance, p.diagonal() * model.loops)
