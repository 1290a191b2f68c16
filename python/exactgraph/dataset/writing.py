"""One graph into a folder of parts."""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import closing
from pathlib import Path
from typing import NamedTuple, cast

from .._drawable import Drawable
from .._messages import Message, Option
from .._options import Options
from .._progress import ProgressBar
from .._scalars import shown
from .._shards import shard_count
from ..writers import Target, Written
from ..writers.atomic import sweep
from .folder import claim, complete
from .job import Job
from .manifest import MANIFEST, summary
from .plan import Plan, integer
from .receipts import receipt_name, recorded
from .replacing import PARCEL
from .running import run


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
    plan = Plan.of(model, options, options.validate(model._core), target.format, shards)
    # One job of many must not clear the folder under the others.
    plan = claim(folder, plan, replace=target.overwrite and whole, any_seed=sharding.any_seed)

    indices = [options.shard[0]] if options.shard else range(shards)
    names = [plan.part_name(index) for index in indices]
    known = {} if target.overwrite else recorded(folder, plan, names)
    tasks = {index: known.get(name) for index, name in zip(indices, names, strict=True)}
    job = Job(folder.absolute(), plan, model, options._replace(seed=integer(plan.seed)))
    ours = [*names, *map(receipt_name, names), *([MANIFEST, PARCEL] if whole else [])]

    sweep(folder, ours)
    with closing(ProgressBar()) as bar:
        parts = run(job, tasks, sharding.executor, bar if progress else lambda done: None)
    sweep(folder, ours)  # A worker may have died on the way.
    complete(folder, plan, parts)
    return summary(folder, plan, parts)
