"""The command `block-model`."""

from argparse import ArgumentParser, Namespace

from ... import models
from ..inputs import Inputs, add_dialect
from .command import (
    Command,
    add_directed_and_loops,
    model_group,
)


def _options(parser: ArgumentParser) -> None:
    add = model_group(parser).add_argument
    add("--sizes", required=True, help="the vertices in each community: 100,200, or a FILE")
    add("--sizes-column", metavar="COLUMN", help="the column of that file")
    add("--p", required=True, metavar="MATRIX", help='the probabilities: "a,b;c,d", or a FILE')
    add("--columns", metavar="A,B", help="the columns of that file")
    add("--weights", metavar="FILE", help="one weight for each vertex, for degree correction")
    add("--column", help="the column of that file")
    add_directed_and_loops(add)
    add_dialect(parser)


def _build(given: Namespace) -> models.Model:
    inputs = Inputs(given)
    return models.BlockModel(
        inputs.vector("sizes", "sizes_column", whole=True),
        inputs.matrix("p", "columns"),
        weights=inputs.vector("weights", "column"),
        directed=given.directed,
        loops=given.loops,
    )


BLOCK_MODEL = Command(
    "communities",
    "The pair (u, v) is an edge with probability p[b(u), b(v)], where b is the community;\n"
    "with weights, min(1, w_u * w_v * p[b(u), b(v)]). The first vertices form community 0.",
    ('--sizes 500,300 --p "0.05,0.001;0.001,0.08" --seed 1 -o edges.mtx --plot graph.png',),
    _options,
    _build,
)
