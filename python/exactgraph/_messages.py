"""Errors and warnings as fields, so that Python and the command line can each word them."""

import sys
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, NamedTuple, SupportsIndex


class Option(NamedTuple):
    """An argument that a message recommends.

    Attributes:
        name: The Python keyword.
        value: The value to pass, or None if the message names none.
        placeholder: A word such as "NAME" that stands for a value of the user's choice.
    """

    name: str
    value: object = None
    placeholder: str | None = None

    def __str__(self) -> str:
        if self.value is None and self.placeholder is None:
            return self.name
        return f"{self.name}={self.placeholder or repr(self.value)}"


class Message(str):
    """The text of an error or warning in Python's wording, with the fields that it was made of.

    Being a string, it can be the argument of any built-in exception:

        raise FileExistsError(Message("exists; set ", Option("overwrite"), path=name))

    Attributes:
        parts: The cause and the advice: plain text, and an `Option` for each argument named.
        path: The file that it is about, as the user gave it, or None.
        line: The line of that file, from 1, or None.
    """

    parts: tuple[str | Option, ...]
    path: str | None
    line: int | None

    def __new__(
        cls, *parts: str | Option, path: str | None = None, line: int | None = None
    ) -> "Message":
        """A `Message` among `parts` adds its parts, and its path and line unless they are given."""
        flat: list[str | Option] = []
        for part in parts:
            if isinstance(part, Message):
                flat += part.parts
                path = part.path if path is None else path
                line = part.line if line is None else line
            else:
                flat.append(part)
        message = super().__new__(cls, _worded(flat, path, line, str))
        message.parts, message.path, message.line = tuple(flat), path, line
        return message

    def worded(self, spell: Callable[[Option], str]) -> str:
        """The text, with each option as `spell` writes it."""
        return _worded(list(self.parts), self.path, self.line, spell)


def _worded(
    parts: list[str | Option], path: str | None, line: int | None, spell: Callable[[Option], str]
) -> str:
    place = (f"{path}: " if path else "") + ("" if line is None else f"line {line}: ")
    return place + "".join(spell(part) if isinstance(part, Option) else part for part in parts)


class _Fields(Exception):
    """Shows the fields of the `Message` that is an exception's argument."""

    @property
    def _message(self) -> Message:
        first: Any = self.args[0] if self.args else ""
        return first if isinstance(first, Message) else Message(str(first))

    @property
    def path(self) -> str | None:
        """The file, as it was given, or None."""
        return self._message.path

    @property
    def line(self) -> int | None:
        """The line of the file, from 1, or None."""
        return self._message.line

    @property
    def cause(self) -> str:
        """What is wrong and what to do, without the path and the line."""
        return "".join(map(str, self._message.parts))

    @property
    def options(self) -> tuple[Option, ...]:
        """The arguments that would help, each with a `name` and perhaps a `value`."""
        return tuple(part for part in self._message.parts if isinstance(part, Option))


class InputError(_Fields, ValueError):
    """An input is malformed, or has more than one reading.

    It has the fields `path`, `line`, `cause` and `options`.
    """


class InputWarning(_Fields, UserWarning):
    """An input was read in the usual way, but could have been meant in another.

    It has the fields of `InputError`.
    """


REWORD: ContextVar[Callable[[str], str]] = ContextVar("REWORD", default=lambda message: message)
"""What `warn` applies to each message, for a caller that has other names for some options."""


def counted(number: SupportsIndex, noun: str, plural: str = "") -> str:
    """A number with its noun, which takes an s unless it has another `plural`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Warn at the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(category(REWORD.get()(message)), stacklevel=level)
