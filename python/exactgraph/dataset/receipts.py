"""Receipts: one small file for each finished part, kept until the manifest lists all parts.

A receipt records the checksum that a part has under one plan. Its writer drew and hashed the bytes
itself, so it stays true whatever other jobs do to the folder. Any other plan ignores it.

A job that finds every part recorded puts the records into the manifest, and only then removes the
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
    """The contents of a part's receipt."""
    return encoded({**asdict(part), PLAN_KEY: digest(plan)})


def recorded(folder: Path, plan: DatasetPlan, names: Iterable[str]) -> dict[str, Part]:
    """The records of the parts in `names` under `plan`, from receipts or the manifest."""
    names = list(names)
    receipts = []
    for name in names:
        with suppress(FileNotFoundError, ValueError, RecursionError):  # Skip damaged receipts.
            entry = json.loads(read_shared(folder / receipt_name(name)))
            receipts.append((record(Part, entry), entry.get(PLAN_KEY)))
    manifest = Manifest.read(folder)
    if manifest is None or manifest.plan != plan:
        return {}
    ours = [digest(plan), None] if manifest.bare_receipts else [digest(plan)]
    parts = [*(manifest.parts or ()), *(part for part, owner in receipts if owner in ours)]
    records = {part.file: part for part in parts}
    return {name: records[name] for name in names if name in records}
