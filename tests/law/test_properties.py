"""What holds of every graph from every model, on generated parameters."""

import exactgraph as xg
import numpy as np
import oracles
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from sampling import assert_simple
from zoo import both_methods

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=200)

sizes = st.integers(0, 12)
probabilities = st.sampled_from([0, 1, 0.5, 5e-324, 1e-17, 1 - 2**-53]) | st.floats(0, 1)
# Multiples of 1/8, whose sums and products the oracle computes with no rounding.
eighths = st.integers(0, 20).map(lambda count: count / 8)
weights = eighths | st.sampled_from([2.0**-300, 2.0**-40, 2.0**40, 2.0**300])
scales = st.sampled_from([1, 0, 0.125, 3])


@st.composite
def matrices(draw, d, entries, directed):
    matrix = draw(arrays(float, (d, d), elements=entries))
    return matrix if directed else np.maximum(matrix, matrix.T)


@st.composite
def uniform_models(draw, directed, loops):
    n, other, p = draw(sizes), draw(sizes), draw(probabilities)
    if draw(st.booleans()):
        m = round(p * n * other)
        return draw(st.sampled_from([xg.BipartiteGnp(n, other, p), xg.BipartiteGnm(n, other, m)]))
    gnp = xg.Gnp(n, p, directed=directed, loops=loops)
    gnm = xg.Gnm(n, round(p * oracles.pair_count(gnp)), directed=directed, loops=loops)
    return draw(st.sampled_from([gnp, gnm]))


@st.composite
def chung_lu_models(draw, directed, loops):
    side = arrays(float, draw(sizes), elements=weights)
    return xg.ChungLu(
        draw(side),
        in_weights=draw(side) if directed else None,
        scale=draw(scales),
        variant=draw(st.sampled_from(["capped", "maxent", "poisson"])),
        loops=loops,
    )


@st.composite
def dot_product_models(draw, directed, loops):
    shape = draw(sizes), draw(st.integers(1, 9))
    side = arrays(float, shape, elements=eighths | eighths.map(lambda value: -value))
    targets = draw(side) if directed else None
    return xg.DotProduct(draw(side), in_vectors=targets, scale=draw(scales), loops=loops)


@st.composite
def kronecker_models(draw, directed, loops):
    initiator = draw(matrices(draw(st.integers(1, 4)), eighths, directed))
    k = draw(st.integers(1, 3))
    return xg.Kronecker(initiator, k, scale=draw(scales), directed=directed, loops=loops)


@st.composite
def block_models(draw, directed, loops):
    members = draw(st.lists(st.integers(0, 6), min_size=1, max_size=5))
    corrections = draw(st.none() | arrays(float, sum(members), elements=weights))
    p = draw(matrices(len(members), probabilities if corrections is None else eighths, directed))
    return xg.BlockModel(members, p, weights=corrections, directed=directed, loops=loops)


@st.composite
def models(draw):
    families = [uniform_models, chung_lu_models, dot_product_models, kronecker_models, block_models]
    return draw(draw(st.sampled_from(families))(draw(st.booleans()), draw(st.booleans())))


@both_methods
@seeded
@given(model=models(), seed=st.integers(0, 2**130))
def test_graphs_are_simple_and_obey_probabilities_zero_and_one(model, seed, method):
    edges = model.sample(seed, method=method).edges
    assert_simple(model, edges)
    present = np.zeros((model.n, model.n), dtype=bool)
    present[tuple(edges.T)] = True
    p = oracles.pair_probabilities(model)
    assert not present[p == 0].any()
    assert present[p == 1].all()
    if isinstance(model, oracles.FIXED_SIZE):
        assert len(edges) == model.m


@seeded
@given(model=models())
def test_expected_edges_is_the_sum_of_the_probabilities(model):
    expected = oracles.pair_probabilities(model).sum()
    assert np.isclose(model.expected_edges(), expected, rtol=1e-9, atol=1e-300)


@both_methods
@seeded
@given(
    n=st.integers(2, 2**63 - 1) | st.integers(1, 62).map(lambda bits: 2**bits + 1),
    directed=st.booleans(),
    loops=st.booleans(),
    edges=st.integers(0, 200),
)
def test_sparse_graphs_of_any_order_are_simple(n, directed, loops, edges, method):
    shape = {"directed": directed, "loops": loops}
    pairs = oracles.pair_count(xg.Gnp(n, 0, **shape))
    m = min(edges, pairs)
    for model in (xg.Gnp(n, m / pairs, **shape), xg.Gnm(n, m, **shape)):
        assert_simple(model, model.sample(n, method=method).edges)
