"""Choosing columns by name or position, and their usual names."""

import re
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from .._messages import Message
from .._scalars import count, shown
from .cells import folded
from .errors import COLUMN, ENCODING, READ_EDGES, InputError, refusal

Column: TypeAlias = str | int
"""A name in any letter case, or a position counted from 0."""

MOST_COLUMNS = 2**18
EDGE_LIST = Message(
    "this looks like an edge list, not a row for each vertex; read it with ", READ_EDGES
)

_LISTED = 12
_OF_A_VERTEX = "( ?(node|vertex))?( ?(id|name))?"


class Roles(NamedTuple):
    """Patterns for the usual names of two columns, and whether the second can stand alone."""

    first: str
    second: str
    second_alone: bool

    def find(self, names: list[str]) -> tuple[int | None, int | None]:
        """Where the two are."""
        plain = [folded(name.lstrip("#")) for name in names[:100]]
        first, second = (
            next((at for at, name in enumerate(plain) if re.fullmatch(pattern, name)), None)
            for pattern in (self.first, self.second)
        )
        return (first, second) if self.second_alone or None not in (first, second) else (None, None)


ENDS = Roles(
    f"(source|src|from|origin|sender){_OF_A_VERTEX}|(node|vertex|id) ?1|u",
    f"(target|tgt|dst|dest|destination|to|receiver|recipient){_OF_A_VERTEX}|(node|vertex|id) ?2|v",
    second_alone=False,
)
LABELS = Roles(
    "(node|vertex)( ?id)?|id",
    "(label|community|group|class|block|cluster|department|category|membership|club)s?( ?id)?",
    second_alone=True,
)


def is_edge_list(names: list[str]) -> bool:
    """Whether two of `names` are an edge's ends. Coordinates can be u and v too."""
    return None not in ENDS.find([name for name in names[:100] if len(name) > 1])


def positions(columns: Sequence[Column], names: list[str], ranges: bool) -> list[int]:
    """Where `columns` are. With `ranges`, A-B stands for A, B and the columns between them."""
    chosen: list[int] = []
    for column in columns:
        try:
            chosen.append(position(column, names))
        except InputError:
            ends = re.fullmatch(r"(.+?) *(?:-|–|\.\.) *(.+)", str(column)) if ranges else None
            if not ends or not (ends[1].isdecimal() or folded(ends[1]) in map(folded, names)):
                raise
            first, last = position(ends[1], names), position(ends[2], names)
            if first > last:
                raise InputError(f"the range {shown(column)} runs backwards") from None
            chosen += range(first, last + 1)
        if len(chosen) > MOST_COLUMNS:
            raise InputError(f"at most {MOST_COLUMNS} columns can be chosen")
    return chosen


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
        cause = f"there is no column {shown(column)}, only {listed(names)}"
        if all(name.isascii() for name in names):
            raise InputError(cause)
        raise refusal(f"{cause}; if these names look wrong, pass ", ENCODING)
    return at


def listed(names: list[str]) -> str:
    """The columns, as a caller would choose them."""
    if not any(names):
        return f"positions 0 to {len(names) - 1}" if len(names) > 1 else "position 0"
    shown_names = [repr(name) if name else str(at) for at, name in enumerate(names[:_LISTED])]
    return ", ".join(shown_names) + (", ..." if len(names) > _LISTED else "")


def which_column(names: list[str]) -> Message:
    """The complaint about a table that was to be one vector."""
    if is_edge_list(names):
        return EDGE_LIST
    return Message(f"there are several columns ({listed(names)}); choose one with ", COLUMN)
