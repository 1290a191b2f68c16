"""Compare this build's edges with those of another, on random models and on each kernel.

python tests/compare_builds.py OTHER_PYTHON [--cases N] [--seed S]

OTHER_PYTHON is the interpreter of an environment that holds the other build, and the same NumPy.
Only calls of release 0.1.0 are made. The exit status is 1 if any result differs.
"""

import argparse
import hashlib
import json
import math
import os
import subprocess
import sys
from collections import Counter

import exactgraph as xg
import numpy as np

# The reference kernel takes only the cases that are meant to have fewer edges than this.
REFERENCE_EDGES = 60


def spread(rng, low, high):
    """A number whose logarithm is uniform."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def shape(rng):
    return {"directed": bool(rng.integers(2)), "loops": bool(rng.integers(2))}


def square(rng, d, directed):
    entries = rng.random((d, d)) ** rng.choice([1, 3]) * (rng.random((d, d)) > 0.1)
    entries = entries.round(rng.choice([1, 17]))
    return entries if directed else np.triu(entries) + np.triu(entries, 1).T


def weights(rng, n):
    return (rng.lognormal(0, rng.choice([0.1, 1, 3]), n) * (rng.random(n) > 0.05)).round(9)


def uniform(rng, edges):
    n, other = (int(spread(rng, 2 + edges**0.5, 2.0**61)) for _ in range(2))
    pairs = n * (n - 1) // 2
    return rng.choice(
        [
            lambda: xg.Gnp(n, min(edges / pairs, 1), **shape(rng)),
            lambda: xg.Gnm(n, min(int(edges), pairs), **shape(rng)),
            lambda: xg.BipartiteGnp(n, other, min(edges / (n * other), 1)),
            lambda: xg.BipartiteGnm(n, other, min(int(edges), n * other)),
        ]
    )()


def chung_lu(rng, edges):
    n = int(spread(rng, 2, 4 + edges))
    sources = weights(rng, n)
    targets = weights(rng, n) if rng.integers(2) else None
    total = (sources.sum() + 1) * ((sources if targets is None else targets).sum() + 1)
    variant = str(rng.choice(["capped", "maxent", "poisson"]))
    loops = bool(rng.integers(2))
    return xg.ChungLu(
        sources, in_weights=targets, scale=edges / total, variant=variant, loops=loops
    )


def dot_product(rng, edges):
    n, d = int(spread(rng, 2, 4 + edges / 4)), int(spread(rng, 1, 70))
    shift, kept, unit = rng.choice([0, 0, 0.3]), rng.choice([1, 1, 0.2]), spread(rng, 1e-99, 1e99)

    def vectors():
        entries = (rng.random((n, d)) - shift) * (rng.random((n, d)) < kept)
        return entries * weights(rng, n)[:, None]

    sources, targets = vectors(), vectors() if rng.integers(2) else None
    sums = [np.abs(side).sum(axis=0) for side in (sources, sources if targets is None else targets)]
    scale = edges / (float((sums[0] * sums[1]).sum()) + 1) / unit**2
    targets = None if targets is None else targets * unit
    return xg.DotProduct(
        sources * unit, in_vectors=targets, scale=scale, loops=bool(rng.integers(2))
    )


def kronecker(rng, edges):
    d, kind = int(rng.choice([2, 2, 2, 3, 3, 4, 7, 12])), shape(rng)
    initiator, k = square(rng, d, kind["directed"]), int(spread(rng, 1, 62 / np.log2(d) + 1))
    k = min(k, 8) if d > 4 else k  # Their tables would take most of the time.
    return xg.Kronecker(initiator, k, scale=edges / (initiator.sum() + 0.01) ** k, **kind)


def block_model(rng, edges):
    k, kind, corrected = int(spread(rng, 1, 40)), shape(rng), rng.integers(2)
    sizes = rng.integers(0, spread(rng, 2, 3 + edges / k if corrected else 1e15), k)
    n, p = int(sizes.sum()), square(rng, k, kind["directed"])
    own = weights(rng, n) if corrected else None
    p = np.minimum(p * 2 * edges / (float(own.sum() if corrected else n) + 1) ** 2, 1)
    return xg.BlockModel(sizes, p, weights=own, **kind)


def binomial(rng, size, seed, method):
    n = int(spread(rng, 1, 1e24))
    p = min(spread(rng, 1e-9, 1e4 if method == "chain" else n) / n, rng.random())
    size = min(int(size), 5 if method == "chain" else 3000)
    return xg.binomial(n, 1 - p if rng.integers(4) == 0 else p, size, seed=seed, method=method)


FAMILIES = [uniform, chung_lu, dot_product, kronecker, block_model, binomial]


def results(seed, number, kernels):
    """The name of a case, and its checksum on each of `kernels`."""
    rng, family = np.random.default_rng([seed, number]), FAMILIES[number % len(FAMILIES)]
    edges, method = spread(rng, 3, 2e5), "chain" if rng.integers(4) == 0 else "exact"
    model = None if family is binomial else family(rng, edges)
    sums = {}
    for kernel in kernels:
        if kernel != "reference" or (edges < REFERENCE_EDGES and method == "exact"):
            os.environ["EXACTGRAPH_KERNEL"] = kernel
            if model is None:
                drawn = binomial(np.random.default_rng([seed, number]), edges, number, method)
            else:
                drawn = model.sample(number, method=method, threads=1).edges
            data = repr(drawn.tolist()).encode() if drawn.dtype == object else drawn
            sums[kernel] = f"{len(drawn)} {hashlib.sha256(data).hexdigest()[:16]}"
    return f"case {number}, {family.__name__}, {method}", sums


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", metavar="OTHER_PYTHON", help='or "-", to print the checksums')
    parser.add_argument("--cases", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    if given.other == "-":
        kernel = xg.kernel()
        print(json.dumps([results(given.seed, i, [kernel])[1][kernel] for i in range(given.cases)]))
        return 0
    command = [given.other, "-I", __file__, "-", f"--cases={given.cases}", f"--seed={given.seed}"]
    theirs = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    compared, differences = Counter(), 0
    for number, expected in enumerate(theirs):
        name, sums = results(given.seed, number, xg.supported_kernels())
        compared.update(sums.keys())
        for kernel in (kernel for kernel, found in sums.items() if found != expected):
            print(f"{name}, on {kernel}: {sums[kernel]} here and {expected} there")
            differences += 1
    rows = sum(int(checksum.split()[0]) for checksum in theirs)
    print(f"{differences} differences in {rows:,} edges and draws; cases: {dict(compared)}")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
