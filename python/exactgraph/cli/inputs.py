"""Array options: a file, or numbers given in place."""

import dataclasses
import io
import re
import warnings
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import readers
from .._keys import moved
from .._messages import warn
from .._scalars import shown
from ..readers.dialect import DECIMALS, TOTALS
from ..readers.errors import about
from ..readers.source import contents, name_of
from ..readers.table import Request
from . import values
from .messages import flag_of

_KEYWORD = re.compile(r"\b(columns?|id_column|count_column)=(?:'(\w+)')?")


def add_dialect(parser: ArgumentParser) -> None:
    """The options that settle how a text file is read."""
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


class Inputs:
    """Reads what the options name. Each file is read once, since it may be a pipe.

    The vertices' own ids, if a file gives them, are left in `given.ids`. Rows for vertices then
    come in the sorted order of these.

    In every method, `pickers` has the option that stands for each keyword of the readers.
    """

    def __init__(self, given: Namespace) -> None:
        self.given = given
        self._files: dict[str, bytes] = {}
        self._first: tuple[str, Sequence[str]] | None = None
        self._dialect = {f.name: vars(given)[f.name] for f in dataclasses.fields(readers.Dialect)}

    def of_vertices(self, option: str, **pickers: str) -> Any:
        """The number (`column=`) or the row (`columns=`) of each vertex, or None."""
        pickers |= {"id_column": "id_column", "count_column": "count_column"}
        return self.array(option, False, **pickers)

    def array(self, option: str, whole: bool = False, **pickers: str) -> Any:
        """The matrix that `option` gives if there is a picker `columns`, or else the vector."""
        given, vector = vars(self.given), "columns" not in pickers
        picked = {key: given[name] for key, name in pickers.items() if given[name] is not None}
        text, columns = given[option], picked.get("column", picked.get("columns"))
        if text is None and columns is not None:  # --in-column alone picks from the first file.
            text = given.get(option.removeprefix("in_"))
        if text is None:
            return None
        if (rows := values.in_place(flag_of(option), text, whole)) is not None:
            for key in picked:
                raise ValueError(
                    f"{flag_of(pickers[key])} needs a file, but {flag_of(option)} gives numbers"
                )
            if vector and len(rows) > 1 and any(len(row) > 1 for row in rows):
                raise ValueError(f"{flag_of(option)} must be one list, got rows: {shown(text)}")
            return [cell for row in rows for cell in row] if vector else rows
        chosen = None if columns is None else [columns] if vector else values.columns(columns)
        request = Request(chosen, vector, whole, *map(picked.get, ("id_column", "count_column")))
        with _as_options(pickers):
            file = self._opened(text)
            table = readers.read_table(file, request, readers.Dialect(**self._dialect))
        if "id_column" in pickers:
            self._pair(file.name, table.ids, table.keys)
        return table.values.ravel() if vector else table.values

    def graph(self, bipartite: bool | None = None) -> readers.EdgeList:
        """The graph of `--like`."""
        columns = self.given.columns and values.columns(self.given.columns)
        with _as_options({"columns": "columns"}):
            graph = readers.read_edges(
                self.given.like, columns=columns, bipartite=bipartite, **self._dialect
            )
        self.given.ids = graph.ids
        return graph

    def labels(self) -> NDArray[Any]:
        """The label of each vertex."""
        given = self.given
        if (rows := values.in_place("--labels", given.labels, True)) is not None:
            return np.array([cell for row in rows for cell in row])
        with _as_options({"column": "labels_column", "id_column": "id_column"}):
            file = self._opened(given.labels)
            labels, ids = readers.read_labels(
                file, column=given.labels_column, id_column=given.id_column, **self._dialect
            )
        if ids is None:
            return labels
        order = np.argsort(ids, kind="stable")
        if given.weights and not given.id_column and (np.diff(order) < 0).any():
            raise ValueError(
                f"{file.name} is not in the order of its ids, so the weights need ids too: sort "
                "both files, or name the column of the ids with --id-column"
            )
        self._pair(file.name, ids[order], list(map(str, ids[:1000])))
        return labels[order]

    def end_side(self) -> NDArray[Any] | None:
        """The ids so far. The files that follow are of other vertices."""
        ids, self.given.ids, self._first = self.given.ids, None, None
        return ids  # type: ignore[no-any-return]

    def _pair(self, name: str, ids: NDArray[Any] | None, keys: Sequence[str]) -> None:
        """Note a file's sorted `ids`, or else the `keys` of its first rows. Files must agree."""
        if self._first is None:
            self._first, self.given.ids = (name, keys), ids
            return
        (first, firsts), known = self._first, self.given.ids
        if ids is not None and not np.array_equal(ids, known):
            odd = min(set(map(str, ids)) ^ set(map(str, known)))
            raise ValueError(f"{first} and {name} must have the same ids, but one lacks {odd!r}")
        size = min(len(keys), len(firsts))
        if cause := moved(np.array(firsts[:size], object), np.array(keys[:size], object)):
            warn(
                f"{first} and {name} are paired row by row, but their ids differ in order: "
                f"{cause}; name their column with --id-column"
            )

    def _opened(self, path: str) -> io.BytesIO:
        if path not in self._files:
            with about(name_of(path)):
                self._files[path] = contents(path)
        file = io.BytesIO(self._files[path])
        file.name = name_of(path)
        return file


@contextmanager
def _as_options(pickers: dict[str, str]) -> Iterator[None]:
    """Let the readers' errors and warnings name the options `pickers` for their keywords."""

    def spelled(message: object) -> str:
        def option(match: re.Match[str]) -> str:
            name = pickers.get(match[1]) or next(iter(pickers.values()), match[1])
            return f"{flag_of(name)} {match[2] or ''}"

        text = str(message).replace("with read_edges", "with chung-lu --like")
        for key in {"id_column", "count_column"} - pickers.keys():  # There is no option to advise.
            text = re.sub(rf"(; pass|, or name it with) {key}=.*", "", text)
        return _KEYWORD.sub(option, text)

    try:
        with warnings.catch_warnings(record=True) as doubts:
            yield
    except readers.InputError as error:
        raise ValueError(spelled(error)) from None
    except OSError as error:
        name = error.filename or "standard input"
        raise ValueError(f"cannot read {name}: {error.strerror}") from None
    finally:
        for doubt in doubts:
            warn(spelled(doubt.message))
