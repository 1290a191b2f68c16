"""How the command line writes a graph in the ids of its input."""

from dataclasses import dataclass

from ..writers.ids import Ids
from .base import Model


@dataclass(frozen=True, init=False, eq=False, repr=False)
class WithIds(Model):
    """`model`, with `ids` for its vertices in files and datasets. Arrays keep the numbers."""

    model: Model
    ids: Ids

    def __init__(self, model: Model, ids: Ids) -> None:
        self._set(model=model, ids=ids, edge_weight_law=model.edge_weight_law)
        self._set(_core=model._core, n=model.n, directed=model.directed, loops=model.loops)

    def __repr__(self) -> str:
        return f"{self.model!r}, in the ids of its input"
