"""Cells that hold ids, and the numbering of the ids in sorted order."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._scalars import MAX_VERTICES, shown
from .errors import InputError

# NumPy writes the id 7 as 7.0e+00, and R writes 100000 as 1e+05. But 007 is a string.
INTEGRAL = re.compile(r"[-+]?(0|[1-9]\d{0,18})(\.0*|(\.\d{0,30})?[eE][-+]?\d\d?)?", re.ASCII)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.000").fullmatch


class IdCells(NamedTuple):
    """Rows of ids.

    Attributes:
        codes: An int64 for each cell.
        strings: The id of each code, or None if the codes are the ids themselves.
    """

    codes: NDArray[np.int64]
    strings: list[str] | None = None

    @classmethod
    def of(cls, values: NDArray[Any]) -> "IdCells":
        """The ids in an array of integers or strings."""
        if values.dtype.kind in "iuf":
            with np.errstate(invalid="ignore"):
                codes = values.astype(np.int64)
            if (exact := (codes == values) & ((codes < 0) == (values < 0))).all():
                return cls(codes)
            if values.dtype.kind == "f":
                raise InputError(f"holds {shown(values[~exact][0])}, which is not an id")
        elif values.dtype.kind not in "OUS":
            raise InputError(f"holds values of the type {values.dtype}, which are not ids")
        items = values.ravel().tolist()  # Hashing strings is far quicker than sorting them.
        spellings = {id_: code for code, id_ in enumerate(dict.fromkeys(items))}
        codes = np.fromiter(map(spellings.__getitem__, items), np.int64, len(items))
        spelled = [id_.decode() if isinstance(id_, bytes) else str(id_) for id_ in spellings]
        return cls(codes.reshape(values.shape), spelled)

    @classmethod
    def of_strings(cls, strings: Sequence[str]) -> "IdCells":
        """A vector of ids as they are spelled."""
        return cls(np.arange(len(strings), dtype=np.int64), list(strings))

    @classmethod
    def joined(cls, parts: Sequence["IdCells"], axis: int) -> "IdCells":
        """The rows of `parts` below each other, or beside each other."""
        if len(parts) == 1:
            return parts[0]
        if all(part.strings is parts[0].strings for part in parts):
            return cls(np.concatenate([part.codes for part in parts], axis), parts[0].strings)
        blocks, spellings = [], list[str]()
        for codes, ids in (part.numbered() for part in parts):
            blocks.append(codes + len(spellings))
            spellings += map(str, ids.tolist())
        return cls(np.concatenate(blocks, axis), spellings)

    def column(self, at: int) -> "IdCells":
        """One column, as a vector."""
        return IdCells(self.codes[:, at].copy(), self.strings)

    def integers(self, invalid: int) -> NDArray[np.int64]:
        """The ids, with `invalid` for each that is not an integer below 10**18."""
        if self.strings is None:
            return self.codes
        values = (Decimal(s) if INTEGRAL.fullmatch(s) else Decimal(invalid) for s in self.strings)
        whole = [int(v) if abs(v) < 10**18 and v == int(v) else invalid for v in values]
        return np.array(whole, np.int64)[self.codes]

    def are_below(self, n: int) -> bool:
        """Whether all are integers from 0 to `n` − 1."""
        codes = self.codes
        return self.strings is None and codes.min(initial=0) >= 0 and codes.max(initial=0) < n

    def numbered(self) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """Each cell's index among the sorted distinct ids, and those ids. It overwrites `codes`.

        The ids are int64 if all are integers that fit, and else Python strings.
        """
        codes = np.ascontiguousarray(self.codes)
        ids = _native.factorize(codes.reshape(-1))
        if self.strings is None:
            return codes, ids
        spellings = [self.strings[code] for code in ids.tolist()]
        ids, places = np.unique(_typed(spellings), return_inverse=True)
        return places[codes], ids


def _typed(spellings: list[str]) -> NDArray[Any]:
    if all(map(INTEGRAL.fullmatch, spellings)):
        if any(map(str.isdecimal, spellings)) and (
            odd := next(filter(_THOUSANDS, spellings), None)
        ):
            raise InputError(f"the id {odd!r} has two readings; write it as a plain integer")
        values = list(map(Decimal, spellings))
        if all(value.copy_abs() <= MAX_VERTICES and value == int(value) for value in values):
            return np.fromiter(map(int, values), np.int64, len(values))
    return np.fromiter(spellings, object, len(spellings))


def side_by_side(firsts: NDArray[Any], seconds: NDArray[Any]) -> NDArray[Any]:
    """The ids of a bipartite graph's two sides in one array: strings, unless all are integers."""
    ids = np.concatenate([firsts, seconds])
    return ids if firsts.dtype == seconds.dtype else np.fromiter(map(str, ids), object, len(ids))


def places_in(ids: NDArray[Any], wanted: NDArray[Any]) -> NDArray[np.int64]:
    """Where each of `wanted` stands in the sorted `ids`, or −1."""
    if object in (ids.dtype, wanted.dtype):
        places = {str(id_): at for at, id_ in enumerate(ids.tolist())}
        return np.array([places.get(str(id_), -1) for id_ in wanted.tolist()], np.int64)
    found = np.searchsorted(ids, wanted).clip(max=len(ids) - 1)
    return np.where(ids[found] == wanted, found, -1)


def row_order(cells: IdCells) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """The rows in the order of their ids, and the sorted ids. Each id must have one row."""
    places, ids = cells.numbered()
    if len(ids) < len(places):
        repeated = ids[np.bincount(places).argmax()]
        raise InputError(f"the id {shown(repeated)} has more than one row")
    return np.argsort(places), ids
