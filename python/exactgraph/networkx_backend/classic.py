"""The generators without positions: G(n, p), G(n, m), Chung-Lu, blocks and two sides."""

import itertools
import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from operator import index
from typing import Any

import networkx as nx
import numpy as np
from networkx.utils.misc import check_create_using

from .. import _native
from .._arrays import doubles
from ..models import BipartiteGnm, BipartiteGnp, BlockModel, ChungLu, Gnm, Gnp, Model
from .drawing import declined, declining, filled, model_of

_SYMMETRY_TOLERANCE = 1e-8  # networkx's.


def gnp_random_graph(
    n: Any, p: Any, seed: Any = None, directed: Any = False, *, create_using: Any = None
) -> Any:
    """`Gnp`. It is also networkx's `erdos_renyi_graph` and `binomial_graph`."""
    kind = _kind(create_using, directed)
    if (p <= 0 or p >= 1) and isinstance(n, Iterable):  # Then networkx takes the nodes themselves.
        return (nx.empty_graph if p <= 0 else nx.complete_graph)(n, kind)
    model = model_of(lambda: Gnp(_order(n), _probability(p), directed=bool(directed)))
    return filled(nx.empty_graph(n, kind), model, seed)


fast_gnp_random_graph = gnp_random_graph


def gnm_random_graph(
    n: Any, m: Any, seed: Any = None, directed: Any = False, *, create_using: Any = None
) -> Any:
    """`Gnm`."""
    kind, order = _kind(create_using, directed), _order(n)
    pairs = order * (order - 1) // (1 if directed else 2)
    model = model_of(lambda: Gnm(order, _clamped(m, pairs), directed=bool(directed)))
    return filled(nx.empty_graph(n, kind), model, seed)


def dense_gnm_random_graph(n: Any, m: Any, seed: Any = None, *, create_using: Any = None) -> Any:
    """`Gnm`."""
    return gnm_random_graph(n, m, seed, create_using=create_using)


def expected_degree_graph(w: Any, seed: Any = None, selfloops: Any = True) -> Any:
    """`ChungLu.from_degrees`, but like networkx's it says nothing when it caps a pair."""

    def make() -> Model:
        weights, loops = doubles("w", list(w), 1), bool(selfloops)
        scale, _shortfall = _native.scale_degrees((weights, None, loops), "capped")
        return ChungLu(weights, scale=Fraction(*scale), loops=loops)

    model = model_of(make)
    return filled(nx.empty_graph(len(w)), model, seed)


def stochastic_block_model(
    sizes: Any,
    p: Any,
    nodelist: Any = None,
    seed: Any = None,
    directed: Any = False,
    selfloops: Any = False,
    sparse: Any = True,
) -> Any:
    """`BlockModel`. `sparse` picks among networkx's methods, and changes nothing here."""
    if len(sizes) != len(p):
        raise nx.NetworkXException("'sizes' and 'p' do not match.")
    if any(len(row) != len(p) for row in p):
        raise nx.NetworkXException("'p' must be a square matrix.")
    with declining():
        matrix = np.array([list(row) for row in p]).reshape(len(p), len(p)) + 0
    if not directed and (abs(matrix - matrix.T) > _SYMMETRY_TOLERANCE).any():
        raise nx.NetworkXException("'p' must be symmetric.")
    if ((matrix < 0) | (matrix > 1)).any():
        raise nx.NetworkXException("Entries of 'p' not in [0,1].")
    if nodelist is not None and len(nodelist) != sum(sizes):
        raise nx.NetworkXException("'nodelist' and 'sizes' do not match.")
    if nodelist is not None and len(nodelist) != len(set(nodelist)):
        raise nx.NetworkXException("nodelist contains duplicate.")
    used = matrix if directed else np.triu(matrix) + np.triu(matrix, 1).T
    model = model_of(
        lambda: BlockModel(sizes, used, directed=bool(directed), loops=bool(selfloops))
    )
    return _communities(model, sizes, nodelist, seed)


def random_partition_graph(
    sizes: Any, p_in: Any, p_out: Any, seed: Any = None, directed: Any = False
) -> Any:
    """`BlockModel.planted`."""
    return _communities(_planted(sizes, p_in, p_out, directed), sizes, None, seed)


def planted_partition_graph(
    l: Any,  # noqa: E741 (networkx's name.)
    k: Any,
    p_in: Any,
    p_out: Any,
    seed: Any = None,
    directed: Any = False,
) -> Any:
    """`BlockModel.planted` with `l` communities of `k` vertices."""
    return random_partition_graph([k] * l, p_in, p_out, seed, directed)


def gaussian_random_partition_graph(
    n: Any, s: Any, v: Any, p_in: Any, p_out: Any, directed: Any = False, seed: Any = None
) -> Any:
    """`BlockModel.planted`, on sizes that are drawn as networkx draws them."""
    if s > n:
        raise nx.NetworkXError("s must be <= n")
    model_of(lambda: Gnp(_order(n), 0))  # Decline, if at all, before the seed is used.
    _planted([1], p_in, p_out, directed)
    sizes: list[int] = []
    left = n
    while left or not sizes:
        if (size := int(seed.gauss(s, s / v + 0.5))) >= 1:
            sizes.append(min(size, left))
            left -= sizes[-1]
    return random_partition_graph(sizes, p_in, p_out, seed, directed)


def random_graph(n: Any, m: Any, p: Any, seed: Any = None, directed: Any = False) -> Any:
    """`BipartiteGnp`, as `networkx.bipartite.random_graph`. Each direction is a draw of its own."""
    draws = 2 if directed else 1
    model = model_of(lambda: BipartiteGnp(index(n), index(m), _probability(p)), directed, draws)
    if p >= 1 and not directed:
        return nx.complete_bipartite_graph(n, m)
    graph = filled(_sides(n, m, directed, f"fast_gnp_random_graph({n},{m},{p})"), model, seed)
    return filled(graph, model, seed, backward=True) if directed else graph


def gnmk_random_graph(n: Any, m: Any, k: Any, seed: Any = None, directed: Any = False) -> Any:
    """`BipartiteGnm`, as `networkx.bipartite.gnmk_random_graph`."""
    pairs = index(n) * index(m)
    model = model_of(lambda: BipartiteGnm(index(n), index(m), _clamped(k, pairs)), directed)
    if k >= pairs and not directed:
        return nx.complete_bipartite_graph(n, m)
    return filled(_sides(n, m, directed, f"bipartite_gnm_random_graph({n},{m},{k})"), model, seed)


def _kind(create_using: Any, directed: Any) -> Any:
    default = nx.DiGraph if directed else nx.Graph
    return check_create_using(create_using, directed=directed, multigraph=False, default=default)


def _order(n: Any) -> int:
    with declining():
        order = index(n)
    if order < 0:
        raise nx.NetworkXError(f"Negative number of nodes not valid: {n}")
    return order


def _probability(p: Any) -> Any:
    """networkx takes whatever compares with a number, such as `True` or 7."""
    return 0 if p <= 0 else 1 if p >= 1 else p


def _clamped(edges: Any, most: int) -> int:
    """networkx adds edges while it has fewer than `edges` and there is room."""
    return most if edges >= most else math.ceil(edges) if edges > 0 else 0


def _planted(sizes: Any, p_in: Any, p_out: Any, directed: Any) -> Model:
    for name, p in ("p_in", p_in), ("p_out", p_out):
        if not 0 <= p <= 1:
            raise nx.NetworkXError(f"{name} must be in [0,1]")
    return model_of(
        lambda: BlockModel.planted(sizes, *doubles("p", [p_in, p_out], 1), directed=bool(directed))
    )


def _communities(model: Model, sizes: Any, nodelist: Any, seed: Any) -> Any:
    if isinstance(sizes, Mapping):
        raise declined("networkx reads the keys of sizes as well as its values")
    nodes = range(model.n) if nodelist is None else list(nodelist)
    bounds = itertools.pairwise(itertools.accumulate(sizes, initial=0))
    partition = [set(nodes[start:stop]) for start, stop in bounds]
    graph = _kind(None, model.directed)(partition=partition, name="stochastic_block_model")
    for block, members in enumerate(partition):
        graph.add_nodes_from(members, block=block)
    return filled(graph, model, seed, None if nodelist is None else nodes)


def _sides(n: int, m: int, directed: Any, name: str) -> Any:
    graph = _kind(None, directed)(name=name)
    graph.add_nodes_from(range(n), bipartite=0)
    graph.add_nodes_from(range(n, n + m), bipartite=1)
    return graph
