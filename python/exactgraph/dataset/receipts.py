"""The receipts that stand in for a manifest's parts until all of them exist.

A receipt says that a plan gave the bytes with some checksum. Its writer drew and hashed those very
bytes, so it stays true whatever other jobs do to the folder, and is ignored under any other plan.

Whoever sees every part recorded puts the records into the manifest, and only then removes the
receipts. So reading receipts first and the manifest second never misses a record.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from ..writers.sharing import read_shared
from .manifest import PLAN_KEY, Manifest, digest, encoded, record
from .part import Part
from .plan import DatasetPlan


def receipt_name(part_name: str) -> str:
    """The file that holds a part's record until the manifest does."""
    return f"_{part_name}.json"


def receipt(plan: DatasetPlan, part: Part) -> bytes:
    """The contents of that file."""
    return encoded({**asdict(part), PLAN_KEY: digest(plan)})


def recorded(folder: Path, plan: DatasetPlan, names: Iterable[str]) -> dict[str, Part]:
    """The records that `plan` has, in receipts or the manifest, of the parts in `names`."""
    names = list(names)
    receipts = []
    for name in names:
        with suppress(FileNotFoundError, ValueError, RecursionError):  # Damaged is as good as none.
            entry = json.loads(read_shared(folder / receipt_name(name)))
            receipts.append((record(Part, entry), entry.get(PLAN_KEY)))
    manifest = Manifest.read(folder)
    if manifest is None or manifest.plan != plan:
        return {}
    ours = [digest(plan), None] if manifest.bare_receipts else [digest(plan)]
    parts = [*(manifest.parts or ()), *(part for part, owner in receipts if owner in ours)]
    records = {part.file: part for part in parts}
    return {name: records[name] for name in names if name in records}
