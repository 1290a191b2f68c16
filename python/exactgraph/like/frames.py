"""A table of pandas, Polars or Arrow as an `EdgeList`, by the rules that read a Parquet file."""

import itertools
from collections.abc import Callable, Hashable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._keys import id_array, is_missing
from .._messages import Message, Option, warn
from .._scalars import shown
from ..adapters.tables import id_text
from ..readers import EdgeList
from ..readers.columns import ENDS
from ..readers.edges import read_array, read_columns
from ..readers.errors import COLUMNS, refusal


class Records(NamedTuple):
    """Rows whose fields have titles: named tuples, dicts or NumPy's records."""

    titles: list[Any]
    rows: list[Any]

    @classmethod
    def of(cls, rows: Any) -> "Records | None":
        """The `rows`, if all have the same fields."""
        if isinstance(rows, np.ndarray) and rows.dtype.names and rows.ndim == 1:
            return cls(list(rows.dtype.names), rows.tolist())
        if not isinstance(rows, list) or not rows:
            return None
        first = rows[0]
        if hasattr(first, "_fields") and all(type(row) is type(first) for row in rows):
            return cls(list(first._fields), rows)
        if all(isinstance(row, dict) and row.keys() == first.keys() for row in rows):
            return cls(list(first), [[row[title] for title in first] for row in rows])
        return None


def is_frame(value: Any) -> bool:
    """Whether `value` is a table with named columns."""
    return hasattr(type(value), "columns") and len(getattr(value, "shape", ())) == 2


def columns_of(frame: Any) -> tuple[list[Any], Callable[[int], NDArray[Any]]]:
    """The titles of a frame's or an array's columns, and the function that gives each column."""
    if isinstance(frame, Records):
        return frame.titles, lambda at: np.fromiter((row[at] for row in frame.rows), object)
    if isinstance(frame, np.ndarray):
        return [""] * frame.shape[1], lambda at: frame[:, at]
    if hasattr(frame, "iloc"):
        return list(frame.columns), lambda at: frame.iloc[:, at].to_numpy()
    titles = list(getattr(frame, "column_names", frame.columns))
    return titles, lambda at: frame[titles[at]].to_numpy()


def from_frame(frame: Any, **options: Any) -> EdgeList:
    """The graph in a frame of edges, or in a matrix with labels. It keeps the frame's own ids."""
    if _index_holds_ends(frame, options):
        frame = frame.reset_index()
    titles, column = columns_of(frame)
    index = _row_labels(frame, titles, options)
    if index is None and options["columns"] is None:
        _check_index(frame, titles)
    if index is None and titles == list(range(len(titles))):
        if (array := frame.to_numpy()).dtype != object:
            return read_array(array, **options)
        titles = [""] * len(titles)
    if index is not None and set(index.tolist()) == set(titles) and not options["bipartite"]:
        frame = frame[index.tolist()] if len(set(titles)) == len(index) == len(titles) else frame
        titles, column = columns_of(frame)

    # The readers know ids as integers or text. This maps the text back to the frame's objects.
    objects: dict[str, Any] = {} if index is None else {str(title): title for title in titles}

    @cache
    def cells(at: int) -> NDArray[Any]:
        values = column(at) if index is None else column(at - 1) if at else index
        return values if values.dtype.kind in "biuf" else _as_text(values, objects)

    names = [""] * (index is not None) + list(map(str, titles))
    graph = read_columns(names, cells, **options)
    if graph.n1 is not None and len(titles) < 4 and not (options["bipartite"] or options["form"]):
        forms = Message(Option("form", "biadjacency"), " or ", Option("form", "edges"))
        warn(
            Message("the frame is read as a matrix of two sides, but may list edges; pass ", forms)
        )
    if not objects:
        return graph
    ids = id_array([objects.get(str(id_), id_) for id_ in graph.ids.tolist()])
    for id_ in itertools.filterfalse(_is_id, (each for each in ids if type(each) is not str)):
        raise refusal(f"an edge has {shown(id_)} for an end, which is missing or not hashable")
    return EdgeList(
        graph.edges, ids, graph.directed, graph.n1, listed=graph.listed, order=graph.order
    )


def _index_holds_ends(frame: Any, options: dict[str, Any]) -> bool:
    """Whether `groupby` or `set_index` has moved an edge's ends into a pandas frame's index."""
    if not hasattr(frame, "iloc"):
        return False
    index, titles = frame.index, list(map(str, frame.columns))
    if index.nlevels > 1:
        return True
    if index.name is None or str(index.name) in titles:
        return False
    if isinstance(options["columns"], list | tuple):
        return str(index.name) in map(str, options["columns"])
    if None not in ENDS.find(titles):
        return False
    if len(titles) < 2 or 0 in ENDS.find([str(index.name), *titles]):
        return True
    return not index.is_unique and bool(index.isin(frame.iloc[:, 0]).any())


def _check_index(frame: Any, titles: list[Any]) -> None:
    """Warn if a named index repeats its values as an edge's end does, and no titles rule it out."""
    if not hasattr(frame, "iloc") or frame.index.name in (None, *titles) or frame.index.is_unique:
        return
    if None in ENDS.find(list(map(str, titles))):
        cause = f"the index {shown(frame.index.name)} is left out, but may be one end of each edge"
        warn(Message(f"{cause}; name the two ends with ", COLUMNS))


def _row_labels(frame: Any, titles: list[Any], options: dict[str, Any]) -> NDArray[Any] | None:
    """A pandas frame's index, if it may label the rows of a matrix."""
    if not hasattr(frame, "iloc") or options["form"] == "edges" or options["columns"] is not None:
        return None
    numeric = all(getattr(dtype, "kind", "O") in "biuf" for dtype in frame.dtypes)
    index = frame.index.to_numpy()
    if not numeric or None not in ENDS.find(list(map(str, titles))):
        return None
    if np.array_equal(index, np.arange(len(index))) and titles == list(range(len(titles))):
        return None
    is_matrix = options["form"] is not None or set(index.tolist()) == set(titles)
    # The integers in an unnamed index are the row numbers of a table, perhaps a filtered one.
    is_named = index.dtype.kind not in "iu" or frame.index.name is not None
    return index if is_matrix or (is_named and (len(titles) > 2 or frame.columns.name)) else None


def _is_id(value: Any) -> bool:
    return isinstance(value, Hashable) and not is_missing(value)


def _as_text(values: NDArray[Any], objects: dict[str, Any]) -> NDArray[Any]:
    """The `values` as numbers if all are, or else as strings, which are added to `objects`."""
    items = list(values)
    kinds = set(map(type, items))
    if items and kinds <= {int, float} and (numbers := np.array(items)).dtype != object:
        return numbers
    texts = items if kinds == {str} else [id_text(item) if _is_id(item) else "" for item in items]
    objects.update(zip(texts, items, strict=True))
    return np.fromiter(texts, object, len(texts))
