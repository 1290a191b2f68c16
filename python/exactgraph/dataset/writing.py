"""Writing one graph as a folder of parts."""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple, cast

from .._drawable import Drawable
from .._messages import Message, Option, warn
from .._options import Options
from .._progress import ProgressBar, step
from .._scalars import shown
from .._shards import shard_count
from ..writers import Target, Written
from ..writers.atomic import sweep
from ..writers.content import Content
from ..writers.file import sweep_scratch
from ..writers.formats import BY_NAME
from .bundles import FEW_PARTS, bundle_count, bundle_names, remove_bundles, writing_order
from .folder import claim, complete
from .forecast import check_room
from .job import Job, Report
from .manifest import MANIFEST, summary
from .part import Part
from .plan import DatasetPlan, integer
from .receipts import receipt_name, recorded
from .replacing import JOB_FILE, listing
from .running import Items, Run, running


class Sharding(NamedTuple):
    """The checked arguments that ask for a dataset."""

    shards: int
    executor: Executor | None
    any_seed: bool

    @classmethod
    def checked(cls, shards: object, executor: object, seed: object) -> Sharding:
        """Validate the arguments of `Model.write`."""
        if executor is not None and not isinstance(executor, Executor):
            raise TypeError(
                "executor must be a concurrent.futures.Executor, such as Dask's "
                f"client.get_executor(), got {shown(executor)}"
            )
        if shards is None:
            raise ValueError(
                Message(
                    "executor needs ",
                    Option("shards"),
                    ", the number of parts to share out; got None",
                )
            )
        return cls(shard_count("shards", shards), executor, seed is None)


def write_dataset(
    model: Drawable, options: Options, target: Target, sharding: Sharding, progress: bool
) -> Written:
    """Write the parts that the folder lacks: of the whole graph, or just `options.shard`."""
    folder, shards, whole = cast(Path, target.place), sharding.shards, options.shard is None
    if options.shard and options.shard[1] != shards:
        rule = Message("k of shard=(i, k) must equal ", Option("shards", shards))
        raise ValueError(Message(rule, f", got {options.shard[1]}"))
    plan = DatasetPlan.of(model, options, options.validate(model._core), target, shards)
    if warning := BY_NAME[target.format].warning(Content(model, options)):
        warn(warning, UserWarning)
    if target.by_vertex:
        check_room(model, options, target, shards)
    # One job of many must not clear the folder under the others.
    plan = claim(folder, plan, replace=target.overwrite and whole, any_seed=sharding.any_seed)

    indices = [options.shard[0]] if options.shard else range(shards)
    names = [plan.part_name(index) for index in indices]
    known = {} if target.overwrite else recorded(folder, plan, names)
    items = {index: known.get(name) for index, name in zip(indices, names, strict=True)}
    budget = target.budget._replace(scratch=target.budget.scratch.absolute())
    bundles = bundle_names(plan, bundle_count(model, shards)) if target.by_vertex else ()
    job = Job(
        folder.absolute(), plan, model, options._replace(seed=integer(plan.seed)), budget, bundles
    )
    ours = [*names, *map(receipt_name, names), *([MANIFEST, JOB_FILE] if whole else [])]

    sweep(folder, ours)
    if target.by_vertex:
        sweep_scratch(budget)
    if target.by_vertex or target.overwrite:
        remove_bundles(folder, keep=bundles)
    with closing(ProgressBar()) as bar, running(job, sharding.executor) as run:
        report = bar if progress else lambda done: None
        if target.by_vertex:
            parts = _by_vertex(job, items, run, report)
        else:
            parts = run(Job.ensure_part, items, report)
    sweep(folder, ours)  # A worker that died may have left hidden files.
    complete(folder, plan, parts)
    return summary(folder, plan, parts)


def _by_vertex(job: Job, items: Items, run: Run, report: Report) -> list[Part]:
    """Check the recorded parts and write the rest, through bundles if many are missing."""
    known = {index: part for index, part in items.items() if part}
    checks = run(Job.is_sound, known, lambda done: report(0))
    sound = [index for index, is_sound in zip(known, checks, strict=True) if is_sound]
    todo: Items = dict.fromkeys(sorted(items.keys() - sound))
    absent = set(job.plan.part_names()) - listing(job.folder)
    missing = absent.union(map(job.plan.part_name, todo))
    own, done = job.options.shard, 0.0
    try:
        if todo and len(missing) > FEW_PARTS:
            count, done = len(job.bundles), 0.5
            order = writing_order(count, own[0]) if own else range(count)
            run(Job.ensure_bundle, dict.fromkeys(order), step(report, 0, done))
        written = run(Job.ensure_part, todo, step(report, done, 1))
    except BaseException:
        if own is None:  # A job for one shard leaves the bundles for the other jobs.
            with suppress(OSError):
                remove_bundles(job.folder)
        raise
    report(1.0)
    return [*(known[index] for index in sound), *written]
