"""Uncompressed files keep their bytes from release to release."""

import hashlib

import exactgraph as xg
import pytest

SIMPLE = xg.graph500(12)
DIRECTED = xg.Gnp(300, 0.1, directed=True, loops=True).shuffled()
GRAPHS = {
    "simple": SIMPLE,
    "directed": DIRECTED,
    "empty": xg.Gnp(5, 0),
    "huge": xg.Gnm(2**63 - 1, 50),
    "integers": SIMPLE.with_edge_weights(xg.Integers(1, 255)),
    "signed": DIRECTED.with_edge_weights(xg.Integers(-(2**31), 2**31 - 1)),
    "doubles": SIMPLE.with_edge_weights(xg.Uniform(-1, 1)),
    "singles": DIRECTED.with_edge_weights(xg.Uniform(0, 1e-6, "float32")),
}
PLAIN, WEIGHTED = ["simple", "directed", "empty"], ["integers", "signed"]

# The graphs that each format writes, and the checksum of all those files as 3a647ce wrote them.
PINNED = {
    "tsv": (list(GRAPHS), "5a951b9d6a69add4"),
    "txt": (list(GRAPHS), "f7186b5326f33726"),
    "csv": (list(GRAPHS), "79d96088afbac5c4"),
    "mtx": (list(GRAPHS), "56a9125588f7d42b"),
    "npy": ([*PLAIN, "huge"], "fa896a5fd7a1fda8"),
    "metis": (["simple", "empty", "integers"], "aebd7da03ae80204"),
    "el": (PLAIN, "b0a32cf9ced1937c"),
    "wel": (WEIGHTED, "e9acb58505833154"),
    "sg": (PLAIN, "9123f6ad00dbcba7"),
    "wsg": (WEIGHTED, "f50de15953521a96"),
    "graphalytics": ([*PLAIN, *WEIGHTED, "doubles", "singles"], "c14ee2ecadebca39"),
}


def checksum(format, folder, **options):
    for name in PINNED[format][0]:
        GRAPHS[name].write(folder / name, 1, format=format, **options)
    files = sorted(folder.iterdir(), key=lambda path: path.name)
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("memory", [None, 1])
@pytest.mark.parametrize("format", PINNED)
def test_a_format_has_its_released_bytes(format, memory, tmp_path):
    assert checksum(format, tmp_path, memory=memory) == PINNED[format][1]
