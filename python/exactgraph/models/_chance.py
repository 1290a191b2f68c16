"""A warning for a fitted model whose samples are all nearly the same graph."""

from typing import TypeVar

from .._arrays import Doubles
from .._messages import warn
from .base import Model

_Fitted = TypeVar("_Fitted", bound=Model)

_FORCED = 0.95  # Warn if two samples have this share of their edges in common.
_ROUNDS, _EDGES, _SHARD_EDGES = 8, 32, 2**18


def checked(model: _Fitted, edges: float, advice: str = "") -> _Fitted:
    """`model`, after a warning if its samples hardly differ. `edges` is its expected count.

    The share that two samples have in common is the mean probability of a sampled edge. It is
    estimated from evenly spread edges of fixed seeds, and a usual model passes in the first round.
    """
    shards, chances = max(int(edges) // _SHARD_EDGES, 1), list[float]()
    for turn in range(_ROUNDS if edges >= 3 else 0):
        some = model.sample(turn, shard=((_ROUNDS - 1 - turn) * shards // _ROUNDS, shards)).edges
        spread = some[:: len(some) // _EDGES + 1].tolist()
        chances += [model.edge_probability(u, v) for u, v in spread]
        if len(chances) - sum(chances) > (1 - _FORCED) * _ROUNDS * min(_EDGES, edges):
            return model
    if chances and (share := sum(chances) / len(chances)) >= _FORCED:
        cause = f"any two samples share about {share:.0%} of their edges"
        warn(f"the fit leaves next to nothing to chance: {cause}{advice}")
    return model


def checked_maxent(
    model: _Fitted, edges: float, sources: Doubles, targets: Doubles | None
) -> _Fitted:
    """`checked` for a "maxent" model of these weights, without sampling if a bound settles it.

    Two samples have Σp² edges in common, and p = x/(1 + x) has p² ≤ x/4. Over all ordered pairs,
    x sums to the product of the two sides' total weights.
    """
    total = float(sources.sum())
    common = total * (total if targets is None else float(targets.sum())) / 4
    return model if common < _FORCED * edges else checked(model, edges)
