"""networkx's random generators, for `backend="exactgraph"`. They return plain networkx graphs.

networkx finds this module by an entry point, looks each function up by name, and has already
turned `seed` into a generator. `NotImplementedError` declines a call. It is raised before the seed
or `create_using` is touched, so that networkx can still serve the call itself.
"""

from typing import Any

from .classic import (
    dense_gnm_random_graph,
    expected_degree_graph,
    fast_gnp_random_graph,
    gaussian_random_partition_graph,
    gnm_random_graph,
    gnmk_random_graph,
    gnp_random_graph,
    planted_partition_graph,
    random_graph,
    random_partition_graph,
    stochastic_block_model,
)
from .spatial import (
    geometric_soft_configuration_graph,
    random_geometric_graph,
    soft_random_geometric_graph,
    waxman_graph,
)

__all__ = [
    "convert_from_nx",
    "convert_to_nx",
    "dense_gnm_random_graph",
    "expected_degree_graph",
    "fast_gnp_random_graph",
    "gaussian_random_partition_graph",
    "geometric_soft_configuration_graph",
    "gnm_random_graph",
    "gnmk_random_graph",
    "gnp_random_graph",
    "planted_partition_graph",
    "random_geometric_graph",
    "random_graph",
    "random_partition_graph",
    "soft_random_geometric_graph",
    "stochastic_block_model",
    "waxman_graph",
]


def convert_from_nx(graph: Any, *arguments: Any, **keywords: Any) -> Any:
    """The graphs of this backend are networkx's own."""
    return graph


convert_to_nx = convert_from_nx
