"""Parameters on which a naive reduction is quadratic, overflows or rounds."""

from fractions import Fraction

import exactgraph as xg
import numpy as np
import pytest
import stats
from sampling import assert_follows_oracle, pair_counts, simple_edges
from zoo import both_methods

EDGES = 100_000

each_variant = pytest.mark.parametrize("variant", ["capped", "maxent", "poisson"])


@both_methods
@each_variant
@pytest.mark.parametrize("directed", [False, True])
def test_every_pair_with_weights_over_600_decades(directed, variant, method):
    rng = np.random.default_rng(0)
    weights = rng.permutation([0, 5e-324, *10.0 ** np.linspace(-300, 300, 301)])
    targets = rng.permutation(weights) * 0.3 if directed else None
    model = xg.ChungLu(weights, in_weights=targets, scale=0.7, variant=variant)
    assert_follows_oracle(model, 60, method=method)


@both_methods
@pytest.mark.parametrize("family", ["capped", "maxent", "poisson", "dot", "blocks"])
def test_a_million_weights_over_600_decades(family, method):
    """A hub of 1e300, and the rest from 1e-300 to 1e-4: a thousand binary exponents."""
    n = 10**6
    weights = np.array([1e300, *10.0 ** np.linspace(-300, -4, n - 1)])
    if family == "dot":
        model = xg.DotProduct(weights[:, None])
    elif family == "blocks":
        model = xg.BlockModel([n // 2, n // 2], np.ones((2, 2)), weights=weights)
    else:
        model = xg.ChungLu(weights, variant=family)
    q = 1e300 * weights[1:]
    spokes = {"maxent": q / (1 + q), "poisson": -np.expm1(-q)}.get(family, np.minimum(q, 1))
    edges = simple_edges(model, method)
    from_hub = np.count_nonzero(edges[:, 0] == 0)
    stats.assert_counts(from_hub, n - 1, spokes.sum())
    among_the_rest = (weights[1:].sum() ** 2 - (weights[1:] ** 2).sum()) / 2
    stats.assert_counts(len(edges) - from_hub, n**2 / 2, among_the_rest)


@both_methods
@pytest.mark.parametrize("power", [-1000, 1000])
def test_a_scale_beyond_doubles_cancels_extreme_parameters(power, method):
    weights, scale = np.array([0.25, 0.5, 0.75, 1.5]), Fraction(2) ** (-2 * power)
    extreme, p = np.ldexp(weights, power), np.minimum(np.outer(weights, weights), 1)
    initiator = np.array([[0.5, 0.75], [0.25, 1.5]])
    shape = {"scale": scale, "loops": True}
    for model, probabilities in [
        (xg.ChungLu(extreme, in_weights=extreme, **shape), p),
        (xg.DotProduct(extreme[:, None], **shape), np.triu(p)),
        (
            xg.Kronecker(np.ldexp(initiator, power), 2, directed=True, **shape),
            np.minimum(np.kron(initiator, initiator), 1),
        ),
    ]:
        stats.assert_pair_frequencies(pair_counts(model, 3000, method=method), 3000, probabilities)


@both_methods
def test_a_dot_product_survives_cancellation(method):
    """In doubles, 2**60 + 0.3 − 2**60 is 0."""
    big = 2.0**30
    model = xg.DotProduct([[big, 0.3, big]] * 3, in_vectors=[[big, 1, -big]] * 3, loops=True)
    counts = pair_counts(model, 2000, method=method)
    stats.assert_pair_frequencies(counts, 2000, np.full((3, 3), 0.3))


@pytest.mark.parametrize(("d", "one_hot"), [(8, False), (64, False), (16, True)])
def test_a_million_vectors(d, one_hot):
    n, rng = 10**6, np.random.default_rng(d)
    kinds = rng.integers(d, size=n)
    table = np.eye(d) if one_hot else rng.random((d, d)) ** 4
    members = np.bincount(kinds)
    pairs = np.outer(members, members) - np.diag(members)
    dots = table @ table.T
    scale = 2 * EDGES / (pairs * dots).sum()
    model = xg.DotProduct(table[kinds], scale=scale)
    upper = (np.triu(pairs) - np.diag(pairs.diagonal()) / 2).ravel()
    for method in ["exact", "chain"]:
        ends = np.sort(kinds[simple_edges(model, method)])
        observed = np.bincount(ends @ [d, 1], minlength=d * d)
        stats.assert_counts(observed, upper, upper * scale * dots.ravel())
        stats.assert_counts(len(ends), upper.sum(), EDGES)


@both_methods
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("d", "k"), [(2, 20), (4, 10), (8, 7), (2, 50), (40, 4)])
def test_each_level_of_a_deep_kronecker_graph_follows_the_initiator(d, k, directed, method):
    initiator = np.random.default_rng(d).uniform(0.1, 1.3, (d, d))
    initiator[1, 0] *= d == 2
    if not directed:
        initiator = np.minimum(initiator, initiator.T)
    total, trace = initiator.sum(), initiator.trace()
    scale = EDGES / total**k
    assert scale * initiator.max() ** k < 1
    model = xg.Kronecker(initiator, k, scale=scale, directed=directed)
    edges = simple_edges(model, method)

    # The expected arcs, loops aside, that have each pair of digits at any one level.
    arcs = initiator * total ** (k - 1) - np.diag(initiator.diagonal()) * trace ** (k - 1)
    mean = scale * (arcs if directed else np.triu(arcs) - np.diag(arcs.diagonal()) / 2)
    stats.assert_counts(len(edges), float(model.n) ** 2, mean.sum())
    for level in range(k):
        digits = edges // d**level % d
        cells = (digits if directed else np.sort(digits)) @ [d, 1]
        stats.assert_counts(np.bincount(cells, minlength=d * d), float(model.n) ** 2, mean.ravel())


@both_methods
def test_a_kronecker_graph_that_is_nearly_all_zeros(method):
    """Of 2**100 pairs just one has a positive probability."""
    model = xg.Kronecker([[0, 1], [0, 0]], 50, directed=True)
    assert model.sample(1, method=method).edges.tolist() == [[0, 2**50 - 1]]


@pytest.mark.parametrize(("directed", "weighted"), [(True, False), (False, True)])
def test_2000_communities_of_which_some_are_empty(directed, weighted):
    rng = np.random.default_rng(0)
    sizes = rng.integers(1, 100, 2000) * (rng.random(2000) > 0.1)
    sizes[[0, -1]] = 0
    p = rng.uniform(0, 2e-4, (2000, 2000)) * (rng.random((2000, 2000)) > 0.8)
    p = (p if directed else np.minimum(p, p.T)) + np.diag(rng.uniform(0, 0.1, 2000))
    community = np.repeat(np.arange(2000), sizes)
    weights = rng.uniform(0, 2, len(community)) if weighted else np.ones(len(community))
    model = xg.BlockModel(sizes, p, weights=weights if weighted else None, directed=directed)

    sums, squares = (np.bincount(community, weights**power, 2000) for power in (1, 2))
    mean = p * (np.outer(sums, sums) - np.diag(squares)).clip(min=0)
    if not directed:
        mean = np.triu(mean) - np.diag(mean.diagonal()) / 2
    trials = np.outer(sizes, sizes)
    for method in ["exact", "chain"]:
        cells = community[simple_edges(model, method)] @ [2000, 1]
        observed = np.bincount(cells, minlength=2000**2).reshape(2000, 2000)
        assert not observed[mean == 0].any()
        for view in (np.diagonal, np.trace, np.sum, lambda a: a.sum(0), lambda a: a.sum(1)):
            stats.assert_counts(view(observed), view(trials), view(mean))
