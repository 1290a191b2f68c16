"""A sampled graph."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._scalars import Exact

if TYPE_CHECKING:
    from .models import Model


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """One draw from a model, or one shard of it.

    Attributes:
        edges: A C-contiguous array of shape (m, 2). An undirected edge appears once, with u ≤ v.
        model: The model it was drawn from.
        seed: The integer that names it.
        tv_bound: The most that its law can differ from the model's: 0 for the exact method.
        shard: The part (i, k) of the graph that `edges` holds, or None for all of it.
    """

    edges: NDArray[Any]
    model: Model
    seed: int
    tv_bound: Exact
    shard: tuple[int, int] | None = None

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.model.n

    @property
    def directed(self) -> bool:
        """Whether a row (u, v) is an arc from u to v."""
        return self.model.directed

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is None:  # All that NumPy 1 understands.
            return np.asarray(self.edges, dtype=dtype)
        return np.array(self.edges, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        kind = "arcs" if self.directed else "edges"
        return f"<Graph of {self.n} vertices and {len(self.edges)} {kind} from {self.model!r}>"
