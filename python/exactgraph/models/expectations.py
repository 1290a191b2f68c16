"""What a model says without drawing a graph: probabilities, and expected edges and degrees."""

from typing import Any, Literal, overload

from .. import _native
from .._arrays import Doubles, Numbers
from .._scalars import Count, choice, count
from ._vertices import broadcast_pairs


class Expectations:
    """The methods of `Model` that compute from its law."""

    _core: _native.Model

    @overload
    def edge_probability(self, u: Count, v: Count) -> float: ...
    @overload
    def edge_probability(self, u: Numbers, v: Numbers) -> Any: ...
    def edge_probability(self, u: Any, v: Any) -> Any:
        """The probability that (u, v) is an edge, rounded to a float.

        Arrays of vertices are broadcast as in NumPy, and give an array of the same floats.
        """
        if type(u) is int is type(v):
            return self._core.edge_probability(count("u", u), count("v", v))
        pairs = broadcast_pairs(u, v)
        p = self._core.edge_probabilities(pairs.reshape(-1)).reshape(pairs.shape[:-1])
        return p if p.ndim else float(p)

    def expected_edges(self) -> float:
        """The mean number of edges, in time near-linear in the size of the parameters.

        It has nine digits or more, unless the model has more than 2**22 pairs and is a "maxent" or
        "poisson" model with over 2**20 weights, a `DotProduct` that may clamp some pair, a
        `Kronecker` with many distinct entries, or a `BlockModel` with weights whose stored entries
        replace nearly all its background. Then it may be an estimate from 2**22 fixed pairs,
        spread in proportion to a bound on their probability. For a `Spatial` or `BipartiteSpatial`
        with more than 2**22 pairs it may also be an estimate, within about 0.1%.
        """
        return self._core.expected_edges()

    def expected_degrees(self, direction: Literal["all", "out", "in"] = "all") -> Doubles:
        """The mean of `Graph.degrees`, in time near-linear in n and the size of the parameters.

        Each is within about 1e-9 of max(1, itself), or 1e-4 for a `Kronecker` with many distinct
        entries. A `DotProduct` that has more than 2**22 pairs and may clamp some is estimated from
        128 fixed pairs per vertex, to about 10% at a typical one. A `Spatial` or `BipartiteSpatial`
        with more than 2**22 pairs may be estimated too, also to about 10% at a typical vertex.
        """
        ends = choice("direction", direction, ("all", "out", "in"))
        return _native.expected_degrees(self._core, ends)
