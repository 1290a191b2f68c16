"""Taking a folder for a plan, and completing its manifest."""

import dataclasses
import errno
from collections.abc import Iterable
from pathlib import Path

from ..writers.atomic import sweep
from .manifest import DatasetError, Manifest, receipt_name, recorded, strays
from .part import Part
from .plan import Plan


def claim(folder: Path, plan: Plan, *, replace: bool, any_seed: bool) -> Plan:
    """Start `plan` in `folder`, or join the same plan there, and return the plan in force.

    `replace` removes another dataset. `any_seed` takes the seed of an unfinished one.
    """
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(errno.ENOTDIR, "Not a folder, which shards needs", str(folder))
    folder.mkdir(parents=True, exist_ok=True)
    listing = _listing(folder)  # Before the manifest is read: another job's parts come after it.
    found = Manifest.read(folder)
    if foreign := strays(listing, found.plan if found else None):
        raise FileExistsError(
            f"{folder} holds {foreign[0]}, which no manifest there names and which readers would "
            "take for a part; move it away or choose another folder"
        )
    if found and replace:
        _remove(folder, found.plan.part_names(), with_parts=True)
    elif found:
        return _join(folder, found, plan, any_seed)
    try:
        Manifest(plan).save(folder, overwrite=found is not None)
    except FileExistsError:
        if (winner := Manifest.read(folder)) is None:
            raise
        return _join(folder, winner, plan, any_seed)
    return plan


def complete(folder: Path, plan: Plan, written: Iterable[Part]) -> None:
    """If every part is there, record them all in the manifest."""
    names = plan.part_names()
    if not _listing(folder).issuperset(names):
        return
    records = recorded(folder, names) | {part.file: part for part in written}
    found = Manifest.read(folder)
    if found is None or found.plan != plan:
        raise DatasetError(folder, ["the manifest was changed while the parts were written"])
    if len(records) == len(names):
        manifest = Manifest(plan, tuple(records[name] for name in names))
        if manifest != found:
            manifest.save(folder, overwrite=True)
        _remove(folder, names, with_parts=False)


def _join(folder: Path, found: Manifest, plan: Plan, any_seed: bool) -> Plan:
    if any_seed:
        plan = dataclasses.replace(plan, seed=found.plan.seed)
    if differences := found.plan.differences(plan):
        raise FileExistsError(
            f"{folder} holds a different dataset: its {'; its '.join(differences)}. "
            "Choose another folder, or set overwrite and write all shards at once"
        )
    if any_seed and found.parts and not any(part.size_fault(folder) for part in found.parts):
        raise FileExistsError(  # No seed asks for a fresh graph, and this one is not.
            f"{folder} holds a finished dataset with seed {plan.seed}; "
            "give that seed to keep it, or set overwrite to draw another"
        )
    return found.plan


def _listing(folder: Path) -> set[str]:
    return {path.name for path in folder.iterdir()}


def _remove(folder: Path, part_names: list[str], *, with_parts: bool) -> None:
    names = {*map(receipt_name, part_names), *(part_names if with_parts else ())}
    for name in names & _listing(folder):
        (folder / name).unlink(missing_ok=True)
    if with_parts:
        sweep(folder, names)
