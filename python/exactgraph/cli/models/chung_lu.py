"""The command `chung-lu`."""

from argparse import ArgumentParser, Namespace

from ... import models
from ..inputs import Inputs, add_dialect
from .command import (
    Command,
    add_loops,
    add_scale,
    add_variant,
    model_group,
)


def _options(parser: ArgumentParser) -> None:
    group = model_group(parser)
    add, either = group.add_argument, group.add_mutually_exclusive_group(required=True).add_argument
    either("--degrees", metavar="FILE", help="expected degrees: weights with scale 1 / their sum")
    either("--weights", metavar="FILE", help="one weight for each vertex")
    add("--column", help="the column that holds them")
    add("--in-degrees", metavar="FILE", help="with --degrees, makes the graph directed")
    add("--in-weights", metavar="FILE", help="with --weights, makes the graph directed")
    add("--in-column", metavar="COLUMN", help="their column; alone, a column of the first file")
    add_scale(add, default=None)
    add_variant(add)
    add_loops(add)
    add_dialect(parser)


def _build(given: Namespace) -> models.Model:
    inputs = Inputs(given)
    if given.degrees is None:
        if given.in_degrees is not None:
            raise ValueError("--in-degrees goes with --degrees; with --weights use --in-weights")
        return models.ChungLu(
            inputs.vector("weights", "column"),
            in_weights=inputs.vector("in_weights", "in_column"),
            scale=1 if given.scale is None else given.scale,
            variant=given.variant,
            loops=given.loops,
        )
    if given.in_weights is not None or given.scale is not None:
        raise ValueError("--in-weights and --scale go with --weights, not with --degrees")
    return models.ChungLu.from_degrees(
        inputs.vector("degrees", "column"),
        in_degrees=inputs.vector("in_degrees", "in_column"),
        variant=given.variant,
        loops=given.loops,
    )


CHUNG_LU = Command(
    "given expected degrees, or weights",
    "With q = scale * w_u * w_v, the pair (u, v) is an edge with probability min(q, 1) if\n"
    "capped, q / (1 + q) if maxent, or 1 - exp(-q) if poisson. Vertex u is row u, from 0.",
    (
        "--degrees degrees.csv --column out_degree --seed 1",
        "--degrees degrees.csv --column out_degree --in-column in_degree -o arcs.npy",
        "--weights 3,2,2,1 --scale 1/8 --variant maxent",
    ),
    _options,
    _build,
)
