"""Array options: a file, or numbers given in place."""

import dataclasses
import io
import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from fractions import Fraction
from pathlib import Path
from typing import Any

from .. import readers
from .._scalars import shown
from ..readers.dialect import DECIMALS, TOTALS
from ..readers.source import contents, name_of
from . import values
from .messages import flag_of

_IN_PLACE = re.compile(r"[-+.\s]*\d[-+\d.eE/^*_,;\s]*")


def add_dialect(parser: ArgumentParser) -> None:
    """The options that settle how a text file is read."""
    add = parser.add_argument_group(
        "input files",
        "A FILE is .npy or delimited text, perhaps compressed; - is standard input. Its layout is\n"
        "detected, and a message asks for one of these where there is doubt. They apply to every\n"
        "file. Columns go by name, in any letter case, or by position from 0.",
    ).add_argument
    add("--delimiter", type=values.delimiter, metavar="CHAR", help="or the word tab or space")
    add("--decimal", choices=DECIMALS, metavar="MARK", help="the decimal mark: . or ,")
    add("--header", action=BooleanOptionalAction, help="whether the first row names the columns")
    add("--skip-rows", type=values.whole, default=0, metavar="LINES", help="ignore the first lines")
    add(
        "--skip-footer", type=values.whole, default=0, metavar="LINES", help="ignore the last lines"
    )
    add("--totals", choices=TOTALS, help="what to do with a row that looks like a total")
    add("--comments", metavar="CHARS", help="what starts a comment line (default: #, %% and //)")
    add("--encoding", metavar="NAME", help="such as cp1251 or shift_jis")


class Inputs:
    """Reads the arrays that the options name. Each file is read once, since it may be a pipe."""

    def __init__(self, arguments: Namespace) -> None:
        self._given = vars(arguments)
        self._files: dict[str, bytes] = {}

    def vector(self, option: str, column: str, *, whole: bool = False) -> Any:
        """The vector that `option` gives, or None. `column` is the option that picks it."""
        text = self._text(option, column)
        if text is None:
            return None
        if self._is_in_place(text, option, column):
            rows = _in_place(option, text, whole)
            if len(rows) > 1 and any(len(row) > 1 for row in rows):
                raise ValueError(f"{flag_of(option)} must be one list, got rows: {shown(text)}")
            return [cell for row in rows for cell in row]
        return self._read(
            readers.read_vector, text, column, column=self._given[column], whole=whole
        )

    def matrix(self, option: str, columns: str) -> Any:
        """The matrix that `option` gives, or None. `columns` is the option that picks them."""
        text = self._text(option, columns)
        if text is None:
            return None
        if self._is_in_place(text, option, columns):
            return _in_place(option, text, whole=False)
        names = self._given[columns]
        chosen = None if names is None else [name.strip() for name in names.split(",")]
        return self._read(readers.read_matrix, text, columns, columns=chosen)

    def _text(self, option: str, picker: str) -> str | None:
        text: str | None = self._given[option]
        if text is None and self._given[picker] is not None:
            # --in-column alone picks a second column of the one file.
            text = self._given.get(option.removeprefix("in_"))
            if text is None:
                raise ValueError(f"{flag_of(picker)} needs {flag_of(option)}")
        if text == "":
            raise ValueError(f"{flag_of(option)} needs a file or numbers, got ''")
        return text

    def _is_in_place(self, text: str, option: str, picker: str) -> bool:
        if not _IN_PLACE.fullmatch(text) or (len(text) < 256 and Path(text).is_file()):
            return False
        if self._given[picker] is not None:
            raise ValueError(f"{flag_of(picker)} needs a file, but {flag_of(option)} gives numbers")
        return True

    def _read(self, read: Any, path: str, picker: str, **choice: object) -> Any:
        dialect = {f.name: self._given[f.name] for f in dataclasses.fields(readers.Dialect)}
        try:
            return read(self._opened(path), **choice, **dialect)
        except readers.InputError as error:
            raise ValueError(re.sub(r"\bcolumns?=", f"{flag_of(picker)} ", str(error))) from None

    def _opened(self, path: str) -> io.BytesIO:
        name = name_of(path)
        if path not in self._files:
            try:
                self._files[path] = contents(path)
            except OSError as error:
                raise ValueError(f"cannot read {name}: {error.strerror}") from None
            except readers.InputError as error:
                raise ValueError(f"{name}: {error}") from None
        file = io.BytesIO(self._files[path])
        file.name = name
        return file


def _in_place(option: str, text: str, whole: bool) -> list[list[Any]]:
    """Rows parted by semicolons, of cells parted by commas or by spaces."""
    rows = []
    for row in re.split(r"[;\n]", text.strip().removesuffix(";")):
        cells = row.split(",") if "," in row else row.split()
        try:
            if any(re.match(r"0\d", cell.strip()) for cell in cells):
                raise ArgumentTypeError(f"write {shown(row)} with commas only between numbers")
            rows.append([values.whole(cell) if whole else _entry(cell) for cell in cells])
        except ArgumentTypeError as error:
            raise ValueError(f"argument {flag_of(option)}: {error}") from None
    return rows


def _entry(cell: str) -> float | int:
    """What Python makes of the same literal: the nearest double, or an exact integer."""
    value = Fraction(values.number(cell))
    if cell.strip().isdecimal():
        return int(value)
    if value and not 5e-324 <= abs(value) < 2**1024 - 2**970:
        raise ArgumentTypeError(f"{shown(cell)} is outside the range of a double")
    return float(value)
