"""Stochastic block models."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arrays import Doubles, Numbers, counts, doubles
from .._keys import check_order
from .._scalars import Number, choice, double, flag
from . import _block_fit, _labels, _mixing
from .base import Model, WithIds
from .variant import VARIANTS, Variant


@dataclass(frozen=True, init=False, eq=False, repr=False)
class BlockModel(Model):
    """Each pair is an edge independently, with a probability set by q = p[b(u), b(v)].

    The first `sizes[0]` vertices form community 0, the next `sizes[1]` community 1, and so on;
    `from_labels` takes a label per vertex instead. The cost is linear in the edges plus the size of
    the arguments.

    Args:
        p: A matrix with a row per community, dense or SciPy sparse. An undirected graph needs one
            that is symmetric to rounding, and uses its upper triangle. The attribute holds a sparse
            one as records of `row`, `column` and `value`.
        weights: One per vertex. They make the model degree-corrected: q = w_u·w_v·p[b(u), b(v)].
        in_weights: They stand for w_v, and make the graph directed.
        variant: The probability is min(q, 1) if "capped", q / (1 + q) if "maxent" and 1 − exp(−q)
            if "poisson". Entries of `p` may exceed 1 unless it is "capped" without `weights`.
        background: The value of the entries that a sparse `p` does not store.
        membership: The row of `p` that each vertex belongs to, if they do not come in order.
        names: What `labels` calls each community, if not its row.
    """

    sizes: tuple[int, ...]
    p: NDArray[Any]
    weights: Doubles | None
    directed: bool
    loops: bool
    in_weights: Doubles | None = None
    variant: str = "capped"
    background: float = 0.0
    membership: NDArray[np.uint32] | None = None
    names: _labels.Names | None = None

    def __init__(
        self,
        sizes: Numbers,
        p: Numbers,
        *,
        weights: Numbers | None = None,
        directed: bool = False,
        loops: bool = False,
        in_weights: Numbers | None = None,
        variant: Variant = "capped",
        background: Number = 0.0,
        membership: Numbers | None = None,
        names: Numbers | None = None,
    ) -> None:
        plain = weights is in_weights is membership is names is None
        plain = plain and type(variant) is str and variant == "capped"
        plain = plain and type(background) is float and background == 0.0
        if plain and (made := _native.Model.small_block_model(sizes, p, directed, loops)):
            # Fast path: the checks below cost more than sampling a small graph. The fields that
            # are not set here keep their defaults.
            self._set(sizes=made[1], p=made[2], weights=None, directed=directed, loops=loops)
            return self._adopt(made[0])
        counted = counts("sizes", sizes)
        k, directed = len(counted), flag("directed", directed) or in_weights is not None
        matrix = _mixing.mixing(p, k, directed)
        ends = (
            None if weights is None else doubles("weights", weights, 1),
            None if in_weights is None else doubles("in_weights", in_weights, 1),
        )
        self._set(
            sizes=counted,
            p=matrix,
            weights=ends[0],
            directed=directed,
            loops=flag("loops", loops),
            in_weights=ends[1],
            variant=choice("variant", variant, VARIANTS),
            background=double("background", background),
            membership=None if membership is None else _labels.membership(membership, counted),
            names=None if names is None else _labels.community_names(names, k),
        )
        if membership is not None:
            _mixing.check_rows(matrix, k, "entry of sizes")
        check_order(sizes=sizes, p=p)
        check_order(membership=membership, weights=weights, in_weights=in_weights)
        communities = list(counted) if self.membership is None else self.membership
        mixing = _mixing.for_core(matrix, k, self.background)
        self._adopt(
            _native.Model.block_model(communities, mixing, ends, self.variant, directed, self.loops)
        )

    @classmethod
    def from_labels(
        cls,
        labels: Numbers,
        p: Numbers,
        *,
        weights: Numbers | None = None,
        in_weights: Numbers | None = None,
        variant: Variant = "capped",
        background: Number = 0.0,
        directed: bool = False,
        loops: bool = False,
    ) -> "BlockModel":
        """The model in which vertex u has `labels[u]`: whole numbers or strings, in any order.

        Row i of `p` belongs to the i-th smallest label.
        """
        names, membership = _labels.numbered("labels", labels)
        matrix = _mixing.mixing(p, len(names), flag("directed", directed) or in_weights is not None)
        _mixing.check_rows(matrix, len(names), "distinct label")
        if hasattr(p, "iloc"):
            check_order(**{"the sorted labels": dict.fromkeys(names), "p": p})
        check_order(labels=labels, weights=weights, in_weights=in_weights)
        return cls(
            np.bincount(membership, minlength=len(names)),
            matrix,
            weights=None if weights is None else doubles("weights", weights, 1),
            in_weights=None if in_weights is None else doubles("in_weights", in_weights, 1),
            variant=variant,
            background=background,
            directed=directed,
            loops=loops,
            membership=membership,
            names=None if names[:1] + names[-1:] == (0, len(names) - 1) else names,
        )

    @classmethod
    def planted(
        cls,
        sizes: Numbers,
        p_in: Number | Numbers,
        p_out: Number,
        *,
        weights: Numbers | None = None,
        in_weights: Numbers | None = None,
        variant: Variant = "capped",
        directed: bool = False,
        loops: bool = False,
    ) -> "BlockModel":
        """The planted partition: `p_in` inside each community and `p_out` across.

        `p_in` may also hold a number for each community.
        """
        sizes, p_out = counts("sizes", sizes), double("p_out", p_out)
        plain = weights is None and choice("variant", variant, VARIANTS) == "capped"
        return cls(
            sizes,
            _mixing.diagonal(p_in, p_out, len(sizes), plain),
            weights=weights,
            in_weights=in_weights,
            variant=variant,
            background=p_out,
            directed=directed,
            loops=loops,
        )

    @classmethod
    def fit(
        cls,
        edges: Numbers,
        labels: Numbers,
        *,
        directed: bool = False,
        degree_corrected: bool = True,
    ) -> "BlockModel | WithIds":
        """The model that expects a graph's edge count between each pair of communities.

        If `degree_corrected`, it is the "maxent" model that also expects every degree. Each figure
        is within 1e-6 of max(1, its target), or a `ValueError` says how far off it stayed.

        Args:
            edges: An (m, 2) array, or a frame with columns such as source and target. Loops and
                repeats are left out, and counted in a warning.
            labels: One for each vertex from 0 on, as in `from_labels`; or a mapping or Series by
                the keys that `edges` uses. Keys other than 0..n−1 become the model's ids.
        """
        return _block_fit.fitted(cls, edges, labels, directed, degree_corrected)

    @classmethod
    def like(
        cls,
        graph: Any,
        labels: Any,
        *,
        directed: bool | None = None,
        degree_corrected: bool = True,
        unlabelled: Literal["own", "together"] | None = None,
        labels_form: str | None = None,
        form: str | None = None,
        nonzero: str | int | None = None,
        **reading: Any,
    ) -> WithIds:
        """The `fit` of `graph`, in that graph's ids. Other arguments are as in `ChungLu.like`.

        Args:
            labels: A mapping or Series by id, a sequence in the graph's own vertex order, the name
                of a node attribute, a list of sets, igraph's clustering, or a path.
            unlabelled: Give each vertex without a label a community of its "own", or put them all
                "together" in one. By default such a vertex is refused.
            labels_form: "communities" for a file with one community a line.
            **reading: Also `labels_column` and `id_column`, for a file of labels.
        """
        from ..like import labelled

        reading |= {"labels_form": labels_form, "form": form, "nonzero": nonzero}
        edges, labels, directed, ids = labelled(graph, labels, directed, unlabelled, **reading)
        model = cls.fit(edges, labels, directed=directed, degree_corrected=degree_corrected)
        return model.with_ids(ids)

    def _label_names(self) -> NDArray[Any] | None:
        return None if self.names is None else np.array(self.names)
