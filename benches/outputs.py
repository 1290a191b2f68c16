"""From a seed to the graph in the form that people use, on one thread, against a peer for each.

python benches/outputs.py [SECTION ...] [--rounds N]
"""

import argparse
import os
from collections.abc import Callable, Iterator
from typing import Any

import exactgraph as xg
import numpy as np
from timing import Run, in_turns, peak_mib, print_table
from workloads import N, power_law_degrees

Race = tuple[str, Run, str, Run]
"""The work, our run, the peer and its run."""

GNP = xg.Gnp(N, 2e-5)


def timed(units: float, work: Callable[[int], object]) -> Run:
    return lambda seed: (round(units), work(seed))


def from_coo(graph: xg.Graph) -> Any:
    import scipy.sparse

    rows, columns = graph.edge_index().astype(np.int32)
    return scipy.sparse.coo_array((np.ones(len(rows)), (rows, columns)), (N, N)).tocsr()


def conversions(name: str, graph: xg.Graph) -> Iterator[Race]:
    m = len(graph.edges)
    ours, peer = timed(m, lambda _: graph.to_scipy(threads=1)), timed(m, lambda _: from_coo(graph))
    yield f"`to_scipy()`, {name}", ours, "SciPy from COO", peer
    peer = timed(m, lambda _: np.bincount(graph.edges.ravel(), minlength=N))
    yield f"`degrees()`, {name}", timed(m, lambda _: graph.degrees()), "`numpy.bincount`", peer


def rows() -> Iterator[Race]:
    yield from conversions("G(n,p)", GNP.sample(1))
    yield from conversions("Chung-Lu", xg.ChungLu.from_degrees(power_law_degrees()).sample(1))


def stream() -> Iterator[Race]:
    import kagen

    def ours(seed: int) -> tuple[int, object]:
        return sum(len(chunk) for chunk in GNP.stream(seed, threads=1)), None

    peer = timed(10**7, lambda seed: kagen.generate_directed_gnp(N, 1e-5, seed=seed))
    yield "G(n,p) by `stream`", ours, "KaGen", peer


def text() -> Iterator[Race]:
    import pyarrow.csv

    pyarrow.set_cpu_count(1)
    table, options = (
        GNP.sample(1).to_arrow(),
        pyarrow.csv.WriteOptions(include_header=False, delimiter="\t"),
    )
    peer = timed(len(table), lambda _: pyarrow.csv.write_csv(table, os.devnull, options))

    def writing(format: str) -> Run:
        return lambda seed: (GNP.write(os.devnull, seed, format=format, threads=1).edge_count, None)

    for format in ("tsv", "tsv.gz", "tsv.zst"):
        yield f"G(n,p) as `{format}`", writing(format), "pyarrow's CSV writer", peer


def derived() -> Iterator[Race]:
    def sampling(model: xg.Model) -> Run:
        return timed(model.expected_edges(), lambda seed: model.sample(seed, threads=1))

    for law in (xg.Integers(1, 255), xg.Uniform(0, 1)):
        model = GNP.shuffled().with_edge_weights(law)
        yield f"G(n,p), shuffled, `{type(law).__name__}`", sampling(model), "Plain", sampling(GNP)


def batches() -> Iterator[Race]:
    import igraph
    import rustworkx

    def calls(count: int, call: Callable[[int], object]) -> Run:
        def run(seed: int) -> tuple[int, object]:
            for number in range(count):
                call(seed * count + number)
            return count, None

        return run

    small, many = xg.Gnp(16, 0.3), 100_000
    ours = timed(many, lambda i: small.sample_batch(range(i * many, (i + 1) * many), threads=1))
    peer = calls(many, lambda seed: rustworkx.undirected_gnp_random_graph(16, 0.3, seed=seed))
    yield "`sample_batch` of G(16, 0.3), per graph", ours, "rustworkx", peer
    yield "`sample` of G(16, 0.3), per graph", calls(many, small.sample), "rustworkx", peer

    igraph.set_random_number_generator(None)
    rng, count = np.random.default_rng(0), 10_000
    draws = rng.uniform([30, 0.1, 0.01], [70, 0.3, 0.05], (count, 3)).tolist()
    given = [([int(size), 100 - int(size)], [[p, q], [q, p]]) for size, p, q in draws]
    ours = timed(
        count,
        lambda _: xg.sample_batch([xg.BlockModel(*x) for x in given], range(count), threads=1),
    )
    peer = calls(count, lambda i: igraph.Graph.SBM(*reversed(given[i % count])))
    yield "`xg.sample_batch` of new block models, per graph", ours, "igraph", peer


def graph500() -> Iterator[Race]:
    import kagen

    m = xg.graph500(20).expected_edges()
    ours = timed(m, lambda seed: xg.graph500(20).stream(seed, threads=1).csr())
    peer = timed(m, lambda seed: kagen.generate_rmat(2**20, 2**24, 0.57, 0.19, 0.19, seed=seed))
    yield "`graph500(20)` to CSR", ours, "KaGen R-MAT", peer


def adapters() -> Iterator[Race]:
    import igraph
    import networkit
    import networkx
    import rustworkx

    igraph.set_random_number_generator(None)
    networkit.setNumberOfThreads(1)
    peers: dict[str, tuple[int, Callable[[int, float], object]]] = {
        "igraph": (N, igraph.Graph.Erdos_Renyi),
        "networkit": (N, lambda n, p: networkit.generators.ErdosRenyiGenerator(n, p).generate()),
        "rustworkx": (N, rustworkx.undirected_gnp_random_graph),
        "networkx": (N // 20, networkx.fast_gnp_random_graph),
    }

    def race(name: str, n: int, own: Callable[[int, float], object]) -> Race:
        convert, model = getattr(xg.Graph, f"to_{name}"), xg.Gnp(n, 20 / n)
        ours = timed(10 * n, lambda seed: convert(model.sample(seed, threads=1)))
        return f"G(n,p) and `to_{name}()`", ours, "Its own", timed(10 * n, lambda _: own(n, 20 / n))

    return (race(name, *peer) for name, peer in peers.items())


def memory() -> None:
    drawn = f"import scipy.sparse; graph = xg.Gnp({N}, 2e-5).shuffled().sample(1)"
    before, entries = peak_mib(drawn), 2 * GNP.expected_edges()
    table = []
    for call, size in (("to_scipy", 12), ("csr", 4)):
        result = (size * entries + 4 * N) / 2**20
        extra = peak_mib(f"{drawn}; graph.{call}(threads=1)") - before - result
        table.append([f"`{call}()`", f"{result:.0f}", f"{extra / result:.2f}"])
    print_table("Memory", ["Call", "Result, MiB", "Further peak, over the result"], table)


def main() -> None:
    sections = {f.__name__: f for f in (rows, stream, text, derived, batches, graph500, adapters)}
    parser = argparse.ArgumentParser(description="Race exactgraph's outputs against their peers.")
    parser.add_argument(
        "sections", nargs="*", help=f"of {', '.join(sections)}, memory; default all"
    )
    parser.add_argument("--rounds", type=int, default=3, help="timed calls of each runner")
    arguments = parser.parse_args()
    names = arguments.sections or [*sections, "memory"]
    if arguments.rounds < 1 or not set(names) <= {*sections, "memory"}:
        parser.error("--rounds must be at least 1, and each section one that --help names")
    for name in names:
        if name == "memory":
            memory()
            continue
        table = []
        for work, ours, peer_name, peer in sections[name]():
            own, other = in_turns([ours, peer], arguments.rounds)
            table.append([work, f"{own:,.1f}", peer_name, f"{other:,.1f}", f"{other / own:.2f}×"])
        print_table(name.title(), ["Work", "Ours, ns", "Peer", "Peer, ns", "Speed-up"], table)


if __name__ == "__main__":
    main()
