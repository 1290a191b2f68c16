"""The work of `BlockModel.fit`: from edges and labels to the model's arguments."""

from collections.abc import Callable, Set
from typing import Any, TypeVar

import numpy as np

from .. import _native
from .._arrays import doubles
from .._messages import counted, warn
from .._scalars import flag
from . import _chance, _labels, _mixing
from .base import Model, WithIds

_Blocks = TypeVar("_Blocks", bound=Model)


def fitted(
    cls: Callable[..., _Blocks], edges: Any, labels: Any, directed: bool, degree_corrected: bool
) -> _Blocks | WithIds:
    """The fitted instance of `cls`, with ids if the labels have keys other than 0..n−1."""
    ids = None
    if not {type(edges), type(labels)} <= {list, tuple, np.ndarray}:
        from ..like import by_key

        edges, labels, ids = by_key(edges, labels)
    names, membership = _labels.numbered("labels", labels)
    rows = list(edges) if isinstance(edges, Set) else edges  # Such as networkx's `G.edges`.
    empty = isinstance(rows, list | tuple) and not rows
    pairs = doubles("edges", np.zeros((0, 2)) if empty else rows, 2)
    p, (weights, in_weights), left_out = _native.fit_blocks(
        pairs,
        membership.astype(np.uint32),
        flag("directed", directed),
        flag("degree_corrected", degree_corrected),
    )
    if left_out:
        warn(left_out)
    model = cls(
        np.bincount(membership, minlength=len(names)),
        _mixing.entries(*p),
        weights=weights,
        in_weights=in_weights,
        variant="maxent" if degree_corrected else "capped",
        directed=directed,
        membership=membership,
        names=names,
    )
    communities = counted(len(names), "community", "communities")
    sizes = f"; the labels make {communities} of {counted(len(membership), 'vertex', 'vertices')}"
    _chance.checked(model, model.expected_edges() if left_out else len(pairs), sizes)
    return model if ids is None else model.with_ids(ids)
