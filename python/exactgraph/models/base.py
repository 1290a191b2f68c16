"""`Model`, and the three models that derive from any other.

They share a module because each refers to the other, and stored pickles name it.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._arrays import Doubles, as_array, listed
from .._scalars import Count, count, shown
from ._ids import checked_ids
from .config import Config
from .edge_weights import EdgeWeightLaw
from .expectations import Expectations
from .outputs import Outputs


class Model(Config, Expectations, Outputs):
    """A law on the graphs with vertices 0..n−1.

    Attributes:
        n: The number of vertices.
        directed: Whether (u, v) and (v, u) are different pairs.
        loops: Whether the pairs (u, u) can be edges.
        edge_weight_law: The law of the edge weights, or None if the edges have none.
    """

    n: int
    directed: bool
    loops: bool
    edge_weight_law: EdgeWeightLaw | None = None
    _core: _native.Model

    def _adopt(self, core: _native.Model, **attributes: object) -> None:
        """Store `core`, and replace each array parameter by a read-only view of the core's copy."""
        self._set(_core=core, n=core.n, **attributes)
        for name, held in _native.held_arrays(core):
            if (own := getattr(self, name)) is not None:
                view = np.asarray(held).view(own.dtype)
                self._set(**{name: view.reshape(own.shape) if own.ndim > 1 else view})

    @property
    def _weight_dtype(self) -> str | None:
        return None if self.edge_weight_law is None else self.edge_weight_law.dtype

    @cached_property
    def labels(self) -> NDArray[Any] | None:
        """Each vertex's community or bipartite side (0 or 1) in a read-only array, or None.

        Communities are numbered from 0, unless the model was given labels of its own.
        """
        numbers = self._core.labels()
        if numbers is None:
            return None
        names = self._label_names()
        _native.check_memory("the labels", self.n * (8 if names is None else names.itemsize))
        labels = numbers.astype(np.int64) if names is None else names[numbers]
        labels.flags.writeable = False
        return labels

    def _label_names(self) -> NDArray[Any] | None:
        """The user's label for each of the core's community numbers, or None if they are equal."""
        return None

    @cached_property
    def ids(self) -> NDArray[Any] | None:
        """Each vertex's id in a read-only array of int64 or of objects, or None: see `with_ids`."""
        return self._ids()

    def _ids(self) -> NDArray[Any] | None:
        return None

    @cached_property
    def _file_ids(self) -> Any:
        """The ids as the writers take them. Cached, since every part of a dataset needs them."""
        from ..writers.ids import Ids

        return Ids.of(self.ids, self._core.first_side)

    @cached_property
    def positions(self) -> Doubles | None:
        """Each vertex's point in a read-only (n, D) array, or None if the model is not spatial."""
        if (positions := _native.positions(self._core)) is not None:
            positions.flags.writeable = False
        return positions

    def distances(self, edges: ArrayLike) -> Doubles:
        """The length of each of `edges`, an (m, 2) array of vertices, in a spatial model."""
        ends = as_array("edges", listed("edges", edges), None)
        if ends.size and (ends.dtype.kind not in "iu" or ends.shape[1:] != (2,)):
            raise ValueError(f"edges must be integers of shape (m, 2), got {shown(edges)}")
        _native.check_memory("the lengths", 12.0 * ends.size)
        pairs = np.ascontiguousarray(ends.reshape(-1, 2), np.int64)
        return _native.distances(self._core, pairs.view(np.uint64))

    def shuffled(self, key: Count = 0) -> Shuffled:
        """This model with its vertices renumbered by the permutation that `key` selects.

        A seed gives the same graph as before, renumbered, with u ≤ v again if it is undirected.
        The sides of a bipartite graph keep their ranges. Labels, ids and positions move too.
        """
        return Shuffled(self, key)

    def with_edge_weights(self, law: EdgeWeightLaw) -> WithEdgeWeights:
        """This model with an independent weight on each edge, from `Integers` or `Uniform`.

        A seed gives the same edges as before.
        """
        return WithEdgeWeights(self, law)

    def with_ids(self, ids: Iterable[Hashable]) -> WithIds:
        """This model with `ids[u]` as the id of vertex u, in place of any ids it had.

        Files, tables and other libraries' graphs are then in the ids. NumPy and SciPy arrays keep
        0..n−1. A file or table holds integers of 64 bits, or else the `str` of each id.

        Args:
            ids: Distinct hashable values, such as a networkx graph's nodes. The two sides of a
                bipartite graph may share ids.
        """
        return WithIds(self, ids)


class _Derived(Model):
    model: Model

    def _derive_from(self, model: Model) -> _native.Model:
        if not isinstance(model, Model):
            raise TypeError(f"model must be one of exactgraph's models, got {shown(model)}")
        self._set(model=model, directed=model.directed, loops=model.loops)
        return model._core

    def _label_names(self) -> NDArray[Any] | None:
        return self.model._label_names()

    def _ids(self) -> NDArray[Any] | None:
        return self.model.ids

    def permute(self, vertices: ArrayLike) -> Any:
        """`Shuffled.permute` of `model`, if that is shuffled."""
        if not isinstance(self.model, _Derived):
            raise TypeError(f"only a shuffled model can permute vertices, got {self!r}")
        return self.model.permute(vertices)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Shuffled(_Derived):
    """`model` with its vertices renumbered: see `Model.shuffled`.

    The permutation is fixed by `key`, which is below 2**128, and by the number of vertices. It
    needs no table, so any n will do.
    """

    model: Model
    key: int

    def __init__(self, model: Model, key: Count = 0) -> None:
        self._set(key=count("key", key, most=2**128 - 1))
        shuffle = _native.Shuffle(self._derive_from(model), self.key)
        self._adopt(shuffle.model, _shuffle=shuffle, edge_weight_law=model.edge_weight_law)

    def permute(self, vertices: ArrayLike) -> Any:
        """The new number of a vertex of `model`. An array of vertices gives an int64 array."""
        old = as_array("vertices", listed("vertices", vertices), None)
        if old.size and old.dtype.kind not in "iu":
            raise TypeError(f"vertices must be integers below {self.n}, got {shown(vertices)}")
        _native.check_memory("the new numbers", 8.0 * old.size)
        new = np.array(old, np.int64, order="C")
        vars(self)["_shuffle"].permute(new.reshape(-1).view(np.uint64))
        return new if new.ndim else int(new)

    def _ids(self) -> NDArray[Any] | None:
        if self.model.ids is None:
            return None
        ids = np.empty_like(self.model.ids)
        ids[self.permute(np.arange(self.n))] = self.model.ids
        ids.flags.writeable = False
        return ids


@dataclass(frozen=True, init=False, eq=False, repr=False)
class WithEdgeWeights(_Derived):
    """`model` with edge weights of `law`, in place of any it had: see `Model.with_edge_weights`."""

    model: Model
    law: EdgeWeightLaw

    def __init__(self, model: Model, law: EdgeWeightLaw) -> None:
        if not isinstance(law, EdgeWeightLaw):
            raise TypeError(
                f"law must be Integers(low, high) or Uniform(low, high), got {shown(law)}"
            )
        self._adopt(law._core.on(self._derive_from(model)), law=law, edge_weight_law=law)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class WithIds(_Derived):
    """`model` with an id for each vertex: see `Model.with_ids`.

    The vertices keep their numbers, so it also has the attributes of `model`, such as `weights`.
    """

    model: Model
    ids: NDArray[Any] = field()  # Without `field`, `Model.ids` would pass for a default.

    def __init__(self, model: Model, ids: Iterable[Hashable]) -> None:
        core = self._derive_from(model.model if isinstance(model, WithIds) else model)
        self._set(_core=core, n=core.n, edge_weight_law=model.edge_weight_law)
        self._set(ids=checked_ids(ids, core.n, core.first_side))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "model":
            raise AttributeError(f"'WithIds' object has no attribute {name!r}")
        return getattr(self.model, name)
