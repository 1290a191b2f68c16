"""The commands `spatial` and `bipartite-spatial`."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import models
from ..._scalars import shown
from ...models.spatial import METRICS
from ...models.spatial_decay import Decay
from ...point_sets import globe
from ...readers.ids import side_by_side
from .. import values
from ..inputs import Inputs, Rows, add_dialect, named, shared_ids
from ..messages import flag_of
from ..vertices import add_ids
from .command import Add, Command, add_directed_and_loops, add_scale, add_variant, model_group

_DECAYS = {
    "exponential": models.ExponentialDecay,
    "gaussian": models.GaussianDecay,
    "power": models.PowerDecay,
}
_CONSTANTS = {"inf": math.inf, "infinity": math.inf, "2pi": math.tau}
_LAW = ("decay", "scale", "power", "radius", "metric", "period", "variant")


def real(text: str) -> float:
    """The nearest double, or inf or 2pi."""
    return _CONSTANTS.get(text.strip().lower()) or values.entry(text)


def _decay(text: str) -> Decay:
    kind, _, parameter = text.lower().partition(":")
    if kind not in _DECAYS or not parameter:
        forms = "exponential:LENGTH, gaussian:SIGMA or power:EXPONENT"
        raise ArgumentTypeError(f"the value must be {forms}, got {shown(text)}")
    try:
        return _DECAYS[kind](real(parameter))
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _periods(text: str) -> list[float]:
    return [real(cell) for cell in text.split(",")]


def add_positions_out(add: Add) -> None:
    add("--positions-out", metavar="FILE", help="write each vertex with its coordinates")


def position_columns(model: Any) -> dict[str, NDArray[Any]]:
    """The columns of `--positions-out`."""
    axes = model.positions.T
    names = "xyz" if len(axes) <= 3 else [f"x{axis}" for axis in range(len(axes))]
    return dict(zip(names, axes, strict=False))


def _options(parser: ArgumentParser) -> None:
    group = model_group(parser)
    add = group.add_argument
    add("--positions", required=True, metavar="FILE", help="one row for each vertex")
    _add_law(group)
    add("--weights", metavar="FILE", help="one weight for each vertex (default: all 1)")
    add("--weight-column", metavar="COLUMN", help="their column; alone, a column of the positions")
    add("--in-weights", metavar="FILE", help="makes the graph directed, and stands for w_v")
    add("--in-weight-column", metavar="COLUMN", help="their column; alone, in the weights' file")
    add_directed_and_loops(add)
    add_ids(parser)
    add_dialect(parser)


def _bipartite_options(parser: ArgumentParser) -> None:
    group = model_group(parser)
    add = group.add_argument
    for side in "12":
        add(f"--positions{side}", required=True, metavar="FILE", help=f"the rows of side {side}")
        add(f"--weights{side}", metavar="FILE", help="its weights (default: all 1)")
        add(
            f"--weight-column{side}", metavar="COLUMN", help="their column; alone, in its positions"
        )
    _add_law(group)
    add_ids(parser, labels=True)
    add_dialect(parser)


def _add_law(group: Any) -> None:
    add, either = group.add_argument, group.add_mutually_exclusive_group().add_argument
    either("--columns", metavar="A,B", help="the columns of the coordinates, or a range: 1-3")
    either("--lat-lon", metavar="LAT,LON", help="columns of degrees; distances are then in km")
    add("--decay", type=_decay, help="f: exponential:LENGTH, gaussian:SIGMA or power:EXPONENT")
    add_scale(add)
    add("--power", type=real, default=1, help="inf makes a threshold (default: 1)")
    add("--radius", type=real, help="no pair farther apart is an edge")
    add("--metric", choices=METRICS, default="euclidean", help="(default: euclidean)")
    add("--period", type=_periods, help="wraps the space: one length, such as 2pi, or one an axis")
    add_variant(add)
    add_positions_out(add)


def _inputs(args: Namespace, sources: dict[str, str]) -> Inputs:
    """The inputs. A weight column without a file of its own reads the file named in `sources`."""
    options = dict(vars(args))
    if args.lat_lon is not None and (args.period is not None or args.metric != "euclidean"):
        raise ValueError("--lat-lon makes points on a sphere, which take no --period or --metric")
    for weights, source in sources.items():
        column = weights.replace("weights", "weight_column")
        if options[weights] is None and options[column] is not None:
            if options[source] is None or source.startswith("positions"):
                if args.columns is None and args.lat_lon is None:
                    raise ValueError(f"{flag_of(column)} needs --columns, to name the coordinates")
                source = source if options[source] is not None else "positions"
            options[weights] = options[source]
    return Inputs(Namespace(**options))


def _positions(args: Namespace, inputs: Inputs, option: str) -> Rows:
    rows = inputs.of_vertices(option, columns="columns" if args.lat_lon is None else "lat_lon")
    if args.lat_lon is not None:
        if rows.values.shape[1] != 2:
            raise ValueError(f"--lat-lon must name two columns, got {shown(args.lat_lon)}")
        return rows._replace(values=globe(*np.transpose(rows.values)))
    in_place_list = rows.file is None and len(rows.values) == 1  # 0,1,3 is three points on a line.
    return rows._replace(values=rows.values[0]) if in_place_list else rows


def _build(args: Namespace) -> models.Model:
    inputs = _inputs(args, {"weights": "positions", "in_weights": "weights"})
    positions = _positions(args, inputs, "positions")
    weights = inputs.of_vertices("weights", column="weight_column")
    in_weights = inputs.of_vertices("in_weights", column="in_weight_column")
    ids = shared_ids(positions, weights, in_weights)
    law = {name: vars(args)[name] for name in (*_LAW, "directed", "loops")}
    ends = {"weights": weights.values, "in_weights": in_weights.values}
    return named(models.Spatial(positions.values, **ends, **law), ids)


def _build_bipartite(args: Namespace) -> models.Model:
    inputs = _inputs(args, {"weights1": "positions1", "weights2": "positions2"})
    arguments, sides = {name: vars(args)[name] for name in _LAW}, []
    for side in "12":
        positions = _positions(args, inputs, f"positions{side}")
        weights = inputs.of_vertices(f"weights{side}", column=f"weight_column{side}")
        arguments |= {f"positions{side}": positions.values, f"weights{side}": weights.values}
        sides.append(shared_ids(positions, weights))
    first, second = sides
    ids = None if first is None or second is None else side_by_side(first, second)
    return named(models.BipartiteSpatial(**arguments), ids)


SPATIAL = Command(
    "given points, joined by their distance",
    "At the distance d, let q = (scale * w_u * w_v * f(d))^power. The pair (u, v) is an edge with\n"
    "probability min(q, 1) if capped, q / (1 + q) if maxent, or 1 - exp(-q) if poisson; and never\n"
    "if d is above the radius. Without --decay, f is 1.",
    (
        "--positions vectors.csv --columns x,y --decay gaussian:0.3 --scale 0.5 --seed 1",
        "--positions '0,0;0,1;1,1;3,1' --radius 1 --period 4",
    ),
    _options,
    _build,
    {"positions_out": position_columns},
)

BIPARTITE_SPATIAL = Command(
    "the same, between two sides",
    "As spatial, on the pairs with one vertex of each side. The second side is numbered after\n"
    "the first, unless the sides have ids of their own.",
    ("--positions1 0,1,2 --positions2 0.5,1.5 --decay exponential:1 --seed 1",),
    _bipartite_options,
    _build_bipartite,
    {"positions_out": position_columns},
)
