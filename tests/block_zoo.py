"""The forms of block models beyond sizes and a dense p, and the bipartite Chung-Lu model."""

import functools

import exactgraph as xg
import numpy as np
from scipy import sparse


@functools.cache
def block_zoo(n, density=1.0):
    """Models on n vertices, by name. Each variant meets each kind of p and of weights."""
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
