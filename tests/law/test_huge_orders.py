"""About 1e5 edges among more vertices than a double can count."""

from fractions import Fraction

import exactgraph as xg
import numpy as np
import oracles
import pytest
import stats
from sampling import simple_edges
from zoo import both_methods

EDGES = 100_000

orders = pytest.mark.parametrize("n", [2**32, 2**40, 2**63 - 1], ids=["2**32", "2**40", "2**63-1"])


def assert_uniform_ends(edges, source_range, target_range, ordered):
    """Both ends together in their lowest 4 bits and their sixteenths, and every bit between.

    Drawing without replacement, and leaving out the loops, moves these laws by under 1e-9.
    """
    ends = edges - [source_range.start, target_range.start]
    lengths = [len(source_range), len(target_range)]
    stats.assert_uniform(ends % 16 @ [16, 1], 256)
    bits = np.arange(min(lengths).bit_length() - 16)
    stats.assert_counts((ends[:, :, None] >> bits & 1).sum(axis=0), len(ends), len(ends) / 2)
    sixteenths = ends // [-(-length // 16) for length in lengths]
    law = np.ones((16, 16)) if ordered else 2 * np.triu(np.ones((16, 16))) - np.eye(16)
    stats.assert_fits(np.bincount(sixteenths @ [16, 1], minlength=256), law / 256)


@orders
@pytest.mark.parametrize("loops", [False, True])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    ("family", "method"),
    [
        ("gnp", "exact"),
        ("gnp", "chain"),
        ("gnm", "exact"),
        ("blocks", "exact"),
        ("blocks", "chain"),
    ],
)
def test_the_count_is_right_and_the_ends_are_uniform(family, directed, loops, n, method):
    shape = {"directed": directed, "loops": loops}
    pairs = oracles.pair_count(xg.Gnp(n, 0, **shape))
    model = {
        "gnp": xg.Gnp(n, Fraction(EDGES, pairs), **shape),
        "gnm": xg.Gnm(n, EDGES, **shape),
        "blocks": xg.BlockModel([n // 3, n - n // 3], np.full((2, 2), EDGES / pairs), **shape),
    }[family]
    edges = simple_edges(model, method)
    stats.assert_counts(len(edges), EDGES if family == "gnm" else pairs, EDGES)
    assert_uniform_ends(edges, range(n), range(n), directed)


@both_methods
@orders
@pytest.mark.parametrize("fixed", [False, True])
def test_bipartite(fixed, n, method):
    n1 = n // 3
    n2, pairs = n - n1, n1 * (n - n1)
    model = xg.BipartiteGnm(n1, n2, EDGES) if fixed else xg.BipartiteGnp(n1, n2, EDGES / pairs)
    edges = simple_edges(model, method)
    stats.assert_counts(len(edges), EDGES if fixed else pairs, EDGES)
    assert_uniform_ends(edges, range(n1), range(n1, n), ordered=True)


@both_methods
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("d", "k"), [(2, 32), (2, 62), (3, 39)])
def test_a_flat_kronecker_graph_is_gnp(d, k, directed, method):
    n = d**k
    pairs = oracles.pair_count(xg.Gnp(n, 0, directed=directed))
    scale = Fraction(EDGES, pairs) / Fraction(0.7) ** k
    edges = simple_edges(
        xg.Kronecker(np.full((d, d), 0.7), k, scale=scale, directed=directed), method
    )
    stats.assert_counts(len(edges), pairs, EDGES)
    assert_uniform_ends(edges, range(n), range(n), directed)


@both_methods
@pytest.mark.parametrize(("n", "p"), [(2**34, 1e-15), (2**32, 1e-14)])
def test_directed_gnp_just_past_64_bit_cell_numbers(n, p, method):
    edges = simple_edges(xg.Gnp(n, p, directed=True), method)
    stats.assert_counts(len(edges), n * (n - 1), n * (n - 1) * p)
    assert_uniform_ends(edges, range(n), range(n), ordered=True)
