"""Race `read_vector` against pandas, which is told the layout that we have to detect.

python benches/reading.py
"""

import tempfile
import tracemalloc
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from exactgraph.readers import read_vector
from timing import Run, in_turns, print_table

ROWS = 10**6

# How a row is written from its vertex and a fraction, the column to read, and pandas's options.
LAYOUTS: list[tuple[Callable[[int, float], str], int | None, dict[str, Any]]] = [
    (lambda u, x: f"{1000 * x:.0f}", None, {}),
    (lambda u, x: f"{u},{1000 * x:.0f},{u % 1000}", 1, {}),
    (lambda u, x: repr(x), None, {}),
    (lambda u, x: f'"v{u}";{x:.4f}'.replace(".", ","), 1, {"sep": ";", "decimal": ","}),
]


def peak_bytes(run: Run) -> int:
    tracemalloc.start()
    run(0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def race(path: Path, column: int | None, options: dict[str, Any]) -> list[str]:
    def ours(_seed: int) -> tuple[int, object]:
        return ROWS, read_vector(path, column=column, header=False)

    def peer(_seed: int) -> tuple[int, object]:
        return ROWS, pd.read_csv(path, header=None, usecols=[column or 0], **options)

    own, other = in_turns([ours, peer], rounds=3)
    return [f"{own:,.0f}", f"{own / other:.1f}", f"{peak_bytes(ours) / ROWS:.0f}"]


def main() -> None:
    print("pandas", version("pandas"))
    fractions, rows = np.random.default_rng(0).random(ROWS).tolist(), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "weights.csv")
        for spell, column, options in LAYOUTS:
            path.write_text("".join(f"{spell(u, x)}\n" for u, x in enumerate(fractions)))
            rows.append([f"`{spell(123_456, fractions[0])}`", *race(path, column, options)])
    header = ["Rows like", "ns per row", "Time over pandas", "Peak bytes per row"]
    print_table("Reading input files", header, rows)


if __name__ == "__main__":
    main()
