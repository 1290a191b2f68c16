"""A graph from a file, an array or a data frame."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._floats import default_floats
from .._scalars import choice, flag, shown
from . import binary, forms
from .columns import Column, checked_column
from .dialect import Dialect
from .edge_list import EdgeList as EdgeList  # Stored pickles name it here.
from .errors import InputError, about, log
from .forms import FORMS as FORMS
from .forms.form import GraphFile
from .input_file import InputFile
from .source import PathOrFile
from .suspects import check_missing_ids

_SIDES = {"adjacency": False, "biadjacency": True}


def read_edges(
    path: PathOrFile,
    *,
    form: str | None = None,
    nonzero: Column | None = None,
    columns: Sequence[Column] | None = None,
    bipartite: bool | None = None,
    **dialect: Any,
) -> EdgeList:
    """The edges of a graph file, with its loops and repeats, and the ids of its vertices.

    The vertices are those that have an edge, and any others that the file declares.

    Args:
        path: As in `read_vector`; also a dataset's folder.
        form: One of `FORMS`, such as "edges", "adjacency", "biadjacency" or "edge-index". By
            default it is detected, with a warning or an error if that is ambiguous.
        nonzero: A column of an edge list. The rows where it is 0 are left out.
        columns: The names or positions of the two ends in an edge list. The default is the usual
            names, such as source and target, or else the first two columns.
        bipartite: Whether each end has ids of its own. By default it does if the file says so,
            as a KONECT file or a matrix that is not square does.
        **dialect: The fields of `Dialect`, for what detection cannot settle.

    Raises:
        InputError: The file is malformed or ambiguous.
    """
    stated = Dialect(**dialect)

    def opened() -> InputFile:
        return InputFile.open(path, stated, folders=True).unwrapped(forms.is_one_graph)

    return _read(opened, form, nonzero, columns, bipartite)


def read_array(
    array: NDArray[Any],
    *,
    form: str | None = None,
    nonzero: Column | None = None,
    columns: Sequence[Column] | None = None,
    bipartite: bool | None = None,
) -> EdgeList:
    """What `read_edges` gives for a .npy file of `array`."""

    def opened() -> InputFile:
        with about("the array"):
            return InputFile("the array", b"", Dialect(), table=binary.of_array(array))

    return _read(opened, form, nonzero, columns, bipartite)


def read_columns(
    names: list[str],
    column: Callable[[int], NDArray[Any]],
    *,
    form: str | None = None,
    nonzero: Column | None = None,
    columns: Sequence[Column] | None = None,
    bipartite: bool | None = None,
) -> EdgeList:
    """What `read_edges` gives for a Parquet file with these `names`, and `column` at a position."""

    def opened() -> InputFile:
        return InputFile("the table", b"", Dialect(), table=binary.of_columns(names, column))

    return _read(opened, form, nonzero, columns, bipartite)


@default_floats
def _read(
    opened: Callable[[], InputFile],
    form: str | None,
    nonzero: Column | None,
    columns: Sequence[Column] | None,
    bipartite: bool | None,
) -> EdgeList:
    """Check the arguments, and only then open the file."""
    if columns is not None and (
        isinstance(columns, str) or not isinstance(columns, Sequence) or len(columns[:3]) != 2
    ):
        raise ValueError(f"columns must name the two ends of an edge, got {shown(columns)}")
    nonzero = checked_column("nonzero", nonzero)
    if form is not None:
        form = choice("form", form, FORMS)
    bipartite = _SIDES.get(form or "") if bipartite is None else flag("bipartite", bipartite)
    file = opened()
    with about(file.path):
        graph, summary = forms.read(GraphFile(file, form, columns, nonzero, bipartite))
        if not len(graph.ids):
            raise InputError("holds no edges")
    check_missing_ids(file.path, *np.split(graph.ids, [graph.n1 or 0]))
    log.info(f"{file.path}: {summary}")
    return graph
