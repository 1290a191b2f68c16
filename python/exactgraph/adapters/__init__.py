"""An edge array in the types of other libraries."""

from .libraries import to_igraph, to_networkit, to_networkx, to_rustworkx
from .matrices import to_biadjacency, to_scipy
from .memory import check_networkx
from .tables import COLUMNS, arrow_stream, column_types, columns, to_arrow

__all__ = [
    "COLUMNS",
    "arrow_stream",
    "check_networkx",
    "column_types",
    "columns",
    "to_arrow",
    "to_biadjacency",
    "to_igraph",
    "to_networkit",
    "to_networkx",
    "to_rustworkx",
    "to_scipy",
]
