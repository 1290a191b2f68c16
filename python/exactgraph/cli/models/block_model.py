"""The command `block-model`."""

from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...like import UNLABELLED
from ...models import BlockModel, Model
from ...readers import LABEL_FORMS
from ..inputs import Inputs, Rows, add_dialect, add_graph_form, named, reading_errors, shared_ids
from ..values import entry
from ..vertices import add_ids
from .command import Command, add_directed_and_loops, add_variant, goes_with, model_group


def _options(parser: ArgumentParser) -> None:
    group = model_group(parser)
    add, either = group.add_argument, group.add_mutually_exclusive_group(required=True).add_argument
    either("--sizes", help="the vertices in each community: 100,200, or a FILE")
    either(
        "--labels", metavar="FILE", help="each vertex's community, or a node attribute of --like"
    )
    add("--sizes-column", metavar="COLUMN", help="the column of the sizes")
    add("--sizes-count-column", metavar="COLUMN", help="how many communities have each size")
    add("--labels-column", metavar="COLUMN", help="the column of the labels")
    add("--labels-form", choices=LABEL_FORMS, help="a row for each vertex, or a community a line")
    add("--unlabelled", choices=UNLABELLED, help="a community for each such vertex, or one for all")
    either = group.add_mutually_exclusive_group(required=True).add_argument
    either("--p", metavar="MATRIX", help='the probabilities: "a,b;c,d", or a FILE')
    either("--like", metavar="FILE", help="a graph in any form, to which the model is fitted")
    either("--p-in", metavar="P", help="the probability inside a community, or one for each")
    add("--p-out", metavar="P", type=entry, help="the probability across communities")
    add("--columns", metavar="A,B", help="the columns of --p, or of an edge's ends")
    add_graph_form(add)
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
    goes_with(args, form="like", nonzero="like", labels_form="labels", unlabelled="like")
    inputs = Inputs(args)
    if args.like is not None:
        return _like(args, inputs)
    labels = Rows(None) if args.labels is None else inputs.labels()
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


def _like(args: Namespace, inputs: Inputs) -> Model:
    graph, (labels, reading) = inputs.graph(), inputs.unread_labels()
    with reading_errors():
        return BlockModel.like(
            graph,
            labels,
            directed=args.directed,
            degree_corrected=not args.no_degree_correction,
            unlabelled=args.unlabelled,
            **reading,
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
