"""Race exactgraph against its peers, print the tables, and draw the chart.

PROGRAM is an R-MAT sampler that you have built. `PROGRAM K M SEED` fills an int64 array with M
edges on 2^K vertices, for a, b, c = 0.57, 0.19, 0.19, and ends by printing the seconds it took.
"""

import argparse
import os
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
from workloads import N, Workload, other_settings, small_graph_calls, workloads

HEADLINE = xg.Gnp(N, 2e-5)


def sampling(model: xg.Model, kernel: str = "") -> Run:
    def run(seed: int) -> tuple[int, object]:
        os.environ["EXACTGRAPH_KERNEL"] = kernel
        edges = model.sample(seed, threads=1).edges
        del os.environ["EXACTGRAPH_KERNEL"]
        return len(edges), edges

    return run


def filling(_seed: int) -> tuple[int, object]:
    return 10**7, np.ones((10**7, 2), np.int64)


def peers(chosen: Callable[[], list[Workload]], chart: Path, rounds: int) -> None:
    races = []
    for w in chosen():
        ours, *theirs = in_turns([w.ours(), *w.peers.values()], rounds)
        races += [Race(w.name, name, ours, t) for name, t in zip(w.peers, theirs, strict=True)]
    small = Race("G(100, 0.05), per call", "rustworkx", *in_turns(small_graph_calls(), rounds))
    rows = [
        [r.name, f"{r.ours:,.1f}", r.peer_name, f"{r.peer:,.1f}", f"{r.ratio:.2f}×"]
        for r in [*races, small]
    ]
    print_table("Against the peers", ["Workload", "Ours, ns", "Peer", "Peer, ns", "Speed-up"], rows)
    draw(races, chart)


def settings(rounds: int) -> None:
    rows = []
    for w in other_settings():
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


def threads(chosen: Callable[[], list[Workload]], rounds: int) -> None:
    rows = []
    for w in chosen():
        one, two, apart = in_turns([w.ours(), w.ours(threads=2), twice_at_once(w.ours())], rounds)
        rows.append([w.name, f"{one / two:.2f}×", f"{one / apart:.2f}×"])
    print_table("Threads", ["Workload", "Two threads over one", "Two separate calls"], rows)


def size(chosen: Callable[[], list[Workload]], rounds: int) -> None:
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
    runs["(filling a fresh array)"] = filling
    times = in_turns(list(runs.values()), rounds)
    rows = [
        [name, f"{t:,.1f}", f"{t / times[0]:,.2f}", f"{t / times[-1]:,.2f}"]
        for name, t in zip(runs, times, strict=True)
    ]
    print_table("Kernels", ["Kernel", "ns per edge", "Over the fastest", "Over filling"], rows)


def formats(rounds: int) -> None:
    from exactgraph.writers import FORMATS

    def writing(path: Path, name: str) -> Run:
        return lambda seed: (
            HEADLINE.write(path, seed, format=name, threads=1, overwrite=True).edge_count,
            None,
        )

    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges")
        for name in (name for name in FORMATS if not name.startswith(("txt", "csv"))):
            headline, own = in_turns(
                [sampling(HEADLINE), writing(path, name)], (rounds + 1) // 3 or 1
            )
            each = path.stat().st_size / HEADLINE.expected_edges()
            rows.append([name, f"{1e3 / own:.1f}", f"{each:.1f}", f"{own / headline:.1f}"])
    print_table(
        "Files", ["Format", "Million edges a second", "Bytes per edge", "Time over sampling"], rows
    )


def memory(_rounds: int) -> None:
    array = xg.Gnp(N, 2e-4).expected_edges() * 16 / 2**20
    held = peak_mib(f"xg.Gnp({N}, 2e-4).sample(1)")
    streamed = peak_mib(f"for chunk in xg.Gnp({N}, 2e-3).stream(1): pass")
    rows = [
        ["`sample`, 1e8 edges", f"{held:,.0f}", f"{held / array:.2f} times the array"],
        [
            "`stream`, 1e9 edges",
            f"{streamed:,.0f}",
            f"{peak_mib('pass'):.0f} MiB of it is the import",
        ],
    ]
    print_table("Memory", ["G(n,p), all threads", "Peak of the process, MiB", ""], rows)


def main() -> None:
    def chosen() -> list[Workload]:
        return [w for w in workloads(arguments.rmat) if arguments.only in w.name]

    sections: dict[str, Callable[[int], None]] = {
        "peers": lambda rounds: peers(chosen, arguments.chart, rounds),
        "threads": partial(threads, chosen),
        "size": partial(size, chosen),
        **{
            section.__name__: section
            for section in (settings, sweep, kernels, binomial, formats, memory)
        },
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"of {', '.join(sections)}; default all"
    )
    parser.add_argument("--rounds", type=int, default=7, help="timed calls of each runner")
    parser.add_argument(
        "--chart", type=Path, default=Path("speed.png"), help="where to draw the chart"
    )
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="the workloads with it in their name"
    )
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
