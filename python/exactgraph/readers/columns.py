"""Choosing columns by name or position, and their usual names."""

import itertools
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
_DIRECTED_WORDS = [
    ("source", "target"),
    ("src", "dst"),
    ("from", "to"),
    ("pre", "post"),
    ("presynaptic", "postsynaptic"),
    ("citing", "cited"),
    ("i", "j"),
]
_TWIN_WORDS = [*_DIRECTED_WORDS, ("1", "2"), ("a", "b"), ("start", "end")]


class Roles(NamedTuple):
    """Patterns for the usual names of two columns, and whether the second can stand alone."""

    first: str
    second: str
    second_alone: bool

    def find(self, names: list[str]) -> tuple[int | None, int | None]:
        """Where the two are.

        An edge's ends are also known by names such as pre_id and post_id, but only among the first
        three columns: further on, these are more often values.
        """
        first, second = (matching(pattern, names) for pattern in (self.first, self.second))
        if self.second_alone or (first and second):
            return next(iter(first), None), next(iter(second), None)
        blank = len([*itertools.takewhile(lambda name: not name, names[:100])])
        for source, target in twin_columns(names[: blank + 3], _DIRECTED_WORDS):
            return source, target
        return None, None


ENDS = Roles(
    f"(source|src|from|origin|sender){_OF_A_VERTEX}|(node|vertex|id) ?1|u",
    f"(target|tgt|dst|dest|destination|to|receiver|recipient){_OF_A_VERTEX}|(node|vertex|id) ?2|v",
    second_alone=False,
)
LABELS = Roles(
    "(node|vertex)( ?id)?|id",
    "(label|community|group|class|block|cluster|department|category|membership|club)s?( ?id)?"
    "|modularity class",
    second_alone=True,
)


def matching(pattern: str, names: list[str]) -> list[int]:
    """The positions of the `names` that are `pattern`, in any letter case."""
    plain = (folded(name.lstrip("#")) for name in names[:100])
    return [at for at, name in enumerate(plain) if re.fullmatch(pattern, name)]


def twin_columns(names: list[str], words: list[tuple[str, str]] = _TWIN_WORDS) -> list[list[int]]:
    """The pairs of columns whose names differ in one of `words`, as Gene A and Gene B do."""
    split = [tuple(re.findall(r"[^\W\d]+|\d+", folded(name))) for name in names[:100]]
    others = (
        (at, (*parts[:place], second, *parts[place + 1 :]))
        for at, parts in enumerate(split)
        for place, part in enumerate(parts[:10])
        for first, second in words
        if part == first and parts != ("1",)
    )
    return [[at, split.index(other)] for at, other in others if other in split]


def is_edge_list(names: list[str]) -> bool:
    """Whether two of `names` are an edge's ends. Coordinates can be u and v too."""
    longer = [name for name in names[:100] if len(name) > 1]
    return bool(matching(ENDS.first, longer) and matching(ENDS.second, longer))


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


def checked_column(name: str, value: object) -> Column | None:
    """The argument `name` as a column's name or position, or None."""
    return value if isinstance(value, str | None) else count(name, value)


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
    """The message for a table with several columns, where one vector is wanted."""
    if is_edge_list(names):
        return EDGE_LIST
    return Message(f"there are several columns ({listed(names)}); choose one with ", COLUMN)
