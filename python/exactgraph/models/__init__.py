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
from .spatial import BipartiteSpatial, Spatial
from .spatial_decay import ExponentialDecay, GaussianDecay, PowerDecay

__all__ = [
    "BipartiteChungLu",
    "BipartiteGnm",
    "BipartiteGnp",
    "BipartiteSpatial",
    "BlockModel",
    "CappedDegreesWarning",
    "ChungLu",
    "DotProduct",
    "EdgeWeightLaw",
    "ExponentialDecay",
    "GaussianDecay",
    "Gnm",
    "Gnp",
    "Inhomogeneous",
    "Integers",
    "Kronecker",
    "Model",
    "PowerDecay",
    "Shuffled",
    "Spatial",
    "Uniform",
    "WithEdgeWeights",
    "WithIds",
    "graph500",
]
