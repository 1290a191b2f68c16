"""The commands `gnp`, `gnm` and `bipartite`."""

from argparse import ArgumentParser, Namespace

from ... import models
from ..values import number, whole
from ..vertices import add_labels_out
from .command import Command, add_directed_and_loops, model_group

_VERTICES = "the number of vertices, such as 1000 or 1e6"


def _gnp_options(parser: ArgumentParser) -> None:
    add = model_group(parser).add_argument
    add("--n", type=whole, required=True, help=_VERTICES)
    add("--p", type=number, required=True, help="the probability, such as 0.01, 2e-5 or 1/3")
    add_directed_and_loops(add)


def _gnm_options(parser: ArgumentParser) -> None:
    add = model_group(parser).add_argument
    add("--n", type=whole, required=True, help=_VERTICES)
    add("--m", type=whole, required=True, help="the number of edges")
    add_directed_and_loops(add)


def _bipartite_options(parser: ArgumentParser) -> None:
    group = model_group(parser)
    group.add_argument("--n1", type=whole, required=True, help="the vertices on the first side")
    group.add_argument("--n2", type=whole, required=True, help="the vertices on the second side")
    either = group.add_mutually_exclusive_group(required=True).add_argument
    either("--p", type=number, help="the probability of each edge")
    either("--m", type=whole, help="the number of edges")
    add_labels_out(group.add_argument)


def _bipartite(args: Namespace) -> models.Model:
    if args.m is None:
        return models.BipartiteGnp(args.n1, args.n2, args.p)
    return models.BipartiteGnm(args.n1, args.n2, args.m)


GNP = Command(
    "every pair with the same probability",
    "G(n, p): each pair is an edge with probability P, independently.",
    ("--n 1e6 --p 2e-5 --seed 1 -o edges.parquet", "--n 10 --p 1/3 --directed"),
    _gnp_options,
    lambda args: models.Gnp(args.n, args.p, directed=args.directed, loops=args.loops),
)

GNM = Command(
    "a fixed number of edges",
    "G(n, m): uniform over the graphs with exactly M edges.",
    ("--n 1e5 --m 1e6 --seed 1 -o edges.tsv.gz", "--n 1e9 --m 1e10 -o edges.npy --dry-run"),
    _gnm_options,
    lambda args: models.Gnm(args.n, args.m, directed=args.directed, loops=args.loops),
)

BIPARTITE = Command(
    "edges between two sides only",
    "Each pair u < N1 <= v < N1 + N2 is an edge with probability P, or exactly M of them are.",
    ("--n1 1000 --n2 50 --p 0.1 --seed 1 -o edges.csv", "--n1 5 --n2 5 --m 8"),
    _bipartite_options,
    _bipartite,
)
