"""The settings that define a dataset, as its manifest stores them."""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, dataclass, fields
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._drawable import Drawable
from .._options import Options
from .._scalars import Exact, shown
from ..writers import Target
from ..writers.ids import ids_of

_MOST_LISTED_ENTRIES = 64
_HASHED_ENTRIES = 2**20


@dataclass(frozen=True)
class DatasetPlan:
    """Everything that decides a dataset's edges and files. Each field is a JSON value."""

    stream_version: int
    model: dict[str, Any]
    n: int
    directed: bool
    seed: str
    method: str
    epsilon: float | str | None
    tv_bound: float | str
    format: str
    dtype: str
    shards: int
    partition: str = "edge"

    @classmethod
    def of(
        cls, model: Drawable, options: Options, bound: Exact, target: Target, shards: int
    ) -> DatasetPlan:
        """The plan of a call to `Model.write`."""
        return cls(
            stream_version=_native.STREAM_VERSION,
            model=_json(model),
            n=model.n,
            directed=model.directed,
            seed=_digits(options.seed),
            method=options.method,
            epsilon=_json(options.allowance),
            tv_bound=_json(bound),
            format=target.format,
            dtype=options.dtype,
            shards=shards,
            partition="vertex" if target.by_vertex else "edge",
        )

    def document(self) -> dict[str, Any]:
        """The plan as JSON fields. The default partition is omitted, as in format version 1."""
        return {
            key: value
            for key, value in asdict(self).items()
            if (key, value) != ("partition", "edge")
        }

    def part_name(self, index: int) -> str:
        """The file name of one shard. The names sort in shard order."""
        return f"part-{index:05}-of-{self.shards:05}.{self.format}"

    def part_names(self) -> list[str]:
        """The file names of all shards."""
        return [self.part_name(index) for index in range(self.shards)]

    def differences(self, wanted: DatasetPlan) -> list[str]:
        """How this plan differs from `wanted`, a phrase for each setting."""
        ours, theirs = self._settings(), wanted._settings()
        if ours["model"] != theirs["model"]:
            return [f"model is {ours['model']}, not {theirs['model']}"]
        return [
            f"{name} holds other values"
            if isinstance(ours.get(name), dict | list)
            else f"{name} is {shown(ours.get(name))}, not {shown(theirs.get(name))}"
            for name in ours | theirs
            if ours.get(name) != theirs.get(name)
        ]

    def _settings(self) -> dict[str, Any]:
        settings = {field.name: getattr(self, field.name) for field in fields(self)}
        model = {"model": self.model["name"], **self.model["parameters"]}
        return settings | model | {"seed": integer(self.seed)}


def integer(digits: str) -> int:
    """The integer that a manifest spells as `digits`."""
    if not (digits.isascii() and digits.isdecimal()):
        raise ValueError(f"expected digits, got {shown(digits)}")
    return int(Decimal(digits))


def rational(value: float | str) -> Exact:
    """The number that a manifest spells as a double or as "numerator/denominator"."""
    if not isinstance(value, str):
        return float(value)
    numerator, _, denominator = value.partition("/")
    return Fraction(integer(numerator), integer(denominator))


def _digits(value: int) -> str:
    return str(Decimal(value))  # `str` and `int` alone refuse more than 4,300 digits.


def _json(value: Any) -> Any:
    if hasattr(value, "parameters"):  # A model, or the law of its edge weights.
        arguments = value.parameters()
        if "ids" in arguments:  # `ids_of` is None for the ids 0..n−1.
            arguments["ids"] = ids_of(value)
        parameters = {k: _json(v) for k, v in arguments.items() if v is not None}
        return {"name": type(value).__name__, "parameters": parameters}
    if isinstance(value, float) and value == np.inf:  # JSON has no such number.
        return "inf"
    if isinstance(value, Fraction):
        return f"{_digits(value.numerator)}/{_digits(value.denominator)}"
    if isinstance(value, tuple) and value and isinstance(value[0], str):
        digest = {"sha256": hashlib.sha256(json.dumps(value).encode()).hexdigest()}
        return list(value) if len(value) <= _MOST_LISTED_ENTRIES else digest
    if isinstance(value, np.ndarray) and value.dtype.names:
        return {name: _json(value[name]) for name in value.dtype.names}
    if isinstance(value, tuple) or (isinstance(value, np.ndarray) and value.dtype.kind == "u"):
        return _array(np.array(value, "<i8"))
    if isinstance(value, np.ndarray):
        return _array(value.astype("<f8", copy=False))
    return value


def _array(array: NDArray[Any]) -> Any:
    if array.size <= _MOST_LISTED_ENTRIES:
        return list(map(_json, array.tolist()))
    entries, digest = array.ravel(), hashlib.sha256()
    for start in range(0, entries.size, _HASHED_ENTRIES):
        piece = entries[start : start + _HASHED_ENTRIES] + 0  # Adding 0 turns −0.0 into 0.0.
        digest.update(piece.astype(array.dtype, copy=False).data)
    return {"shape": list(array.shape), "sha256": digest.hexdigest()}
