"""The commands `chung-lu` and `bipartite-chung-lu`."""

from argparse import ArgumentParser, Namespace
from typing import Any, TypeAlias

from ...models import BipartiteChungLu, ChungLu, Model
from ...readers.ids import side_by_side
from ..inputs import Inputs, add_dialect, add_graph_form, named, shared_ids
from ..vertices import add_ids
from .command import Add, Command, add_loops, add_scale, add_variant, goes_with, model_group

_Kind: TypeAlias = type[ChungLu] | type[BipartiteChungLu]

_LIKE = "a graph in any form, whose degrees are to be expected"


def _options(parser: ArgumentParser) -> None:
    group = model_group(parser)
    add, either = group.add_argument, group.add_mutually_exclusive_group(required=True).add_argument
    either("--like", metavar="FILE", help=_LIKE)
    either("--degrees", metavar="FILE", help="expected degrees: weights with scale 1 / their sum")
    either("--weights", metavar="FILE", help="one weight for each vertex")
    add("--column", help="the column that holds them")
    add("--in-degrees", metavar="FILE", help="with --degrees, makes the graph directed")
    add("--in-weights", metavar="FILE", help="with --weights, makes the graph directed")
    add("--in-column", metavar="COLUMN", help="their column; alone, a column of the first file")
    add("--directed", action="store_true", help="with --like, keeps the out- and in-degrees")
    add_loops(add)
    _shared_options(parser, add)


def _bipartite_options(parser: ArgumentParser) -> None:
    group = model_group(parser)
    add, either = group.add_argument, group.add_mutually_exclusive_group(required=True).add_argument
    either("--like", metavar="FILE", help=_LIKE)
    for side, adder in (("1", either), ("2", add)):
        adder(f"--degrees{side}", metavar="FILE", help=f"the expected degrees of side {side}")
        adder(f"--weights{side}", metavar="FILE", help="or its weights")
        add(f"--column{side}", metavar="COLUMN", help="the column that holds them")
    _shared_options(parser, add, labels=True)


def _shared_options(parser: ArgumentParser, add: Add, labels: bool = False) -> None:
    add("--columns", metavar="A,B", help="with --like, the columns of an edge's ends")
    add_graph_form(add)
    add("--fit", action="store_true", help="find the maxent weights that expect the degrees")
    add_scale(add, default=None)
    add_variant(add, default=None)
    add_ids(parser, labels=labels)
    add_dialect(parser)


def _build(args: Namespace) -> Model:
    if args.degrees is None and args.in_degrees is not None:
        raise ValueError("--in-degrees goes with --degrees; with --weights use --in-weights")
    if args.weights is None and (args.in_weights is not None or args.scale is not None):
        raise ValueError("--in-weights and --scale go with --weights, not with degrees")
    goes_with(args, columns="like", form="like", nonzero="like", fit="degrees like")
    goes_with(args, directed="like in_degrees in_weights in_column")
    rows = ("column", "in_column", "id_column", "count_column")
    goes_with(args, **dict.fromkeys(rows, "degrees weights"))
    inputs = Inputs(args)
    if args.like is not None:
        options = {"directed": args.directed, "loops": args.loops, "variant": _fit_variant(args)}
        return ChungLu.like(inputs.graph(), **options)
    name = "degrees" if args.weights is None else "weights"
    first = inputs.of_vertices(name, column="column")
    second = inputs.of_vertices(f"in_{name}", column="in_column")
    ids, more = shared_ids(first, second), {f"in_{name}": second.values, "loops": args.loops}
    return named(_model(args, ChungLu, name, first.values, **more), ids)


def _build_bipartite(args: Namespace) -> Model:
    goes_with(args, degrees1="degrees2", degrees2="degrees1")
    goes_with(args, weights1="weights2", weights2="weights1", scale="weights1")
    goes_with(args, columns="like", form="like", nonzero="like", fit="degrees1 like")
    rows = ("column1", "column2", "id_column", "count_column")
    goes_with(args, **dict.fromkeys(rows, "degrees1 weights1"))
    inputs = Inputs(args)
    if args.like is not None:
        return BipartiteChungLu.like(inputs.graph(bipartite=True), variant=_fit_variant(args))
    name = "degrees" if args.weights1 is None else "weights"
    first = inputs.of_vertices(f"{name}1", column="column1")
    second = inputs.of_vertices(f"{name}2", column="column2")
    ids = None if first.ids is None or second.ids is None else side_by_side(first.ids, second.ids)
    return named(_model(args, BipartiteChungLu, name, first.values, second.values), ids)


def _fit_variant(args: Namespace) -> Any:
    """The variant of `--fit` or `--like`."""
    if args.fit and args.variant not in (None, "maxent"):
        raise ValueError(f"a fit has the variant maxent, got --variant {args.variant}")
    return args.variant or "maxent"


def _model(args: Namespace, kind: _Kind, held: str, *arrays: Any, **more: Any) -> Model:
    """The model of `kind`, from `arrays` that hold "degrees" or "weights"."""
    if args.fit and _fit_variant(args) == "maxent":
        return kind.fit(*arrays, **more)
    more["variant"] = args.variant or "capped"
    if held == "degrees":
        return kind.from_degrees(*arrays, **more)
    return kind(*arrays, scale=1 if args.scale is None else args.scale, **more)


CHUNG_LU = Command(
    "given expected degrees, or weights",
    "With q = scale * w_u * w_v, the pair (u, v) is an edge with probability min(q, 1) if\n"
    "capped, q / (1 + q) if maxent, or 1 - exp(-q) if poisson. Vertex u is row u, from 0.\n"
    "--like fits a null model of a graph, and writes it in that graph's own ids.",
    (
        "--degrees degrees.csv --column out_degree --seed 1",
        "--degrees degrees.csv --column out_degree --in-column in_degree --fit -o arcs.npy",
        "--weights 3,2,2,1 --scale 1/8 --variant maxent",
        "--like graph.txt --directed --seed 1",
    ),
    _options,
    _build,
)

BIPARTITE_CHUNG_LU = Command(
    "the same, between two sides",
    "As chung-lu, on the pairs with one vertex of each side. The second side is numbered after\n"
    "the first, unless the sides have ids of their own.",
    ("--like graph.txt --seed 1", "--degrees1 2,1,1 --degrees2 2,2 --fit --labels-out sides.tsv"),
    _bipartite_options,
    _build_bipartite,
)
