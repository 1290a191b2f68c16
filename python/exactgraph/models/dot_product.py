"""Random dot product graphs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _native
from .._arrays import Doubles, Numbers, doubles
from .._keys import check_order
from .._scalars import Exact, Number, exact, flag
from .base import Model


@dataclass(frozen=True, init=False, eq=False, repr=False)
class DotProduct(Model):
    """Each pair is an edge with probability scale·⟨w_u, w_v⟩, clamped to [0, 1], independently.

    Row u of `vectors`, an (n, d) array, is w_u. `in_vectors` makes the graph directed and stands
    for w_v. With non-negative coordinates about 2d candidates at most are examined per edge.
    Negative coordinates keep the law and lose that bound. `ChungLu` is the case d = 1.
    """

    vectors: Doubles
    in_vectors: Doubles | None
    scale: Exact
    loops: bool

    def __init__(
        self,
        vectors: Numbers,
        *,
        in_vectors: Numbers | None = None,
        scale: Number = 1,
        loops: bool = False,
    ) -> None:
        self._set(
            vectors=_rows("vectors", vectors),
            in_vectors=None if in_vectors is None else _rows("in_vectors", in_vectors),
            scale=exact("scale", scale),
            loops=flag("loops", loops),
        )
        check_order(vectors=vectors, in_vectors=in_vectors)
        core = _native.Model.dot_product(self.vectors, self.in_vectors, self.scale, self.loops)
        self._adopt(core, directed=in_vectors is not None)


def _rows(name: str, value: Any) -> Doubles:
    """Of a large array the model keeps only the core's copy, so the core may read the caller's."""
    plain = type(value) is np.ndarray and value.ndim == 2 and value.dtype == np.float64
    return value if plain and value.size > 256 and value.flags.carray else doubles(name, value, 2)
