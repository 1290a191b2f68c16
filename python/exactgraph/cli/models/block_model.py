"""The command `block-model`."""

from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._scalars import shown
from ...models import BlockModel, Model
from ...readers.ids import places_in
from ..inputs import Inputs, Rows, add_dialect, named, shared_ids
from ..values import entry
from ..vertices import add_ids
from .command import Command, add_directed_and_loops, add_variant, goes_with, model_group


def _options(parser: ArgumentParser) -> None:
    group = model_group(parser)
    add, either = group.add_argument, group.add_mutually_exclusive_group(required=True).add_argument
    either("--sizes", help="the vertices in each community: 100,200, or a FILE")
    either("--labels", metavar="FILE", help="each vertex's community, alone or after its id")
    add("--sizes-column", metavar="COLUMN", help="the column of the sizes")
    add("--sizes-count-column", metavar="COLUMN", help="how many communities have each size")
    add("--labels-column", metavar="COLUMN", help="the column of the labels")
    either = group.add_mutually_exclusive_group(required=True).add_argument
    either("--p", metavar="MATRIX", help='the probabilities: "a,b;c,d", or a FILE')
    either("--like", metavar="FILE", help="an edge list, to which the model is fitted")
    either("--p-in", metavar="P", help="the probability inside a community, or one for each")
    add("--p-out", metavar="P", type=entry, help="the probability across communities")
    add("--columns", metavar="A,B", help="the columns of --p, or of an edge's ends")
    add("--no-degree-correction", action="store_true", help="fit edge counts, and not degrees")
    add("--weights", metavar="FILE", help="one weight for each vertex, for degree correction")
    add("--column", help="the column of that file")
    add("--in-weights", metavar="FILE", help="makes the graph directed, and stands for w_v")
    add("--in-column", metavar="COLUMN", help="their column; alone, a column of --weights")
    add_variant(add, default=None)
    add_directed_and_loops(add)
    add_ids(parser, labels=True)
    add_dialect(parser)


def _build(args: Namespace) -> Model:
    goes_with(args, like="labels", labels_column="labels", no_degree_correction="like")
    goes_with(args, sizes_column="sizes", sizes_count_column="sizes", columns="p like")
    goes_with(args, p_in="p_out", p_out="p_in", column="weights", count_column="weights")
    goes_with(args, id_column="weights labels", weights="p p_in", loops="p p_in")
    goes_with(args, in_weights="weights", in_column="weights", variant="p p_in")
    inputs = Inputs(args)
    labels = Rows(None) if args.labels is None else inputs.labels()
    if args.like is not None:
        return _like(args, inputs, labels.values, labels.ids)
    weights = inputs.of_vertices("weights", column="column")
    in_weights = inputs.of_vertices("in_weights", column="in_column")
    ids = shared_ids(labels, weights, in_weights)
    more = {
        "weights": weights.values,
        "in_weights": in_weights.values,
        "variant": args.variant or "capped",
        "directed": args.directed,
        "loops": args.loops,
    }
    return named(_from_probabilities(args, inputs, labels.values, more), ids)


def _from_probabilities(
    args: Namespace, inputs: Inputs, labels: NDArray[Any] | None, more: dict[str, Any]
) -> BlockModel:
    """The model of `--p`, or of `--p-in` and `--p-out`. `more` has its other arguments."""
    if labels is None:
        sizes = inputs.array(
            "sizes", True, column="sizes_column", count_column="sizes_count_column"
        )
    else:
        sizes = np.unique(labels, return_counts=True)[1]
    if args.p is not None:
        p = inputs.array("p", columns="columns")
        if labels is None:
            return BlockModel(sizes, p, **more)
        return BlockModel.from_labels(labels, p, **more)
    p_in = inputs.array("p_in")
    planted = BlockModel.planted(sizes, p_in[0] if len(p_in) == 1 else p_in, args.p_out, **more)
    if labels is None:
        return planted
    return BlockModel.from_labels(labels, planted.p, background=planted.background, **more)


def _like(args: Namespace, inputs: Inputs, labels: NDArray[Any], ids: NDArray[Any] | None) -> Model:
    """The vertices are those of the labels, so that the isolated ones count."""
    graph = inputs.graph()
    if graph.n1 is not None:
        raise ValueError(f"{args.like} is bipartite; use bipartite-chung-lu --like")
    if ids is None:
        ids = _ids_of_rows(len(labels), graph.ids, args.labels)
    places = places_in(ids, graph.ids)
    if len(missing := graph.ids[places < 0]):
        more = f", like {len(missing) - 1:,} more" if len(missing) > 1 else ""
        raise ValueError(f"the vertex {shown(missing[0])} has no label in {args.labels}{more}")
    edges, corrected = places[graph.simple(directed=args.directed)], not args.no_degree_correction
    model = BlockModel.fit(edges, labels, directed=args.directed, degree_corrected=corrected)
    return model.with_ids(ids)


def _ids_of_rows(rows: int, ids: NDArray[Any], name: str) -> NDArray[Any]:
    """Whose labels they are if they stand alone: row u can only be vertex u, or vertex u + 1."""
    if ids.dtype != object:
        starts = [start for start in (0, 1) if start <= ids[0] and ids[-1] < rows + start]
        if len(starts) == 1:
            return np.arange(rows) + starts[0]
    raise ValueError(
        f"cannot tell whose the {rows:,} labels of {name} are, since the graph's ids run from "
        f"{shown(ids[0])} to {shown(ids[-1])}; write each vertex's id before its label"
    )


BLOCK_MODEL = Command(
    "communities",
    "The pair (u, v) is an edge with probability p[b(u), b(v)], where b is the community;\n"
    "with weights, min(1, w_u * w_v * p[b(u), b(v)]). With --sizes, the first vertices form\n"
    "community 0; with --labels, row i of p belongs to the i-th smallest label. --like fits a\n"
    "null model that expects a graph's degrees and its edges between each two communities.",
    (
        '--sizes 500,300 --p "0.05,0.001;0.001,0.08" --seed 1 -o edges.mtx --plot graph.png',
        "--sizes 500,300,200 --p-in 0.1 --p-out 1e-3 --shuffle --labels-out labels.tsv",
        "--like graph.txt --labels labels.txt --seed 1",
    ),
    _options,
    _build,
)
