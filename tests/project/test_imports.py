"""The package loads little, and imports run one way, in Python and in Rust."""

import ast
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import exactgraph as xg

# A part may import only from those before it.
PYTHON_PIPELINE = [
    *(
        "_native",
        "_floats",
        "_extras",
        "_progress",
        "_scalars",
        "_messages",
        "_keys",
        "_arrays",
        "_paths",
        "_budget",
        "_shards",
        "_options",
    ),
    *("_drawable", "readers", "draws", "edges", "adapters", "stream", "plotting", "graph"),
    *(
        "batch",
        "writers",
        "dataset",
        "dask_frame",
        "like",
        "models",
        "point_sets",
        "networkx_backend",
        "cli",
        "__init__",
        "__main__",
    ),
]
RUST_PIPELINE = [
    *(
        "cast",
        "error",
        "advice",
        "system",
        "number",
        "kernel",
        "random",
        "distribution",
        "block",
        "model",
    ),
    *("sink", "sampler", "sorted", "format", "draws"),
]


def python_imports():
    """For each module, the modules of the package that it imports."""
    root = Path(xg.__file__).parent
    found = {}
    for path in root.rglob("*.py"):
        module = path.relative_to(root).with_suffix("").parts
        found[module] = {
            (*module[: -node.level], *(node.module or alias.name).split("."))
            for node in ast.walk(ast.parse(path.read_bytes()))
            if isinstance(node, ast.ImportFrom) and node.level
            for alias in node.names
        }
    return found


def between_parts(imports):
    return {(user[0], used[0]) for user, imported in imports.items() for used in imported}


def backward(pipeline, uses):
    return {(user, used) for user, used in uses if pipeline.index(used) > pipeline.index(user)}


def test_python_imports_run_one_way():
    """Those within functions and for type checkers count too."""
    imports = python_imports()
    graphlib.TopologicalSorter(imports).prepare()  # It raises on a cycle.
    assert not backward(PYTHON_PIPELINE, between_parts(imports))


def test_rust_imports_run_one_way():
    root = Path(__file__).parents[2] / "rust/core/src"
    uses = set()
    for path in root.rglob("*.rs"):
        parts = path.relative_to(root).with_suffix("").parts
        if not {"lib", "testing", "tests"} & set(parts):
            code = re.sub(r"//.*", "", path.read_text(encoding="utf-8"))
            uses |= {(parts[0], used) for used in re.findall(r"crate::(\w+|\{)", code)}
    assert {user for user, _ in uses} >= set(RUST_PIPELINE[2:])
    assert not backward(RUST_PIPELINE, uses)


def test_importing_loads_no_optional_package():
    script = (
        "import sys, numpy.random, numpy.typing; before = set(sys.modules)\n"
        "import exactgraph.cli, exactgraph.plotting; print(*set(sys.modules) - before)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names == {"exactgraph"}
