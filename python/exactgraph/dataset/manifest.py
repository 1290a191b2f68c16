"""`_manifest.json`, and the receipts that stand in for its parts until all of them exist.

Jobs share a folder without locks. The first creates the manifest, with the plan and no parts.
Each finished part gets a receipt. Whoever sees every part recorded puts the records into the
manifest, and only then removes the receipts. So reading receipts first and the manifest second
never misses a record.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, get_origin, get_type_hints

from .._options import DTYPES
from .._scalars import choice, shown
from .._shards import shard_count
from ..writers import FORMATS, Written
from ..writers.atomic import whole_file
from .part import Part
from .plan import Plan, integer, rational

MANIFEST = "_manifest.json"
FORMAT_VERSION = 1

_KIND = "exactgraph dataset"
_Record = TypeVar("_Record", Plan, Part)


class DatasetError(Exception):
    """A folder is not a sound dataset. `problems` has one sentence for each fault."""

    def __init__(self, folder: Path, problems: Iterable[str]) -> None:
        self.folder, self.problems = folder, tuple(problems)
        super().__init__(folder, self.problems)

    def __str__(self) -> str:
        return "\n  ".join([f"{self.folder} is not a sound dataset:", *self.problems])


class Manifest(NamedTuple):
    """A dataset's plan and, once every one is written, its parts."""

    plan: Plan
    parts: tuple[Part, ...] | None = None

    @classmethod
    def read(cls, folder: Path) -> "Manifest | None":
        """The manifest of `folder`, or None if it has none."""
        try:
            return _parse(json.loads((folder / MANIFEST).read_bytes()))
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (json.JSONDecodeError, UnicodeError, RecursionError) as error:
            raise DatasetError(folder, [f"{MANIFEST} is not valid JSON: {error}"]) from None
        except (ValueError, TypeError, ArithmeticError) as error:
            raise DatasetError(folder, [f"{MANIFEST} cannot be used: {error}"]) from None

    def save(self, folder: Path, *, overwrite: bool) -> None:
        """Write the manifest. Its bytes depend on its contents alone."""
        document = {
            "kind": _KIND,
            "format_version": FORMAT_VERSION,
            **asdict(self.plan),
            "edge_count": self.parts and _edge_count(self.parts),
            "parts": self.parts and [asdict(part) for part in self.parts],
        }
        _save(folder / MANIFEST, document, overwrite)


def receipt_name(part_name: str) -> str:
    """The file that holds a part's record until the manifest does."""
    return f"_{part_name}.json"


def save_receipt(folder: Path, part: Part) -> None:
    """Record that a part is written."""
    _save(folder / receipt_name(part.file), asdict(part), overwrite=True)


def recorded(folder: Path, names: Iterable[str]) -> dict[str, Part]:
    """The records, from receipts or the manifest, of those parts in `names` that have one."""
    names = list(names)
    receipts = {}
    for name in names:
        with suppress(FileNotFoundError, ValueError):  # A damaged receipt is no receipt.
            part = _record(Part, json.loads((folder / receipt_name(name)).read_bytes()))
            receipts[part.file] = part
    manifest = Manifest.read(folder)
    records = {part.file: part for part in (manifest and manifest.parts) or ()} | receipts
    return {name: records[name] for name in names if name in records}


def strays(names: Iterable[str], plan: Plan | None) -> list[str]:
    """Those of `names` that a reader would take for parts, though `plan` does not name them."""
    return sorted(
        {name for name in names if name.startswith("part-")}
        - set(plan.part_names() if plan else ())
    )


def summary(folder: Path, plan: Plan, parts: Iterable[Part]) -> Written:
    """What these parts hold."""
    return Written(
        folder, plan.format, integer(plan.seed), _edge_count(parts), rational(plan.tv_bound)
    )


def _edge_count(parts: Iterable[Part]) -> int:
    return sum(part.edge_count for part in parts)


def _save(path: Path, document: object, overwrite: bool) -> None:
    with whole_file(path, overwrite=overwrite) as out:
        out.write(json.dumps(document, indent=2).encode() + b"\n")


def _parse(document: Any) -> Manifest:
    if not isinstance(document, dict) or document.get("kind") != _KIND:
        raise ValueError("exactgraph did not write it")
    if (version := document.get("format_version")) != FORMAT_VERSION:
        raise ValueError(
            f"its format_version is {shown(version)}, and this exactgraph reads only "
            f"{FORMAT_VERSION}; a newer one may read it"
        )
    plan = _record(Plan, document)
    _check(plan)
    if (entries := document.get("parts")) is None:
        return Manifest(plan)
    parts = tuple(_record(Part, entry) for entry in entries) if isinstance(entries, list) else ()
    if [part.file for part in parts] != plan.part_names():
        raise ValueError(f"parts must list the files of {plan.shards} shards in order")
    if (total := document.get("edge_count")) != _edge_count(parts):
        raise ValueError(f"edge_count is {shown(total)}, but the parts sum to {_edge_count(parts)}")
    return Manifest(plan, parts)


def _check(plan: Plan) -> None:
    choice("format", plan.format, FORMATS)
    choice("dtype", plan.dtype, DTYPES)
    shard_count("shards", plan.shards)
    integer(plan.seed)
    rational(plan.tv_bound)
    if "name" not in plan.model or not isinstance(plan.model.get("parameters"), dict):
        raise ValueError("model must have a name and parameters")


def _record(kind: type[_Record], entry: Any) -> _Record:
    """`entry` as a `kind`, once its fields have the declared types. Other keys are ignored."""
    for name, hint in get_type_hints(kind).items():
        if not isinstance(entry, dict) or name not in entry:
            raise ValueError(f"{name} is missing")
        if not isinstance(entry[name], dict if get_origin(hint) is dict else hint):
            raise ValueError(f"{name} has the wrong type: {shown(entry[name])}")
    return kind(**{field.name: entry[field.name] for field in fields(kind)})
