"""Race `Inhomogeneous` against NumPy, and `edge_probability` of arrays against a call for each.

python benches/probabilities.py

`kernels/custom.rs` has the race of a user's own model in Rust.
"""

import exactgraph as xg
import numpy as np
from numpy.typing import NDArray
from timing import in_turns, print_table
from workloads import power_law_degrees


def race_matrix(name: str, p: NDArray[np.float64], directed: bool) -> list[str]:
    model = xg.Inhomogeneous(p, directed=directed, loops=True)

    def numpy(seed: int) -> tuple[int, object]:
        return 10**6, np.argwhere(np.random.default_rng(seed).random(p.shape) < p)

    def first(seed: int) -> tuple[int, object]:
        return 10**6, xg.Inhomogeneous(p, directed=directed, loops=True).sample(seed, threads=1)

    def further(seed: int) -> tuple[int, object]:
        return 10**6, model.sample(seed, threads=1)

    peer, *own = in_turns([numpy, first, further], rounds=5)
    times = [f"{time:.2f} ({peer / time:.2f}x)" for time in own]
    return [f"{name}, {'directed' if directed else 'undirected'}", f"{peer:.0f}", *times]


def race_pairs() -> list[str]:
    model = xg.ChungLu.fit(power_law_degrees().round())
    u, v = np.random.default_rng(0).integers(0, model.n, (2, 10**6))
    some = list(zip(u[: 10**5].tolist(), v[: 10**5].tolist(), strict=True))

    def calls(_seed: int) -> tuple[int, object]:
        return len(some), [model.edge_probability(*pair) for pair in some]

    def arrays(_seed: int) -> tuple[int, object]:
        return len(u), model.edge_probability(u, v)

    each, together = in_turns([calls, arrays], rounds=3)
    return [f"{each:,.0f}", f"{together:.0f}", f"{each / together:.0f}x"]


def main() -> None:
    rng, rows = np.random.default_rng(0), []
    shape = (4000, 4000)
    for name, entries in [
        ("Uniform", rng.random(shape)),
        ("Lognormal", rng.lognormal(0, 1, shape)),
    ]:
        upper = np.triu(entries)
        p = upper + np.triu(upper, 1).T
        p = np.minimum(p * (0.005 / p.mean()), 1)
        rows += [race_matrix(name, p, directed) for directed in (True, False)]
    header = ["Entries", "NumPy, ms", "Built and sampled", "A further sample"]
    print_table("A dense 4,000 x 4,000 matrix with mean 0.005", header, rows)
    header = ["A call each, ns a pair", "Arrays", "Speed-up"]
    print_table("The probabilities of a million pairs of a fitted model", header, [race_pairs()])


if __name__ == "__main__":
    main()
