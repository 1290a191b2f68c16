"""The panel of a spatial model that shows the share of pairs joined at each distance."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import Doubles
from .._drawable import Drawable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BINS = 30


class Lengths:
    """A histogram of the lengths of the edges, in bins that suit the model."""

    def __init__(self, model: Drawable) -> None:
        self._model = model
        self._cuts = _cuts(model)
        self._edges = np.zeros(_BINS)

    def add(self, edges: NDArray[Any]) -> None:
        """Add the lengths of these edges to the histogram."""
        lengths = self._model.distances(edges)
        bins = np.searchsorted(self._cuts[1:], lengths[lengths >= self._cuts[0]])
        self._edges += np.bincount(bins, minlength=_BINS)[:_BINS]

    def draw(self, axes: Axes, colour: str) -> None:
        """Draw the shares as dots, and the model's mean probability in each bin as a line."""
        core, cuts = self._model._core, self._cuts
        pairs = _native.pair_counts(core, cuts.tolist())
        expected = _native.expected_lengths(core, cuts.tolist())
        used, logarithmic = pairs > 0, cuts[0] > 0
        centres = (cuts[:-1] / 2 + cuts[1:] / 2)[used]
        sampled, curve = (np.minimum(x[used] / pairs[used], 1) for x in (self._edges, expected))
        axes.plot(centres, sampled, "o", ms=4, color=colour, label="sampled")
        axes.plot(centres, curve, color=colour, alpha=0.5, lw=2, label="expected")
        if logarithmic and sampled.any():
            axes.set_xscale("log")
            axes.set_yscale("log", nonpositive="mask")
        else:
            axes.locator_params(axis="x", nbins=5)
        axes.set(title="Edges by distance", xlabel="distance", ylabel="share of pairs joined")
        axes.grid(alpha=0.2)
        axes.legend(fontsize="small")


def _cuts(model: Drawable) -> Doubles:
    """Bin edges that cover nearly all expected lengths: linear, or geometric for a wide range."""
    fine = np.r_[0, 2 ** np.arange(-1000, 1000, 1 / 16)]
    total = _native.expected_lengths(model._core, fine.tolist())[1:].cumsum()
    if total[-1] <= 0:
        return np.linspace(0, 1, _BINS + 1)
    low, middle, high = fine[2 + np.searchsorted(total / total[-1], [0.02, 0.5, 0.999])]
    if high > 20 * middle:
        return np.geomspace(low, high, _BINS + 1)
    return np.linspace(0, 1.15 * high, _BINS + 1)
