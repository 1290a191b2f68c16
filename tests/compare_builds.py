"""Compare this build's edges with those of another, on random models and on each kernel.

python tests/compare_builds.py OTHER_PYTHON [--cases N] [--seed S]

OTHER_PYTHON is the interpreter of an environment that holds the other build, and the same NumPy.
Only calls that release 3a647ce has are made. The exit status is 1 if any result differs.
"""

import argparse
import hashlib
import json
import math
import os
import subprocess
import sys
import warnings
from collections import Counter

import exactgraph as xg
import numpy as np

# The reference kernel takes only the cases that are meant to have fewer edges than this.
REFERENCE_EDGES = {"exact": 60, "chain": 12}


def spread(rng, low, high):
    """A number whose logarithm is uniform."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def shape(rng):
    return {"directed": bool(rng.integers(2)), "loops": bool(rng.integers(2))}


def variant(rng):
    return str(rng.choice(["capped", "maxent", "poisson"]))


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
    options = {"scale": edges / total, "variant": variant(rng), "loops": bool(rng.integers(2))}
    return xg.ChungLu(sources, in_weights=targets, **options)


def bipartite_chung_lu(rng, edges):
    sides = [weights(rng, int(spread(rng, 1, 4 + edges))) for _ in range(2)]
    scale = edges / ((sides[0].sum() + 1) * (sides[1].sum() + 1))
    return xg.BipartiteChungLu(*sides, scale=scale, variant=variant(rng))


def fitted(rng, edges):
    """A model of the degrees or the communities of a sparse graph."""
    n, directed = 40 + int(min(edges, 3000)), bool(rng.integers(2))
    graph = xg.Gnm(n, 2 * n, directed=directed).sample(int(rng.integers(2**63)))
    sides = graph.degrees("out"), graph.degrees("in")
    in_degrees, labels = sides[1] if directed else None, rng.integers(0, 3, n)
    return rng.choice(
        [
            lambda: xg.ChungLu.from_degrees(sides[0], in_degrees=in_degrees, variant=variant(rng)),
            lambda: xg.ChungLu.fit(sides[0], in_degrees=in_degrees),
            lambda: xg.BipartiteChungLu.from_degrees(*sides, variant=variant(rng)),
            lambda: xg.BipartiteChungLu.fit(*sides),
            lambda: xg.BlockModel.fit(graph.edges, labels, directed=directed),
            lambda: xg.BlockModel.fit(
                graph.edges, labels, directed=directed, degree_corrected=False
            ),
        ]
    )()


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
    scale = edges / (initiator.sum() + 0.01) ** k
    return xg.Kronecker(initiator, k, scale=scale, variant=variant(rng), **kind)


def graph500(rng, edges):
    scale = int(spread(rng, 2, 40))
    return xg.graph500(scale, edges / 2**scale)


def communities(rng, edges, most):
    """The sizes, the options, and the entry of p that would give about `edges`."""
    k, sides, options = int(spread(rng, 1, most)), rng.integers(3), shape(rng)
    sizes = rng.integers(0, spread(rng, 2, 3 + edges / k if sides else 1e15), k)
    mass = float(sizes.sum())
    for name in ["weights", "in_weights"][:sides]:
        options[name] = weights(rng, int(sizes.sum()))
    if sides:
        mass = math.sqrt(options["weights"].sum() * options[name].sum())
    options["directed"] |= bool(sides == 2)
    if rng.integers(2):
        options["variant"] = variant(rng)
    return sizes, options, 2 * edges / (mass + 1) ** 2


def sparse_p(rng, k, directed, unit):
    """Entries on and near the diagonal or anywhere, some of them 0, and a background."""
    rows = rng.integers(0, k, 2 * k)
    columns = (rows + rng.integers(0, rng.choice([1, 3, k]), len(rows))) % k
    ends = zip(rows.tolist(), columns.tolist(), strict=True)
    entries = {}
    for g, h in ends:
        entries[g, h] = min(unit * k * rng.choice([0, 0.3, rng.random()]), 1)
        if not directed:
            entries[h, g] = entries[g, h]
    row, column = map(list, zip(*entries, strict=True))
    p = {"row": row, "column": column, "value": list(entries.values())}
    return p, min(unit * rng.choice([0, 0.2, 1]), 1)


def dense_blocks(rng, edges):
    sizes, options, unit = communities(rng, edges, 40)
    p = np.minimum(square(rng, len(sizes), options["directed"]) * unit, 1)
    given = (sizes.tolist(), p.tolist()) if rng.integers(2) else (sizes, p)
    return xg.BlockModel(*given, **options)


def sparse_blocks(rng, edges):
    sizes, options, unit = communities(rng, edges, 2000)
    p, background = sparse_p(rng, len(sizes), options["directed"], unit)
    return xg.BlockModel(sizes, p, background=background, **options)


def planted(rng, edges):
    sizes, options, unit = communities(rng, edges, 2000)
    p_in = unit * len(sizes) * rng.random(len(sizes) if rng.integers(2) else None) / 2
    return xg.BlockModel.planted(sizes, np.minimum(p_in, 1), min(unit * rng.random(), 1), **options)


def labelled(rng, edges):
    n, options = int(spread(rng, 2, 4 + edges)), shape(rng)
    labels = rng.integers(0, spread(rng, 1, 300) + 1, n)
    k, mass, background = len(np.unique(labels)), n, 0
    if rng.integers(2):
        options["weights"] = weights(rng, n)
        mass = options["weights"].sum()
    unit = 2 * edges / (mass + 1) ** 2
    if rng.integers(2):
        p, background = sparse_p(rng, k, options["directed"], unit)
    else:
        p = np.minimum(square(rng, k, options["directed"]) * unit, 1)
    return xg.BlockModel.from_labels(
        labels, p, background=background, variant=variant(rng), **options
    )


def derived(rng, model):
    """`model` itself, or shuffled, or with edge weights, or both."""
    if rng.integers(3) == 0:
        model = model.shuffled(int(rng.integers(2**63)))
    if rng.integers(3) == 0:
        low, width = int(rng.integers(-9, 9)), spread(rng, 1, 2.0**62)
        laws = [
            xg.Integers(low, low + int(width)),
            xg.Uniform(low, low + width),
            xg.Uniform(low / 3, low / 3 + width, "float32"),
        ]
        model = model.with_edge_weights(laws[rng.integers(len(laws))])
    return model


def graphs(rng, family, edges, method):
    """What draws one graph of a random model, a shard of it, a batch of it, or a batch of three."""
    seed, way = int(rng.integers(2**63)) << int(rng.choice([0, 0, 60])), rng.integers(8)
    if way == 0:
        models, seeds = [family(rng, 1 + edges / 3) for _ in range(3)], [seed, 1, 2]
        return lambda: arrays_of(xg.sample_batch(models, seeds, method=method, threads=1))
    model = derived(rng, family(rng, 1 + edges / 3 if way == 1 else edges))
    if way == 1:
        return lambda: arrays_of(model.sample_batch([seed, 1, 2], method=method, threads=1))
    options = {"threads": 2, "shard": (1, 3)} if way == 2 else {"threads": 1}
    return lambda: arrays_of(model.sample(seed, method=method, **options))


def arrays_of(drawn):
    arrays = drawn.edges, drawn.edge_weights, getattr(drawn, "offsets", None)
    return [array for array in arrays if array is not None]


def binomial(rng, size, method):
    n, seed = int(spread(rng, 1, 1e24)), int(rng.integers(2**63))
    p = min(spread(rng, 1e-9, 20 * size if method == "chain" else n) / n, rng.random())
    size, p = min(int(size), 3 if method == "chain" else 3000), 1 - p if rng.integers(4) == 0 else p
    return lambda: [xg.binomial(n, p, size, seed=seed, method=method)]


def combination(rng, size, _method):
    n, seed = int(size + spread(rng, 1, 1e45)), int(rng.integers(2**63))
    return lambda: [xg.combination(n, min(int(size), 3000), seed=seed)]


MODELS = [uniform, chung_lu, bipartite_chung_lu, fitted, dot_product, kronecker, graph500]
MODELS += [dense_blocks, sparse_blocks, planted, labelled]
FAMILIES = [*MODELS, binomial, combination]


def checksum(arrays):
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(repr(array.tolist()).encode() if array.dtype == object else array)
    return f"{len(arrays[0])} {digest.hexdigest()[:16]}"


def results(seed, number, kernels):
    """The name of a case, and its checksum on each of `kernels`."""
    rng, family = np.random.default_rng([seed, number]), FAMILIES[number % len(FAMILIES)]
    edges, method = spread(rng, 3, 2e5), "chain" if rng.integers(3) == 0 else "exact"
    draw = graphs(rng, family, edges, method) if family in MODELS else family(rng, edges, method)
    sums = {}
    for kernel in kernels:
        if kernel != "reference" or edges < REFERENCE_EDGES[method]:
            os.environ["EXACTGRAPH_KERNEL"] = kernel
            sums[kernel] = checksum(draw())
    os.environ["EXACTGRAPH_KERNEL"] = kernels[0]  # The next model may be fitted to a graph.
    return f"case {number}, {family.__name__}, {method}", sums


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", metavar="OTHER_PYTHON", help='or "-", to print the checksums')
    parser.add_argument("--cases", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    warnings.simplefilter("ignore", xg.CappedDegreesWarning)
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
    rows = sum(int(found.split()[0]) for found in theirs)
    print(f"{differences} differences in {rows:,} edges and draws; cases: {dict(compared)}")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
