"""One command for each model: its options, and the config that they make."""

from .block_model import BLOCK_MODEL
from .chung_lu import BIPARTITE_CHUNG_LU, CHUNG_LU
from .dot_product import DOT_PRODUCT
from .graph500 import GRAPH500
from .inhomogeneous import INHOMOGENEOUS
from .kronecker import KRONECKER
from .spatial import BIPARTITE_SPATIAL, SPATIAL
from .spatial_point_sets import GEOMETRIC, GIRG, HYPERBOLIC
from .uniform import BIPARTITE, GNM, GNP

COMMANDS = {
    "gnp": GNP,
    "gnm": GNM,
    "bipartite": BIPARTITE,
    "chung-lu": CHUNG_LU,
    "bipartite-chung-lu": BIPARTITE_CHUNG_LU,
    "dot-product": DOT_PRODUCT,
    "kronecker": KRONECKER,
    "graph500": GRAPH500,
    "block-model": BLOCK_MODEL,
    "spatial": SPATIAL,
    "bipartite-spatial": BIPARTITE_SPATIAL,
    "geometric": GEOMETRIC,
    "girg": GIRG,
    "hyperbolic": HYPERBOLIC,
    "inhomogeneous": INHOMOGENEOUS,
}
