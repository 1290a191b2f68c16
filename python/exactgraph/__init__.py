"""Random graphs that provably follow their model.

>>> import exactgraph as xg
>>> xg.Gnp(3, 1).sample(seed=1).edges.tolist()
[[0, 1], [0, 2], [1, 2]]
"""

from ._messages import InputWarning
from ._native import STREAM_VERSION, __version__, kernel, supported_kernels
from .batch import Batch, sample_batch
from .dataset import DatasetError, verify
from .draws import binomial, combination
from .edges import Csr
from .graph import Graph
from .models import (
    BipartiteChungLu,
    BipartiteGnm,
    BipartiteGnp,
    BlockModel,
    CappedDegreesWarning,
    ChungLu,
    DotProduct,
    Gnm,
    Gnp,
    Integers,
    Kronecker,
    Model,
    Shuffled,
    Uniform,
    WithEdgeWeights,
    graph500,
)
from .stream import EdgeStream
from .writers import Written

__all__ = [
    "STREAM_VERSION",
    "Batch",
    "BipartiteChungLu",
    "BipartiteGnm",
    "BipartiteGnp",
    "BlockModel",
    "CappedDegreesWarning",
    "ChungLu",
    "Csr",
    "DatasetError",
    "DotProduct",
    "EdgeStream",
    "Gnm",
    "Gnp",
    "Graph",
    "InputWarning",
    "Integers",
    "Kronecker",
    "Model",
    "Shuffled",
    "Uniform",
    "WithEdgeWeights",
    "Written",
    "__version__",
    "binomial",
    "combination",
    "graph500",
    "kernel",
    "sample_batch",
    "supported_kernels",
    "verify",
]
