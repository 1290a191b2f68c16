"""The `--plot` option."""

import io
from argparse import Namespace
from pathlib import Path
from typing import Any

from .._extras import require
from .._paths import checked_path
from ..models import Model
from ..plotting import plot
from ..writers.destination import opened
from .side_files import side_path, taken


def check_plot(args: Namespace) -> None:
    """Refuse now what would otherwise fail after all the edges are written."""
    path = checked_path("--plot", args.plot)
    kinds = require("matplotlib.backend_bases", "plot").FigureCanvasBase.get_supported_filetypes()
    if _kind(path) not in kinds:
        raise ValueError(f"--plot must end in .png, .pdf, .svg or the like, got {args.plot!r}")
    if args.shard:
        raise ValueError("--plot draws a whole graph, so it cannot go with --shard")
    if side_path(args, "plot").is_file() and not args.overwrite:
        raise taken(path, "plot")


def save_plot(args: Namespace, model: Model, seed: int, sampling: dict[str, Any]) -> None:
    """Draw the graph that `seed` names. Its edges are generated anew, not kept."""
    path = checked_path("--plot", args.plot)
    figure = plot(model, model.stream(seed, **sampling), note=f"seed {seed}")
    picture = io.BytesIO()
    figure.savefig(picture, format=_kind(path))
    with opened(path, overwrite=args.overwrite) as out:
        out.write(picture.getvalue())


def _kind(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")
