"""The command `kronecker`."""

import math
from argparse import ArgumentParser, Namespace

from ... import models
from ..inputs import Inputs, add_dialect
from ..messages import report
from ..values import whole
from .command import Command, add_directed_and_loops, add_scale, add_variant, model_group


def _options(parser: ArgumentParser) -> None:
    add = model_group(parser).add_argument
    add("--initiator", required=True, metavar="MATRIX", help='"a,b;c,d", or a FILE')
    add("--columns", metavar="A,B", help="the columns of that file")
    add("--k", type=whole, required=True, help="the power; a d x d initiator gives d^K vertices")
    add_scale(add)
    add_variant(add)
    add_directed_and_loops(add)
    add_dialect(parser)


def _build(args: Namespace) -> models.Model:
    initiator = Inputs(args).array("initiator", columns="columns")
    model = models.Kronecker(
        initiator,
        args.k,
        scale=args.scale,
        variant=args.variant,
        directed=args.directed,
        loops=args.loops,
    )
    # R-MAT's entries sum to 1, so --scale is the edge count. Graph500's "scale" is our k.
    if math.isclose(sum(model.initiator.ravel().tolist()), 1) and 0 < model.scale < 63:
        report(
            "warning",
            "an initiator that sums to 1 gives at most about --scale edges in all; for the "
            f"benchmark graph on 2^{model.k} vertices, use exactgraph graph500 --scale {model.k}",
        )
    return model


KRONECKER = Command(
    "a Kronecker power of a small matrix",
    "With q = scale * A[u, v], where A is the K-th Kronecker power of the initiator, the pair\n"
    "(u, v) is an edge with probability min(q, 1) if capped, q / (1 + q) if maxent, or\n"
    "1 - exp(-q) if poisson. An undirected graph needs a symmetric initiator.",
    ('--initiator "0.9,0.5;0.5,0.1" --k 20 --seed 1 --shards 8 -o graph/ --format parquet',),
    _options,
    _build,
)
