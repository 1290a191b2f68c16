"""A fitted model expects its targets, as a dense matrix shows, or the fit says why not."""

import hashlib

import exactgraph as xg
import networkx as nx
import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

RNG = np.random.default_rng(0)
HEAVY = np.minimum(RNG.pareto(1.2, 1500) + 0.1, 400)

# Targets that force their edges are fitted with this warning, which has a test of its own.
may_force_edges = pytest.mark.filterwarnings("ignore:the fit leaves next to nothing to chance")


def assert_meets(expected, target):
    assert np.max(np.abs(expected - target) / np.maximum(1, target), initial=0) <= 1e-6


def assert_fits(degrees, in_degrees=None, loops=False):
    model = xg.ChungLu.fit(degrees, in_degrees=in_degrees, loops=loops)
    p = oracles.adjacency_probabilities(model)
    assert model.variant == "maxent"
    assert_meets(p.sum(axis=1) + (0 if model.directed else p.diagonal()), degrees)
    if in_degrees is not None:
        assert_meets(p.sum(axis=0), in_degrees)


def assert_fits_graph(matrix, labels, directed, degree_corrected=True):
    """`matrix` has no loops, and is symmetric unless `directed`."""
    edges = np.argwhere(matrix if directed else np.triu(matrix))
    model = xg.BlockModel.fit(edges, labels, directed=directed, degree_corrected=degree_corrected)
    p = oracles.adjacency_probabilities(model)
    members = np.equal.outer(labels, np.unique(labels)).astype(float)
    once = 1 if directed else 1 - np.eye(members.shape[1]) / 2
    assert_meets(members.T @ p @ members * once, members.T @ matrix @ members * once)
    for axis in (0, 1) if degree_corrected else ():
        assert_meets(p.sum(axis=axis), matrix.sum(axis=axis))
    assert_array_equal(model.labels, labels)


def half_graph(n):
    """The only graph with its degrees, which nearly all differ."""
    return (np.add.outer(range(n), range(n)) >= n) & ~np.eye(n, dtype=bool)


@pytest.mark.parametrize("loops", [False, True])
@pytest.mark.parametrize(
    "degrees", [HEAVY, HEAVY.round(), RNG.uniform(300, 700, 1000), np.array([1, 1, 1, 1e-300])]
)
def test_degrees_are_met(degrees, loops):
    assert_fits(degrees, loops=loops)
    assert_fits(degrees, np.roll(degrees, 1) * (1 + 5e-10), loops)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("hubs", [[], [29_999, 20_000]], ids=["inside", "on the boundary"])
def test_many_distinct_degrees_are_met(hubs, directed):
    """Their fit starts from that of bins. The dense matrix is formed for some rows only."""
    degrees = np.r_[hubs, np.random.default_rng(1).uniform(40, 900, 30_000 - len(hubs))]
    model = xg.ChungLu.fit(degrees, in_degrees=np.roll(degrees, 1) if directed else None)
    assert_meets(model.expected_degrees("out"), degrees)
    assert_meets(model.expected_degrees("in"), np.roll(degrees, int(directed)))
    q = np.outer(model.weights[:50], model.in_weights if directed else model.weights)
    np.fill_diagonal(q, 0)
    assert_meets((q / (1 + q)).sum(axis=1), degrees[:50])
    assert model.expected_edges() == pytest.approx(degrees.sum() / (2 - directed), rel=1e-6)


@may_force_edges
@pytest.mark.parametrize(
    "degrees",
    [[], [0], [0, 0], [1, 1], [499] * 500, [999, *[1] * 999], [999, *[2] * 999],
     [*[119] * 20, *[20] * 100], half_graph(60).sum(axis=1)],
    ids=len,
)  # fmt: skip
def test_degrees_that_force_edges_are_met(degrees):
    assert_fits(np.array(degrees))
    assert_fits(np.array(degrees), np.array(degrees))


@pytest.mark.parametrize("matrix", [RNG.random((300, 40)) < HEAVY[:40] / 5, half_graph(30)[5:]])
def test_the_degrees_of_two_sides_are_met(matrix):
    model = xg.BipartiteChungLu.fit(matrix.sum(axis=1), matrix.sum(axis=0))
    degrees = oracles.adjacency_probabilities(model).sum(axis=1)
    assert_meets(degrees, np.r_[matrix.sum(axis=1), matrix.sum(axis=0)])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: xg.ChungLu.fit([1, 3, 1]), r"degrees\[1\] must be at most 2, .* other vertices"),
        (lambda: xg.ChungLu.fit([5, 1, 1], loops=True), "at most 4, an edge to each other"),
        (lambda: xg.ChungLu.fit([2, 1, 0]), "the largest is at most 1, .* got 2"),
        (lambda: xg.ChungLu.fit([3, 3, 1, 1]), "the 2 largest is at most 4, .* got 6"),
        (lambda: xg.ChungLu.fit([1, 0], in_degrees=[1, 0]), "the largest is at most 0"),
        (lambda: xg.ChungLu.fit([1, 1], in_degrees=[1, 0]), "in_degrees must sum to 2 like"),
        (lambda: xg.ChungLu.fit([1, 1], in_degrees=[2]), "in_degrees must have 2 entries"),
        (lambda: xg.ChungLu.fit([1, np.nan]), r"degrees\[1\] must be finite"),
        (lambda: xg.ChungLu.fit([1e308, 1e308]), r"degrees\[0\] must be at most 1,"),
        (lambda: xg.ChungLu.fit([1, 0.9, 0], in_degrees=[0, 1.4, 0.5]), "degrees must be"),
        (lambda: xg.ChungLu.fit(half_graph(150).sum(axis=1)), "within 1e-6 .* error of"),
        (lambda: xg.BipartiteChungLu.fit([1], [0.5, 2]), "degrees2 must sum to 1 like"),
        (lambda: xg.BipartiteChungLu.fit([2], [2, 0]), r"degrees2\[0\] must be at most 1, .* side"),
        (lambda: xg.BipartiteChungLu.fit([2, 0], [2, 0]), "degrees1 must be possible"),
        (lambda: xg.BlockModel.fit([[0, 2]], [0, 1]), r"edges\[0, 1\] must be a vertex .* below 2"),
        (lambda: xg.BlockModel.fit([[0, -1]], [0, 1]), r"edges\[0, 1\] must be a vertex, got -1"),
        (lambda: xg.BlockModel.fit([[0.5, 1]], [0, 1]), r"edges\[0, 0\] must be a vertex, got 0.5"),
        (lambda: xg.BlockModel.fit(np.ones((2, 3)), [0, 1]), "shape .* transpose it"),
    ],
)
def test_what_cannot_be_fitted_is_refused_with_the_reason(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.integers(0, 2**32), st.integers(0, 40), st.integers(1, 8), st.booleans(), st.booleans())
@may_force_edges
def test_any_graph_is_fitted(seed, n, k, directed, degree_corrected):
    """Small communities and steep odds force many pairs to be edges, or not to be."""
    rng = np.random.default_rng(seed)
    labels, odds = rng.integers(k, size=n), rng.normal(0, rng.choice([0.3, 2, 8]), (2, n))
    logits = np.add.outer(*odds) + rng.normal(0, 3, (k, k))[np.ix_(labels, labels)]
    matrix = (rng.logistic(size=(n, n)) < logits) & ~np.eye(n, dtype=bool)
    if not directed:
        matrix = np.triu(matrix) | np.triu(matrix).T
    assert_fits_graph(matrix, labels, directed, degree_corrected)
    assert_fits(matrix.sum(axis=1), matrix.sum(axis=0) if directed else None)


@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_with_hubs_and_named_communities_is_fitted(directed):
    labels = np.array(list("abcdefghijkl"))[RNG.integers(12, size=1500)]
    source = xg.BlockModel.from_labels(
        labels, np.eye(12) / 50 + 1e-3, weights=HEAVY, directed=directed
    )
    assert_fits_graph(source.sample(1).to_scipy().toarray(), labels, directed)


def test_loops_and_repeats_are_left_out_and_counted():
    edges, labels = [(0, 1), (1, 0), (2, 2), (1, 2), (1, 2)], [0, 0, 1]
    with pytest.warns(xg.InputWarning, match="1 loop and 2 repeated edges; set directed") as caught:
        model = xg.BlockModel.fit(edges, labels)
    assert [record.filename for record in caught] == [__file__]
    assert model == xg.BlockModel.fit(nx.path_graph(3).edges, labels)
    with pytest.warns(xg.InputWarning, match="1 loop and 1 repeated edge$"):
        assert xg.BlockModel.fit(edges, labels, directed=True).expected_edges() == pytest.approx(3)


def test_every_machine_finds_the_same_parameters():
    u = np.arange(400)
    matrix = np.multiply.outer(u * u % 101, u % 37) % 211 < u[:, None] // 8
    edges = np.argwhere(matrix & ~np.eye(400, dtype=bool))
    blocks = xg.BlockModel.fit(edges, u % 7, directed=True)
    arrays = [xg.ChungLu.fit(200 / (u + 1)).weights, blocks.weights, blocks.p["value"]]
    digest = hashlib.sha256(np.concatenate(arrays).astype("<f8").tobytes()).hexdigest()
    assert digest[:16] == "936f69f4b40a2fad"


def test_in_degrees_just_short_of_a_whole_number_are_evened_up():
    model = xg.ChungLu.fit([1, 1], in_degrees=[1 - 2**-53] * 2, loops=True)
    assert np.allclose(model.expected_degrees("in"), 1, atol=1e-6)


def test_the_warning_counts_one_community_in_the_singular():
    with pytest.warns(xg.InputWarning, match="the labels make 1 community of 4 vertices"):
        xg.BlockModel.fit(list(nx.complete_graph(4).edges), [0] * 4)
