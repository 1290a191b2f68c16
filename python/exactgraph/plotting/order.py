"""Ordering a block model's vertices by community, so that its blocks are visible."""

from typing import Any

import numpy as np

from .._drawable import Drawable
from .tally import MOST_COUNTERS, Integers


def by_community(model: Drawable) -> tuple[Drawable, Integers | None]:
    """`model` renumbered so that each community is contiguous, and each vertex's new number.

    The numbers are None if it needs no sorting, has no communities, or has too many vertices.
    """
    base: Any = model
    shuffles = []
    while "model" in (parameters := base.parameters()):
        shuffles += [base] * ("key" in parameters)
        base = parameters["model"]
    membership = parameters.get("membership")
    if "sizes" not in parameters or model.n > MOST_COUNTERS:
        return model, None
    if membership is None and not shuffles:
        return model, None
    order = np.arange(model.n)
    if membership is not None:
        order = np.argsort(membership, kind="stable")
        names = [name for name in ("weights", "in_weights") if parameters.get(name) is not None]
        weights = {name: parameters[name][order] for name in names}
        base = type(base)(**parameters | weights | {"membership": None})
    for shuffle in reversed(shuffles):
        order = shuffle.permute(order)
    return base, np.argsort(order)
