"""Race the readers against pandas, which is told the layout that we have to detect.

Each NAME picks the rows whose name contains it: `vector`, `edges`, or `gaps`, say.
"""

import argparse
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


def edge_lists(path: Path, names: list[str], rounds: int) -> None:
    edges, rows = xg.Gnm(ROWS, EDGES, directed=True).sample(1).edges, []
    options = csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
    for name in names:
        ids = pa.array(IDS[name](np.arange(ROWS)))
        csv.write_csv(pa.table([ids.take(end) for end in edges.T], ["u", "v"]), path, options)
        rows.append([name, *race_edges(path, rounds)])
    print_table("read_edges", ["Ids", "Ours, ns per row", "pandas, ns", "Time over pandas"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", default=[""])
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    print("pandas", version("pandas"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows")
        if any(name in "vector" for name in given.names):
            vectors(path, given.rounds)
        if ids := [kind for kind in IDS if any(name in f"edges of {kind}" for name in given.names)]:
            edge_lists(path, ids, given.rounds)


if __name__ == "__main__":
    main()
