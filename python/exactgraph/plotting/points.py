"""The panel of a spatial model that shows the graph at its points."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import Doubles
from .._drawable import Drawable
from .._extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_VERTICES = 3000
MOST_EDGES = 30_000
_LEAST_VERTICES = 150


class Points:
    """The vertices nearest the middle of the space, few enough to be legible, and their edges."""

    def __init__(self, model: Drawable, positions: Doubles, expected_edges: float) -> None:
        law = _native.spatial_law(model._core)
        room = MOST_EDGES / 2 * model.n / max(expected_edges, 1)
        count = int(np.clip(room, _LEAST_VERTICES, MOST_VERTICES))
        if positions.shape[1] == 1 and count < model.n:  # A line has less room than a plane.
            count = _LEAST_VERTICES
        shown = _middle(positions, count)
        self._model, self._points = model, positions[shown]
        self._weights = None if law["weights"] is None else law["weights"][shown]
        self._second_side = shown >= (model._core.first_side or model.n)
        self._periods = np.resize(law["period"] or [np.inf], positions.shape[1])
        self._places = np.full(model.n, -1, np.int32)
        self._places[shown] = np.arange(len(shown))
        self._edges, self._one_in = np.zeros((0, 2), np.int32), 1

    def add(self, edges: NDArray[Any]) -> None:
        """Keep the edges between shown vertices, or an even sample if they exceed `MOST_EDGES`."""
        ends = self._places[edges]
        self._edges = np.concatenate([self._edges, self._share(ends[(ends >= 0).all(axis=1)])])
        while len(self._edges) > MOST_EDGES:
            self._one_in *= 2
            self._edges = self._share(self._edges)

    def _share(self, ends: NDArray[Any]) -> NDArray[Any]:
        """Keep one edge in `_one_in`, by a hash: irrational multiples of its ends, modulo 1."""
        return ends.compress(ends @ [0.7548776662, 0.5698402910] % 1 < 1 / self._one_in, axis=0)

    def draw(self, axes: Axes, colours: tuple[str, str]) -> None:
        """Draw the edges as lines, and the vertices as dots whose areas follow their weights."""
        count, dim = self._points.shape
        title = "The graph" if count == self._model.n else f"The {count:,} vertices in the middle"
        axes.set_title(title + f" (1 edge in {self._one_in})" * (self._one_in > 1))
        axes.set_box_aspect(1)
        if not count:
            return
        if dim == 1 and count == self._model.n and self._periods[0] < np.inf:
            places = self._on_disc(axes)
            lines = places[self._edges]
        else:
            places, lines = self._in_plane(axes)
        sizes = np.clip(5000 / count, 3, 30) * (0.3 + 2 * self._heaviness() ** 2)
        dots = np.where(self._second_side, colours[1], colours[0])
        axes.scatter(places[:, 0], places[:, 1], s=sizes, c=dots, linewidths=0, zorder=3)
        # Fade the lines as their total length, in panel widths, grows.
        ink = abs((lines[:, 1] - lines[:, 0]) / (np.ptp(places, axis=0) + 1e-300)).sum()
        alpha = float(np.clip(100 / (ink + 1), 0.03, 0.6))
        collection = require("matplotlib.collections", "plot").LineCollection
        drawn = collection(lines, colors="0.25", linewidths=0.6, alpha=alpha)
        axes.add_collection(drawn, autolim=False)

    def _heaviness(self) -> Doubles:
        """The logarithm of each weight, from 0 for the lightest to 1 for the heaviest."""
        weights = self._weights
        if weights is None or len(np.unique(positive := weights[weights > 0])) < 2:
            return np.full(len(self._points), 0.5)
        logs = np.log(np.maximum(weights, positive.min()))
        return np.asarray((logs - logs.min()) / (np.ptp(logs) or 1))

    def _on_disc(self, axes: Axes) -> Doubles:
        """Draw a periodic line as a disc, with heavy vertices inward as in the hyperbolic plane."""
        angles = self._points[:, 0] % self._periods[0] / self._periods[0] * 2 * np.pi
        axes.set(aspect="equal", xticks=[], yticks=[])
        axes.set_xlabel("angle: position" + "; heavier inside" * (self._weights is not None))
        radii = 1 - 0.8 * self._heaviness()
        return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])

    def _in_plane(self, axes: Axes) -> tuple[Doubles, Doubles]:
        """The dots and lines in a plane. An edge that wraps around is drawn from each end."""
        points, periods = self._points, self._periods
        if points.shape[1] == 1:
            spread = np.arange(len(points)) * 0.6180339887498949 % 1
            heights = spread if self._weights is None else self._heaviness()
            points, periods = np.column_stack([points, heights]), np.r_[periods, np.inf]
            label = "spread for clarity" if self._weights is None else "logarithm of the weight"
            axes.set(xlabel="x", ylabel=label, yticks=[])
        else:
            names = (
                "xy" if points.shape[1] == 2 else ("first principal axis", "second principal axis")
            )
            axes.set(xlabel=names[0], ylabel=names[1])
            axes.set_aspect("equal", adjustable="datalim")
        axes.locator_params(nbins=5)
        lines = points[self._edges]
        turns = np.round((lines[:, 1] - lines[:, 0]) / periods)
        wraps = turns.any(axis=1)
        shifts = (turns * np.where(periods < np.inf, periods, 0))[wraps]
        first, second = lines[wraps, 0], lines[wraps, 1]
        half = (second - shifts - first) / 2
        halves = [np.stack([first, first + half], 1), np.stack([second, second - half], 1)]
        lines = np.concatenate([lines[~wraps], *halves])
        if points.shape[1] == 2:
            return points, lines
        centre = points.mean(axis=0)
        spread = (points - centre) / (abs(points - centre).max() or 1)
        plane = np.linalg.eigh(spread.T @ spread)[1][:, :-3:-1]
        return (points - centre) @ plane, (lines - centre) @ plane


def _middle(positions: Doubles, count: int) -> NDArray[np.intp]:
    """The `count` vertices nearest the median of each axis in the max metric, in order."""
    if len(positions) <= count:
        return np.arange(len(positions))
    reach = abs(positions - np.median(positions, axis=0))
    centre = positions[reach.sum(axis=1).argmin()]  # On a sphere, no point is near the median.
    return np.sort(np.argpartition(abs(positions - centre).max(axis=1), count)[:count])
