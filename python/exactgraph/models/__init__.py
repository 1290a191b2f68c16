"""The models: frozen configs, validated when made and compared by value."""

from ._degrees import CappedDegreesWarning
from .base import Model, Shuffled, WithEdgeWeights, WithIds
from .bipartite_chung_lu import BipartiteChungLu
from .block_model import BlockModel
from .chung_lu import ChungLu
from .dot_product import DotProduct
from .edge_weights import EdgeWeightLaw, Integers, Uniform
from .gnm import BipartiteGnm, Gnm
from .gnp import BipartiteGnp, Gnp
from .inhomogeneous import Inhomogeneous
from .kronecker import Kronecker, graph500

__all__ = [
    "BipartiteChungLu",
    "BipartiteGnm",
    "BipartiteGnp",
    "BlockModel",
    "CappedDegreesWarning",
    "ChungLu",
    "DotProduct",
    "EdgeWeightLaw",
    "Gnm",
    "Gnp",
    "Inhomogeneous",
    "Integers",
    "Kronecker",
    "Model",
    "Shuffled",
    "Uniform",
    "WithEdgeWeights",
    "WithIds",
    "graph500",
]
