"""Race exactgraph against its peers, print the tables, and draw the chart.

PROGRAM is an R-MAT sampler that you have built. `PROGRAM K M SEED` fills an int64 array with M
edges on 2^K vertices, for a, b, c = 0.57, 0.19, 0.19, and ends by printing the seconds it took.
"""

import argparse
import os
import re
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.metadata import version
from pathlib import Path

import exactgraph as xg
import numpy as np
from chart import Race, draw
from timing import Run, in_turns, peak_mib, print_table
from workloads import N, Workload, other_settings, workloads

HEADLINE = xg.Gnp(N, 2e-5)

Choice = Callable[[], list[Workload]]


def sampling(model: xg.Model, kernel: str = "") -> Run:
    def run(seed: int) -> tuple[int, object]:
        os.environ["EXACTGRAPH_KERNEL"] = kernel
        edges = model.sample(seed, threads=1).edges
        del os.environ["EXACTGRAPH_KERNEL"]
        return len(edges), edges

    return run


def peers(chosen: Choice, chart: Path | None, rounds: int) -> None:
    races, rows = [], []
    for w in chosen():
        array, csr, *theirs = in_turns([w.ours(), w.to_csr(), *w.peers.values()], rounds)
        races.append(Race(w.name, array, csr, dict(zip(w.peers, theirs, strict=True))))
        for name, time in races[-1].peers.items():
            ratio = f"{time / array:.2f}×"
            rows.append([w.name, f"{array:.1f}", f"{csr:.1f}", name, f"{time:,.1f}", ratio])
    header = ["Workload", "Edge array, ns", "CSR, ns", "Peer", "Peer, ns", "Array's speed-up"]
    print_table("Against the peers", header, rows)
    if chart is not None:
        draw(races, chart)


def settings(chosen: Choice, rounds: int) -> None:
    rows = []
    for w in chosen():
        headline, own = in_turns([sampling(HEADLINE), w.ours()], rounds)
        rows.append([w.name, f"{own:.1f}", f"{own / headline:.1f}"])
    print_table("Other settings", ["Workload", "ns per edge", "Over the headline"], rows)


def binomial(rounds: int) -> None:
    size = 10**6

    def ours(n: int, p: float, seed: int) -> tuple[int, object]:
        return size, xg.binomial(n, p, size, seed=seed)

    def numpys(n: int, p: float, seed: int) -> tuple[int, object]:
        return size, np.random.default_rng(seed).binomial(n, p, size)

    rows = []
    for n, p in [*((10**power, 0.3) for power in (2, 3, 4, 6, 9, 12)), (10**6, 5e-17)]:
        own, peer = in_turns([partial(ours, n, p), partial(numpys, n, p)], rounds)
        rows.append([f"{n:.0e}", f"{p:g}", f"{own:.0f}", f"{peer:.0f}", f"{own / peer:.2f}"])
    print_table("Binomial draws", ["n", "p", "Ours, ns", "NumPy, ns", "Time over NumPy"], rows)


def twice_at_once(run: Run) -> Run:
    """Two independent calls side by side, which shows what the machine's second core can give."""

    def both(seed: int) -> tuple[int, object]:
        with ThreadPoolExecutor(2) as pool:
            results = list(pool.map(run, [seed, seed + 1000]))
        return sum(units for units, _ in results), results

    return both


def threads(chosen: Choice, rounds: int) -> None:
    rows = []
    for w in chosen():
        one, two, apart = in_turns([w.ours(), w.ours(threads=2), twice_at_once(w.ours())], rounds)
        rows.append([w.name, f"{one / two:.2f}×", f"{one / apart:.2f}×", f"{apart / two:.2f}"])
    print_table("Threads", ["Workload", "Two threads", "Two separate calls", "Their ratio"], rows)


def size(chosen: Choice, rounds: int) -> None:
    rows = []
    for w in chosen():
        small, large = in_turns([w.ours(), w.ours(size=10)], (rounds + 1) // 3 or 1)
        rows.append([w.name, f"{large / small:.2f}"])
    print_table("Size", ["Workload", "Time per edge, 1e8 over 1e7"], rows)


def sweep(rounds: int) -> None:
    rows = []
    for p in [1e-30, 1e-24, 1e-18, 1e-12, 3e-9, 4e-9, 1e-7, 1e-3, 0.1, 0.5, 0.999]:
        n = min(round((2e7 / p) ** 0.5), 2**60)
        headline, own = in_turns([sampling(HEADLINE), sampling(xg.Gnp(n, p))], rounds)
        rows.append([f"{p:g}", f"{n:.2g}", f"{own:.1f}", f"{own / headline:.2f}"])
    print_table("Across p", ["p", "n", "ns per edge", "Over the headline"], rows)


def kernels(rounds: int) -> None:
    runs = {name: sampling(HEADLINE, name) for name in xg.supported_kernels()}
    runs["reference"] = sampling(xg.Gnp(N // 50, 2e-5), "reference")
    times = in_turns(list(runs.values()), rounds)
    rows = [
        [name, f"{t:,.1f}", f"{t / times[0]:,.2f}"] for name, t in zip(runs, times, strict=True)
    ]
    print_table("Kernels", ["Kernel", "ns per edge", "Over the fastest"], rows)


def formats(rounds: int) -> None:
    from exactgraph.writers import FORMATS

    def writing(model: xg.Model, path: Path, name: str) -> Run:
        return lambda seed: (
            model.write(path, seed, format=name, threads=1, overwrite=True).edge_count,
            None,
        )

    rows = []
    for name in FORMATS:
        if name.startswith(("txt", "csv", "mtx", "el", "wel")):  # They are written as tsv is.
            continue
        model = HEADLINE.with_edge_weights(xg.Integers(1, 255)) if name == "wsg" else HEADLINE
        with tempfile.TemporaryDirectory() as folder:
            runs = [sampling(HEADLINE), writing(model, Path(folder, "edges"), name)]
            headline, own = in_turns(runs, (rounds + 1) // 3 or 1)
            each = sum(p.stat().st_size for p in Path(folder).iterdir()) / model.expected_edges()
        rows.append([name, f"{1e3 / own:.1f}", f"{each:.1f}", f"{own / headline:.1f}"])
    print_table(
        "Files", ["Format", "Million edges a second", "Bytes per edge", "Time over sampling"], rows
    )


def memory(_rounds: int) -> None:
    array = xg.Gnp(N, 2e-4).expected_edges() * 16 / 2**20
    held = peak_mib(f"xg.Gnp({N}, 2e-4).sample(1)")
    streamed = peak_mib(f"for chunk in xg.Gnp({N}, 2e-3).stream(1): pass")
    shard = peak_mib("for chunk in xg.graph500(30).stream(1, shard=(99, 200)): pass")
    rows = [
        ["G(n,p), `sample`, 1e8 edges", f"{held:,.0f}", f"{held / array:.2f} times the array"],
        [
            "G(n,p), `stream`, 1e9 edges",
            f"{streamed:,.0f}",
            f"{peak_mib('pass'):.0f} MiB of it is the import",
        ],
        ["`graph500(30)`, `stream`, one shard of 200", f"{shard:,.0f}", ""],
    ]
    print_table("Memory", ["On all threads", "Peak of the process, MiB", ""], rows)


def main() -> None:
    def named(choices: list[Workload]) -> list[Workload]:
        return [w for w in choices if re.search(arguments.only, w.name)]

    def chosen() -> list[Workload]:
        return named(workloads(arguments.rmat))

    sections: dict[str, Callable[[int], None]] = {
        "peers": lambda rounds: peers(chosen, arguments.chart, rounds),
        "threads": partial(threads, chosen),
        "size": partial(size, chosen),
        "settings": partial(settings, lambda: named(other_settings())),
        **{section.__name__: section for section in (sweep, kernels, binomial, formats, memory)},
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"of {', '.join(sections)}; default all"
    )
    parser.add_argument("--rounds", type=int, default=3, help="timed calls of each runner")
    parser.add_argument("--chart", type=Path, help="where to draw the races against the peers")
    parser.add_argument("--only", default="", metavar="REGEX", help="picks workloads by name")
    parser.add_argument("--rmat", type=Path, metavar="PROGRAM", help="a bare R-MAT sampler to race")
    arguments = parser.parse_args()
    if arguments.rounds < 1 or not set(arguments.sections) <= set(sections):
        parser.error(f"--rounds must be at least 1, and each section one of {', '.join(sections)}")
    packages = ("numpy", "kagen", "networkit", "igraph", "rustworkx")
    print(
        f"exactgraph {xg.__version__} ({xg.kernel()}),",
        ", ".join(f"{p} {version(p)}" for p in packages),
    )
    for name in arguments.sections or sections:
        sections[name](arguments.rounds)


if __name__ == "__main__":
    main()
