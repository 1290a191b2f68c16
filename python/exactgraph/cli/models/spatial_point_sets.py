"""The commands `geometric`, `girg` and `hyperbolic`, whose seed also names their points."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import suppress
from inspect import signature
from typing import Any

from ... import point_sets
from ..._options import Options
from ..._paths import checked_path
from ...dataset import DatasetError
from ...dataset.manifest import Manifest
from ...dataset.plan import integer
from ..generate import generate
from ..messages import say
from ..values import whole
from .command import Command, model_group
from .spatial import add_positions_out, position_columns, real

_OPTIONS: dict[str, dict[str, Any]] = {
    "dim": {"type": whole, "help": "the dimension (default: %(default)s)"},
    "torus": {"action": "store_true", "help": "wrap each axis around"},
    "exponent": {"type": real, "help": "of the degrees' power law (default: %(default)s)"},
    "alpha": {"type": real, "help": "at least 1; inf makes a threshold (default: %(default)s)"},
    "temperature": {"type": real, "help": "from 0, a threshold, to 1 (default: %(default)s)"},
}


def _command(make: Callable[..., Any], summary: str, law: str, example: str) -> Command:
    """The command for a function of `point_sets`, with an option for each of its keywords."""
    keywords = signature(make).parameters
    names = [name for name in keywords if name in _OPTIONS]

    def add_options(parser: ArgumentParser) -> None:
        add = model_group(parser).add_argument
        add("--n", type=whole, required=True, help="the number of vertices")
        add("--mean-degree", type=real, required=True, metavar="K", help="expected, within 1%%")
        for name in names:
            add(f"--{name}", default=keywords[name].default, **_OPTIONS[name])
        add_positions_out(add)
        if "exponent" in names:
            add("--weights-out", metavar="FILE", help="write each vertex with its weight")

    def build(args: Namespace) -> Any:
        options = {name: vars(args)[name] for name in names}
        return make(args.n, args.mean_degree, seed=args.seed, **options)

    files = {"positions_out": position_columns, "weights_out": lambda m: {"weight": m.weights}}
    law += "\n--seed names both the points and the edges."
    return Command(summary, law, (example,), add_options, build, files, _generate)


def _generate(args: Namespace) -> None:
    """Settle the seed before the model is built, since the points need it too."""
    if args.seed is None and not args.shard:
        args = Namespace(**vars(args) | {"seed": _seed(args)})
        if not args.dry_run:
            say(f"seed {args.seed}")
    generate(args)


def _seed(args: Namespace) -> int:
    """The seed of the dataset that is being resumed, or a fresh one."""
    if args.shards is not None and args.output is not None and not args.overwrite:
        with suppress(DatasetError):  # Writing will report it.
            if found := Manifest.read(checked_path("--output", args.output)):
                return integer(found.plan.seed)
    return Options.checked(None).seed


GEOMETRIC = _command(
    point_sets.geometric,
    "random points, joined within a radius",
    "Uniform points in the unit cube, and the radius that gives the mean degree.",
    "--n 1000 --mean-degree 8 --seed 1 --positions-out points.csv",
)

GIRG = _command(
    point_sets.girg,
    "random points with power-law weights",
    "Uniform points on the unit torus. At the distance d in the max metric, the pair (u, v) is an\n"
    "edge with probability min(1, (scale * w_u * w_v / d^DIM)^ALPHA).",
    "--n 1000 --mean-degree 8 --dim 2 --exponent 2.3 --seed 1",
)

HYPERBOLIC = _command(
    point_sets.hyperbolic,
    "the hyperbolic random graph",
    "Uniform angles with power-law weights. At the angle d, the pair (u, v) is an edge with\n"
    "probability q / (1 + q), where q = (scale * w_u * w_v / d)^(1 / TEMPERATURE).",
    "--n 1000 --mean-degree 8 --temperature 0.3 --seed 1",
)
