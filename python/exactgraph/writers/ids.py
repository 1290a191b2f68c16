"""The ids that are written in place of vertex numbers."""

import hashlib
import json
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._drawable import Drawable
from ..adapters.tables import column_ids, native_ids


class Ids:
    """An id for each vertex: `values` has int64 or Python strings."""

    def __init__(self, values: NDArray[Any]) -> None:
        self.values = values

    @classmethod
    def of(cls, ids: NDArray[Any] | None) -> "Ids | None":
        """A model's `ids`, or None if there are none or they are the vertices' own numbers."""
        values = column_ids(ids)
        if values is None or np.array_equal(values, np.arange(len(values))):
            return None
        return cls(values)

    @property
    def are_integers(self) -> bool:
        """Whether the ids are int64."""
        return bool(self.values.dtype != object)

    @cached_property
    def native(self) -> _native.Ids:
        """The crate's copy of the ids, which all parts of a dataset share."""
        return native_ids(self.values)

    def parameters(self) -> dict[str, Any]:
        """The count and checksum of the ids, as a manifest records them."""
        values = self.values
        data = values.astype("<i8").data if self.are_integers else json.dumps(list(values)).encode()
        return {"count": len(values), "sha256": hashlib.sha256(data).hexdigest()}

    def __getstate__(self) -> dict[str, Any]:
        return {"values": self.values}


def ids_of(model: Drawable) -> Ids | None:
    """The ids in which `model` is to be written, if it has any."""
    return cast(Ids | None, model._file_ids)
