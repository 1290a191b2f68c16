"""Models with a weight or a vector for each vertex.

In each, a pair's probability is a function of q = ⟨x_u, y_v⟩. Sums of probabilities are taken over
a panel of vertices that favours the heavy ones, and is all of them in a small model. Sums of q can
be had in full, so the panel's error on those corrects its error on the probabilities.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles
from ...models import BlockModel, ChungLu, DotProduct
from .summary import DegreeLaw, Expectation, bin_cuts, bin_width, log_of

PANEL_VERTICES = 2048

_Vertices = NDArray[np.intp]
_Link = Callable[[Doubles], Doubles]

_LINKS: dict[str, _Link] = {
    "capped": lambda q: np.clip(q, 0, 1),
    "maxent": lambda q: 1 / (1 + 1 / q),
    "poisson": lambda q: -np.expm1(-q),
}


class _Side(NamedTuple):
    """The vectors of all sources, or of all targets.

    Attributes:
        sizes: A measure of each vertex's vector.
        vectors: The vectors of the given vertices.
        totals: The sum of the vectors in each bin.
    """

    sizes: Doubles
    vectors: Callable[[_Vertices], Doubles]
    totals: Doubles


class _Panel(NamedTuple):
    """Some vertices, and how many each stands for."""

    vertices: _Vertices
    counts: Doubles


def expectation(model: ChungLu | DotProduct | BlockModel) -> Expectation:
    """Exact up to `PANEL_VERTICES` vertices, and close beyond."""
    width = bin_width(model.n)
    sources, targets = _sides(model, bin_cuts(model.n, width)[:-1])
    link = _LINKS[model.variant if isinstance(model, ChungLu) else "capped"]
    degrees = [_degrees(sources, targets, link, model.loops)]
    if model.directed:
        degrees.append(_degrees(targets, sources, link, model.loops))
    return Expectation(width, _ones(sources, targets, link, model.loops, width), degrees)


def _sides(model: ChungLu | DotProduct | BlockModel, starts: _Vertices) -> tuple[_Side, _Side]:
    if isinstance(model, BlockModel):
        basis = np.eye(len(model.p))
        return _community_side(model, model.p, starts), _community_side(model, basis, starts)
    if isinstance(model, ChungLu):
        sources, targets = model.weights, model.in_weights
    else:
        sources, targets = model.vectors, model.in_vectors

    def side(values: Doubles) -> _Side:
        rows = values.reshape(model.n, values.size // model.n)
        vectors = np.sign(rows) * np.exp(np.log(np.abs(rows)) + log_of(model.scale) / 2)
        sizes = np.abs(vectors).sum(axis=1)
        return _Side(sizes, vectors.__getitem__, np.add.reduceat(vectors, starts))

    first = side(sources)
    return first, first if targets is None else side(targets)


def _community_side(model: BlockModel, rows: Doubles, starts: _Vertices) -> _Side:
    """Each vertex's vector is its weight times its community's row."""
    weights = np.asarray(model.weights)
    community = np.repeat(np.arange(len(rows)), model.sizes)
    bins = np.searchsorted(starts, np.arange(model.n), side="right") - 1
    sums = np.zeros((len(starts), len(rows)))
    np.add.at(sums, (bins, community), weights)
    return _Side(weights, lambda u: weights[u, None] * rows[community[u]], sums @ rows)


def _panel(sizes: Doubles, width: int) -> _Panel:
    """A systematic sample of the vertices, ordered by bin and then by size."""
    n = len(sizes)
    if n <= PANEL_VERTICES:
        return _Panel(np.arange(n), np.ones(n))
    relative = np.nan_to_num(sizes / sizes.max(), nan=1)
    # A third of the panel goes to ordinary vertices, a third to edge ends and a third to hubs.
    shares = 1 / n + relative / relative.sum() + relative**2 / (relative @ relative)
    chances = np.minimum(PANEL_VERTICES / 3 * shares, 1)
    vertices, counts = [], []
    for start in range(0, n, width):
        order = start + np.argsort(sizes[start : start + width])
        running = np.cumsum(chances[order])
        picks = math.ceil(running[-1])
        step = running[-1] / picks
        chosen, repeats = np.unique(
            order[np.searchsorted(running, (np.arange(picks) + 0.5) * step)], return_counts=True
        )
        stands_for = repeats / chances[chosen]
        vertices.append(chosen)
        counts.append(stands_for * len(order) / stands_for.sum())
    return _Panel(np.concatenate(vertices), np.concatenate(counts))


def _ones(sources: _Side, targets: _Side, link: _Link, loops: bool, width: int) -> Doubles:
    rows, columns = _panel(sources.sizes, width), _panel(targets.sizes, width)
    bins = np.arange(len(sources.totals))[:, None]
    left, right = ((panel.vertices // width == bins) * panel.counts for panel in (rows, columns))
    q = _finite(sources.vectors(rows.vertices) @ targets.vectors(columns.vertices).T)
    ones = left @ link(q) @ right.T
    if q.min() >= 0:
        ones = _corrected(ones, left @ q @ right.T, sources.totals @ targets.totals.T)
    if not loops:
        ones -= np.diag(left @ link(_own(sources, targets, rows.vertices)))
    return np.where(ones > 0, ones, 0)


def _degrees(sources: _Side, targets: _Side, link: _Link, loops: bool) -> DegreeLaw:
    rows, columns = (_panel(side.sizes, len(side.sizes)) for side in (sources, targets))
    vectors = sources.vectors(rows.vertices)
    q = _finite(vectors @ targets.vectors(columns.vertices).T)
    q[rows.vertices[:, None] == columns.vertices] = 0
    own = _own(sources, targets, rows.vertices)
    p = link(q)
    seen = p @ columns.counts
    mean = seen
    if q.min() >= 0:
        others = vectors @ targets.totals.sum(axis=0) - own
        others[others < 1e-6 * own] = np.nan  # Lost to cancellation.
        mean = _corrected(seen, q @ columns.counts, others)
    variance = mean * np.where(seen > 0, (p * (1 - p)) @ columns.counts / seen, 1)
    return DegreeLaw(rows.counts, mean, variance, link(own) * loops)


def _own(sources: _Side, targets: _Side, vertices: _Vertices) -> Doubles:
    """The q of each of these vertices with itself."""
    return _finite((sources.vectors(vertices) * targets.vectors(vertices)).sum(axis=1))


def _finite(q: Doubles) -> Doubles:
    return np.clip(np.nan_to_num(q, copy=False), -1e200, 1e200)


def _corrected(panel_p: Doubles, panel_q: Doubles, full_q: Doubles) -> Doubles:
    """A ratio estimate of the sum of p, except where q is too large to say anything about p."""
    estimate = np.where(panel_q > 0, full_q * (panel_p / panel_q), full_q)
    informative = np.isfinite(estimate) & (panel_q <= 2 * panel_p)
    return np.where(informative, estimate, panel_p)
