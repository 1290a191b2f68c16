"""Random graphs that provably follow their model.

>>> import exactgraph as xg
>>> xg.Gnp(3, 1).sample(seed=1).edges.tolist()
[[0, 1], [0, 2], [1, 2]]
"""

import importlib
from typing import TYPE_CHECKING

from ._messages import InputError, InputWarning
from ._native import STREAM_VERSION, __version__, kernel, supported_kernels
from .edges import Csr
from .graph import Graph
from .models import (
    BipartiteChungLu,
    BipartiteGnm,
    BipartiteGnp,
    BipartiteSpatial,
    BlockModel,
    CappedDegreesWarning,
    ChungLu,
    DotProduct,
    ExponentialDecay,
    GaussianDecay,
    Gnm,
    Gnp,
    Inhomogeneous,
    Integers,
    Kronecker,
    Model,
    PowerDecay,
    Shuffled,
    Spatial,
    Uniform,
    WithEdgeWeights,
    WithIds,
    graph500,
)

# What sampling a graph does not need is loaded on first use: these modules, with these names.
_LAZY = {
    "adapters": (),
    "batch": ("Batch", "sample_batch"),
    "dataset": ("DatasetError", "verify"),
    "draws": ("binomial", "combination"),
    "plotting": (),
    "point_sets": ("geometric", "girg", "globe", "hyperbolic"),
    "readers": (),
    "stream": ("EdgeStream",),
    "writers": ("Written",),
}

if TYPE_CHECKING:
    from . import adapters as adapters
    from . import batch as batch
    from . import dataset as dataset
    from . import draws as draws
    from . import plotting as plotting
    from . import readers as readers
    from . import stream as stream
    from . import writers as writers
    from .batch import Batch, sample_batch
    from .dataset import DatasetError, verify
    from .draws import binomial, combination
    from .point_sets import geometric, girg, globe, hyperbolic
    from .stream import EdgeStream
    from .writers import Written
else:

    def __getattr__(name: str) -> object:
        for part, names in _LAZY.items():
            if name == part or name in names:
                module = importlib.import_module(f".{part}", __name__)
                globals()[name] = module if name == part else getattr(module, name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_LAZY})


__all__ = [
    "STREAM_VERSION",
    "Batch",
    "BipartiteChungLu",
    "BipartiteGnm",
    "BipartiteGnp",
    "BipartiteSpatial",
    "BlockModel",
    "CappedDegreesWarning",
    "ChungLu",
    "Csr",
    "DatasetError",
    "DotProduct",
    "EdgeStream",
    "ExponentialDecay",
    "GaussianDecay",
    "Gnm",
    "Gnp",
    "Graph",
    "Inhomogeneous",
    "InputError",
    "InputWarning",
    "Integers",
    "Kronecker",
    "Model",
    "PowerDecay",
    "Shuffled",
    "Spatial",
    "Uniform",
    "WithEdgeWeights",
    "WithIds",
    "Written",
    "__version__",
    "binomial",
    "combination",
    "geometric",
    "girg",
    "globe",
    "graph500",
    "hyperbolic",
    "kernel",
    "sample_batch",
    "supported_kernels",
    "verify",
]
