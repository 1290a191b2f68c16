"""`_manifest.json`: the first job creates it with the plan, and the last one adds the parts."""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, get_origin, get_type_hints

from .._messages import counted
from .._options import DTYPES
from .._scalars import choice, shown
from .._shards import shard_count
from ..writers import FORMATS, Written
from ..writers.sharing import open_shared, read_shared
from .part import Part
from .plan import DatasetPlan, integer, rational

MANIFEST = "_manifest.json"
PLAN_KEY = "plan_sha256"

_KIND = "exactgraph dataset"
_HINTS = {kind: get_type_hints(kind) for kind in (DatasetPlan, Part)}
_Record = TypeVar("_Record", DatasetPlan, Part)


class DatasetError(Exception):
    """A folder is not a sound dataset. `problems` has one sentence for each defect."""

    def __init__(self, folder: Path, problems: Iterable[str]) -> None:
        self.folder, self.problems = folder, tuple(problems)
        super().__init__(folder, self.problems)

    def __str__(self) -> str:
        return "\n  ".join([f"{self.folder} is not a sound dataset:", *self.problems])


class Manifest(NamedTuple):
    """A dataset's plan and, once all parts are written, their records.

    `bare_receipts` marks an unfinished dataset of release 0.1.0, whose receipts name no plan.
    """

    plan: DatasetPlan
    parts: tuple[Part, ...] | None = None
    bare_receipts: bool = False

    @classmethod
    def read(cls, folder: Path, name: str = MANIFEST) -> "Manifest | None":
        """The manifest of `folder`, or None if it has none."""
        try:
            return _parse(json.loads(read_shared(folder / name)))
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (json.JSONDecodeError, UnicodeError, RecursionError) as error:
            raise DatasetError(folder, [f"{name} is not valid JSON: {error}"]) from None
        except (ValueError, TypeError, ArithmeticError) as error:
            raise DatasetError(folder, [f"{name} cannot be used: {error}"]) from None

    def contents(self) -> bytes:
        """The bytes of the file, which depend on the plan and the parts alone."""
        if self.parts is None:
            rest: dict[str, Any] = {"edge_count": None, "parts": None, PLAN_KEY: digest(self.plan)}
        else:
            rest = {"edge_count": _edge_count(self.parts), "parts": list(map(asdict, self.parts))}
        return encoded(_head(self.plan) | rest)


def in_force(folder: Path, plan: DatasetPlan) -> bool:
    """Whether the manifest holds `plan`. This runs for every part, so it tries the head alone."""
    head = encoded(_head(plan)).removesuffix(b"\n}\n") + b","
    with suppress(FileNotFoundError), open_shared(folder / MANIFEST) as file:
        if file.read(len(head)) == head:
            return True
    found = Manifest.read(folder)  # The same plan may be formatted differently.
    return found is not None and found.plan == plan


def digest(plan: DatasetPlan) -> str:
    """The checksum by which a receipt names its plan."""
    return hashlib.sha256(json.dumps(plan.document(), sort_keys=True).encode()).hexdigest()


def encoded(document: object) -> bytes:
    """A manifest or a receipt as it is stored."""
    return json.dumps(document, indent=2).encode() + b"\n"


def strays(names: Iterable[str], plans: Iterable[DatasetPlan]) -> list[str]:
    """Those of `names` that a reader would take for parts, though none of `plans` names them."""
    parts = {name for name in names if name.startswith("part-")}
    return sorted(parts.difference(*(plan.part_names() for plan in plans)))


def summary(folder: Path, plan: DatasetPlan, parts: Iterable[Part]) -> Written:
    """The `Written` that describes these parts."""
    return Written(
        folder, plan.format, integer(plan.seed), _edge_count(parts), rational(plan.tv_bound)
    )


def _edge_count(parts: Iterable[Part]) -> int:
    return sum(part.edge_count for part in parts)


def _format_version(partition: str) -> int:
    """A reader of version 1 would take parts by vertex for shards, and so count edges twice."""
    return 2 if partition == "vertex" else 1


def _head(plan: DatasetPlan) -> dict[str, Any]:
    return {"kind": _KIND, "format_version": _format_version(plan.partition), **plan.document()}


def _parse(document: Any) -> Manifest:
    if not isinstance(document, dict) or document.get("kind") != _KIND:
        raise ValueError("exactgraph did not write it")
    partition = "vertex" if document.get("partition") == "vertex" else "edge"
    if (version := document.get("format_version")) != _format_version(partition):
        raise ValueError(
            f"its format_version is {shown(version)}, and this exactgraph reads only 1, or 2 for a "
            "partition by vertex; a newer one may read it"
        )
    plan = record(DatasetPlan, document | {"partition": partition})
    _check(plan)
    if (entries := document.get("parts")) is None:
        return Manifest(plan, bare_receipts=PLAN_KEY not in document)
    parts = tuple(record(Part, entry) for entry in entries) if isinstance(entries, list) else ()
    if [part.file for part in parts] != plan.part_names():
        raise ValueError(f"parts must list the files of {counted(plan.shards, 'shard')} in order")
    if (total := document.get("edge_count")) != _edge_count(parts):
        raise ValueError(f"edge_count is {shown(total)}, but the parts sum to {_edge_count(parts)}")
    return Manifest(plan, parts)


def _check(plan: DatasetPlan) -> None:
    choice("format", plan.format, FORMATS)
    choice("dtype", plan.dtype, DTYPES)
    shard_count("shards", plan.shards)
    integer(plan.seed)
    rational(plan.tv_bound)
    if "name" not in plan.model or not isinstance(plan.model.get("parameters"), dict):
        raise ValueError("model must have a name and parameters")


def record(kind: type[_Record], entry: Any) -> _Record:
    """`entry` as a `kind`, once its fields have the declared types. Other keys are ignored."""
    for name, hint in _HINTS[kind].items():
        if not isinstance(entry, dict) or name not in entry:
            raise ValueError(f"{name} is missing")
        if not isinstance(entry[name], dict if get_origin(hint) is dict else hint):
            raise ValueError(f"{name} has the wrong type: {shown(entry[name])}")
    return kind(**{field.name: entry[field.name] for field in fields(kind)})
