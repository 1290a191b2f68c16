"""The arguments of `BlockModel.fit` where they have keys: titled columns, or labels by id."""

import math
from collections.abc import Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import listed
from .._keys import id_array
from .._messages import warn
from .._scalars import shown
from ..readers.columns import ENDS
from .frames import columns_of, is_frame
from .label_forms import keyed


def by_key(edges: Any, labels: Any) -> tuple[Any, Any, NDArray[Any] | None]:
    """The edges and the labels by vertex number, and the vertices' ids if they are not 0..n−1.

    The edges' ends are looked up among the labels' keys. If that fails, they are positions.
    """
    edges = _ends(edges) if is_frame(edges) else edges
    labelling = keyed(labels)
    if labelling is None or labelling.ids is None:
        return edges, labels, None
    ids = id_array(labelling.ids)
    if ids.dtype != object and np.array_equal(np.sort(ids), np.arange(len(ids))):
        return edges, [labelling.values[at] for at in np.argsort(ids).tolist()], None
    rows = list(edges) if isinstance(edges, Set) else listed("edges", edges)
    _native.check_memory("edges", 100.0 * math.prod(filter(None, getattr(rows, "shape", ()))))
    places = {key: place for place, key in enumerate(labelling.ids)}
    try:
        pairs = np.asarray(rows).tolist() if hasattr(rows, "__array__") else rows
        ends = [end for u, v in pairs for end in (u, v)]
        unknown = [end for end in ends if end not in places]
    except (TypeError, ValueError):  # They are not pairs, which `fit` will say.
        return rows, labelling.values, None
    if ends and not unknown and len(places) == len(ids):
        return np.reshape([places[end] for end in ends], (-1, 2)), labelling.values, ids
    if unknown and not all(isinstance(end, int | float | np.number) for end in unknown):
        raise ValueError(f"the vertex {shown(unknown[0])} of edges is not a key of labels")
    if 0 < len(unknown) < len(ends):
        warn(
            f"labels is read by position, since {shown(unknown[0])} in edges is not among its keys"
        )
    return rows, labelling.values, None


def _ends(frame: Any) -> Any:
    """The columns of the source and the target, if their titles tell them."""
    titles, column = columns_of(frame)
    source, target = ENDS.find(list(map(str, titles)))
    if source is None or target is None:
        return frame
    us, vs = column(source), column(target)
    return np.column_stack([us if us.dtype == vs.dtype else us.astype(object), vs])
