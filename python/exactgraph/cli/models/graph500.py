"""The command `graph500`."""

from argparse import ArgumentParser

from ...models import graph500
from ..values import number, whole
from .command import Command, model_group


def _options(parser: ArgumentParser) -> None:
    add = model_group(parser).add_argument
    add("--scale", type=whole, required=True, help="there are 2^SCALE vertices")
    add("--edge-factor", type=number, default=16, help="R-MAT's balls per vertex (default: 16)")


GRAPH500 = Command(
    "the Graph500 benchmark's graph, simple and shuffled",
    "The undirected graph that R-MAT leaves once loops and duplicates are removed, if the number\n"
    "of balls is Poisson with mean EDGE_FACTOR * 2^SCALE. It is not Graph500's list of tuples.",
    ("--scale 22 --edge-weights 1..255 --seed 1 -o kron.wsg",),
    _options,
    lambda args: graph500(args.scale, args.edge_factor),
)
