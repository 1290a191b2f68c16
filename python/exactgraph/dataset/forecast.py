"""Estimating the memory and disk space of a dataset by vertex, without drawing the graph."""

import errno
from pathlib import Path
from typing import cast

from .. import _native
from .._drawable import Drawable
from .._messages import Message, Option
from .._options import Options
from ..writers import Target
from ..writers.content import Content, Needs
from ..writers.destination import on_one_disk
from ..writers.formats import BY_NAME
from .bundles import FEW_PARTS, bundle_count
from .replacing import listing
from .running import divided


def sorting_needs(
    model: Drawable, options: Options, target: Target, shards: int
) -> tuple[Needs, float]:
    """The memory and scratch of this process's concurrent sorts, and the size of all bundles."""
    if not target.by_vertex:
        return Needs(), 0
    workers, options, budget = divided(options, target.budget, 1 if options.shard else shards)
    part = Content(model, options._replace(shard=(shards - 1, shards)), budget).by_vertex()
    needs, bundles = BY_NAME[target.format].needs(part), 0.0
    if shards > FEW_PARTS:
        count = bundle_count(model, shards)
        sampler = options._replace(shard=(0, count)).sampler(model._core)
        memory, scratch, size = _native.bundle_footprint(sampler, budget)
        needs, bundles = Needs(max(needs.memory, memory), max(needs.scratch, scratch)), count * size
    return Needs(workers * needs.memory, workers * needs.scratch), bundles


def check_room(model: Drawable, options: Options, target: Target, shards: int) -> None:
    """Refuse a dataset by vertex whose bundles, parts and scratch would not fit."""
    needs, bundles = sorting_needs(model, options, target, shards)
    folder = cast(Path, target.place).absolute()
    names = listing(folder) if folder.is_dir() else set()
    parts = [name for name in names if name.startswith("part-")]
    if not (bundles or needs.scratch) or (names and len(parts) >= shards - FEW_PARTS):
        return  # Repairs need no bundles, and each sort checks its own scratch.
    if options.shard and names:
        return  # The first job has checked, and the sizes of all files are slow to get.
    whole = Content(model, options._replace(shard=None)).by_vertex()
    there = sum(_size(folder / name) for name in names if name.startswith(("part-", "_bundle-")))
    size = BY_NAME[target.format].size(whole) + bundles - there
    home = next(path for path in (folder, *folder.parents) if path.exists())
    if target.budget.scratch == target.place or on_one_disk(home, target.budget.scratch):
        size += needs.scratch
    else:
        target.budget.check_room(needs.scratch)
    if home.is_dir():
        try:
            _native.check_scratch(target.budget._replace(scratch=home), size)
        except OSError as error:
            advice = Message("; choose a folder on another disk, or ", Option("partition", "edge"))
            cause = Message(f"{error.strerror}", advice if error.errno == errno.ENOSPC else "")
            raise OSError(error.errno, cause, str(target.place)) from None


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except FileNotFoundError:  # Another job has finished the dataset.
        return 0
