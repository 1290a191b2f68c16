"""The races: each workload as exactgraph and its peer run it, model construction included."""

import subprocess
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any

import exactgraph as xg
import numpy as np
from numpy.typing import ArrayLike, NDArray
from timing import Run, Timed

N = 10**6
RMAT = [[0.57, 0.19], [0.19, 0.05]]


@dataclass(frozen=True)
class Workload:
    """A model of about `size` × 1e7 edges, and its peers by name."""

    name: str
    build: Callable[[int], xg.Model]
    peers: dict[str, Run] = field(default_factory=dict)
    method: Any = "exact"

    def ours(self, threads: int = 1, size: int = 1) -> Run:
        def run(seed: int) -> tuple[int, object]:
            graph = self.build(size).sample(seed, method=self.method, threads=threads)
            return len(graph.edges), graph

        return run

    def to_csr(self) -> Run:
        """From the seed to sorted rows. An undirected edge counts once, and is stored twice."""

        def run(seed: int) -> tuple[int, object]:
            model = self.build(1)
            rows = model.stream(seed, method=self.method, threads=1).csr()
            return len(rows.indices) // (1 if model.directed else 2), rows

        return run


@cache
def power_law_degrees() -> NDArray[np.float64]:
    """Shuffled degrees with exponent 2.5 and mean 20, capped at 4,400."""
    rng = np.random.default_rng(0)
    degrees = (1 - rng.random(N)) ** (-1 / 1.5)
    for _ in range(20):
        degrees = np.minimum(degrees * 20 / degrees.mean(), 4400)
    return np.asarray(np.round(degrees))


@cache
def dirichlet_vectors(d: int) -> NDArray[np.float64]:
    return np.random.default_rng(0).dirichlet(np.ones(d), N)


def bare_rmat(program: Path, seed: int) -> tuple[int, object]:
    """The same array of R-MAT's balls, with their duplicates and loops."""
    command = [program.absolute().as_posix(), "20", str(10**7), str(seed)]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return 10**7, Timed(float(output.split()[-1]))


def workloads(rmat: Path | None = None) -> list[Workload]:
    """The workloads that are measured per edge. `rmat` is a program for `bare_rmat`."""
    import igraph
    import kagen
    import networkit

    igraph.set_random_number_generator(None)
    networkit.setNumberOfThreads(1)

    degrees = power_law_degrees()
    degree_list = degrees.astype(int).tolist()
    sizes = [10**4] * 100
    mixing = np.full((100, 100), 5e-6)
    np.fill_diagonal(mixing, 1.5e-3)

    def kagen_gnp(seed: int) -> tuple[int, object]:
        graph = kagen.generate_directed_gnp(N, 1e-5, seed=seed)
        return graph.num_edges(), graph

    def kagen_gnm(seed: int) -> tuple[int, object]:
        graph = kagen.generate_directed_gnm(N, 10**7, seed=seed)
        return graph.num_edges(), graph

    def kagen_rmat(seed: int) -> tuple[int, object]:
        graph = kagen.generate_rmat(2**20, 10**7, 0.57, 0.19, 0.19, directed=True, seed=seed)
        return graph.num_edges(), graph

    def networkit_chung_lu(seed: int) -> tuple[int, object]:
        networkit.setSeed(seed, False)
        graph = networkit.generators.ChungLuGenerator(degree_list).generate()
        return graph.numberOfEdges(), graph

    def igraph_blocks(_seed: int) -> tuple[int, object]:
        graph = igraph.Graph.SBM(mixing.tolist(), sizes)
        return graph.ecount(), graph

    def gnp(size: int) -> xg.Model:
        return xg.Gnp(N, 2e-5 * size)

    def gnm(size: int) -> xg.Model:
        return xg.Gnm(N, 10**7 * size)

    def chung_lu(size: int) -> xg.Model:
        if size == 1:
            return xg.ChungLu.from_degrees(degrees)
        return xg.ChungLu(degrees, scale=size / degrees.sum())

    def blocks(size: int) -> xg.Model:
        return xg.BlockModel(sizes, mixing * size)

    def kronecker(size: int) -> xg.Model:
        return xg.Kronecker(RMAT, 20, scale=1e7 * size, directed=True)

    def dot_product(d: int, size: int) -> xg.Model:
        return xg.DotProduct(dirichlet_vectors(d), scale=size * 20 * d / N)

    bare: dict[str, Run] = {} if rmat is None else {"Bare R-MAT": partial(bare_rmat, rmat)}
    return [
        Workload("G(n,p)", gnp, {"KaGen": kagen_gnp}),
        Workload("G(n,p), chain", gnp, {"KaGen": kagen_gnp}, "chain"),
        Workload("G(n,m)", gnm, {"KaGen": kagen_gnm}),
        Workload("Chung-Lu", chung_lu, {"NetworKit": networkit_chung_lu}),
        Workload("Block model", blocks, {"igraph": igraph_blocks}),
        Workload("Kronecker", kronecker, bare | {"KaGen R-MAT": kagen_rmat}),
        Workload("Dot product, d = 8", partial(dot_product, 8), {"KaGen G(n,p)": kagen_gnp}),
        Workload("Dot product, d = 32", partial(dot_product, 32), {"KaGen G(n,p)": kagen_gnp}),
    ]


def other_settings() -> list[Workload]:
    """Models that have no peer, or that take another path than the races do."""

    def kronecker(initiator: ArrayLike, k: int, size: int, **options: Any) -> xg.Model:
        cells = 1e7 if options.get("directed") else 2e7
        scale = size * cells / float(np.sum(initiator)) ** k
        return xg.Kronecker(initiator, k, scale=scale, **options)

    three = [[0.9, 0.6, 0.2], [0.6, 0.5, 0.3], [0.2, 0.3, 0.7]]
    eight = np.random.default_rng(0).random((8, 8))
    degrees = power_law_degrees()
    return [
        Workload("graph500(20)", lambda _: xg.graph500(20)),
        Workload("Kronecker, k = 20, maxent", partial(kronecker, RMAT, 20, variant="maxent")),
        Workload("Kronecker, k = 30", partial(kronecker, RMAT, 30)),
        Workload("Kronecker, 3 × 3, k = 13", partial(kronecker, three, 13)),
        Workload("Kronecker, 8 × 8, k = 7, directed", partial(kronecker, eight, 7, directed=True)),
        Workload("Chung-Lu, chain", lambda _: xg.ChungLu.from_degrees(degrees), method="chain"),
    ]
