"""Sorted files in bounded memory, and a race with GAP's converter. Linux only.

python benches/sorting.py [SECTION ...] [--scale S] [--rounds N] [--converter PATH]

Scratch files go into the current folder.
"""

import argparse
import os
import subprocess

import exactgraph as xg
from exactgraph.writers import estimated_bytes
from timing import Run, in_turns, peak_mib, print_table

Row = list[str]


def writing(scale: int, format: str = "sg", threads: int = 1, memory: int | None = None) -> Run:
    def run(seed: int) -> tuple[int, object]:
        model = xg.graph500(scale)
        written = model.write(os.devnull, seed, format=format, threads=threads, memory=memory)
        return written.edge_count, None

    return run


def streaming(scale: int) -> Run:
    return lambda seed: (
        sum(map(len, xg.graph500(scale).stream(seed, threads=1, dtype="uint32"))),
        None,
    )


def file_bytes(scale: int) -> int:
    return estimated_bytes(xg.graph500(scale), os.devnull, "sg")


def row(work: str, own: float, base: str, other: float) -> Row:
    return [work, f"{own:,.1f}", base, f"{other:,.1f}", f"{own / other:.2f}"]


def times(args: argparse.Namespace) -> list[Row]:
    scale, eighth = args.scale, file_bytes(args.scale) // 8
    runs = [
        streaming(scale),
        writing(scale),
        writing(scale, threads=2),
        writing(scale, memory=eighth),
    ]
    stream, one, two, spilled = in_turns(runs, args.rounds)
    return [
        row("One thread, ns an edge", one, "The stream of `uint32`", stream),
        row("One thread, ns an edge", one, "Two threads", two),
        row("`memory` at an eighth of the file, ns an edge", spilled, "No budget", one),
    ]


def growth(args: argparse.Namespace) -> list[Row]:
    memory = file_bytes(args.scale) // 8
    runs = [writing(scale, memory=memory) for scale in (args.scale, args.scale + 3)]
    small, large = in_turns(runs, args.rounds)
    return [row("Eight times the edges in that budget, ns an edge", large, "The first size", small)]


def memory(args: argparse.Namespace) -> list[Row]:
    size = file_bytes(args.scale)
    call = f"xg.graph500({args.scale}).write({os.devnull!r}, 1, format='sg', memory={{}})"
    ample, tight = (peak_mib(call.format(budget)) for budget in (None, size // 8))
    return [
        row("Peak with no budget, MiB", ample, "The file", size / 2**20),
        row("Peak with an eighth of the file, MiB", tight, "The budget", size / 2**23),
    ]


def parquet(args: argparse.Namespace) -> list[Row]:
    scale = args.scale - 1
    one, two = in_turns([writing(scale, "parquet", threads) for threads in (1, 2)], args.rounds)
    return [row(f"`graph500({scale})` as Parquet, one thread, ns an edge", one, "Two threads", two)]


def gap(args: argparse.Namespace) -> list[Row]:
    """GAP draws R-MAT's tuples, removes loops and duplicates, and writes the same kind of file."""
    edges = round(xg.graph500(args.scale).expected_edges())
    command = [args.converter, "-g", str(args.scale), "-b", os.devnull]
    alone = os.environ | {"OMP_NUM_THREADS": "1"}

    def convert(seed: int) -> tuple[int, object]:
        return edges, subprocess.run(command, check=True, capture_output=True, env=alone)

    ours, theirs = in_turns([writing(args.scale), convert], args.rounds)
    return [row("GAP's converter on one thread, ns an edge", theirs, "Ours", ours)]


def main() -> None:
    sections = {section.__name__: section for section in (times, growth, memory, parquet, gap)}
    parser = argparse.ArgumentParser(description="Time graph500 as sg, to the null device.")
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(sections)}; default all")
    parser.add_argument("--scale", type=int, default=22, help="the graph has 2^SCALE vertices")
    parser.add_argument("--rounds", type=int, default=3, help="timed calls of each runner")
    parser.add_argument("--converter", help="GAP's converter program, which the section gap needs")
    args = parser.parse_args()
    names = args.sections or [name for name in sections if name != "gap" or args.converter]
    if (
        args.rounds < 1
        or not set(names) <= set(sections)
        or ("gap" in names and not args.converter)
    ):
        parser.error("--rounds must be at least 1, each section known, and gap given --converter")
    table = [row for name in names for row in sections[name](args)]
    print_table("Sorted files", ["Work", "Figure", "Against", "Its figure", "Ratio"], table)


if __name__ == "__main__":
    main()
