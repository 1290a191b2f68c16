"""How the readers say what they read, and what is wrong with a file."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from .._messages import InputError as InputError  # Stored pickles name it here.
from .._messages import Message, Option, warn

log = logging.getLogger(__package__)


@contextmanager
def about(name: str) -> Iterator[None]:
    """Begin each refusal with the name of the file."""
    try:
        yield
    except InputError as error:
        raise InputError(Message(error.args[0], path=name)) from None
    except MemoryError as error:
        raise MemoryError(f"{name}: {str(error) or 'out of memory'}") from None


def error_at(line: int, *parts: str | Option) -> InputError:
    """The error for one line of a file."""
    return InputError(Message(*parts, line=line))


def warn_at(name: str, line: int, *parts: str | Option) -> None:
    """Warn about one line of a file."""
    warn(Message(*parts, path=name, line=line))
