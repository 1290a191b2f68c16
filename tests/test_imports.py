"""The package loads little, and its imports run one way."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import exactgraph as xg

# A part may import, when it loads, only from those before it.
PIPELINE = [
    *("_native", "_extras", "_progress", "_scalars", "_arrays", "_paths", "_shards", "_options"),
    *("readers", "draws", "stream", "adapters", "graph", "writers", "dataset", "dask_frame"),
    *("models", "plotting", "cli", "__init__", "__main__"),
]


def imports():
    """For each module, the modules of the package that it imports at its top level."""
    root = Path(xg.__file__).parent
    found = {}
    for path in root.rglob("*.py"):
        module = path.relative_to(root).with_suffix("").parts
        found[module] = {
            (*module[: -node.level], *(node.module or alias.name).split("."))
            for node in ast.parse(path.read_bytes()).body
            if isinstance(node, ast.ImportFrom) and node.level
            for alias in node.names
        }
    return found


def test_imports_run_one_way():
    graph = imports()
    graphlib.TopologicalSorter(graph).prepare()  # It raises on a cycle.
    for module, imported in graph.items():
        for other in imported:
            assert PIPELINE.index(other[0]) <= PIPELINE.index(module[0]), (module, other)


def test_importing_loads_no_optional_package():
    script = (
        "import sys, numpy.random, numpy.typing; before = set(sys.modules)\n"
        "import exactgraph.cli, exactgraph.plotting; print(*set(sys.modules) - before)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names == {"exactgraph"}
