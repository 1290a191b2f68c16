"""Spatial models on given points, against SciPy's k-d tree, girgs, KaGen and NetworKit.

Each graph has 1e6 vertices and about 1e7 edges, and its time includes building the model.

    python benches/spatial.py [--rounds 3] [--girgs PROGRAM] [--only disc ...] [--tables peers ...]

PROGRAM is a driver around the C++ library chistopher/girgs, which you build yourself. It is called
as `PROGRAM girg DIM ALPHA INPUT OUTPUT` or `PROGRAM hyperbolic RADIUS TEMPERATURE INPUT OUTPUT`.
INPUT holds a row of doubles for each vertex: its weight and coordinates, or its radius and angle.
The program prints the seconds that `generateEdges` took, and writes the edges to OUTPUT as int32.
"""

import argparse
import math
import os
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import exactgraph as xg
import numpy as np
from scipy.spatial import cKDTree
from timing import Run, Timed, in_turns, peak_mib, print_table

N = 10**6
DEGREE = 20

Points = Callable[[int, int], Any]
"""Takes n and the dimension."""


class Work(NamedTuple):
    build: Callable[[float], xg.Model]
    """Takes a factor on the volume within a vertex's reach."""
    tree: Callable[[], Any] | None = None
    """The edges by SciPy's tree, if that is the peer."""
    girgs: tuple[tuple[object, ...], Callable[[], Any]] | None = None
    """Otherwise the driver's first three arguments, and its input."""
    same_edges: bool = False


def uniform(n: int, dim: int) -> Any:
    return np.random.default_rng(1).random((n, dim))


def clustered(n: int, dim: int) -> Any:
    """A hundred normal clusters in the unit cube, whose widths range over a factor of ten."""
    rng = np.random.default_rng(1)
    centres, widths = rng.random((100, dim)), 10 ** rng.uniform(-3, -2, (100, 1))
    cluster = rng.integers(100, size=n)
    return (centres[cluster] + widths[cluster] * rng.standard_normal((n, dim))) % 1


def peer_edges(work: Work, driver: str) -> tuple[Any, Timed | None]:
    if work.tree:
        return work.tree(), None
    assert work.girgs
    arguments, rows = work.girgs
    with tempfile.TemporaryDirectory() as folder:
        given, edges = Path(folder, "points"), Path(folder, "edges")
        rows().tofile(given)
        command = [driver, *map(str, arguments), str(given), str(edges)]
        seconds = subprocess.check_output(command, env=os.environ | {"OMP_NUM_THREADS": "1"})
        return np.fromfile(edges, np.int32).reshape(-1, 2), Timed(float(seconds))


def plane(kind: str, n: int, points: Points) -> Work:
    x, radius = points(n, 2), math.sqrt(DEGREE / n / math.pi)

    def build(factor: float) -> xg.Model:
        if kind == "disc":
            return xg.Spatial(x, radius=radius * math.sqrt(factor))
        decay = xg.GaussianDecay if kind == "gaussian" else xg.ExponentialDecay
        return xg.Spatial(x, decay(radius * math.sqrt(factor / 2)))

    def tree() -> Any:
        return cKDTree(x, balanced_tree=False).query_pairs(radius, output_type="ndarray")

    return Work(build, tree, same_edges=kind == "disc")


def girg(dim: int, alpha: float, n: int, points: Points) -> Work:
    x, w = points(n, dim), 1 + np.random.default_rng(2).pareto(1.5, n)
    w *= DEGREE * (1 - 1 / alpha) / 2**dim / w.mean()
    options: dict[str, Any] = {"weights": w, "power": alpha, "metric": "max", "period": 1}
    return Work(
        lambda factor: xg.Spatial(x, xg.PowerDecay(dim), scale=factor / w.sum(), **options),
        girgs=(("girg", dim, alpha), lambda: np.c_[w, x]),
        same_edges=alpha == math.inf,
    )


def hyperbolic(temperature: float, in_disc: bool, n: int, points: Points) -> Work:
    """Degree exponent 2.5. The time includes the change from polar coordinates."""
    rim = 2 * math.log(18 / math.pi * n / DEGREE / np.sinc(temperature))
    share = np.random.default_rng(2).random(n)
    r = np.arccosh(1 + (math.cosh(0.75 * rim) - 1) * share) / 0.75
    angle = math.tau * points(n, 1)[:, 0]
    power = 1 / temperature if temperature else math.inf

    def on_circle(factor: float) -> xg.Model:
        return xg.Spatial(
            angle,
            xg.PowerDecay(1),
            weights=np.exp(-r / 2),
            scale=2 * factor * math.exp(rim / 2),
            power=power,
            period=math.tau,
            variant="maxent",
        )

    def poincare(factor: float) -> xg.Model:
        x = np.tanh(r / 2)[:, None] * np.c_[np.cos(angle), np.sin(angle)]
        scale = (factor * math.sinh(rim / 2)) ** 2
        return xg.Spatial(
            x, xg.PowerDecay(2), weights=np.cosh(r / 2) ** -2, scale=scale, power=power
        )

    girgs = ("hyperbolic", rim, temperature), lambda: np.c_[r, angle]
    return Work(poincare if in_disc else on_circle, girgs=girgs, same_edges=in_disc)


WORKS: dict[str, Callable[[int, Points], Work]] = {
    "disc": partial(plane, "disc"),
    "gaussian": partial(plane, "gaussian"),
    "exponential": partial(plane, "exponential"),
    "girg-1d": partial(girg, 1, 2),
    "girg-2d": partial(girg, 2, 2),
    "threshold-1d": partial(girg, 1, math.inf),
    "threshold-2d": partial(girg, 2, math.inf),
    "hyperbolic-0": partial(hyperbolic, 0, False),
    "hyperbolic-0.5": partial(hyperbolic, 0.5, False),
    "poincare": partial(hyperbolic, 0, True),
}


def ours(build: Callable[[], xg.Model], threads: int = 1) -> Run:
    def run(seed: int) -> tuple[int, object]:
        graph = build().sample(seed, threads=threads)
        return len(graph.edges), graph

    return run


def theirs(work: Work, driver: str) -> Run:
    def run(seed: int) -> tuple[int, object]:
        if seed == 0 and work.girgs:
            return 0, None  # A new process has nothing to warm up.
        edges, timed = peer_edges(work, driver)
        return len(edges), timed or edges

    return run


def peers(args: argparse.Namespace) -> None:
    rows = []
    for name in args.only:
        if (work := WORKS[name](N, uniform)).tree or args.girgs:
            runs = [ours(partial(work.build, 1)), theirs(work, args.girgs)]
            own, other = in_turns(runs, args.rounds)
            rows.append([name, f"{own:.1f}", f"{other:.1f}", f"{other / own:.2f}×"])
    print_table("Against the tree and girgs", ["Work", "Ours, ns", "Peer, ns", "Speed-up"], rows)


def agreement(args: argparse.Namespace) -> None:
    def codes(edges: Any) -> Any:
        return np.minimum(*edges.T).astype(np.int64) * N + np.maximum(*edges.T)

    rows = []
    for name in args.only:
        if (work := WORKS[name](N, uniform)).same_edges and (work.tree or args.girgs):
            own = codes(work.build(1).sample(1).edges)
            other = codes(peer_edges(work, args.girgs)[0])
            differing = len(np.setxor1d(own, other, assume_unique=True))
            rows.append([name, f"{len(own):,}", f"{len(other):,}", f"{differing:,}"])
    print_table("Threshold graphs", ["Work", "Our edges", "The peer's", "In one only"], rows)


def scaling(args: argparse.Namespace) -> None:
    rows = []
    for name in args.only:
        plain, dense = partial(WORKS[name](N, uniform).build, 1), WORKS[name](N, clustered)
        factor = 0.05
        while abs((share := dense.build(factor).expected_edges() / (N * DEGREE / 2)) - 1) > 0.1:
            factor /= share
        large = partial(WORKS[name](10 * N, uniform).build, 1)
        runs = [ours(plain), ours(partial(dense.build, factor)), ours(large), ours(plain, 2)]
        first, *others = in_turns(runs, args.rounds)
        rows.append([name, f"{first:.1f}", *(f"{time / first:.2f}" for time in others)])
    header = ["Work", "ns", "Clustered", "Ten times the size", "Two threads"]
    print_table("Time per edge, relative to the first column", header, rows)


def memory(args: argparse.Namespace) -> None:
    rows = []
    for name in args.only:
        setup = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r}); import spatial\n"
        setup += f"work = spatial.WORKS[{name!r}](spatial.N, spatial.uniform)\n"
        one, five = (peak_mib(f"{setup}x = [work.build(1) for _ in range({k})]") for k in (1, 5))
        rows.append([name, f"{(five - one) / 4 * 2**20 / N:.0f}"])
    print_table("Memory that a model holds", ["Work", "Bytes a vertex"], rows)


def generators(args: argparse.Namespace) -> None:
    """These peers take no points, so all draw their own."""
    import kagen
    import networkit

    networkit.setNumberOfThreads(1)

    def of_kagen(generate: Callable[..., Any], *arguments: float) -> Run:
        def run(seed: int) -> tuple[int, object]:
            graph = generate(*arguments, seed=seed)
            return graph.num_edges() // 2, graph  # It lists each edge twice.

        return run

    def of_networkit(seed: int) -> tuple[int, object]:
        networkit.setSeed(seed, False)
        graph = networkit.generators.HyperbolicGenerator(N, DEGREE, 2.5, 0).generate()
        return graph.numberOfEdges(), graph

    disc = ours(partial(xg.geometric, N, DEGREE, seed=1))
    threshold = ours(partial(xg.hyperbolic, N, DEGREE, temperature=0, seed=1))
    rgg = of_kagen(kagen.generate_rgg2d, N, math.sqrt(DEGREE / N / math.pi))
    rhg = of_kagen(kagen.generate_rhg, 2.5, N, DEGREE)
    times = in_turns([disc, rgg, threshold, rhg, of_networkit], args.rounds)
    lines = [
        ("geometric", 0, "KaGen", 1),
        ("hyperbolic", 2, "KaGen", 3),
        ("hyperbolic", 2, "NetworKit", 4),
    ]
    rows = [
        [work, f"{times[i]:.1f}", peer, f"{times[j]:.1f}", f"{times[j] / times[i]:.2f}×"]
        for work, i, peer, j in lines
    ]
    print_table(
        "With the points drawn too", ["Work", "Ours, ns", "Peer", "Peer, ns", "Speed-up"], rows
    )


def main() -> None:
    tables = {table.__name__: table for table in (peers, agreement, scaling, memory, generators)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--girgs", metavar="PROGRAM")
    parser.add_argument("--only", nargs="+", choices=WORKS, default=list(WORKS))
    parser.add_argument("--tables", nargs="+", choices=tables, default=list(tables))
    args = parser.parse_args()
    for name in args.tables:
        tables[name](args)


if __name__ == "__main__":
    main()
