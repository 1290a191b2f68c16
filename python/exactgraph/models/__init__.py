"""The models: frozen configs, validated when made and compared by value."""

from ._degrees import CappedDegreesWarning
from .base import Model, Shuffled, WithEdgeWeights
from .block_model import BlockModel
from .chung_lu import ChungLu
from .dot_product import DotProduct
from .edge_weights import EdgeWeightLaw, Integers, Uniform
from .gnm import BipartiteGnm, Gnm
from .gnp import BipartiteGnp, Gnp
from .kronecker import Kronecker

__all__ = [
    "BipartiteGnm",
    "BipartiteGnp",
    "BlockModel",
    "CappedDegreesWarning",
    "ChungLu",
    "DotProduct",
    "EdgeWeightLaw",
    "Gnm",
    "Gnp",
    "Integers",
    "Kronecker",
    "Model",
    "Shuffled",
    "Uniform",
    "WithEdgeWeights",
]
