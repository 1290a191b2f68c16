"""One command for each model: its options, and the config that they make."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from .. import models
from ..models.variant import VARIANTS
from .inputs import Inputs, add_dialect
from .values import number, whole

Add: TypeAlias = Callable[..., object]


class Command(NamedTuple):
    """A subcommand that generates a graph."""

    summary: str
    law: str
    examples: tuple[str, ...]
    add_options: Callable[[ArgumentParser], None]
    build: Callable[[Namespace], models.Model]


def _group(parser: ArgumentParser) -> Any:
    return parser.add_argument_group("model")


def _add_n(add: Add) -> None:
    add("--n", type=whole, required=True, help="the number of vertices, such as 1000 or 1e6")


def _add_loops(add: Add) -> None:
    add("--loops", action="store_true", help="allow the pairs (u, u)")


def _add_directed_and_loops(add: Add) -> None:
    add("--directed", action="store_true", help="draw (u, v) and (v, u) separately")
    _add_loops(add)


def _add_scale(add: Add, default: int | None = 1) -> None:
    add("--scale", type=number, default=default, help="a factor for every pair (default: 1)")


def _add_variant(add: Add) -> None:
    add("--variant", choices=VARIANTS, default="capped", help="the formula (default: capped)")


def _gnp_options(parser: ArgumentParser) -> None:
    add = _group(parser).add_argument
    _add_n(add)
    add("--p", type=number, required=True, help="the probability, such as 0.01, 2e-5 or 1/3")
    _add_directed_and_loops(add)


def _gnm_options(parser: ArgumentParser) -> None:
    add = _group(parser).add_argument
    _add_n(add)
    add("--m", type=whole, required=True, help="the number of edges")
    _add_directed_and_loops(add)


def _bipartite_options(parser: ArgumentParser) -> None:
    group = _group(parser)
    group.add_argument("--n1", type=whole, required=True, help="the vertices on the first side")
    group.add_argument("--n2", type=whole, required=True, help="the vertices on the second side")
    either = group.add_mutually_exclusive_group(required=True).add_argument
    either("--p", type=number, help="the probability of each edge")
    either("--m", type=whole, help="the number of edges")


def _bipartite(given: Namespace) -> models.Model:
    if given.m is None:
        return models.BipartiteGnp(given.n1, given.n2, given.p)
    return models.BipartiteGnm(given.n1, given.n2, given.m)


def _chung_lu_options(parser: ArgumentParser) -> None:
    group = _group(parser)
    add, either = group.add_argument, group.add_mutually_exclusive_group(required=True).add_argument
    either("--degrees", metavar="FILE", help="expected degrees: weights with scale 1 / their sum")
    either("--weights", metavar="FILE", help="one weight for each vertex")
    add("--column", help="the column that holds them")
    add("--in-degrees", metavar="FILE", help="with --degrees, makes the graph directed")
    add("--in-weights", metavar="FILE", help="with --weights, makes the graph directed")
    add("--in-column", metavar="COLUMN", help="their column; alone, a column of the first file")
    _add_scale(add, default=None)
    _add_variant(add)
    _add_loops(add)
    add_dialect(parser)


def _chung_lu(given: Namespace) -> models.Model:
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


def _dot_product_options(parser: ArgumentParser) -> None:
    add = _group(parser).add_argument
    add("--vectors", required=True, metavar="FILE", help="one row for each vertex")
    add("--columns", metavar="A,B", help="the columns that hold the coordinates")
    add("--in-vectors", metavar="FILE", help="makes the graph directed, and stands for w_v")
    add("--in-columns", metavar="A,B", help="their columns; alone, columns of the first file")
    _add_scale(add)
    _add_loops(add)
    add_dialect(parser)


def _dot_product(given: Namespace) -> models.Model:
    inputs = Inputs(given)
    return models.DotProduct(
        inputs.matrix("vectors", "columns"),
        in_vectors=inputs.matrix("in_vectors", "in_columns"),
        scale=given.scale,
        loops=given.loops,
    )


def _kronecker_options(parser: ArgumentParser) -> None:
    add = _group(parser).add_argument
    add("--initiator", required=True, metavar="MATRIX", help='"a,b;c,d", or a FILE')
    add("--columns", metavar="A,B", help="the columns of that file")
    add("--k", type=whole, required=True, help="the power; a d x d initiator gives d^K vertices")
    _add_scale(add)
    _add_variant(add)
    _add_directed_and_loops(add)
    add_dialect(parser)


def _kronecker(given: Namespace) -> models.Model:
    initiator = Inputs(given).matrix("initiator", "columns")
    return models.Kronecker(
        initiator,
        given.k,
        scale=given.scale,
        variant=given.variant,
        directed=given.directed,
        loops=given.loops,
    )


def _block_model_options(parser: ArgumentParser) -> None:
    add = _group(parser).add_argument
    add("--sizes", required=True, help="the vertices in each community: 100,200, or a FILE")
    add("--sizes-column", metavar="COLUMN", help="the column of that file")
    add("--p", required=True, metavar="MATRIX", help='the probabilities: "a,b;c,d", or a FILE')
    add("--columns", metavar="A,B", help="the columns of that file")
    add("--weights", metavar="FILE", help="one weight for each vertex, for degree correction")
    add("--column", help="the column of that file")
    _add_directed_and_loops(add)
    add_dialect(parser)


def _block_model(given: Namespace) -> models.Model:
    inputs = Inputs(given)
    return models.BlockModel(
        inputs.vector("sizes", "sizes_column", whole=True),
        inputs.matrix("p", "columns"),
        weights=inputs.vector("weights", "column"),
        directed=given.directed,
        loops=given.loops,
    )


COMMANDS = {
    "gnp": Command(
        "every pair with the same probability",
        "G(n, p): each pair is an edge with probability P, independently.",
        ("--n 1e6 --p 2e-5 --seed 1 -o edges.parquet", "--n 10 --p 1/3 --directed"),
        _gnp_options,
        lambda given: models.Gnp(given.n, given.p, directed=given.directed, loops=given.loops),
    ),
    "gnm": Command(
        "a fixed number of edges",
        "G(n, m): uniform over the graphs with exactly M edges.",
        ("--n 1e5 --m 1e6 --seed 1 -o edges.tsv.gz", "--n 1e9 --m 1e10 -o edges.npy --dry-run"),
        _gnm_options,
        lambda given: models.Gnm(given.n, given.m, directed=given.directed, loops=given.loops),
    ),
    "bipartite": Command(
        "edges between two sides only",
        "Each pair u < N1 <= v < N1 + N2 is an edge with probability P, or exactly M of them are.",
        ("--n1 1000 --n2 50 --p 0.1 --seed 1 -o edges.csv", "--n1 5 --n2 5 --m 8"),
        _bipartite_options,
        _bipartite,
    ),
    "chung-lu": Command(
        "given expected degrees, or weights",
        "With q = scale * w_u * w_v, the pair (u, v) is an edge with probability min(q, 1) if\n"
        "capped, q / (1 + q) if maxent, or 1 - exp(-q) if poisson. Vertex u is row u, from 0.",
        (
            "--degrees degrees.csv --column out_degree --seed 1",
            "--degrees degrees.csv --column out_degree --in-column in_degree -o arcs.npy",
            "--weights 3,2,2,1 --scale 1/8 --variant maxent",
        ),
        _chung_lu_options,
        _chung_lu,
    ),
    "dot-product": Command(
        "a vector for each vertex",
        "The pair (u, v) is an edge with probability scale * <w_u, w_v>, clamped to [0, 1].",
        ("--vectors vectors.csv --columns x,y --scale 0.5 --seed 1",),
        _dot_product_options,
        _dot_product,
    ),
    "kronecker": Command(
        "a Kronecker power of a small matrix",
        "With q = scale * A[u, v], where A is the K-th Kronecker power of the initiator, the pair\n"
        "(u, v) is an edge with probability min(q, 1) if capped, q / (1 + q) if maxent, or\n"
        "1 - exp(-q) if poisson. An undirected graph needs a symmetric initiator.",
        ('--initiator "0.9,0.5;0.5,0.1" --k 20 --seed 1 --shards 8 -o graph/ --format parquet',),
        _kronecker_options,
        _kronecker,
    ),
    "block-model": Command(
        "communities",
        "The pair (u, v) is an edge with probability p[b(u), b(v)], where b is the community;\n"
        "with weights, min(1, w_u * w_v * p[b(u), b(v)]). The first vertices form community 0.",
        ('--sizes 500,300 --p "0.05,0.001;0.001,0.08" --seed 1 -o edges.mtx --plot graph.png',),
        _block_model_options,
        _block_model,
    ),
}
