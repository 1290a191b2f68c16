"""From any graph to the targets of a fit: the work behind each model's `like`.

graph → `EdgeList` → degrees, or edges with labels → the model's `fit` → `with_ids`
"""

from .graph import degrees, edge_list
from .keyed_fit import by_key
from .labels import UNLABELLED, labelled

__all__ = ["UNLABELLED", "by_key", "degrees", "edge_list", "labelled"]
