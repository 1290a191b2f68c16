"""The ids that are written in place of vertex numbers."""

import hashlib
import json
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._drawable import Drawable
from ..adapters.tables import column_ids, native_ids, sides_share_ids


class Ids:
    """An id for each vertex: `values` has int64 or Python strings.

    `n1` is the size of the first side of a bipartite model.
    """

    def __init__(self, values: NDArray[Any], n1: int | None) -> None:
        self.values, self.n1 = values, n1

    @classmethod
    def of(cls, ids: NDArray[Any] | None, n1: int | None) -> "Ids | None":
        """A model's `ids`, or None if there are none or they are the vertices' own numbers."""
        values = column_ids(ids)
        if values is None or np.array_equal(values, np.arange(len(values))):
            return None
        return cls(values, n1)

    @property
    def are_integers(self) -> bool:
        """Whether the ids are int64."""
        return bool(self.values.dtype != object)

    @cached_property
    def are_shared(self) -> bool:
        """Whether an id names a vertex on each side."""
        return self.n1 is not None and sides_share_ids(self.values, self.n1)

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
        return {"values": self.values, "n1": self.n1}


def ids_of(model: Drawable) -> Ids | None:
    """The ids in which `model` is to be written, if it has any."""
    return cast(Ids | None, model._file_ids)
