"""Claiming a folder for a dataset, and completing its manifest when all parts are written."""

import dataclasses
import errno
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from .._messages import Message, Option
from ..writers.atomic import whole_file
from .bundles import remove_bundles
from .manifest import MANIFEST, Manifest, in_force, strays
from .part import Part
from .plan import DatasetPlan
from .receipts import receipt_name, recorded
from .replacing import ReplacedError, clear, listing, publishing, remove, retired

_ATTEMPTS = 8
_START_AGAIN = Message("set ", Option("overwrite"), " and write all shards at once")


def claim(folder: Path, plan: DatasetPlan, *, replace: bool, any_seed: bool) -> DatasetPlan:
    """Start `plan` in `folder`, or join the same plan there, and return the plan in force.

    With `replace`, an existing dataset is removed. With `any_seed`, an unfinished dataset's seed
    replaces the plan's.
    """
    if folder.exists() and not folder.is_dir():
        cause = Message("Not a folder, which ", Option("shards"), " needs")
        raise NotADirectoryError(errno.ENOTDIR, cause, str(folder))
    folder.mkdir(parents=True, exist_ok=True)
    for _ in range(_ATTEMPTS):  # Retry if another job claims the folder at the same time.
        found = _existing_manifest(folder, replace)
        if replace:
            clear(folder)
        elif found:
            return _join(folder, found, plan, any_seed)
        with suppress(FileExistsError, FileNotFoundError):
            with whole_file(folder / MANIFEST, overwrite=False) as out:
                out.write(Manifest(plan).contents())
            if not retired(folder, listing(folder)):
                return plan
    raise FileExistsError(f"other jobs keep replacing {folder / MANIFEST}, or it is not a file")


def complete(folder: Path, plan: DatasetPlan, written: Collection[Part]) -> None:
    """If every part is there, record them all in the manifest. Raise if this job's work is lost."""
    names, present = plan.part_names(), listing(folder)
    if present.issuperset(names):
        records = recorded(folder, plan, names) | {part.file: part for part in written}
        if len(records) == len(names):
            manifest = Manifest(plan, tuple(records[name] for name in names))
            if manifest != Manifest.read(folder):
                with publishing(folder, plan, MANIFEST) as out:
                    out.write(manifest.contents())
            remove(folder, map(receipt_name, names))
            remove_bundles(folder)
    if not (present.issuperset(part.file for part in written) and in_force(folder, plan)):
        raise ReplacedError(folder)


def _existing_manifest(folder: Path, replace: bool) -> Manifest | None:
    """The folder's manifest, if any. Raises for foreign parts, or an overwrite to be finished."""
    # A job writes its manifest before its parts, so parts listed first have a manifest to read.
    # An overwrite renames the manifest, so a listing made afterwards shows the renamed file.
    before = listing(folder)
    found = Manifest.read(folder)
    after = listing(folder)
    plans = list(retired(folder, after).values())
    if plans and not replace:
        cause = f"{folder} holds a dataset that an overwrite has begun to remove"
        raise FileExistsError(Message(cause, ". If that job has ended, ", _START_AGAIN))
    if foreign := strays(before & after, [*plans, found.plan] if found else plans):
        raise FileExistsError(
            f"{folder} holds {foreign[0]}, which no manifest there names and which readers would "
            "take for a part; move it away or choose another folder"
        )
    return found


def _join(folder: Path, found: Manifest, plan: DatasetPlan, any_seed: bool) -> DatasetPlan:
    if any_seed:
        plan = dataclasses.replace(plan, seed=found.plan.seed)
    if differences := found.plan.differences(plan):
        cause = f"{folder} holds a different dataset: its {'; its '.join(differences)}"
        raise FileExistsError(Message(cause, ". Choose another folder, or ", _START_AGAIN))
    if any_seed and found.parts and not any(part.size_problem(folder) for part in found.parts):
        raise FileExistsError(  # A call without a seed wants a new graph, not this one.
            Message(
                f"{folder} holds a finished dataset with seed {plan.seed}; ",
                "give that seed to keep it, or set ",
                Option("overwrite"),
                " to draw another",
            )
        )
    return found.plan
