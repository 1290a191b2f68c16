"""How the readers say what they read, and what is wrong with a file."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from .._messages import InputError as InputError  # Stored pickles name it here.
from .._messages import Message, Option, counted, warn

log = logging.getLogger(__package__)

COLUMN = Option("column", placeholder="NAME_OR_POSITION")
COLUMNS = Option("columns", placeholder="NAMES_OR_POSITIONS")
ENCODING = Option("encoding", placeholder="NAME")
READ_EDGES = Option("read_edges")
SKIP_FOOTER = Option("skip_footer", placeholder="LINES")
SKIP_TEXT = Message(
    "to leave out text around the table, pass ",
    Option("skip_rows", placeholder="LINES"),
    " or ",
    SKIP_FOOTER,
)


@contextmanager
def about(path: str) -> Iterator[None]:
    """Add `path` to each refusal, unless it already names a member of that archive."""
    try:
        yield
    except (InputError, MemoryError) as error:
        cause = error.args[0] if error.args and isinstance(error.args[0], str) else str(error)
        message = Message(cause or "out of memory", path=getattr(cause, "path", None) or path)
        raise (InputError if isinstance(error, InputError) else MemoryError)(message) from None


@contextmanager
def on_line(line: int | None) -> Iterator[None]:
    """Add `line` to each refusal."""
    try:
        yield
    except InputError as error:
        raise error_at(line, error.args[0]) from None


def refusal(*parts: str | Option) -> InputError:
    """The error for a file as a whole."""
    return InputError(Message(*parts))


def error_at(line: int | None, *parts: str | Option) -> InputError:
    """The error for one line of a file. The extension calls it too."""
    return InputError(Message(*parts, line=line))


class EmptyCellError(InputError):
    """A row lacks the cell at the position `column`. Callers may catch it to give better advice."""

    column: int


def empty_cell(line: int, column: int) -> InputError:
    """The extension's error for a row that lacks a cell."""
    error = EmptyCellError(Message(f"column {column} is empty; ", SKIP_TEXT, line=line))
    error.column = column
    return error


def other_width(line: int, widths: tuple[int, int]) -> InputError:
    """The extension's error for a row of a matrix, given its cells and those of the others."""
    cause = f"this row has {counted(widths[0], 'cell')} where others have {widths[1]:,}; "
    return error_at(line, cause, SKIP_TEXT)


def warn_at(path: str, line: int | None, *parts: str | Option) -> None:
    """Warn about one line of a file, or about all of it."""
    warn(Message(*parts, path=path, line=line))
