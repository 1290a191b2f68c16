"""How the readers say what is wrong with a file."""

from .._keys import warn


class InputError(ValueError):
    """A file is malformed or has more than one reading.

    The message gives the line, the cause and, where there is one, the option that settles it.
    """


def fault(line: int, cause: str) -> InputError:
    """The error for one line of a file."""
    return InputError(f"line {line}: {cause}")


def doubt(name: str, line: int, cause: str) -> None:
    """Warn about one line of a file."""
    warn(f"{name}: line {line}: {cause}")
