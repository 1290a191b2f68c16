"""Race the readers against pandas, which is told the layout that we have to detect.

Each NAME is `vector`, `matrix`, `edges`, a part of the name of some edge lists such as `gaps`, or
`growth`, which reads ten times the rows and cells and needs 4 GB of memory.
"""

import argparse
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import exactgraph as xg
import numpy as np
import pandas as pd
import pyarrow as pa
from exactgraph.readers import read_edges, read_vector
from pyarrow import csv
from timing import Run, in_turns, print_table

ROWS = 10**6
EDGES = 10**7
SIDE = 5000

# How a row is written from its vertex and a fraction, the column to read, and pandas's options.
LAYOUTS: list[tuple[Callable[[int, float], str], int | None, dict[str, Any]]] = [
    (lambda u, x: f"{1000 * x:.0f}", None, {}),
    (lambda u, x: f"{u},{1000 * x:.0f},{u % 1000}", 1, {}),
    (lambda u, x: repr(x), None, {}),
    (lambda u, x: f'"v{u}";{x:.4f}'.replace(".", ","), 1, {"sep": ";", "decimal": ","}),
]

# The ids of an edge list's million vertices, from their numbers.
IDS: dict[str, Callable[[Any], Any]] = {
    "integers": lambda u: u,
    "integers with gaps": lambda u: u * 1_000_003,
    "strings": lambda u: np.char.add("user", u.astype(str)),
}

# The density of a matrix, and how it spells 0 and its other values.
MATRICES = {
    "0 and 1, sparse": (0.01, "0", "1"),
    "0 and 1, half full": (0.5, "0", "1"),
    "0.0 and 0.6370, a tenth full": (0.1, "0.0", "0.6370"),
}


def peak_bytes(run: Run) -> int:
    tracemalloc.start()
    run(0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def race_vector(path: Path, column: int | None, options: dict[str, Any], rounds: int) -> list[str]:
    def ours(_seed: int) -> tuple[int, object]:
        return ROWS, read_vector(path, column=column, header=False)

    def peer(_seed: int) -> tuple[int, object]:
        return ROWS, pd.read_csv(path, header=None, usecols=[column or 0], **options)

    own, other = in_turns([ours, peer], rounds)
    return [f"{own:,.0f}", f"{own / other:.1f}", f"{peak_bytes(ours) / ROWS:.0f}"]


def race_edges(path: Path, rounds: int) -> list[str]:
    def ours(_seed: int) -> tuple[int, object]:
        return EDGES, read_edges(path)

    def peer(_seed: int) -> tuple[int, object]:
        ends = pd.read_csv(path, sep="\t", header=None).to_numpy().ravel()
        return EDGES, pd.factorize(ends, sort=True)

    own, other = in_turns([ours, peer], rounds)
    return [f"{own:,.0f}", f"{other:,.0f}", f"{own / other:.2f}"]


def vectors(path: Path, rounds: int) -> None:
    fractions, rows = np.random.default_rng(0).random(ROWS).tolist(), []
    for spell, column, options in LAYOUTS:
        path.write_text("".join(f"{spell(u, x)}\n" for u, x in enumerate(fractions)))
        rows.append(
            [f"`{spell(123_456, fractions[0])}`", *race_vector(path, column, options, rounds)]
        )
    header = ["Rows like", "ns per row", "Time over pandas", "Peak bytes per row"]
    print_table("read_vector", header, rows)


def edge_file(folder: Path, kind: str, times: int = 1) -> Path:
    """A list of `times` × `EDGES` edges on `ROWS` vertices, with ids of one `kind` of `IDS`."""
    path, ids = folder / f"{kind} {times}.tsv", pa.array(IDS[kind](np.arange(ROWS)))
    options = csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
    if not path.exists():
        with path.open("wb") as file:
            for seed in range(1, times + 1):
                edges = xg.Gnm(ROWS, EDGES, directed=True).sample(seed).edges
                csv.write_csv(
                    pa.table([ids.take(end) for end in edges.T], ["u", "v"]), file, options
                )
    return path


def matrix_file(folder: Path, kind: str, n: int = SIDE) -> Path:
    """A labelled, symmetric n × n matrix in CSV, of one `kind` of `MATRICES`."""
    path, (density, zero, value) = folder / f"{kind} {n}.csv", MATRICES[kind]
    if not path.exists():
        indptr, indices, _ = xg.Gnp(n, density).sample(1).csr()
        with path.open("w") as file:
            print("", *(f"v{u}" for u in range(n)), sep=",", file=file)
            for u in range(n):
                row = np.full(n, zero, object)
                row[indices[indptr[u] : indptr[u + 1]]] = value
                print(f"v{u}", ",".join(row.tolist()), sep=",", file=file)
    return path


def in_new_process(python: str, path: Path) -> tuple[float, float]:
    """The seconds of `read_edges` in the interpreter `python`, and its peak MiB. Linux only."""
    code = (
        "import sys, time; from exactgraph.readers import read_edges\n"
        "started = time.perf_counter(); graph = read_edges(sys.argv[1])\n"
        "print(time.perf_counter() - started, open('/proc/self/status').read().split('VmHWM:')[1])"
    )
    seconds, kib = subprocess.check_output([python, "-c", code, path]).split()[:2]
    return float(seconds), int(kib) / 1024


def edge_lists(folder: Path, kinds: list[str], rounds: int) -> None:
    rows = [[kind, *race_edges(edge_file(folder, kind), rounds)] for kind in kinds]
    print_table("read_edges", ["Ids", "Ours, ns per row", "pandas, ns", "Time over pandas"], rows)


def race_matrix(path: Path, rounds: int) -> list[str]:
    def ours(_seed: int) -> tuple[int, object]:
        return SIDE**2, read_edges(path)

    def peer(_seed: int) -> tuple[int, object]:
        return SIDE**2, pd.read_csv(path, index_col=0)

    own, other = in_turns([ours, peer], rounds)
    return [f"{own:.0f}", f"{other:.0f}", f"{own / other:.2f}"]


def matrices(folder: Path, rounds: int) -> None:
    rows = [[kind, *race_matrix(matrix_file(folder, kind), rounds)] for kind in MATRICES]
    print_table("Matrices", ["Values", "Ours, ns per cell", "pandas, ns", "Time over pandas"], rows)


def against(python: str, folder: Path, kinds: list[str], rounds: int) -> None:
    """Race the build in the interpreter `python`, by the least time of each."""
    rows = []
    for kind in kinds:
        path = edge_file(folder, kind)
        turns = [
            [in_new_process(p, path)[0] for p in (sys.executable, python)] for _ in range(rounds)
        ]
        own, other = np.min(turns, axis=0) * 1e9 / EDGES
        rows.append([kind, f"{own:,.0f}", f"{other:,.0f}", f"{own / other:.2f}"])
    print_table(
        "Another build", ["Ids", "Ours, ns per row", "Theirs, ns", "Time over theirs"], rows
    )


def growth(folder: Path) -> None:
    kind = next(iter(MATRICES))
    inputs = {
        "rows of an edge list": [edge_file(folder, "integers", times) for times in (1, 10)],
        "cells of a matrix": [matrix_file(folder, kind, n) for n in (SIDE, int(SIDE * 10**0.5))],
    }
    rows = []
    for name, paths in inputs.items():
        (time, peak), (long, high) = (in_new_process(sys.executable, path) for path in paths)
        rows.append([name, f"{time:.2f}, {long:.1f}", f"{peak:,.0f}, {high:,.0f}"])
    print_table("Ten times the input", ["Input", "Seconds", "Peak MiB"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", default=["vector", "edges", "matrix"])
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--against", metavar="PYTHON", help="race its build on the edge lists")
    parser.add_argument("--folder", type=Path, help="keep the files here, and use them again")
    args = parser.parse_args()
    print("pandas", version("pandas"))
    kinds = [kind for kind in IDS if any(name in f"edges of {kind}" for name in args.names)]
    with tempfile.TemporaryDirectory() as temporary:
        folder = args.folder or Path(temporary)
        if "vector" in args.names:
            vectors(folder / "vector", args.rounds)
        if kinds and args.against:
            against(args.against, folder, kinds, args.rounds)
        elif kinds:
            edge_lists(folder, kinds, args.rounds)
        if "matrix" in args.names:
            matrices(folder, args.rounds)
        if "growth" in args.names:
            growth(folder)


if __name__ == "__main__":
    main()
