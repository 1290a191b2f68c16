"""The one list of models from which every general test draws.

A *family* comes in four shapes: directed or not, with loops and without. A *form* comes in one.
A new model needs an entry here and a formula in `oracles`.
"""

import functools
import itertools
from fractions import Fraction

import exactgraph as xg
import numpy as np
import pytest
from scipy import sparse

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
    """The forms, and two shapes of each family: still both directions, with loops and without."""
    return {
        name: model
        for name, model in models.items()
        if _is_form(name, models) or model.directed ^ model.loops == parity
    }


def quarter(models):
    """The forms, and one shape of each family: in turn the plainest and the fullest."""
    families = [name for name in models if name + "-directed-loops" in models]
    shapes = {name + "-directed-loops" * (place % 2 == 0) for place, name in enumerate(families)}
    return {name: m for name, m in models.items() if _is_form(name, models) or name in shapes}


def _is_form(name, models):
    return name.removesuffix("-loops").removesuffix("-directed") + "-directed-loops" not in models


def by_chance(models):
    """All but the thresholds, whose points decide every edge."""
    return {name: model for name, model in models.items() if "threshold" not in name}


def of_class(models, *classes):
    return {name: model for name, model in models.items() if isinstance(model, classes)}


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
    forms = _block_forms(n, density) | _matrix_forms(n, density) | _spatial_forms(n, density)
    return models | forms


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
        "matrix": xg.Inhomogeneous(density * _probabilities((n, n), not directed), **shape),
        "spatial": xg.Spatial(
            _clusters(rng, n, 2),
            xg.GaussianDecay(0.3) if loops else xg.ExponentialDecay(0.4),
            scale=1.3 * density,
            radius=0.7,
            period=1 if directed else None,
            **shape,
        ),
    }


@functools.cache
def _probabilities(shape, symmetric):
    """Skewed, so that some are far above the mean. In a larger matrix some are 0, and some 1.

    To spare memory, a matrix beyond 1024 rows is sparse, and 0 outside that corner.
    """
    u, v = np.indices(np.minimum(shape, 1024), sparse=True)
    p = 1 / (1.25 + (u * u + 3 * v) % 37)
    p = np.select([(u + 2 * v) % 7 == 5, (2 * u + v) % 97 == 3], [0, 1], p)
    p = np.triu(p) + np.triu(p, 1).T if symmetric else p
    if p.shape != shape:
        p = sparse.csr_array(p)
        p.resize(shape)
    return p


def _matrix_forms(n, density):
    stored = sparse.csr_array(density * _probabilities((n, n), True))
    sides = density * _probabilities((n // 2, n - n // 2), False)
    return {
        "sparse-matrix": xg.Inhomogeneous(stored, loops=True),
        "bipartite-matrix": xg.Inhomogeneous(sides, bipartite=True),
    }


def _clusters(rng, n, dim):
    """Points around the unit cube: half in a tight cluster, and from 6 up two in one place."""
    points = rng.random((n, dim)) * np.where(np.arange(n) % 2, 1, 0.1)[:, None] - 0.05
    points[5:6] = points[0]
    return points


def _block_forms(n, density):
    """Block models beyond sizes and a dense p. Each variant meets each kind of p and of weights."""
    rng = np.random.default_rng(n)
    k = max(3, n // 12)
    labels = rng.permutation(np.arange(n) % k)
    sizes = np.bincount(rng.integers(k, size=n), minlength=k)

    def weights(count=n):
        """Unsorted, with heavy ones, and from 5 vertices up with light ones and zeros."""
        return rng.permutation([1.7, 0.9, 0.37, 0.55, 0, *rng.lognormal(-0.7, 1, count)][:count])

    def dense(directed):
        """Large on the diagonal; small, and all different, elsewhere."""
        p = density * (rng.uniform(0.1, 0.3, (k, k)) + 0.6 * np.eye(k))
        return p if directed else np.triu(p) + np.triu(p, 1).T

    def stored(directed):
        """The diagonal and a band beside it. Some are 0, and some below a background of 0.2."""
        rows, columns = np.r_[0:k, 0 : k - 1], np.r_[0:k, 1:k]
        values = density * np.resize([0.9, 0.0, 0.5, 0.05, 0.7], len(rows))
        if not directed:
            rows, columns = np.r_[rows, 1:k], np.r_[columns, 0 : k - 1]
            values = np.r_[values, values[k:]]
        return sparse.coo_array((values, (rows, columns)), shape=(k, k))

    def heavy_community():
        """Its missing inner edges would outnumber all others, so the background must avoid it."""
        return np.where(np.arange(n) < n // 2, 300, 0.002) * rng.uniform(1, 2, n)

    model, background = xg.BlockModel, 0.2 * density
    return {
        "planted": model.planted(sizes, 0.7 * density, 0.1 * density),
        "planted-maxent": model.planted(
            sizes, 3 * density, background, variant="maxent", directed=True, loops=True
        ),
        "planted-weights": model.planted(sizes, density, background, weights=weights(), loops=True),
        "planted-holes": model.planted(
            [n // 2, *[1] * (n - n // 2)], 0, 0.3 * density, weights=heavy_community()
        ),
        "sparse": model(sizes, stored(True), background=background, directed=True),
        "sparse-poisson-weights": model(sizes, stored(False), weights=weights(), variant="poisson"),
        "dense-in-weights": model(sizes, dense(True), weights=weights(), in_weights=weights()),
        "labels": model.from_labels(labels, dense(False), loops=True),
        "labels-poisson": model.from_labels(
            labels.astype(str), stored(False), background=background, variant="poisson"
        ),
        "labels-maxent-weights": model.from_labels(
            7 * labels - 9, dense(False), weights=weights(), variant="maxent"
        ),
        "labels-in-weights": model.from_labels(
            labels, stored(True), background=background, weights=weights(), in_weights=weights()
        ),
        **{
            f"bipartite-{variant}": xg.BipartiteChungLu(
                weights(n // 2), weights(n - n // 2), scale=density, variant=variant
            )
            for variant in ("capped", "maxent", "poisson")
        },
    }


def _spatial_forms(n, density):
    """Spatial models with weights, two sides or a threshold, in each metric and variant."""
    rng, n1 = np.random.default_rng(n), n // 2

    def weights(count=n):
        """With a heavy tail, and from 5 vertices up with a zero."""
        return rng.permutation([1.7, 0.9, 0.37, 0.55, 0, *0.2 + rng.pareto(2, count) / 3][:count])

    girg = {"metric": "max", "period": 1, "scale": 0.1 * density}
    return {
        "girg": xg.Spatial(
            _clusters(rng, n, 2), xg.PowerDecay(2), weights=weights(), power=1.5, **girg
        ),
        "hyperbolic": xg.Spatial(
            rng.uniform(-np.pi, np.pi, n),
            xg.PowerDecay(1),
            weights=weights(),
            scale=density**0.5,
            power=2,
            period=2 * np.pi,
            variant="maxent",
        ),
        "gravity": xg.Spatial(
            _clusters(rng, n, 3),
            xg.PowerDecay(0.7),
            weights=weights(),
            in_weights=weights(),
            scale=Fraction(1, 3) * Fraction(density),
            metric="manhattan",
            period=[1, np.inf, 2],
            variant="poisson",
            loops=True,
        ),
        "bipartite-spatial": xg.BipartiteSpatial(
            _clusters(rng, n1, 3),
            _clusters(rng, n - n1, 3),
            xg.GaussianDecay(0.5),
            weights2=weights(n - n1),
            scale=2 * density,
        ),
        "lattice-threshold": xg.Spatial(rng.integers(20, size=(n, 2)), radius=5, directed=True),
        "girg-threshold": xg.Spatial(
            rng.random(n), xg.PowerDecay(1), weights=weights(), power=np.inf, **girg
        ),
    }
