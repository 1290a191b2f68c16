"""A seed names one graph, however it is computed."""

from fractions import Fraction

import exactgraph as xg
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from sampling import strictly_sorted
from zoo import both_methods, by_chance, each, each_with_method, quarter, zoo

SORTED = (xg.Gnp, xg.Gnm, xg.BipartiteGnp, xg.BipartiteGnm)

HUGE = {
    "gnp-2**40": xg.Gnp(2**40, 2.0**-72),
    "gnp-2**63": xg.Gnp(2**63 - 1, Fraction(100, 3 * 2**124), directed=True),
    "gnm-2**63": xg.Gnm(2**63 - 1, 100),
    "bipartite-2**62": xg.BipartiteGnp(2**62, 3, 2.0**-57),
    "kronecker-2**50": xg.Kronecker([[0.9, 0.5], [0.5, 0.1]], 50, scale=2.0**-43),
    "graph500-2**40": xg.graph500(40, 2.0**-34),
    "blocks-2**61": xg.BlockModel([2**61, 5], [[1e-35, 1e-17], [1e-17, 0.5]]),
}
SMALL = zoo(2, 4) | HUGE | {"gnp-dense": xg.Gnp(30, 0.97), "gnp-sparse": xg.Gnp(10**4, 4e-6)}

# Several tiles each. Direction and loops alternate, since the smaller zoos cross them all.
LARGE = quarter(zoo(2, 11, density=0.4))


def assert_same_on_kernels(monkeypatch, kernels, draw):
    expected = draw()
    for kernel in kernels:
        monkeypatch.setenv("EXACTGRAPH_KERNEL", kernel)
        assert xg.kernel() == kernel
        assert_array_equal(draw(), expected, err_msg=kernel)


def test_the_portable_and_reference_kernels_run_everywhere():
    assert {"portable", "reference"} <= set(xg.supported_kernels())


@each_with_method(SMALL)
def test_every_kernel_gives_the_edges_of_the_reference(model, method, monkeypatch):
    def draw():
        return np.concatenate([model.sample(seed, method=method).edges for seed in range(2)])

    assert_same_on_kernels(monkeypatch, xg.supported_kernels(), draw)


def test_the_reference_agrees_where_the_filter_is_at_its_weakest(monkeypatch):
    """Whole gaps are longest at this p. Of these 100,000, the AVX-512 filter leaves about 12."""
    model = xg.Gnp(5_200_000, 2.0**-28, directed=True)
    assert_same_on_kernels(monkeypatch, ["reference"], lambda: model.sample(1).edges)


@both_methods
@pytest.mark.parametrize(("n", "p"), [(5, 0.5), (100, "1/3"), (2**70, 2.0**-67)])
def test_every_kernel_gives_the_same_binomials(n, p, method, monkeypatch):
    assert_same_on_kernels(
        monkeypatch, xg.supported_kernels(), lambda: xg.binomial(n, p, 20, seed=1, method=method)
    )


@each_with_method(LARGE)
def test_large_graphs_are_the_same_by_every_route(model, method, monkeypatch):
    def sample(**options):
        return model.sample(7, method=method, **options).edges

    edges = sample(threads=1)
    assert np.array_equal(sample(threads=3), edges), "threads"
    assert np.array_equal(np.concatenate([sample(shard=(i, 5)) for i in range(5)]), edges), "shards"
    chunks = list(model.stream(7, method=method, chunk_edges=9973, threads=2, dtype="uint32"))
    assert np.array_equal(np.concatenate(chunks), edges), "chunks"
    for kernel in set(xg.supported_kernels()) - {"reference", xg.kernel()}:
        monkeypatch.setenv("EXACTGRAPH_KERNEL", kernel)
        assert np.array_equal(sample(), edges), kernel


@each_with_method(SMALL)
def test_small_graphs_are_the_same_by_every_route(model, method):
    edges = model.sample(7, method=method).edges
    for dtype in ["int32", "uint32", "uint64"] if model.n < 2**31 else ["uint64"]:
        narrow = model.sample(7, method=method, dtype=dtype).edges
        assert narrow.dtype == dtype
        assert narrow.tolist() == edges.tolist()
    for size in [1, 7, 10**6]:
        chunks = list(model.stream(7, method=method, chunk_edges=size))
        assert all(0 < len(chunk) <= size for chunk in chunks)
        assert_array_equal(np.concatenate([edges[:0], *chunks]), edges)
    for k in [1, 2, 50]:
        shards = (model.stream(7, method=method, shard=(i, k)) for i in range(k))
        chunks = [chunk for shard in shards for chunk in shard]
        assert_array_equal(np.concatenate([edges[:0], *chunks]), edges)


@both_methods
@each(by_chance(zoo(2, 6)) | HUGE)
def test_different_seeds_give_different_graphs(model, method):
    seeds = [0, 1, 2, 2**32, 2**64, 2**64 + 1, 2**127, 2**128, 2**200]
    assert len({model.sample(seed, method=method).edges.tobytes() for seed in seeds}) == len(seeds)


@both_methods
@each({name: model for name, model in (LARGE | HUGE).items() if isinstance(model, SORTED)})
def test_the_uniform_models_come_sorted(model, method):
    assert strictly_sorted(model.sample(1, method=method).edges)


@each({name: model for name, model in (SMALL | LARGE).items() if "gnm" in name})
def test_a_fixed_number_of_edges_ignores_the_method(model):
    assert np.array_equal(model.sample(1, method="chain").edges, model.sample(1).edges)


def skewed_models():
    rng = np.random.default_rng(0)
    weights = 1e4 / np.arange(1, 200_001) ** 0.6
    p = np.full((3, 3), 1e-6) + np.diag([0.9, 1e-5, 1e-3])
    return {
        "gnp": xg.Gnp(10**6, 8e-6),
        "gnm": xg.Gnm(10**6, 4 * 10**6),
        "power-law": xg.ChungLu(weights, scale=0.75e-6),
        "star": xg.ChungLu([1e9] * 8 + [1e-4] * 500_000),
        "dot": xg.DotProduct(weights[:, None] * rng.random((len(weights), 3)), scale=4e-7),
        "kronecker": xg.Kronecker([[0.99, 0.55], [0.45, 0.15]], 20, directed=True),
        "graph500": xg.graph500(18),
        "dense-core": xg.BlockModel([2500, 400_000, 20_000], p),
    }


@each_with_method(skewed_models())
def test_shards_of_a_skewed_model_are_of_about_equal_size(model, method):
    sizes = np.array([len(model.sample(1, method=method, shard=(i, 8)).edges) for i in range(8)])
    assert np.all(np.abs(sizes / sizes.mean() - 1) < 0.3), sizes
