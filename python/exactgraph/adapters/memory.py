"""Whether a conversion's result fits in memory.

Most libraries hold something for every vertex, and end the process when an allocation fails. The
sizes are the peak bytes per vertex and per edge, measured and rounded up.
"""

from .. import _native
from ..edges import Edges


def check_fits(what: str, edges: Edges, per_vertex: int, per_edge: int, weight: int) -> None:
    """Refuse a result that takes these bytes per vertex, per edge and per edge weight."""
    n, m = edges.n, len(edges.pairs)
    size = per_vertex * n + (per_edge + (0 if edges.weights is None else weight)) * m
    _native.check_memory(f"{what} of {n} vertices and {m} edges", float(size))


def check_networkx(n: int, m: int, directed: bool, *, weighted: bool = False) -> None:
    """Refuse a networkx graph that would not fit in memory."""
    size = (620 if directed else 450) * n + (470 if weighted else 270) * m
    _native.check_memory(f"a networkx graph of {n} vertices and {m} edges", float(size))
