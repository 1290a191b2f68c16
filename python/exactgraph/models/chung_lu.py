"""Graphs with given expected degrees."""

from dataclasses import dataclass
from typing import Any

from .. import _native
from .._arrays import Doubles, Numbers, doubles
from .._keys import check_order
from .._scalars import Exact, Number, choice, exact, flag
from . import _chance, _degrees
from .base import Model, WithIds
from .bipartite_chung_lu import BipartiteChungLu
from .variant import VARIANTS, Variant


@dataclass(frozen=True, init=False, eq=False, repr=False)
class ChungLu(Model):
    """Each pair is an edge independently, with a probability that grows with q = scale·w_u·w_v.

    | variant   | probability |
    |-----------|-------------|
    | "capped"  | min(q, 1)   |
    | "maxent"  | q / (1 + q) |
    | "poisson" | 1 − exp(−q) |

    `in_weights` makes the graph directed and stands for w_v. Vertex u is entry u of the input.
    The cost is linear in vertices plus edges, however widely the weights range.
    """

    weights: Doubles
    in_weights: Doubles | None
    scale: Exact
    variant: str
    loops: bool

    def __init__(
        self,
        weights: Numbers,
        *,
        in_weights: Numbers | None = None,
        scale: Number = 1,
        variant: Variant = "capped",
        loops: bool = False,
    ) -> None:
        self._set(
            weights=doubles("weights", weights, 1),
            in_weights=None if in_weights is None else doubles("in_weights", in_weights, 1),
            scale=exact("scale", scale),
            variant=choice("variant", variant, VARIANTS),
            loops=flag("loops", loops),
        )
        check_order(weights=weights, in_weights=in_weights)
        core = _native.Model.chung_lu(
            self.weights, self.in_weights, self.scale, self.variant, self.loops
        )
        self._adopt(core, directed=in_weights is not None)

    @classmethod
    def from_degrees(
        cls,
        degrees: Numbers,
        *,
        in_degrees: Numbers | None = None,
        variant: Variant = "capped",
        loops: bool = False,
    ) -> "ChungLu":
        """The model whose weights are `degrees` and whose scale is 1 / their exact sum.

        `in_degrees` must have the same sum, to nine digits.

        Warns:
            CappedDegreesWarning: The "capped" variant caps some pair at probability 1, or another
                costs some vertex 1% of its degree. `fit` has no such shortfall.
        """
        sources, targets, _ = sequences = _degrees.of_graph(degrees, in_degrees, loops)
        scale = _degrees.scale(sequences, variant)
        return cls(sources, in_weights=targets, scale=scale, variant=variant, loops=loops)

    @classmethod
    def fit(
        cls, degrees: Numbers, *, in_degrees: Numbers | None = None, loops: bool = False
    ) -> "ChungLu":
        """The "maxent" model that expects these degrees, each within 1e-6 of max(1, degree).

        With `in_degrees` the graph is directed. An undirected loop counts twice.

        Raises:
            ValueError: No graph has these degrees even on average, or the tolerance is not met.
        """
        sequences = _degrees.of_graph(degrees, in_degrees, loops)
        sources, targets = _native.fit_degrees(sequences)
        edges = sequences[0].sum() / (2 if targets is None else 1)
        del sequences  # The model reuses this copy's memory.
        model = cls(sources, in_weights=targets, variant="maxent", loops=loops)
        return _chance.checked_maxent(model, edges, sources, targets)

    @classmethod
    def like(
        cls,
        graph: Any,
        *,
        directed: bool | None = None,
        loops: bool = False,
        variant: Variant = "maxent",
        form: str | None = None,
        nonzero: str | int | None = None,
        **reading: Any,
    ) -> WithIds:
        """The null model that expects the degrees of `graph`, in that graph's ids.

        Edge weights and repeated edges are ignored, and loops too unless `loops`. A file, matrix
        or `Graph` that is bipartite keeps its sides, as in `BipartiteChungLu.like`.

        Args:
            graph: A path, `EdgeList` or `Graph`; a graph of networkx, igraph, NetworKit or
                rustworkx; a sparse or dense matrix; a pandas or Polars frame; or pairs of ids.
            directed: By default the graph's own direction, or False if it does not say.
            variant: "maxent" is `fit`. The others use `from_degrees`.

        The other arguments are those of `exactgraph.readers.read_edges`.
        """
        from ..like import degrees, edge_list

        found = edge_list(graph, directed, form=form, nonzero=nonzero, **reading)
        if found.n1 is not None:
            return BipartiteChungLu.like(found, variant=variant)
        out, in_ = degrees(found, directed, loops)
        if choice("variant", variant, VARIANTS) == "maxent":
            return cls.fit(out, in_degrees=in_, loops=loops).with_ids(found.ids)
        model = cls.from_degrees(out, in_degrees=in_, variant=variant, loops=loops)
        return model.with_ids(found.ids)
