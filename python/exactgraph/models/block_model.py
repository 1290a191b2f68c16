"""Stochastic block models."""

from dataclasses import dataclass

from .. import _native
from .._arrays import Doubles, Numbers, counts, doubles, square
from .._keys import check_order
from .._scalars import flag
from .base import Model


@dataclass(frozen=True, init=False, eq=False, repr=False)
class BlockModel(Model):
    """Each pair is an edge with probability p[b(u), b(v)], independently.

    The first `sizes[0]` vertices form community 0, the next `sizes[1]` community 1, and so on.
    With `weights`, one per vertex, the model is degree-corrected: the probability is
    min(1, w_u·w_v·p[b(u), b(v)]), and entries of `p` may exceed 1. An undirected graph needs a
    `p` that is symmetric to rounding, and uses its upper triangle.
    The cost is linear in the edges plus the size of `p` and `weights`.
    """

    sizes: tuple[int, ...]
    p: Doubles
    weights: Doubles | None
    directed: bool
    loops: bool

    def __init__(
        self,
        sizes: Numbers,
        p: Numbers,
        *,
        weights: Numbers | None = None,
        directed: bool = False,
        loops: bool = False,
    ) -> None:
        self._set(
            sizes=counts("sizes", sizes),
            p=square("p", p, flag("directed", directed)),
            weights=None if weights is None else doubles("weights", weights, 1),
            directed=flag("directed", directed),
            loops=flag("loops", loops),
        )
        check_order(sizes=sizes, p=p)
        check_order(weights=weights)
        self._adopt(
            _native.Model.block_model(
                list(self.sizes), self.p, self.weights, self.directed, self.loops
            )
        )
