"""The grammar of the command line."""

import re
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from typing import Any, NoReturn

from .._native import STREAM_VERSION, __version__
from .._options import DEFAULT_EPSILON, DTYPES, METHODS
from ..writers import FORMATS
from ..writers.target import PARTITIONS
from . import values
from .edge_weights import edge_weight_law
from .generate import generate
from .models import COMMANDS
from .verify import verify
from .vertices import VERTEX_FILES

_DESCRIPTION = """\
Generate random graphs that provably follow their model.

Edges go to standard output, tab-separated, or to the file after -o. Messages go to standard
error. The exit status is 2 for bad input and 1 for a failure."""


class _Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation would make --m mean --method in every model that has no m.
        super().__init__(
            allow_abbrev=False, formatter_class=RawDescriptionHelpFormatter, **settings
        )
        self._negative_number_matcher = re.compile(r"-\.?\d")  # -1e-3 is a value, not an option.

    def parse_known_args(self, *arguments: Any, **keywords: Any) -> Any:
        """Refuse an unknown option here, so that the message names the help of its own command."""
        args, unknown = super().parse_known_args(*arguments, **keywords)
        if unknown:
            self.error(f"unrecognized arguments: {' '.join(unknown)}")
        return args, unknown

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"exactgraph: error: {message} (see {self.prog} --help)\n")


def build_parser() -> ArgumentParser:
    """The parser. Its result has `run`, the function to call on it."""
    examples = [f"{name} {COMMANDS[name].examples[0]}" for name in ("gnp", "chung-lu", "kronecker")]
    parser = _Parser(
        prog="exactgraph",
        description=_DESCRIPTION,
        epilog=_examples([*examples, "verify graph/", "gnp --help"]),
    )
    version = f"exactgraph {__version__} (stream version {STREAM_VERSION})"
    parser.add_argument("--version", action="version", version=version)
    add_command = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True
    ).add_parser

    for name, command in COMMANDS.items():
        epilog = _examples([f"{name} {example}" for example in command.examples])
        sub = add_command(name, help=command.summary, description=command.law, epilog=epilog)
        command.add_options(sub)
        _add_derived(sub)
        _add_sampling(sub)
        _add_output(sub)
        files = {**VERTEX_FILES, **command.vertex_files}
        sub.set_defaults(run=command.run or generate, build=command.build, vertex_files=files)

    sub = add_command(
        "verify",
        help="check a sharded dataset",
        description="Compare every part of a dataset with its manifest. The exit status is 1 if a\n"
        "part is missing, cut or altered; the command that wrote the dataset then repairs it.",
        epilog=_examples(["verify graph/"]),
    )
    sub.add_argument("folder", help="a folder written with --shards or --shard")
    sub.add_argument("-q", "--quiet", action="store_true", help="say nothing if it is sound")
    sub.set_defaults(run=verify)
    return parser


def _examples(commands: list[str]) -> str:
    return "\n  exactgraph ".join(["examples:", *commands])


def _add_derived(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("vertex order and edge weights").add_argument
    add(
        "--shuffle",
        type=values.whole,
        nargs="?",
        const=0,
        metavar="KEY",
        help="rename the vertices by the permutation that KEY names (default: 0)",
    )
    add(
        "--edge-weights",
        type=edge_weight_law,
        metavar="LAW",
        help="integers LOW..HIGH inclusive, or uniform[:LOW..HIGH][:float32] below HIGH (0..1)",
    )


def _add_sampling(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("sampling").add_argument
    add("--seed", type=values.whole, help="names the graph (default: a fresh one, which is shown)")
    add("--method", choices=METHODS, default="exact", help="(default: exact)")
    add(
        "--epsilon",
        type=values.number,
        default=DEFAULT_EPSILON,
        help="the most total variation distance that chain may use (default: 2^-64)",
    )
    add("--threads", type=values.whole, help="the most to use (default: one for each CPU)")


def _add_output(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("-o", "--output", metavar="PATH", help="a file or a folder (default: standard output)")
    add(
        "--format",
        choices=FORMATS,
        type=str.lower,
        metavar="FORMAT",
        help=f"{', '.join(FORMATS)} (default: from PATH; tsv in a pipe, parquet in a folder)",
    )
    add("--dtype", choices=DTYPES, default="int64", help="for npy and parquet (default: int64)")
    add("--overwrite", action="store_true", help="replace what exists")
    add("--shards", type=values.whole, metavar="K", help="write a folder of K parts, resumably")
    add(
        "--shard",
        type=values.shard,
        metavar="I/K",
        help="write only part I of K, counted from 0; into a dataset if PATH ends in /",
    )
    add(
        "--partition",
        choices=PARTITIONS,
        default="edge",
        help="vertex gives each part the sorted rows of a range of vertices (default: edge)",
    )
    add("--scheduler", metavar="ADDRESS", help="write the parts on this Dask cluster")
    add(
        "--memory",
        metavar="SIZE",
        help="the most for sorting, as 4G (default and maximum: 4/5 of what is available)",
    )
    add("--scratch", metavar="DIR", help="where sorting spills the rest (default: beside PATH)")
    add("--plot", metavar="FILE", help="also draw the graph beside its model: .png, .pdf or .svg")
    add("--dry-run", action="store_true", help="print the expected edges, bytes and scratch")
    add("-q", "--quiet", action="store_true", help="say only errors, warnings and a fresh seed")
