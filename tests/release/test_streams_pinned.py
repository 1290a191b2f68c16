"""Stream version 1: a seed names these very edges in every release of it.

There is a checksum for each model, method and code path. A change that alters one needs a new
stream version, or users' stored seeds would name other graphs.
"""

import hashlib
import json
from pathlib import Path

import exactgraph as xg
import numpy as np
import pytest
from scipy import sparse

PINS = json.loads(Path(__file__).with_name("stream_version_1.json").read_text())


def spread(count, step):
    """Numbers in (0, 1] that owe nothing to any library's generator or to libm."""
    return (np.arange(count) * step % 1009 + 1) / 1009


WEIGHTS = 1 / spread(3000, 7)
DECADES = np.ldexp(spread(400, 11), np.arange(400) * 37 % 1900 - 1400)
VECTORS = spread(6000, 13).reshape(-1, 3)
MIXING = spread(900, 17).reshape(30, 30) / 64
SIZES = [i * 29 % 90 for i in range(30)]
SKEWED = spread(1500, 19) * spread(1500, 23) * spread(1500, 29)
INITIATOR = [[0.9, 0.5], [0.5, 0.1]]
LABELS = np.arange(3000) ** 2 % 59 * 3 - 40
STORED = sparse.coo_array(np.where(np.arange(900).reshape(30, 30) % 7 < 2, 8 * MIXING, 0))
PLANE = (np.arange(1, 3001, dtype=np.int64)[:, None] ** 2 * [7919, 104729] % 100003) / 100003
MANY_POINTS = np.arange(1, 60_001, dtype=np.int64)[:, None] ** 2 * [7919, 104729] % 1000003
CLUSTERS = np.r_[PLANE[:1000], PLANE[1000:] / 2**30, PLANE[:50].repeat(40, axis=0), [[1e300, 0]]]
TORUS = {"weights": WEIGHTS, "metric": "max", "period": 1, "scale": "1/20000"}

MODELS = {
    "gnp, one tile": lambda: xg.Gnp(30, 0.2),
    "gnp, many tiles": lambda: xg.Gnp(10**5, 1e-4),
    "gnp, largest tiles": lambda: xg.Gnp(10**6, 4e-5),
    "gnp, loops": lambda: xg.Gnp(1000, "1/7", loops=True),
    "gnp, directed": lambda: xg.Gnp(1000, 0.3, directed=True),
    "gnp, directed loops near 1": lambda: xg.Gnp(300, 0.999, directed=True, loops=True),
    "gnp, complete": lambda: xg.Gnp(100, 1),
    "gnp, refined gaps": lambda: xg.Gnp(2**23, 2.0**-28),
    "gnp, split gaps": lambda: xg.Gnp(2**32, 1e-14),
    "gnp, widest split gaps": lambda: xg.Gnp(2**63 - 1, 1e-33, directed=True),
    "bipartite gnp": lambda: xg.BipartiteGnp(300, 10**6, 1e-4),
    "gnm, sparse": lambda: xg.Gnm(10**5, 10**5),
    "gnm, nearly complete": lambda: xg.Gnm(300, 89_000, directed=True),
    "gnm, huge": lambda: xg.Gnm(2**63 - 1, 10**4, loops=True),
    "bipartite gnm": lambda: xg.BipartiteGnm(1000, 50, 20_000),
    "chung-lu, capped": lambda: xg.ChungLu(WEIGHTS, scale="1/2000"),
    "chung-lu, degrees": lambda: xg.ChungLu.from_degrees(20 * spread(5000, 3), loops=True),
    "chung-lu, maxent": lambda: xg.ChungLu(WEIGHTS, scale=1e-3, variant="maxent"),
    "chung-lu, poisson directed": lambda: xg.ChungLu(
        WEIGHTS, in_weights=WEIGHTS[::-1], scale=1e-4, variant="poisson"
    ),
    "chung-lu, decades": lambda: xg.ChungLu(np.maximum(DECADES, 5e-324)),
    "dot product": lambda: xg.DotProduct(VECTORS, scale=0.02),
    "dot product, signed directed": lambda: xg.DotProduct(
        VECTORS - 0.5, in_vectors=VECTORS[::-1] * [1, 64, 0], scale=1e-3, loops=True
    ),
    "dot product, one-hot": lambda: xg.DotProduct(np.eye(16)[np.arange(2000) % 16], scale=0.1),
    "dot product, beyond doubles": lambda: xg.DotProduct(VECTORS * 2.0**900, scale="1e-544"),
    "kronecker": lambda: xg.Kronecker(INITIATOR, 16),
    "kronecker, capped directed": lambda: xg.Kronecker(
        [[1.5, 0, 0.25], [0.5, 0.75, 0.125], [0, 0.0625, 1]], 7, directed=True, loops=True
    ),
    "kronecker, whole blocks capped": lambda: xg.Kronecker(
        [[0.9, 0.6, 0.3], [0.5, 0.4, 0.2], [0.7, 0.35, 0.1]], 4, scale=10, directed=True
    ),
    "kronecker, huge": lambda: xg.Kronecker(INITIATOR, 50, scale=1e-10),
    "kronecker, coarse grades": lambda: xg.Kronecker(
        spread(64, 97).reshape(8, 8), 7, scale=1e-6, directed=True
    ),
    "kronecker, maxent": lambda: xg.Kronecker(INITIATOR, 12, scale=40, variant="maxent"),
    "kronecker, poisson directed": lambda: xg.Kronecker(
        [[0.57, 0.2], [0.18, 0.05]], 14, scale=2**18, variant="poisson", directed=True, loops=True
    ),
    "graph500": lambda: xg.graph500(13),
    "block model": lambda: xg.BlockModel(SIZES, MIXING + MIXING.T),
    "block model, huge directed": lambda: xg.BlockModel(
        [2**40, 5], [[1e-20, 1e-9], [0, 1]], directed=True, loops=True
    ),
    "block model, degree-corrected": lambda: xg.BlockModel(
        SIZES, MIXING, weights=WEIGHTS[: sum(SIZES)] / 4, directed=True
    ),
    "planted": lambda: xg.BlockModel.planted(SIZES, 0.3, 0.004),
    "planted, huge maxent": lambda: xg.BlockModel.planted(
        [2**40] * 9, 1e-21, 1e-23, variant="maxent", directed=True, loops=True
    ),
    "planted, weights": lambda: xg.BlockModel.planted([30] * 100, 0.01, 1e-5, weights=WEIGHTS),
    "planted, holes": lambda: xg.BlockModel.planted(
        [300, *[9] * 300], 0, 0.01, weights=np.where(np.arange(3000) < 300, 90, WEIGHTS / 99)
    ),
    "block model, sparse": lambda: xg.BlockModel(SIZES, STORED, background=0.01, directed=True),
    "block model, poisson": lambda: xg.BlockModel(SIZES, MIXING + MIXING.T, variant="poisson"),
    "block model, in-weights": lambda: xg.BlockModel(
        [100] * 30, STORED / 99, weights=WEIGHTS, in_weights=WEIGHTS[::-1], variant="poisson"
    ),
    "labels": lambda: xg.BlockModel.from_labels(LABELS, MIXING + MIXING.T, loops=True),
    "labels, pooled entries": lambda: xg.BlockModel.from_labels(
        LABELS, (MIXING + MIXING.T) / 2**12 + np.eye(30) / 99, weights=WEIGHTS, variant="maxent"
    ),
    "labels, sparse weights": lambda: xg.BlockModel.from_labels(
        LABELS, STORED / 99, background=2e-5, weights=WEIGHTS, directed=True
    ),
    "bipartite chung-lu": lambda: xg.BipartiteChungLu(WEIGHTS, WEIGHTS[:700], scale="1/2000"),
    "bipartite chung-lu, maxent": lambda: xg.BipartiteChungLu(
        WEIGHTS[:700], WEIGHTS, scale=1e-3, variant="maxent"
    ),
    "matrix": lambda: xg.Inhomogeneous(np.outer(SKEWED, SKEWED)),
    "matrix, even directed": lambda: xg.Inhomogeneous(MIXING * 32, directed=True, loops=True),
    "matrix, constant": lambda: xg.Inhomogeneous(np.full((300, 300), 0.1), directed=True),
    "matrix, bipartite": lambda: xg.Inhomogeneous(np.outer(SKEWED, SKEWED[:99]), bipartite=True),
    "matrix, sparse": lambda: xg.Inhomogeneous(sparse.kron(STORED, STORED * 64), directed=True),
    "matrix, percolation": lambda: xg.Inhomogeneous(
        sparse.diags([0.5, 0.5], [-1, 1], shape=(10**5, 10**5)), loops=True
    ),
    "spatial, disc": lambda: xg.Spatial(PLANE, radius=0.03),
    "spatial, lattice": lambda: xg.Spatial(
        np.c_[np.divmod(np.arange(1600), 40)] / 10, radius=0.2, period=4, metric="manhattan"
    ),
    "spatial, clusters": lambda: xg.Spatial(CLUSTERS, radius=2.0**-34, directed=True, loops=True),
    "spatial, gaussian": lambda: xg.Spatial(
        PLANE, xg.GaussianDecay(0.02), radius=0.07, period=[1, np.inf], directed=True
    ),
    "spatial, exponential": lambda: xg.Spatial(
        PLANE, xg.ExponentialDecay(0.01), scale="1/3", variant="poisson", loops=True
    ),
    "spatial, power": lambda: xg.Spatial(PLANE, xg.PowerDecay(2), power=2, **TORUS),
    "spatial, threshold": lambda: xg.Spatial(PLANE, xg.PowerDecay(2), power=np.inf, **TORUS),
    "spatial, in-weights": lambda: xg.Spatial(
        PLANE[:, 0], xg.PowerDecay(0.75), in_weights=WEIGHTS[::-1], power=5, directed=True, **TORUS
    ),
    "spatial, narrow classes": lambda: xg.Spatial(
        PLANE, xg.GaussianDecay(0.01), weights=WEIGHTS, scale=0.1, power=np.inf
    ),
    "spatial, weights alone": lambda: xg.Spatial(PLANE, weights=WEIGHTS, scale=1e-3, power=3),
    "spatial, beyond doubles": lambda: xg.Spatial(
        PLANE * 2.0**-1040, xg.PowerDecay(2), weights=WEIGHTS * 2.0**-1040, scale=1e-6
    ),
    "spatial, cut again": lambda: xg.Spatial(MANY_POINTS[:20_000], xg.GaussianDecay(89_000)),
    "spatial, several segments": lambda: xg.Spatial(MANY_POINTS, xg.GaussianDecay(7000)),
    "bipartite spatial": lambda: xg.BipartiteSpatial(
        PLANE[:700],
        PLANE[700:],
        xg.ExponentialDecay(0.02),
        weights1=WEIGHTS[:700],
        variant="maxent",
    ),
    "geometric": lambda: xg.geometric(3000, 10, dim=3, seed=1),
    "girg": lambda: xg.girg(3000, 10, seed=1),
    "hyperbolic": lambda: xg.hyperbolic(3000, 10, seed=1),
    "hyperbolic, threshold": lambda: xg.hyperbolic(3000, 10, temperature=0, seed=1),
}


def weight_bits(law, **options):
    weights = xg.Gnp(2000, 0.01).with_edge_weights(law).sample(1, **options).edge_weights
    return weights.view(f"i{weights.itemsize}")


CASES = {
    **{
        f"{name}; {method}": lambda make=make, method=method: make().sample(1, method=method).edges
        for name, make in MODELS.items()
        for method in ("exact", "chain")
    },
    "gnp, loose epsilon": lambda: xg.Gnp(500, 0.1).sample(1, method="chain", epsilon=0.01).edges,
    "gnp, one shard": lambda: xg.Gnp(10**5, 1e-4).sample(1, shard=(2, 7)).edges,
    "gnp, 128-bit seed": lambda: xg.Gnp(100, 0.1).sample(2**128 - 1).edges,
    "gnp, hashed seed": lambda: xg.Gnp(100, 0.1).sample(2**200).edges,
    "shuffled, tiny": lambda: xg.Gnp(5, 1, directed=True).shuffled().sample(1).edges,
    "shuffled": lambda: xg.Gnp(10**5 + 3, 1e-5).shuffled(7).sample(1).edges,
    "shuffled, huge": lambda: xg.Gnm(2**63 - 1, 10**4).shuffled(2**128 - 1).sample(1).edges,
    "shuffled, bipartite": lambda: xg.BipartiteGnp(300, 10**6, 1e-5).shuffled(1).sample(1).edges,
    "edge weights, integers": lambda: weight_bits(xg.Integers(1, 255)),
    "edge weights, integers; chain": lambda: weight_bits(xg.Integers(-3, 3), method="chain"),
    "edge weights, wide integers": lambda: weight_bits(xg.Integers(-(2**63), 2**62)),
    "edge weights, doubles": lambda: weight_bits(xg.Uniform(0, 1)),
    "edge weights, singles": lambda: weight_bits(xg.Uniform("-1/3", 1000, "float32")),
    "binomial; exact": lambda: xg.binomial(1000, 0.3, 1000, seed=1),
    "binomial, huge; exact": lambda: xg.binomial(10**400, "1/3", 100, seed=1),
    "binomial; chain": lambda: xg.binomial(10**5, 0.7, 50, seed=1, method="chain"),
    "combination": lambda: xg.combination(10**6, 50_000, seed=1),
    "combination, wide": lambda: xg.combination(2**63 - 1, 1000, seed=1),
    "combination, huge": lambda: xg.combination(10**40, 100, seed=1),
}


def fingerprint(array):
    data = (
        repr(array.tolist()).encode() if array.dtype == object else array.astype("<i8", copy=False)
    )
    return f"{len(array)} {hashlib.sha256(data).hexdigest()[:24]}"


@pytest.mark.parametrize("name", CASES)
def test_a_seed_names_the_pinned_result(name):
    assert xg.STREAM_VERSION == 1
    assert fingerprint(CASES[name]()) == PINS[name]
