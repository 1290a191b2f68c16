"""What each release has stored, and the commands whose output it has recorded."""

from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import exactgraph as xg
import numpy as np
from exactgraph.readers import Dialect, InputError
from scipy import sparse

SEED = 7
DATASET = {"shards": 2, "format": "tsv"}
CHAIN = {"shards": 2, "format": "npy", "dtype": "uint32", "method": "chain", "epsilon": "1/1000"}

_WEIGHTS = (np.arange(70) % 9 + 1) / 32  # A manifest holds the digest of so long an array.
_VECTORS = _WEIGHTS[:24].reshape(12, 2)
_MIXING = [[0.5, 0.125], [0.125, 0.75]]

_FIRST_MODELS = {
    "gnp": lambda: xg.Gnp(12, 0.25),
    "gnp-directed": lambda: xg.Gnp(2**60, "1e-35", directed=True, loops=True),
    "gnm": lambda: xg.Gnm(12, 20),
    "bipartite-gnp": lambda: xg.BipartiteGnp(5, 7, Fraction(1, 3)),
    "bipartite-gnm": lambda: xg.BipartiteGnm(5, 7, 11),
    "chung-lu": lambda: xg.ChungLu(_WEIGHTS, scale=0.5, variant="poisson"),
    "chung-lu-degrees": lambda: xg.ChungLu.from_degrees([1, 2, 2, 3, 3, 2], loops=True),
    "chung-lu-directed": lambda: xg.ChungLu([1, 2, 3], in_weights=[3, 1, 2], variant="maxent"),
    "dot-product": lambda: xg.DotProduct(_VECTORS, scale=4),
    "dot-product-directed": lambda: xg.DotProduct(_VECTORS, in_vectors=_VECTORS[::-1], scale=4),
    "kronecker": lambda: xg.Kronecker(_MIXING, 4, scale="7/2"),
    "kronecker-directed": lambda: xg.Kronecker([[0.9, 0.5], [0.7, 0.1]], 4, directed=True),
    "block-model": lambda: xg.BlockModel([5, 7], _MIXING),
    "block-model-weights": lambda: xg.BlockModel([30, 40], _MIXING, weights=_WEIGHTS),
    "block-model-directed": lambda: xg.BlockModel([5, 7], _MIXING, directed=True, loops=True),
}

_FIRST_VALUES = {
    "written": lambda: xg.Written(None, "tsv", SEED, 3, 0.0),
    "dialect": lambda: Dialect(delimiter=";", skip_rows=1),
    "error": lambda: xg.DatasetError(Path("graph"), ["one", "two"]),
}

_TABLE = "x,y\n0.5,0.25\n0.75,0.5\n0.25,0.875\n0.625,0.5\n"
_NAMES = ["oak", "elm", "ash", "red fir", "yew", "box", "fig", "bay"]
_EDGES = [(u, (u + 1) % 8) for u in range(8)] + [(0, 2), (4, 6), (1, 5), (3, 0)]
FILES = {
    "table.csv": _TABLE,
    "untidy.csv": "title\n! note\nx;y\n0,5;1\n2,5;2\n1,5;3\n3;1\nend\n",
    "square.csv": "x,y\n0.9,0.5\n0.5,0.3\n",
    "sizes.csv": "size,other\n1,9\n3,9\n",
    "numbered.txt": "".join(f"{10 * u + 5} {10 * v + 5}\n" for u, v in _EDGES),
    "named.csv": "source,target\n" + "".join(f"{_NAMES[u]},{_NAMES[v]}\n" for u, v in _EDGES),
    "labels.csv": "id,community\n" + "".join(f"{n},{'xy'[u // 4]}\n" for u, n in enumerate(_NAMES)),
    "weights.csv": "name,w\n" + "".join(f"{n},{1 + u % 3}\n" for u, n in enumerate(_NAMES)),
    "numbered.csv": "id,w\n" + "".join(f"{90 - 7 * u},{1 + u % 3}\n" for u in range(8)),
    "histogram.csv": "degree,count\n1,12\n2,6\n3,2\n",
}
_DIALECT = "--delimiter ';' --decimal , --header --skip-rows 1 --skip-footer 1 --totals keep"
_FIRST_COMMANDS = [
    "gnp --n 1e2 --p 1/30 --directed --loops --threads 1",
    "gnp --n 1000 --p 0.1 --method chain --epsilon 2^-20 --shard 1/3",
    *(f"gnm --n 30 --m 40 --format {name}" for name in ("tsv", "txt", "csv", "mtx", "metis")),
    "gnm --n 30 --m 40 --format npy --dtype uint32 --directed --loops",
    "bipartite --n1 5 --n2 9 --p 0.3",
    "bipartite --n1 5 --n2 9 --m 8",
    "chung-lu --degrees 3,2,2,1,2,3 --variant maxent --loops",
    "chung-lu --degrees 3,2,2,1,2,3 --in-degrees 1,3,3,2,2,2",
    "chung-lu --weights 3,2,2,1 --in-weights 1,2,2,3 --scale 1/8 --variant poisson",
    "chung-lu --weights table.csv --column x --in-column y --scale 2",
    f"chung-lu --weights untidy.csv --column x {_DIALECT} --comments ! --encoding ascii",
    "dot-product --vectors table.csv --columns x,y --scale 1.5 --loops",
    "dot-product --vectors table.csv --columns x --in-vectors table.csv --in-columns y --scale 2",
    "kronecker --initiator '0.9,0.5;0.7,0.1' --k 6 --scale 2 --directed --loops",
    "kronecker --initiator square.csv --columns x,y --k 6",
    "block-model --sizes 10,20 --p '0.5,0.1;0.2,0.3' --directed --loops",
    "block-model --sizes sizes.csv --sizes-column size --p square.csv --columns x,y"
    " --weights table.csv --column y --loops",
]


_LABELS = np.arange(70) ** 2 % 3
_STORED = sparse.coo_array(np.diag([0.5, 0.25]))

_SECOND_MODELS = {
    "bipartite-chung-lu": lambda: xg.BipartiteChungLu(_WEIGHTS, [1, 2, 3], variant="poisson"),
    "kronecker-maxent": lambda: xg.Kronecker(_MIXING, 4, scale=9, variant="maxent"),
    "graph500": lambda: xg.graph500(4),
    "planted": lambda: xg.BlockModel.planted([5, 7, 4], 0.5, 0.125),
    "planted-weights": lambda: xg.BlockModel.planted([30, 40], [1, 2], 0.25, weights=_WEIGHTS),
    "labels": lambda: xg.BlockModel.from_labels(list("abbabaabba"), _MIXING, loops=True),
    "labels-sparse": lambda: xg.BlockModel.from_labels(
        _LABELS, _STORED, background=0.125, weights=_WEIGHTS, variant="maxent"
    ),
    "in-weights": lambda: xg.BlockModel([30, 40], _MIXING, weights=_WEIGHTS, in_weights=_WEIGHTS),
    "shuffled": lambda: xg.BlockModel([5, 7], _MIXING).shuffled(2**70),
    "integers": lambda: xg.Gnp(12, 0.25).with_edge_weights(xg.Integers(-3, 255)),
    "uniform": lambda: xg.Gnm(12, 20).shuffled(3).with_edge_weights(xg.Uniform(0, 2, "float32")),
}

_SECOND_VALUES = {
    "integers-law": lambda: xg.Integers(1, 255),
    "uniform-law": lambda: xg.Uniform(0.5, 2),
    "csr": lambda: xg.Gnm(5, 4).with_edge_weights(xg.Integers(1, 9)).sample(SEED).csr(),
    "batch": lambda: xg.Gnp(5, 0.5).sample_batch(range(3)),
    "input-error": lambda: InputError("degrees.csv: line 2: is empty"),
    "input-warning": lambda: xg.InputWarning("degrees.csv: line 2: is blank"),
}

_NAMED = "chung-lu --weights weights.csv --column w --id-column name --scale 1/6"
_NUMBERED = "chung-lu --weights numbered.csv --column w --id-column id --scale 1/6"

_SECOND_COMMANDS = [
    *(f"gnm --n 30 --m 40 --format {name}" for name in ("el", "sg")),
    *(f"graph500 --scale 5 --edge-weights 1..9 --format {name}" for name in ("wel", "wsg", "mtx")),
    "gnp --n 30 --p 0.1 --shuffle 5 --edge-weights uniform:1..2:float32 --format csv",
    "kronecker --initiator '0.9,0.5;0.5,0.1' --k 6 --variant poisson --shuffle",
    "block-model --sizes 10,20,5 --p-in 0.5 --p-out 0.1 --variant maxent",
    "block-model --labels labels.csv --p '0.9,0.2;0.2,0.7'",
    "block-model --like named.csv --labels labels.csv",
    "block-model --like named.csv --labels labels.csv --no-degree-correction --directed",
    "bipartite-chung-lu --degrees1 2,1,1 --degrees2 2,2 --variant poisson",
    "bipartite-chung-lu --like numbered.txt",
    "chung-lu --like numbered.txt --format txt",
    "chung-lu --like named.csv --directed --format txt",
    "chung-lu --like named.csv --variant capped --renumber",
    "chung-lu --degrees histogram.csv --column degree --count-column count --fit",
    f"{_NAMED} --shuffle 1 --edge-weights 1..9 --format csv",
    f"{_NUMBERED} --format npy",
]

_SECOND_DATASETS = {
    "names": f"{_NAMED} --edge-weights 1..255 --format tsv",
    "names-shuffled": f"{_NAMED} --shuffle 4 --edge-weights uniform --format csv",
    "numbers": f"{_NUMBERED} --edge-weights 1..255 --format wel",
    "fitted": "block-model --like named.csv --labels labels.csv --edge-weights 1..9 --format txt",
}


class Release(NamedTuple):
    """What a release added.

    Attributes:
        models: Makers of the models that it pickled, and wrote datasets of.
        values: Makers of the other values that it pickled.
        commands: The commands whose output has a checksum.
        datasets: The commands that wrote datasets.
    """

    models: dict
    values: dict
    commands: list
    datasets: dict


RELEASES = {
    "ee2e219": Release(_FIRST_MODELS, _FIRST_VALUES, _FIRST_COMMANDS, {}),
    "3a647ce": Release(_SECOND_MODELS, _SECOND_VALUES, _SECOND_COMMANDS, _SECOND_DATASETS),
}
