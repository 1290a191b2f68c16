"""Labels in the forms that people hold them, as values with or without their vertices' ids."""

import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from operator import length_hint
from pathlib import Path
from typing import Any, NamedTuple

from .. import _native
from .._arrays import listed
from .._keys import as_mapping, library_of
from .._messages import Message, Option
from .._scalars import shown
from ..readers import EdgeList, Labels, graphs, read_labels
from ..readers.columns import LABELS, matching
from ..readers.errors import refusal
from ..readers.source import name_of
from .frames import columns_of, is_frame
from .graph import is_file
from .rewording import renaming


class Labelling(NamedTuple):
    """Labels before they are matched with a graph's vertices.

    Attributes:
        values: The labels. None or NaN stands for no label.
        ids: The vertex of each, or None if they go by position.
        path: The file that they come from, if any.
    """

    values: list[Any]
    ids: list[Any] | None
    path: str | None = None


def labelling(labels: Any, graph: Any, found: EdgeList, reading: dict[str, Any]) -> Labelling:
    """The `labels` of `graph`, whose edges are `found`. `reading` has the options for a file."""
    if isinstance(labels, str) and (values := _attribute(labels, graph, found)) is not None:
        return Labelling(list(values), found.ids.tolist())
    if is_file(labels):
        _check_exists(labels, found)
        with renaming({"column": "labels_column", "form": "labels_form"}):
            return _of_file(read_labels(labels, **reading), name_of(labels))
    for name in ("column", "form"):
        if reading[name] is not None:
            raise TypeError(Message(Option(f"labels_{name}"), " needs labels in a file"))
    if isinstance(labels, Labels):
        return _of_file(labels, None)
    if hasattr(labels, "membership") and library_of(getattr(labels, "graph", None)):  # igraph's.
        same = labels.graph is graph
        return Labelling(labels.membership, None if same else graphs.igraph_names(labels.graph))
    if hasattr(labels, "getVector"):  # NetworKit's Partition, by node number.
        vector, same = labels.getVector(), library_of(graph) == "networkit"
        whole = same and len(vector) == graph.upperNodeIdBound()
        return Labelling([vector[node] for node in graph.iterNodes()] if whole else vector, None)
    if is_frame(labels) and labels.shape[1] > 1:
        return _of_node_table(labels)
    if (mapping := as_mapping(labels)) is not None and _are_disjoint_groups(mapping.values()):
        return _of_communities(mapping.items())
    return keyed(labels) or _of_sequence(labels)


def keyed(labels: Any) -> Labelling | None:
    """The labels of a mapping, a Series or a frame of one column, with their keys."""
    if hasattr(labels, "iloc") and (labels.ndim == 1 or labels.shape[1] == 1):
        return Labelling(labels.to_numpy().ravel().tolist(), labels.index.tolist())
    if (mapping := as_mapping(labels)) is not None:
        return Labelling(list(mapping.values()), list(mapping))
    return None


def _attribute(name: str, graph: Any, found: EdgeList) -> Iterable[Any] | None:
    if library_of(graph) == "networkit":
        return graphs.networkit_attribute(graph, name)
    return found.attributes.get(name)


def _check_exists(labels: Any, found: EdgeList) -> None:
    """Refuse a bare word that is no file as an unknown node attribute, the likelier meaning."""
    if not isinstance(labels, str) or labels == "-" or {".", "/", os.sep} & set(labels):
        return
    if found.attributes and not Path(labels).exists():
        known = shown(list(found.attributes))
        raise refusal(f"{shown(labels)} is neither a file nor one of the node attributes {known}")


def _of_file(labels: Labels, path: str | None) -> Labelling:
    ids = None if labels.ids is None else labels.ids.tolist()
    return Labelling(labels.labels.tolist(), ids, path)


def _of_sequence(labels: Any) -> Labelling:
    """A label for each vertex, pairs of an id and a label, or the members of each community."""
    if is_frame(labels) and labels.shape[1] == 1:
        labels = columns_of(labels)[1](0)
    items = listed("labels", labels)
    if isinstance(items, type) or not isinstance(items, Iterable) or getattr(items, "ndim", 1) != 1:
        raise TypeError(
            "labels must be a mapping or Series by id, a sequence, a list of sets, a clustering, "
            f"the name of a node attribute or a path, got {shown(labels)}"
        )
    _native.check_memory("labels", 200.0 * length_hint(items))
    items = items.tolist() if hasattr(items, "tolist") else list(items)
    if not items or not all(map(_is_community, items)):
        return Labelling(items, None)
    if all(isinstance(item, tuple) and len(item) == 2 for item in items):
        ids, values = map(list, zip(*items, strict=True))
        with suppress(TypeError):  # One is not hashable, which the caller reports.
            if len(set(values)) < len(set(ids)) == len(ids):  # As communities they would overlap.
                return Labelling(values, ids)
    return _of_communities(enumerate(items))


def _of_communities(communities: Iterable[tuple[Any, Any]]) -> Labelling:
    """The labelling of pairs of a label and its members."""
    members = [(member, label) for label, community in communities for member in community]
    return Labelling([label for _, label in members], [member for member, _ in members])


def _are_disjoint_groups(values: Collection[Any]) -> bool:
    """Whether a mapping's `values` are communities. As labels, the sets would repeat."""
    if not values or not all(isinstance(value, list | set | frozenset) for value in values):
        return False
    seen, total = set[Any](), 0
    for value in values:
        total += len(value)
        with suppress(TypeError):
            seen.update(value)
        if len(seen) < total:
            return False
    return total > len(values)


def _of_node_table(frame: Any) -> Labelling:
    """The columns of the ids and the labels, which must have usual titles."""
    titles, column = columns_of(frame)
    ids, values = (matching(role, list(map(str, titles))) for role in (LABELS.first, LABELS.second))
    if len(ids) != 1 or len(values) != 1:
        raise TypeError(
            "a frame of labels must have one column such as 'node' and one such as 'community', "
            f"got {shown(titles)}; pass a Series or dict by id instead"
        )
    return Labelling(column(values[0]).tolist(), column(ids[0]).tolist())


def _is_community(item: Any) -> bool:
    return isinstance(item, Collection) and not isinstance(item, str | bytes)
