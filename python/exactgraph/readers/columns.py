"""Choosing columns by name or position."""

from typing import TypeAlias

from .._scalars import count, shown
from .cells import folded
from .errors import InputError

Column: TypeAlias = str | int
"""A name in any letter case, or a position counted from 0."""

_LISTED = 12


def position(column: Column, names: list[str]) -> int:
    """Where `column` is. `names` has an entry, perhaps empty, for every column."""
    if isinstance(column, str):
        matches = [at for at, name in enumerate(names) if name and name == column] or [
            at for at, name in enumerate(names) if name and folded(name) == folded(column)
        ]
        if len(matches) > 1:
            raise InputError(
                f"the columns at positions {' and '.join(map(str, matches))} are all named "
                f"{shown(column)}; give a position instead"
            )
        if matches:
            return matches[0]
        at = int(column) if column.isdecimal() and len(column) < 19 else len(names)
    else:
        at = count("column", column)
    if at >= len(names):
        garbled = not all(name.isascii() for name in names)
        raise InputError(
            f"there is no column {shown(column)}, only {listed(names)}"
            + ("; if these names look wrong, pass encoding=NAME" if garbled else "")
        )
    return at


def listed(names: list[str]) -> str:
    """The columns, as a caller would choose them."""
    if not any(names):
        return f"positions 0 to {len(names) - 1}" if len(names) > 1 else "position 0"
    shown_names = [repr(name) if name else str(at) for at, name in enumerate(names[:_LISTED])]
    return ", ".join(shown_names) + (", ..." if len(names) > _LISTED else "")


def which_column(names: list[str]) -> str:
    """The complaint about a table that was to be one vector."""
    return f"there are several columns ({listed(names)}); choose one with column=NAME_OR_POSITION"
