"""The three-panel figure: sampled and expected adjacency (or two spatial panels), and degrees."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import Doubles
from .._drawable import Drawable
from .._extras import require
from .._messages import counted
from .lengths import Lengths
from .order import by_community
from .points import Points
from .tally import Tally

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DENSITY_BINS = 128
_DEGREE_BINS = 60
_COLOURS = ("#1f6fb4", "#d9581e")


def plot(model: Drawable, chunks: Iterable[Any], *, note: str = "") -> Figure:
    """Draw a graph's adjacency density and degree distribution beside its model's expectation.

    A block model's vertices are in order of community. A spatial model has other panels in place
    of the density: the graph at its points, or the middle of a large one, and the share of pairs
    joined at each distance.

    The edges are read once, in bounded memory. With more than 2**24 vertices, of which more than
    2**21 have edges, the degrees are those of an even sample of the vertices, and the figure says
    so. The expectation comes from the parameters alone; each vertex's degree is taken as binomial,
    with its true mean and variance. No display is needed: save the figure with its `savefig`.

    Args:
        model: The model that the edges were drawn from.
        chunks: Arrays of shape (·, 2), or the items of `model.stream(seed)`.
        note: Words to add to the title.
    """
    figure: Figure = require("matplotlib.figure", "plot").Figure((14, 4.8), layout="constrained")
    if not isinstance(getattr(model, "_core", None), _native.Model):
        raise TypeError(f"model must be one of exactgraph's models, got {type(model).__name__}")
    if not isinstance(chunks, Iterable):
        raise TypeError(f"chunks must be an iterable of edge arrays, got {type(chunks).__name__}")
    in_order, places = by_community(model)
    mean, positions, spatial = model.expected_edges(), model.positions, None
    if positions is None:
        width, expected = _native.expected_density(in_order._core, _DENSITY_BINS)
    else:
        width, spatial = max(model.n, 1), (Points(model, positions, mean), Lengths(model))
    tally = Tally(model.n, model.directed, width, places)
    for chunk in chunks:
        weighted = model.edge_weight_law and isinstance(chunk, tuple)
        tally.add(np.asarray(chunk[0] if weighted else chunk), spatial or ())

    first, second, gap, degree_axes = figure.subplots(1, 4, width_ratios=(1, 1, 0.02, 1.2))
    gap.remove()
    if spatial is None:
        _draw_densities(figure, (first, second), model, tally, expected)
    else:
        spatial[0].draw(first, _COLOURS)
        spatial[1].draw(second, _COLOURS[0])
    _draw_degrees(degree_axes, model, tally)
    totals = (
        f"{counted(model.n, 'vertex', 'vertices')}, "
        f"{counted(tally.edges, 'arc' if model.directed else 'edge')} "
        f"({mean:,.1f} expected){'; ' if note else ''}{note}"
    )
    figure.suptitle(f"{textwrap.shorten(repr(model), 140)}\n{totals}")
    return figure


def _draw_densities(
    figure: Figure, panels: tuple[Axes, Axes], model: Drawable, tally: Tally, expected: Doubles
) -> None:
    cuts = np.array([*range(0, model.n, tally.width), model.n], dtype=np.int64)
    widths = np.diff(cuts).astype(np.float64)
    densities = [tally.ones() / np.outer(widths, widths), expected]
    norm = _colour_scale(*densities)
    colours = require("matplotlib", "plot").colormaps["magma_r"].with_extremes(bad="white")
    borders = cuts - 0.5
    order = "" if tally.places is None else ", in order of community"
    source, target = ("source", "target") if model.directed else ("vertex", "vertex")
    for axes, density, title in zip(panels, densities, ("Sampled", "Expected"), strict=True):
        if model.n:
            shown = np.ma.masked_less_equal(density, 0)
            axes.pcolormesh(borders, borders, shown, norm=norm, cmap=colours, rasterized=True)
        axes.set(title=f"{title} adjacency", xlabel=target + order)
        axes.set_box_aspect(1)
        axes.invert_yaxis()
        axes.locator_params(nbins=5, integer=True, min_n_ticks=1)
        axes.ticklabel_format(scilimits=(0, 4), useMathText=True)
    panels[0].set_ylabel(source + order)
    panels[1].tick_params(labelleft=False)
    panels[1].yaxis.offsetText.set_visible(False)
    scale = require("matplotlib.cm", "plot").ScalarMappable(norm, colours)
    bar = panels[1].inset_axes((1.04, 0, 0.04, 1))
    figure.colorbar(scale, cax=bar, label="share of pairs that are edges (white: none)")


def _colour_scale(sampled: Doubles, expected: Doubles) -> Any:
    """One scale for both panels: logarithmic if the model's density ranges widely."""
    colors = require("matplotlib.colors", "plot")
    top = max(sampled.max(initial=0), expected.max(initial=0))
    positive = expected[expected > top * 1e-30]
    if len(positive) and positive.max() > 20 * np.quantile(positive, 0.2):
        return colors.LogNorm(max(np.quantile(positive, 0.02) / 2, top * 1e-8), top)
    return colors.Normalize(0, min(max(top, 1.5 * expected.max(initial=0)), 1) or 1)


def _draw_degrees(axes: Axes, model: Drawable, tally: Tally) -> None:
    sides = [counter.positive() for counter in tally.degrees]
    cuts, logarithmic = _degree_cuts(sides, model.n)
    widths = np.diff(cuts)
    centres = cuts[:-1] + (widths - 1) / 2
    names = ("out-degree, ", "in-degree, ") if model.directed else ("",)
    least, most = 1.0, 1.0
    for side, (name, law) in enumerate(zip(names, _native.degree_laws(model._core), strict=True)):
        one_in = tally.degrees[side].one_in
        vertices = np.histogram(sides[side], cuts - 0.5)[0] * float(one_in)
        isolated = model.n - one_in * len(sides[side])
        if isolated > 5 * (one_in - 1) * len(sides[side]) ** 0.5:  # More than sampling noise.
            vertices[0] += isolated
        sampled = np.where(vertices > 0, vertices / widths, np.nan)
        expected = law.histogram(cuts.tolist()) / widths
        share = f" (from 1 vertex in {one_in:,})" if one_in > 1 else ""
        colour = _COLOURS[side]
        axes.plot(centres, sampled, "os"[side], ms=4, color=colour, label=f"{name}sampled{share}")
        axes.plot(centres, expected, color=colour, alpha=0.5, lw=2, label=f"{name}expected")
        least = np.nanmin([least, *sampled])
        most = np.nanmax([most, *sampled, *expected])
    axes.set_ylim(least / 4, most * 3 * (most / least) ** 0.05)
    unit = "vertices" if widths.max() == 1 else "vertices per unit of degree"
    axes.set(yscale="log", title="Degree distribution", xlabel="degree", ylabel=unit)
    if logarithmic:
        axes.set_xscale("symlog", linthresh=1, linscale=0.3)
        axes.set_xlim(-0.3, 1.2 * cuts[-1])
    else:
        axes.locator_params(axis="x", integer=True)
    axes.grid(alpha=0.2)
    axes.legend(fontsize="small")


def _degree_cuts(sides: list[NDArray[np.int64]], n: int) -> tuple[NDArray[np.int64], bool]:
    """Bin edges that cover the sampled degrees with a margin, and whether they are geometric."""
    high = max(int(side.max(initial=0)) for side in sides)
    low = min(int(side.min()) if 0 < len(side) == n else 0 for side in sides)
    typical = min(np.median(side) if len(side) else 0 for side in sides)
    if high > 30 and high > 5 * typical:
        growing = np.geomspace(1, 1.5 * high, _DEGREE_BINS).astype(np.int64)
        return np.unique([0, *growing]), True
    margin = 2 + (high - low) // 20
    start, stop = max(low - margin, 0), high + margin + 1
    step = -(-(stop - start) // (2 * _DEGREE_BINS))
    return np.arange(start, stop + step, step), False
