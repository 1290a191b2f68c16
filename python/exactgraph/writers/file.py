"""Writing one graph to one file."""

from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from .._budget import Budget
from .._drawable import Drawable
from .._messages import warn
from .._options import Options
from .._progress import reporting
from .._scalars import Exact
from .atomic import sweep
from .content import Content
from .destination import folder_of, on_one_disk, opened
from .formats import BY_NAME
from .target import Target


@dataclass(frozen=True)
class Written:
    """A summary of a file or dataset, as `Model.write` and `verify` return it.

    Attributes:
        path: The file or folder, or None for a file object.
        format: One of `exactgraph.writers.FORMATS`.
        seed: The integer seed that reproduces the graph.
        edge_count: The number of edges; with `shard`, of that part only. With
            `partition="vertex"`, an undirected edge counts once for each direction.
        tv_bound: A bound on the total variation distance between the graph's law and the model's.
    """

    path: Path | None
    format: str
    seed: int
    edge_count: int
    tv_bound: Exact


def write_file(model: Drawable, options: Options, target: Target, progress: bool) -> Written:
    """Stream the graph, or its one shard or part, into `target`."""
    bound = options.validate(model._core)
    format, content = BY_NAME[target.format], target.content(model, options)
    if warning := format.warning(content):
        warn(warning, UserWarning)
    with reporting(progress) as bar, ExitStack() as stack, target.budget.advising():
        files = [
            stack.enter_context(opened(place, overwrite=target.overwrite))
            for place in target.places()
        ]
        check_room(content, target)
        count = format.write(content._replace(report=bar), *files)
        if not warning and (warning := format.warning(content, count)):
            warn(warning, UserWarning)
    path = target.place if isinstance(target.place, Path) else None
    return Written(path, target.format, options.seed, count, bound)


def check_room(content: Content, target: Target) -> None:
    """Refuse a sort whose scratch would not fit, together with the file if that shares its disk."""
    format, folder = BY_NAME[target.format], folder_of(target.place)
    if scratch := format.needs(content).scratch:
        sweep_scratch(target.budget)
        shared = folder and on_one_disk(folder, target.budget.scratch)
        target.budget.check_room(scratch + (format.size(content) if shared else 0))


def sweep_scratch(budget: Budget) -> None:
    """Remove the scratch files of a process that was killed between creating and unlinking them."""
    sweep(budget.scratch, ["scratch"])
