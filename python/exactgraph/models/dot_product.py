"""Random dot product graphs."""

from dataclasses import dataclass

from .. import _native
from .._arrays import Doubles, Numbers, lent
from .._keys import check_order
from .._scalars import Exact, Number, exact, flag
from .base import Model


@dataclass(frozen=True, init=False, eq=False, repr=False)
class DotProduct(Model):
    """Each pair is an edge with probability scale·⟨w_u, w_v⟩, clamped to [0, 1], independently.

    Row u of `vectors`, an (n, d) array, is w_u. `in_vectors` makes the graph directed and stands
    for w_v. With non-negative coordinates, at most about 2d candidates are examined per edge.
    Negative ones are sampled exactly too, without that bound. `ChungLu` is the case d = 1.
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
            vectors=lent("vectors", vectors, 2),
            in_vectors=None if in_vectors is None else lent("in_vectors", in_vectors, 2),
            scale=exact("scale", scale),
            loops=flag("loops", loops),
        )
        check_order(vectors=vectors, in_vectors=in_vectors)
        core = _native.Model.dot_product(self.vectors, self.in_vectors, self.scale, self.loops)
        self._adopt(core, directed=in_vectors is not None)
