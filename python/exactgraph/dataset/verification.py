"""Checking a dataset against its manifest."""

import os

from .._floats import default_floats
from .._paths import checked_path
from ..writers import Written
from .manifest import MANIFEST, DatasetError, Manifest, strays, summary
from .receipts import recorded
from .replacing import listing


@default_floats
def verify(folder: str | os.PathLike[str]) -> Written:
    """Read every part of a dataset and compare it with the manifest. Nothing is changed.

    Raises:
        DatasetError: A part is missing, truncated, altered or not in the manifest, or the manifest
            is unusable or unfinished. Its `problems` lists them all.
    """
    path = checked_path("folder", folder)
    manifest = Manifest.read(path)
    if manifest is None:
        cause = f"{MANIFEST} is missing" if path.is_dir() else "there is no such folder"
        raise DatasetError(path, [cause])
    plan, names = manifest.plan, manifest.plan.part_names()
    records = {part.file: part for part in manifest.parts or ()} or recorded(path, plan, names)
    problems = [
        f"{name} {problem}"
        for name in names
        if (problem := records[name].problem(path) if name in records else "is missing")
    ]
    problems += [f"{name} is not in the manifest" for name in strays(listing(path), [plan])]
    if manifest.parts is None:
        problems.append("the writing is unfinished; the same command completes it")
    if problems:
        raise DatasetError(path, problems)
    return summary(path, plan, records.values())
