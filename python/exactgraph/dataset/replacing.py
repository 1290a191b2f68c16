"""Replacing a dataset while its jobs may still run, with no lock.

A job creates a hidden file, then checks that the manifest holds its plan, then moves the file into
place. An overwrite moves the manifest aside, then removes the hidden files, then the parts. So a
job that passed its check either loses its hidden file or has put it where it will be removed.

The manifest that was moved aside is removed last. Until then no job starts, and if the overwrite is
killed, the next one learns from it what is left to remove.
"""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..writers.atomic import Scratch, remove_file, revoke, scratch_file
from ..writers.sharing import retried
from .manifest import MANIFEST, DatasetError, Manifest, in_force
from .plan import DatasetPlan
from .receipts import receipt_name

JOB_FILE = "_model"
"""Stem of the hidden file that holds the pickled `Job` for remote workers."""

_RETIRED = re.compile(r"_replaced-[0-9a-f]{16}\.json")


class ReplacedError(DatasetError):
    """The dataset was replaced or removed while a job wrote it. Its replacement may be sound."""

    def __init__(self, folder: Path, problems: Iterable[str] = ()) -> None:
        super().__init__(folder, problems or ["the dataset was replaced or removed meanwhile"])

    def __str__(self) -> str:
        return f"the writing of {self.folder} stopped: {self.problems[0]}"


@contextmanager
def publishing(folder: Path, plan: DatasetPlan, name: str) -> Iterator[Scratch]:
    """A file that becomes `name` if the block succeeds and the folder still belongs to `plan`."""
    try:
        with scratch_file(folder / name) as scratch:
            yield scratch
            scratch.finish()
            if not in_force(folder, plan):
                raise ReplacedError(folder)
            scratch.publish(overwrite=True)
    except FileNotFoundError as error:
        raise ReplacedError(folder) from error


def listing(folder: Path) -> set[str]:
    """The names in a folder."""
    return set(os.listdir(folder))  # noqa: PTH208 (A Path for each is slow in a big folder.)


def retired(folder: Path, names: Iterable[str]) -> dict[str, DatasetPlan]:
    """Those of `names` that are manifests moved aside, with their plans."""
    found = {name: Manifest.read(folder, name) for name in filter(_RETIRED.fullmatch, names)}
    return {name: manifest.plan for name, manifest in found.items() if manifest}


def clear(folder: Path) -> None:
    """Remove the folder's dataset, and what killed overwrites left of earlier ones."""
    aside = folder / f"_replaced-{os.urandom(8).hex()}.json"
    with suppress(FileNotFoundError):
        retried(lambda: (folder / MANIFEST).rename(aside))
    for name, plan in retired(folder, listing(folder)).items():
        files = {*plan.part_names(), *map(receipt_name, plan.part_names())}
        revoke(folder, [*files, MANIFEST, JOB_FILE])
        remove(folder, files)
        remove_file(folder / name)


def remove(folder: Path, names: Iterable[str]) -> None:
    """Remove those of `names` that exist."""
    for name in sorted(listing(folder).intersection(names)):
        remove_file(folder / name)
