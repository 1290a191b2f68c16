"""Run inputs that are hard for floating point on the peers and on exactgraph.

python benches/accuracy.py

Each peer also runs an ordinary input, where it is expected to be right.
"""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import exactgraph as xg
import kagen
import networkit
import networkx
import numpy as np
import rustworkx
from timing import print_table

Edges = Callable[[int, float, int], Any]
"""Takes n, p and a seed, and returns a sequence of pairs."""


def ours(n: int, p: float, seed: int) -> Any:
    return xg.Gnp(n, p).sample(seed).edges


def ours_directed(n: int, p: float, seed: int) -> Any:
    return xg.Gnp(n, p, directed=True).sample(seed).edges


def of_rustworkx(n: int, p: float, seed: int) -> Any:
    return rustworkx.undirected_gnp_random_graph(n, p, seed=seed).edge_list()


def of_networkx_fast(n: int, p: float, seed: int) -> Any:
    return networkx.fast_gnp_random_graph(n, p, seed=seed).edges


def of_networkx(n: int, p: float, seed: int) -> Any:
    return networkx.gnp_random_graph(n, p, seed=seed).edges


def of_networkit(n: int, p: float, seed: int) -> Any:
    networkit.setSeed(seed, False)
    return list(networkit.generators.ErdosRenyiGenerator(n, p).generate().iterEdges())


def of_kagen(n: int, p: float, seed: int) -> Any:
    return kagen.generate_directed_gnp(n, p, seed=seed).edges()


def count(edges: Edges, n: int, p: float) -> str:
    try:
        return f"{np.mean([len(edges(n, p, seed)) for seed in range(1, 6)]):,.0f} edges"
    except (ArithmeticError, ValueError) as error:
        return f"`{type(error).__name__}`"


def odd_targets(edges: Edges, n: int, p: float) -> str:
    return f"{np.mean(np.asarray(edges(n, p, 1))[:, 1] % 2):.1%} odd targets"


def binomial_row(label: str, n: int) -> list[str]:
    def summary(draws: Any) -> str:
        return f"{np.mean(draws % 2):.1%} odd, variance {np.var(draws - n // 2) / (n / 4):.3f}"

    theirs = np.random.default_rng(1).binomial(n, 0.5, 10**6)
    call = f"NumPy `binomial({label}, 0.5)`"
    return [
        call,
        "50.0% odd, variance 1.000",
        summary(theirs),
        summary(xg.binomial(n, 0.5, 10**6, seed=1)),
    ]


def graph_row(
    name: str, peer: Edges, n: int, p: float, measure: Callable[[Edges, int, float], str] = count
) -> list[str]:
    directed = peer is of_kagen
    mean = n * (n - 1) * p / (1 if directed else 2)
    right = (
        "50.0%" if measure is odd_targets else f"mean {mean:,.0f}" if 0 <= p <= 1 else "an error"
    )
    size = f"2**{n.bit_length() - 1}" if n > 2**30 else n
    return [
        f"{name}({size}, {p:g})`",
        right,
        measure(peer, n, p),
        measure(ours_directed if directed else ours, n, p),
    ]


def main() -> None:
    packages = ("rustworkx", "networkx", "networkit", "kagen", "numpy")
    print(f"exactgraph {xg.__version__},", ", ".join(f"{p} {version(p)}" for p in packages))
    peers: dict[str, tuple[Edges, list[tuple[int, float]]]] = {
        "rustworkx `undirected_gnp_random_graph": (of_rustworkx, [(100, 1e-17)]),
        "networkx `fast_gnp_random_graph": (of_networkx_fast, [(100, 1e-17)]),
        "networkx `gnp_random_graph": (of_networkx, [(10, float("nan")), (10, 2)]),
        "NetworKit `ErdosRenyiGenerator": (of_networkit, [(200, 0.95)]),
        "KaGen `generate_directed_gnp": (of_kagen, [(2**34, 1e-15)]),
    }
    hard = [
        graph_row(name, peer, n, p) for name, (peer, inputs) in peers.items() for n, p in inputs
    ]
    hard.append(graph_row("KaGen `generate_directed_gnp", of_kagen, 2**32, 1e-14, odd_targets))
    ordinary = [graph_row(name, peer, 2000, 0.01) for name, (peer, _) in peers.items()]
    header = ["Call", "Right answer", "The peer", "exactgraph"]
    print_table("Hard inputs", header, [*hard, binomial_row("2**62", 2**62)])
    print_table("Ordinary inputs", header, [*ordinary, binomial_row("10**6", 10**6)])


if __name__ == "__main__":
    main()
