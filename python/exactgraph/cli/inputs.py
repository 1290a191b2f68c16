"""Array options: a file, or numbers given in place."""

import dataclasses
import io
import itertools
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import readers
from .._keys import moved
from .._messages import warn
from .._scalars import shown
from ..like.rewording import renaming
from ..models import Model
from ..readers.dialect import DECIMALS, TOTALS
from ..readers.errors import about
from ..readers.source import contents, name_of
from ..readers.table import Selection
from . import values
from .messages import flag_of


def add_dialect(parser: ArgumentParser) -> None:
    """Add the options that say how to read a text file."""
    add = parser.add_argument_group(
        "input files",
        "A FILE is delimited text, .npy or Parquet, perhaps compressed; - is standard input. Its\n"
        "layout is detected, and a message asks for one of these where there is doubt. They apply\n"
        "to every file. Columns go by name, in any letter case, or by position from 0.",
    ).add_argument
    add("--delimiter", type=values.delimiter, metavar="CHAR", help="or the word tab or space")
    add("--decimal", choices=DECIMALS, metavar="MARK", help="the decimal mark: . or ,")
    add("--header", action=BooleanOptionalAction, help="whether the first row names the columns")
    for flag, end in (("--skip-rows", "first"), ("--skip-footer", "last")):
        add(flag, type=values.whole, default=0, metavar="LINES", help=f"ignore the {end} lines")
    add("--totals", choices=TOTALS, help="what to do with a row that looks like a total")
    add("--comments", metavar="CHARS", help="what starts a comment line (default: #, %% and //)")
    add("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")


def add_graph_form(add: Callable[..., object]) -> None:
    """The options that settle how the graph of `--like` is read."""
    forms = f"the form of --like, if its file does not show it: {', '.join(readers.FORMS)}"
    add("--form", choices=readers.FORMS, type=str.lower, metavar="FORM", help=forms)
    add("--nonzero", metavar="COLUMN", help="leave out the rows of --like where this column is 0")


class Rows(NamedTuple):
    """The values of one array option.

    Attributes:
        values: A number or a row for each vertex, or None if the option is absent.
        file: The name of the file that they come from, if any.
        ids: The sorted ids of the rows, if they were read. The rows are then in that order.
        keys: Otherwise, what seem to be the ids of the first rows.
    """

    values: Any
    file: str | None = None
    ids: NDArray[Any] | None = None
    keys: Sequence[str] = ()


def shared_ids(*inputs: Rows) -> NDArray[Any] | None:
    """The ids of the vertices that all `inputs` describe, or None. Their files must agree."""
    files = [rows for rows in inputs if rows.file is not None]
    for first, other in itertools.product(files[:1], files[1:]):
        both = f"{first.file} and {other.file}"
        if not (first.ids is None or other.ids is None or np.array_equal(first.ids, other.ids)):
            odd = min(set(map(str, first.ids)) ^ set(map(str, other.ids)))
            raise ValueError(f"{both} must have the same ids, but one lacks {odd!r}")
        size = min(len(first.keys), len(other.keys))
        if cause := moved(np.array(first.keys[:size], object), np.array(other.keys[:size], object)):
            warn(
                f"{both} are paired row by row, but their ids differ in order: {cause}; name "
                "their column with --id-column"
            )
    return next((rows.ids for rows in files if rows.ids is not None), None)


def named(model: Model, ids: NDArray[Any] | None) -> Model:
    """`model` with `ids`, if there are any."""
    return model if ids is None else model.with_ids(ids)


class Inputs:
    """Reads what the options name. Each file is read once, since it may be a pipe.

    In every method, `pickers` maps each column keyword of the readers to its option.
    """

    def __init__(self, args: Namespace) -> None:
        self._args = args
        self._files: dict[str, bytes] = {}
        self._dialect = {f.name: vars(args)[f.name] for f in dataclasses.fields(readers.Dialect)}

    def of_vertices(self, option: str, **pickers: str) -> Rows:
        """The number (`column=`) or the row (`columns=`) of each vertex, and any ids."""
        pickers |= {"id_column": "id_column", "count_column": "count_column"}
        return self._rows(option, False, pickers)

    def array(self, option: str, whole: bool = False, **pickers: str) -> Any:
        """The matrix that `option` gives if there is a picker `columns`, or else the vector."""
        return self._rows(option, whole, pickers).values

    def _rows(self, option: str, whole: bool, pickers: dict[str, str]) -> Rows:
        args, vector = vars(self._args), "columns" not in pickers
        picked = {key: args[name] for key, name in pickers.items() if args[name] is not None}
        text, columns = args[option], picked.get("column", picked.get("columns"))
        if text is None and columns is not None:  # --in-column alone picks from the first file.
            text = args.get(option.removeprefix("in_"))
        if text is None:
            return Rows(None)
        if (rows := values.in_place(flag_of(option), text, whole)) is not None:
            for key in picked:
                raise ValueError(
                    f"{flag_of(pickers[key])} needs a file, but {flag_of(option)} gives numbers"
                )
            if vector and len(rows) > 1 and any(len(row) > 1 for row in rows):
                raise ValueError(f"{flag_of(option)} must be one list, got rows: {shown(text)}")
            return Rows([cell for row in rows for cell in row] if vector else rows)
        chosen = None if columns is None else [columns] if vector else values.columns(columns)
        selection = Selection(
            chosen, vector, whole, *map(picked.get, ("id_column", "count_column"))
        )
        with _as_options(pickers):
            file = self._opened(text)
            table = readers.read_table(file, selection, readers.Dialect(**self._dialect))
        numbers = table.values.ravel() if vector else table.values
        return Rows(numbers, file.name, table.ids, table.keys)

    def graph(self, bipartite: bool | None = None) -> readers.EdgeList:
        """The graph of `--like`."""
        args = self._args
        columns = args.columns and values.columns(args.columns)
        options = {"columns": columns, "form": args.form, "nonzero": args.nonzero}
        with reading_errors():
            return readers.read_edges(args.like, bipartite=bipartite, **options, **self._dialect)

    def unread_labels(self) -> tuple[Any, dict[str, Any]]:
        """What `--labels` gives, and the keywords with which `BlockModel.like` is to read it."""
        args = self._args
        names = ("labels_form", "labels_column", "id_column")
        reading = {name: vars(args)[name] for name in names} | self._dialect
        if (rows := values.in_place("--labels", args.labels, True)) is None:
            return args.labels, reading
        return readers.Labels(np.array([cell for row in rows for cell in row]), None), reading

    def labels(self) -> Rows:
        """The label of each vertex."""
        args, source = self._args, self.unread_labels()[0]
        if isinstance(source, readers.Labels):
            return Rows(source.labels)
        pickers = {"column": "labels_column", "id_column": "id_column", "form": "labels_form"}
        with _as_options(pickers):
            file, picked = self._opened(source), {key: vars(args)[pickers[key]] for key in pickers}
            labels, ids = readers.read_labels(file, **picked, **self._dialect)
        if ids is None:
            return Rows(labels)
        order = np.argsort(ids, kind="stable")
        if args.weights and not args.id_column and (np.diff(order) < 0).any():
            raise ValueError(
                f"{file.name} is not in the order of its ids, so the weights need ids too: sort "
                "both files, or name the column of the ids with --id-column"
            )
        return Rows(labels[order], file.name, ids[order], list(map(str, ids[:1000])))

    def _opened(self, path: str) -> io.BytesIO:
        if path not in self._files:
            with about(name_of(path)):
                self._files[path] = contents(path)
        file = io.BytesIO(self._files[path])
        file.name = name_of(path)
        return file


@contextmanager
def _as_options(pickers: dict[str, str]) -> Iterator[None]:
    """Make the readers' messages name the options in `pickers` instead of the keywords."""

    picker = next(iter(pickers.values()), None)  # One option may serve as column and columns.
    names = {"column": picker, "columns": picker, "id_column": None, "count_column": None}
    with reading_errors(), renaming(names | pickers):
        yield


@contextmanager
def reading_errors() -> Iterator[None]:
    """Report an unreadable file as bad input (status 2), not as a failure to write."""
    try:
        yield
    except OSError as error:
        name = error.filename or "standard input"
        raise ValueError(f"cannot read {name}: {error.strerror}") from None
