"""Renames the options in the readers' messages, for callers that call them differently."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial

from .._messages import REWORD, InputError, Message, Option


@contextmanager
def renaming(names: Mapping[str, str | None]) -> Iterator[None]:
    """Within this context, errors and warnings call each option by its name in `names`.

    A name of None means that the caller lacks the option, so the advice to use it is dropped.
    """
    token = REWORD.set(partial(_renamed, names))
    try:
        yield
    except InputError as error:
        raise InputError(_renamed(names, error.args[0])) from None
    finally:
        REWORD.reset(token)


def _renamed(names: Mapping[str, str | None], message: str) -> str:
    if not isinstance(message, Message):
        return message
    clauses: list[list[str | Option | None]] = [[]]
    for part in message.parts:
        if isinstance(part, Option):
            name = names.get(part.name, part.name)
            clauses[-1].append(part._replace(name=name) if name else None)
        else:
            first, *others = part.split("; ")
            clauses[-1].append(first)
            clauses += [["; " + other] for other in others]
    kept = [clauses[0], *(clause for clause in clauses[1:] if None not in clause)]
    parts = [part for clause in kept for part in clause if part]
    return Message(*parts, path=message.path, line=message.line)
