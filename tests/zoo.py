"""One model of every kind: each family, variant and direction, with loops and without."""

import functools
import itertools
from fractions import Fraction

import exactgraph as xg
import numpy as np
import pytest

both_methods = pytest.mark.parametrize("method", ["exact", "chain"])

_INITIATORS = {
    2: np.array([[1.2, 0.6], [0.45, 0.3]]),
    3: np.array([[0.9, 1.25, 0.3], [0.0, 0.55, 0.7], [0.45, 0.15, 0.2]]),
}


def each(models):
    """Run a test once for each entry of a dict of models, as its argument `model`."""
    return pytest.mark.parametrize("model", models.values(), ids=models.keys())


def each_with_method(models):
    """`each` and `both_methods`, less the runs that repeat: G(n, m) ignores the method."""
    cases = [
        pytest.param(model, method, id=f"{name}-{method}")
        for name, model in models.items()
        for method in (["exact"] if "gnm" in name else ["exact", "chain"])
    ]
    return pytest.mark.parametrize(("model", "method"), cases)


def half(models, parity):
    """Two of the four shapes of each family: still both directions, with loops and without."""
    return {
        name: model
        for name, model in models.items()
        if name.startswith("bipartite") or model.directed ^ model.loops == parity
    }


@functools.cache
def zoo(d, k, density=1.0):
    """Models on d**k vertices, by name. All that can cap a pair do, unless `density` is small."""
    n = d**k
    n1 = n // 2
    models = {
        "bipartite-gnp": xg.BipartiteGnp(n1, n - n1, 0.7 * density),
        "bipartite-gnm": xg.BipartiteGnm(n1, n - n1, int(n1 * (n - n1) * density / 2)),
    }
    for directed, loops in itertools.product([False, True], repeat=2):
        suffix = "-directed" * directed + "-loops" * loops
        for name, model in _families(d, k, density, directed, loops).items():
            models[name + suffix] = model
    return models


def _families(d, k, density, directed, loops):
    n = d**k
    shape = {"directed": directed, "loops": loops}
    rng = np.random.default_rng([n, directed, loops])

    def weights():
        """Unsorted, with heavy ones, and from 5 vertices up with light ones and zeros."""
        return rng.permutation([1.7, 0.9, 0.37, 0.55, 0, *rng.lognormal(-1.5, 1.2, n)][:n])

    def vectors(signed):
        rest = rng.uniform(-0.4 * signed, 0.6, (n, 3)) * rng.random((n, 1))
        first = [[1.2, 0.3, 0], [0.8, 0.5, 0.1], [0.1, -0.6 if signed else 0.2, 0.7]]
        return np.vstack([first, rest])[:n]

    def matrix(entries):
        return np.array(entries) if directed else np.triu(entries) + np.triu(entries, 1).T

    def chung_lu(variant):
        targets = weights() if directed else None
        return xg.ChungLu(
            weights(), in_weights=targets, scale=density, variant=variant, loops=loops
        )

    def dot_product(signed):
        targets = vectors(signed) if directed else None
        return xg.DotProduct(vectors(signed), in_vectors=targets, scale=density, loops=loops)

    sizes = [n // 2, 0, n // 3, n - n // 2 - n // 3]
    p = density * matrix(
        [[0.6, 0.5, 0.25, 1], [0.5, 0.5, 0.5, 0.5], [0, 0.5, 0.9, 0.4], [0.15, 0.5, 0.7, 0.03]]
    )
    pairs = n * (n - 1) // (1 if directed else 2) + n * loops
    return {
        "gnp": xg.Gnp(n, Fraction(1, 3) * Fraction(density), **shape),
        "gnm": xg.Gnm(n, int(pairs * density * (0.7 if loops else 0.4)), **shape),
        "capped": chung_lu("capped"),
        "maxent": chung_lu("maxent"),
        "poisson": chung_lu("poisson"),
        "dot": dot_product(signed=False),
        "signed-dot": dot_product(signed=True),
        "kronecker": xg.Kronecker(matrix(_INITIATORS[d]), k, scale=1.5 * density, **shape),
        "soft-kronecker": xg.Kronecker(
            matrix(_INITIATORS[d]),
            k,
            scale=3 * density,
            variant="maxent" if loops else "poisson",
            **shape,
        ),
        "blocks": xg.BlockModel(sizes, p, **shape),
        "weighted-blocks": xg.BlockModel(sizes, 1.5 * p, weights=weights(), **shape),
    }
