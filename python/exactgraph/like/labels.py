"""A graph's edges with a label for each vertex, matched by id."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._keys import id_array, is_missing
from .._messages import InputError, Message, Option, counted
from .._scalars import choice, shown
from ..adapters.tables import id_text
from ..readers import EdgeList, Labels
from ..readers.errors import refusal
from .graph import edge_list, is_directed, is_file
from .label_forms import Labelling, labelling

UNLABELLED = ("own", "together")

_GRAPH_OPTIONS = ("form", "nonzero", "columns")


class Labelled(NamedTuple):
    """The arguments of `BlockModel.fit`, and the ids of the vertices."""

    edges: NDArray[np.int64]
    labels: NDArray[Any]
    directed: bool
    ids: NDArray[Any]


def labelled(
    graph: Any,
    labels: Any,
    directed: bool | None,
    unlabelled: str | None,
    *,
    labels_form: str | None = None,
    labels_column: Any = None,
    id_column: Any = None,
    **reading: Any,
) -> Labelled:
    """The simple graph of `BlockModel.like`'s arguments, with its labels."""
    if unlabelled is not None:
        choice("unlabelled", unlabelled, UNLABELLED)
    found = edge_list(graph, directed, **reading)
    if found.n1 is not None:
        raise refusal("the graph is bipartite; use ", Option("BipartiteChungLu.like"))
    dialect = {name: value for name, value in reading.items() if name not in _GRAPH_OPTIONS}
    of_labels = {"form": labels_form, "column": labels_column, "id_column": id_column}
    assigned = labelling(labels, graph, found, of_labels | dialect)
    if assigned.ids is None:
        # A sequence follows an EdgeList's `ids`. A file of labels was written without seeing them.
        seen = isinstance(graph, EdgeList) and not (is_file(labels) or isinstance(labels, Labels))
        assigned = assigned._replace(ids=_ids_by_position(assigned, found, seen))

    # A graph in memory has all its vertices. A list of edges lacks the isolated ones.
    in_memory = not (is_file(graph) or isinstance(graph, EdgeList))
    complete = in_memory and (found.listed or found.order is not None)
    ids, values = _matched(assigned, found.ids.tolist(), complete)
    places = np.arange(len(ids), dtype=np.int64)
    if len(ids) > len(found.ids) and not complete:
        order = _sorted_order(ids)
        ids, values = [ids[at] for at in order], [values[at] for at in order]
        places = np.argsort(order)
    directed = is_directed(found, directed)
    edges = places[found.simple(directed=directed)]
    return Labelled(
        edges, _with_unlabelled(ids, values, unlabelled, assigned.path), directed, id_array(ids)
    )


def _ids_by_position(labels: Labelling, graph: EdgeList, in_order: bool) -> list[Any]:
    """The id of the vertex at each position, for labels that come without ids."""
    rows, ids = len(labels.values), graph.ids
    ordered = in_order or graph.listed or graph.order is not None
    if rows == len(ids) and (ordered or not rows):
        return list((ids if graph.order is None else ids[graph.order]).tolist())
    if ordered or not len(ids):
        cause = f"there {'is' if rows == 1 else 'are'} {counted(rows, 'label')} for "
        cause += counted(len(ids), "vertex", "vertices")
        raise InputError(Message(cause, path=labels.path))
    if ids.dtype != object:  # Row u can only be vertex u, or vertex u + 1.
        starts = [start for start in (0, 1) if start <= ids[0] and ids[-1] < rows + start]
        if len(starts) == 1:
            return list(range(starts[0], rows + starts[0]))
    advice = "write each vertex's id before its label" if labels.path else "give the labels by id"
    cause = (
        f"cannot match {counted(rows, 'label')} to the vertices, since the graph's ids run from "
        f"{shown(ids[0])} to {shown(ids[-1])}; {advice}"
    )
    raise InputError(Message(cause, path=labels.path))


def _matched(labels: Labelling, ids: list[Any], complete: bool) -> tuple[list[Any], list[Any]]:
    """The vertices and their labels: first `ids`, then any others unless `ids` is `complete`.

    An id matches an equal one, or else one with the same text, since a file cannot tell 1 from "1".
    """
    keys = labels.ids or []
    try:
        rows = dict(zip(keys, range(len(keys)), strict=True))
    except TypeError as error:
        raise TypeError(f"the ids in labels must be hashable, got an {error}") from None
    if len(rows) < len(keys):
        repeated = next(key for row, key in enumerate(keys) if rows[key] != row)
        cause = f"the vertex {shown(repeated)} has more than one label"
        raise InputError(Message(cause, path=labels.path))
    found = [rows.pop(id_, None) for id_ in ids]
    if rows and None in found:
        by_text = {id_text(key): key for key in rows}
        for at, id_ in enumerate(ids):
            if found[at] is None and id_text(id_) in by_text:
                found[at] = rows.pop(by_text.pop(str(id_)))
    if ids and keys and all(row is None for row in found):
        where = f" in {labels.path}" if labels.path else ""
        raise refusal(
            f"the vertex {shown(ids[0])} has no label{where}, nor has any other; the labels' ids "
            f"are like {shown(keys[0])}"
        )
    others = {} if complete else rows
    values = [None if row is None else labels.values[row] for row in (*found, *others.values())]
    return [*ids, *others], values


def _sorted_order(ids: list[Any]) -> list[int]:
    with suppress(TypeError):
        return sorted(range(len(ids)), key=ids.__getitem__)
    return sorted(range(len(ids)), key=lambda at: id_text(ids[at]))


def _with_unlabelled(
    ids: list[Any], values: list[Any], rule: str | None, path: str | None
) -> NDArray[Any]:
    """The labels as whole numbers or strings, with new ones for the vertices that have none."""
    canonical = _canonical_labels(values)
    labels = [canonical.get(_hashable(value)) for value in values]
    missing = [at for at, label in enumerate(labels) if label is None]
    if missing and rule is None:
        more = f", like {len(missing) - 1:,} more" if len(missing) > 1 else ""
        raise refusal(
            f"the vertex {shown(ids[missing[0]])} has no label{f' in {path}' * bool(path)}{more}; ",
            Message("pass ", Option("unlabelled", "own"), " for a community each, or "),
            Message(Option("unlabelled", "together"), " for one that they share"),
        )
    taken = list(canonical.values())
    stem = "unlabelled"
    while any(isinstance(label, str) and label.startswith(stem) for label in taken):
        stem = f"_{stem}"
    first = None if taken and isinstance(taken[0], str) else max(taken, default=-1) + 1
    for number, at in enumerate(missing):
        if first is None:
            labels[at] = f"{stem} {number}" if rule == "own" else stem
        else:
            labels[at] = first + number * (rule == "own")
    return id_array(labels)


def _canonical_labels(values: list[Any]) -> dict[Any, Any]:
    """The label for each distinct value: itself if all are whole or all strings, else a number."""
    try:
        distinct = [each for each in dict.fromkeys(map(_hashable, values)) if not is_missing(each)]
    except TypeError as error:
        raise TypeError(f"each vertex must have one hashable label, got an {error}") from None
    if all(isinstance(value, str) for value in distinct):
        return {value: str(value) for value in distinct}
    numbers: Any = (int, float, np.integer, np.floating, np.bool_)
    if all(isinstance(each, numbers) and abs(each) < 2**63 and each % 1 == 0 for each in distinct):
        return {value: int(value) for value in distinct}
    return {value: number for number, value in enumerate(distinct)}


def _hashable(label: Any) -> Any:
    """networkx's LFR graphs label a node with the set of its community."""
    return frozenset(label) if isinstance(label, set) else label
