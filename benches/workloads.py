"""The races: each workload as exactgraph and its peer run it, model construction included."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import exactgraph as xg
import numpy as np
from numpy.typing import NDArray
from timing import Run

N = 10**6
RMAT = [[0.57, 0.19], [0.19, 0.05]]


@dataclass(frozen=True)
class Workload:
    """A model of about `size` × 1e7 edges, and the peer that it should beat by `target`."""

    name: str
    build: Callable[[int], xg.Model]
    peer_name: str
    peer: Run
    target: float
    method: Any = "exact"

    def ours(self, threads: int = 1, size: int = 1) -> Run:
        def run(seed: int) -> tuple[int, object]:
            graph = self.build(size).sample(seed, method=self.method, threads=threads)
            return len(graph.edges), graph

        return run


def power_law_degrees() -> NDArray[np.float64]:
    """Shuffled degrees with exponent 2.5 and mean 20, capped at 4,400."""
    rng = np.random.default_rng(0)
    degrees = (1 - rng.random(N)) ** (-1 / 1.5)
    for _ in range(20):
        degrees = np.minimum(degrees * 20 / degrees.mean(), 4400)
    return np.asarray(np.round(degrees))


def workloads() -> list[Workload]:
    """The workloads that are measured per edge."""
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
    vectors = np.random.default_rng(0).dirichlet(np.ones(8), N)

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

    def dot_product(size: int) -> xg.Model:
        return xg.DotProduct(vectors, scale=size * 20 * 8 / N)

    return [
        Workload("G(n,p)", gnp, "KaGen", kagen_gnp, 8),
        Workload("G(n,p), chain", gnp, "KaGen", kagen_gnp, 1, "chain"),
        Workload("G(n,m)", gnm, "KaGen", kagen_gnm, 4),
        Workload("Chung-Lu", chung_lu, "NetworKit", networkit_chung_lu, 20),
        Workload("Block model", blocks, "igraph", igraph_blocks, 25),
        Workload("Kronecker", kronecker, "KaGen R-MAT", kagen_rmat, 5),
        Workload("Dot product", dot_product, "KaGen G(n,p)", kagen_gnp, 1 / 1.5),
    ]


def small_graph_calls(calls: int = 20_000) -> tuple[Run, Run]:
    """G(100, 0.05) with a new seed each call: one prepared model, and rustworkx."""
    import rustworkx

    model = xg.Gnp(100, 0.05)

    def ours(seed: int) -> tuple[int, object]:
        for call in range(calls):
            model.sample(seed * calls + call)
        return calls, None

    def peer(seed: int) -> tuple[int, object]:
        for call in range(calls):
            rustworkx.undirected_gnp_random_graph(100, 0.05, seed=seed * calls + call)
        return calls, None

    return ours, peer
