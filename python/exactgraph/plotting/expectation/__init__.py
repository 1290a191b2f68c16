"""What a model expects of the picture, from its parameters alone.

These are floating-point estimates, good to the eye. No sampling depends on them.
"""

import numpy as np

from ...models import BlockModel, ChungLu, DotProduct, Kronecker, Model
from . import blocks, kronecker, weighted
from .summary import DegreeLaw, Expectation

__all__ = ["DegreeLaw", "Expectation", "expectation"]


def expectation(model: Model) -> Expectation:
    """The expected adjacency matrix and degrees, in time near-linear in the parameters."""
    if model.n == 0:
        nobody = DegreeLaw(*np.zeros((4, 0)))
        return Expectation(1, np.zeros((0, 0)), [nobody] * (1 + model.directed))
    # Products of extreme weights overflow on their way to being capped.
    with np.errstate(all="ignore"):
        if isinstance(model, Kronecker):
            return kronecker.expectation(model)
        if isinstance(model, ChungLu | DotProduct) or (
            isinstance(model, BlockModel) and model.weights is not None
        ):
            return weighted.expectation(model)
        return blocks.expectation(model)
