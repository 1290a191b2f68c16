"""Random graphs that provably follow their model.

>>> import exactgraph as xg
>>> xg.Gnp(3, 1).sample(seed=1).edges.tolist()
[[0, 1], [0, 2], [1, 2]]
"""

from ._keys import InputWarning
from ._native import STREAM_VERSION, __version__, kernel, supported_kernels
from .dataset import DatasetError, verify
from .draws import binomial, combination
from .graph import Graph
from .models import (
    BipartiteGnm,
    BipartiteGnp,
    BlockModel,
    CappedDegreesWarning,
    ChungLu,
    DotProduct,
    Gnm,
    Gnp,
    Kronecker,
    Model,
)
from .models.bipartite_chung_lu import BipartiteChungLu
from .stream import EdgeStream
from .writers import Written

__all__ = [
    "STREAM_VERSION",
    "BipartiteChungLu",
    "BipartiteGnm",
    "BipartiteGnp",
    "BlockModel",
    "CappedDegreesWarning",
    "ChungLu",
    "DatasetError",
    "DotProduct",
    "EdgeStream",
    "Gnm",
    "Gnp",
    "Graph",
    "InputWarning",
    "Kronecker",
    "Model",
    "Written",
    "__version__",
    "binomial",
    "combination",
    "kernel",
    "supported_kernels",
    "verify",
]
