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


def check_plot(given: Namespace) -> None:
    """Refuse now what would otherwise fail after all the edges are written."""
    path = checked_path("--plot", given.plot)
    kinds = require("matplotlib.backend_bases", "plot").FigureCanvasBase.get_supported_filetypes()
    if _kind(path) not in kinds:
        raise ValueError(f"--plot must end in .png, .pdf, .svg or the like, got {given.plot!r}")
    if given.shard:
        raise ValueError("--plot draws a whole graph, so it cannot go with --shard")
    if side_path(given, "plot").is_file() and not given.overwrite:
        raise taken(path, "plot")


def save_plot(given: Namespace, model: Model, seed: int, sampling: dict[str, Any]) -> None:
    """Draw the graph that `seed` names. Its edges are generated anew, not kept."""
    path = checked_path("--plot", given.plot)
    figure = plot(model, model.stream(seed, **sampling), note=f"seed {seed}")
    picture = io.BytesIO()
    figure.savefig(picture, format=_kind(path))
    with opened(path, overwrite=given.overwrite) as out:
        out.write(picture.getvalue())


def _kind(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")
