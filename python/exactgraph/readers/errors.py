"""How the readers say what they read, and what is wrong with a file."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from .._keys import warn

log = logging.getLogger(__package__)


class InputError(ValueError):
    """A file is malformed or has more than one reading.

    The message gives the line, the cause and, where there is one, the option that settles it.
    """


@contextmanager
def about(name: str) -> Iterator[None]:
    """Begin each refusal with the name of the file."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except MemoryError as error:
        raise MemoryError(f"{name}: {str(error) or 'out of memory'}") from None


def fault(line: int, cause: str) -> InputError:
    """The error for one line of a file."""
    return InputError(f"line {line}: {cause}")


def doubt(name: str, line: int, cause: str) -> None:
    """Warn about one line of a file."""
    warn(f"{name}: line {line}: {cause}")
