"""Block models of many communities, against the model without communities.

Each has 1e6 vertices and about 1e7 edges, four fifths of them inside communities. Communities of
ten hold too few undirected pairs for that, so that size is directed, as is its yardstick. The
form `dense` has blocks for every pair of communities, so it stops at 1,000 of them.

    python benches/communities.py [--rounds 3] [--communities 100 1000] [--forms planted]
"""

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any

import exactgraph as xg
import numpy as np
from scipy import sparse
from timing import Run, in_turns, print_table
from workloads import N, power_law_degrees

EDGES = 10**7
INSIDE = 0.8 * EDGES
PARTNERS = 10
"""The other communities that each has a stored entry with, in a sparse p."""

Build = Callable[[], xg.Model]


def run_of(build: Build) -> Run:
    def run(seed: int) -> tuple[int, object]:
        graph = build().sample(seed, threads=1)
        return len(graph.edges), graph

    return run


def factor_for(edges: float, model: Callable[[float], xg.Model]) -> float:
    """The factor at which `model` expects `edges` within 2%, though it caps some pairs."""
    factor = 1e-12
    while (expected := model(factor).expected_edges()) < 0.98 * edges:
        factor *= edges / expected
    return factor


def planted(k: int, directed: bool) -> tuple[Build, Build]:
    sizes, share = [N // k] * k, 1 if directed else 0.5
    p_in = INSIDE / (share * N * (N // k - 1))
    p_out = (EDGES - INSIDE) / (share * N * (N - N // k))
    return (
        lambda: xg.BlockModel.planted(sizes, p_in, p_out, directed=directed),
        lambda: xg.Gnp(N, EDGES / (share * N * N), directed=directed),
    )


def chung_lu(weights: Any, directed: bool) -> tuple[Build, float]:
    """Chung-Lu on `weights`, and its scale."""
    scale = EDGES * (1 if directed else 2) / weights.sum() ** 2
    in_weights = weights if directed else None
    return lambda: xg.ChungLu(weights, in_weights=in_weights, scale=scale), scale


def weighted(k: int, directed: bool, shuffled: bool = False) -> tuple[Build, Build]:
    sizes, weights, labels = [N // k] * k, power_law_degrees(), shuffled_labels(k)
    yardstick, scale = chung_lu(weights, directed)
    options: dict[str, Any] = {"weights": weights, "directed": directed}

    def model(p_in: float, p_out: float = 0) -> xg.Model:
        if not shuffled:
            return xg.BlockModel.planted(sizes, p_in, p_out, **options)
        p = sparse.diags_array(np.full(k, p_in))
        return xg.BlockModel.from_labels(labels, p, background=p_out, **options)

    p_in = factor_for(INSIDE, model)
    return lambda: model(p_in, scale * (1 - INSIDE / EDGES)), yardstick


def partners(k: int, directed: bool) -> tuple[Build, Build]:
    """Of the edges across, half come from stored entries and half from the background."""
    rng, weights, labels = np.random.default_rng(1), power_law_degrees(), shuffled_labels(k)
    yardstick, scale = chung_lu(weights, directed)
    rows = np.repeat(np.arange(k), PARTNERS // 2)
    places = rows, (rows + rng.integers(1, k, len(rows))) % k
    across = sparse.csr_array((rng.uniform(0.5, 1.5, len(rows)), places), shape=(k, k))
    across, inside = across + across.T, sparse.diags_array(rng.uniform(0.5, 1.5, k))

    def model(p: Any, background: float = 0) -> xg.Model:
        return xg.BlockModel.from_labels(
            labels, p, weights=weights, background=background, directed=directed
        )

    rest = (EDGES - INSIDE) / 2
    p = inside * factor_for(INSIDE, lambda factor: model(inside * factor))
    p = p + across * factor_for(rest, lambda factor: model(across * factor))
    return lambda: model(p, scale * rest / EDGES), yardstick


def dense(k: int, directed: bool) -> tuple[Build, Build]:
    sizes, weights = [N // k] * k, power_law_degrees()
    yardstick, scale = chung_lu(weights, directed)
    p = np.full((k, k), scale * (1 - INSIDE / EDGES))
    np.fill_diagonal(p, k * scale * INSIDE / EDGES)
    return lambda: xg.BlockModel(sizes, p, weights=weights), yardstick


def shuffled_labels(k: int) -> Any:
    return np.random.default_rng(0).permutation(np.arange(N) % k)


FORMS: dict[str, tuple[Callable[[int, bool], tuple[Build, Build]], str]] = {
    "planted": (planted, "G(n,p)"),
    "weighted": (weighted, "Chung-Lu"),
    "labelled": (partial(weighted, shuffled=True), "Chung-Lu"),
    "partners": (partners, "Chung-Lu"),
    "dense": (dense, "Chung-Lu"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--communities", type=int, nargs="+", default=[100, 1000, 50_000, 10**5])
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=list(FORMS))
    given = parser.parse_args()
    rows = []
    for form in given.forms:
        race, yardstick = FORMS[form]
        for k in (k for k in given.communities if form != "dense" or k <= 1000):
            directed = N * (N // k - 1) / 2 < INSIDE
            ours, theirs = in_turns([run_of(build) for build in race(k, directed)], given.rounds)
            figures = f"{ours:.1f}", yardstick, f"{theirs:.1f}", f"{ours / theirs:.2f}"
            rows.append([form, f"{k:,}", *figures])
    header = ["Form", "Communities", "ns per edge", "Yardstick", "Its ns", "Time over it"]
    print_table("Many communities", header, rows)


if __name__ == "__main__":
    main()
