"""Sampling loads only the core. The other parts load on first use."""

import subprocess
import sys

import exactgraph as xg
import pytest

MOST_LINES = 3500
RINGS = {
    "adapters",
    "batch",
    "cli",
    "dask_frame",
    "dataset",
    "like",
    "plotting",
    "readers",
    "writers",
}


def fresh(script):
    return subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()


def test_sampling_loads_a_small_core():
    lines = fresh(
        "import sys, exactgraph as xg\n"
        "xg.Gnp(9, 0.5).sample()\n"
        "xg.Gnp(3, 1).with_ids(['a', 'b', 'c']).shuffled().sample(1, threads=1).csr()\n"
        "for name, module in sys.modules.items():\n"
        "    if name.split('.')[0] == 'exactgraph' and module.__file__.endswith('.py'):\n"
        "        print(name, open(module.__file__, 'rb').read().count(b'\\n'))"
    )
    sizes = {name: int(size) for name, size in map(str.split, lines)}
    assert "exactgraph.models.gnp" in sizes
    assert not RINGS & {part for name in sizes for part in name.split(".")}
    assert sum(sizes.values()) <= MOST_LINES


def test_the_other_parts_are_attributes_all_the_same():
    script = (
        "import exactgraph as xg\n"
        "assert {*xg.__all__, 'writers'} <= {*dir(xg)}\n"
        "print(xg.plotting.plot.__name__, xg.readers.read_edges.__name__, xg.writers.FORMATS[0])\n"
        "from exactgraph import *\n"
        "print(verify is xg.dataset.verify, Written is xg.writers.Written)"
    )
    assert fresh(script) == ["plot read_edges tsv", "True True"]
    with pytest.raises(AttributeError, match="no attribute 'absent'"):
        _ = xg.absent
