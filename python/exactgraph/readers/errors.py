"""How the readers say what is wrong with a file."""

import warnings


class InputError(ValueError):
    """A file is malformed or has more than one reading.

    The message gives the line, the cause and, where there is one, the option that settles it.
    """


class InputWarning(UserWarning):
    """A file was read in the usual way, but could have been meant in another."""


def fault(line: int, cause: str) -> InputError:
    """The error for one line of a file."""
    return InputError(f"line {line}: {cause}")


def doubt(name: str, line: int, cause: str) -> None:
    """Warn about one line of a file."""
    warnings.warn(f"{name}: line {line}: {cause}", InputWarning, stacklevel=2)
