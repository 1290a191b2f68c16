"""The command `dot-product`."""

from argparse import ArgumentParser, Namespace

from ... import models
from ..inputs import Inputs, add_dialect, named, shared_ids
from ..vertices import add_ids
from .command import Command, add_loops, add_scale, model_group


def _options(parser: ArgumentParser) -> None:
    add = model_group(parser).add_argument
    add("--vectors", required=True, metavar="FILE", help="one row for each vertex")
    add("--columns", metavar="A,B", help="the columns of the coordinates, or a range: 1-24")
    add("--in-vectors", metavar="FILE", help="makes the graph directed, and stands for w_v")
    add("--in-columns", metavar="A,B", help="their columns; alone, columns of the first file")
    add_scale(add)
    add_loops(add)
    add_ids(parser)
    add_dialect(parser)


def _build(args: Namespace) -> models.Model:
    inputs = Inputs(args)
    first = inputs.of_vertices("vectors", columns="columns")
    second = inputs.of_vertices("in_vectors", columns="in_columns")
    ids = shared_ids(first, second)
    options = {"in_vectors": second.values, "scale": args.scale, "loops": args.loops}
    return named(models.DotProduct(first.values, **options), ids)


DOT_PRODUCT = Command(
    "a vector for each vertex",
    "The pair (u, v) is an edge with probability scale * <w_u, w_v>, clamped to [0, 1].",
    ("--vectors vectors.csv --columns x,y --scale 0.5 --seed 1",),
    _options,
    _build,
)
