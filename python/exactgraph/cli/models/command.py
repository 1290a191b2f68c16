"""What a model's command consists of, and the options that several of them have."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

from ... import models
from ...models.variant import VARIANTS
from ..messages import flag_of
from ..values import number
from ..vertices import VertexFiles

Add: TypeAlias = Callable[..., object]


class Command(NamedTuple):
    """A subcommand that generates a graph.

    Attributes:
        summary: One line for the list of commands.
        law: The description in the command's help.
        examples: Arguments to show in the help.
        add_options: Adds the options of the model.
        build: Makes the model, with the ids of its input if that has any.
        vertex_files: For each option of its own that names a file with a row per vertex, such as
            "positions_out", the function from the model to that file's columns.
        run: What the command does, if more than `generate`.
    """

    summary: str
    law: str
    examples: tuple[str, ...]
    add_options: Callable[[ArgumentParser], None]
    build: Callable[[Namespace], models.Model]
    vertex_files: VertexFiles = MappingProxyType({})
    run: Callable[[Namespace], None] | None = None


def model_group(parser: ArgumentParser) -> Any:
    return parser.add_argument_group("model")


def add_loops(add: Add) -> None:
    add("--loops", action="store_true", help="allow the pairs (u, u)")


def add_directed_and_loops(add: Add) -> None:
    add("--directed", action="store_true", help="draw (u, v) and (v, u) separately")
    add_loops(add)


def add_scale(add: Add, default: int | None = 1) -> None:
    add("--scale", type=number, default=default, help="a factor for every pair (default: 1)")


def add_variant(add: Add, default: str | None = "capped") -> None:
    usual = default or "capped; maxent in a fit"
    add("--variant", choices=VARIANTS, default=default, help=f"the formula (default: {usual})")


def goes_with(args: Namespace, **partners: str) -> None:
    """Refuse an option that is given without any of its partners, a space-separated list."""
    used = {name for name, value in vars(args).items() if value is not None and value is not False}
    for name, others in partners.items():
        if name in used and used.isdisjoint(others.split()):
            raise ValueError(f"{flag_of(name)} needs {' or '.join(map(flag_of, others.split()))}")
