"""`graph500` is the simple graph that R-MAT leaves, at any scale."""

import math
import pickle

import exactgraph as xg
import numpy as np
import pytest
import stats
from exactgraph.cli import main
from isolation import cap_memory, isolated
from sampling import assert_simple, pair_counts


def dropped_balls(scale, edge_factor, rng):
    """The ends of R-MAT's own edges, a level at a time, with a Poisson number of balls."""
    balls = rng.poisson(edge_factor * 2**scale)
    quadrants = rng.choice(4, (balls, scale), p=[0.57, 0.19, 0.19, 0.05])
    u, v = (bits @ 2 ** np.arange(scale) for bits in np.divmod(quadrants, 2))
    return u, v


def test_each_pair_is_as_frequent_as_under_rmat_itself():
    model, graphs, rng = xg.graph500(4, 3), 3000, np.random.default_rng(0)
    law = np.triu([[model.edge_probability(u, v) for v in range(16)] for u in range(16)])
    stats.assert_pair_frequencies(pair_counts(model, graphs), graphs, law)
    counts, names = np.zeros((16, 16), dtype=np.int64), model.permute(np.arange(16))
    for _ in range(graphs):
        u, v = (names[end] for end in dropped_balls(4, 3, rng))
        hit = np.zeros((16, 16), dtype=bool)
        hit[u, v] = hit[v, u] = True
        counts += np.triu(hit, 1)
    stats.assert_pair_frequencies(counts, graphs, law)


@pytest.mark.parametrize(("scale", "edges"), [(16, 909_565), (22, 64_154_280)])
def test_the_expected_edges(scale, edges):
    assert round(xg.graph500(scale).expected_edges()) == edges


@pytest.mark.parametrize(("scale", "vertices"), [(16, 46_772), (22, 2_396_093)])
def test_the_expected_vertices_with_an_edge(scale, vertices):
    """A vertex's balls, loops aside, are Poisson with a mean that its number of one bits sets."""
    model, ones = xg.graph500(scale).model, np.arange(scale + 1)
    (a, b), (c, d) = model.initiator
    share = (a + b) ** (scale - ones) * (c + d) ** ones - a ** (scale - ones) * d**ones
    alike = [math.comb(scale, j) for j in range(scale + 1)]
    assert round(alike @ -np.expm1(-model.scale * share)) == vertices


def test_a_graph_has_the_edges_and_the_vertices_that_are_expected():
    """Either count's variance is below twice its mean, so these bounds fail under once in 1e7."""
    model = xg.graph500(16)
    graph = model.sample(1)
    assert_simple(model, graph.edges)
    assert abs(len(graph.edges) - 909_565) < 6 * math.sqrt(909_565)
    assert abs(np.count_nonzero(graph.degrees()) - 46_772) < 6 * math.sqrt(2 * (2**16 - 46_772))
    assert graph.degrees().argmax() == model.permute([0])[0] != 0


def test_it_is_a_value_and_the_crates_model():
    """The crate's own example of `graph500` has the same figures."""
    model = xg.graph500(10)
    assert pickle.loads(pickle.dumps(model)) == xg.graph500(10.0, edge_factor="16")
    edges = model.sample(1).edges
    assert (len(edges), edges[0].tolist()) == (10_543, [659, 708])


@pytest.mark.parametrize(
    ("arguments", "name"),
    [((63,), "scale"), ((-1,), "scale"), ((2.5,), "scale")]
    + [((5, factor), "edge_factor") for factor in (-1, math.nan, math.inf)],
)
def test_a_bad_argument_is_named(arguments, name):
    with pytest.raises(ValueError, match=f"^{name} must"):
        xg.graph500(*arguments)


@isolated
def test_scale_30_streams_and_shards_in_bounded_memory():
    cap_memory(2**28)
    model, parts = xg.graph500(30), 100_000
    assert len(next(model.stream(1, chunk_edges=10**5, threads=1))) == 10**5
    for part in (0, parts // 2, parts - 1):
        edges = model.sample(1, shard=(part, parts), threads=1).edges
        assert 0.7 < len(edges) * parts / model.expected_edges() < 1.3
    assert len(next(xg.graph500(62).stream(1, chunk_edges=10, threads=1))) == 10


def test_the_command_draws_the_same_graph(capsys):
    assert main(["graph500", "--scale", "6", "--edge-factor", "5/2", "--seed", "1"]) == 0
    edges = np.array(capsys.readouterr().out.split(), dtype=np.int64).reshape(-1, 2)
    assert len(edges) and np.array_equal(edges, xg.graph500(6, 2.5).sample(1).edges)


@pytest.mark.parametrize(
    ("initiator", "scale", "hinted"),
    [
        ("0.57,0.19;0.19,0.05", "16", True),
        ("0.57,0.19;0.19,0.05", "1", True),
        ("0.57,0.19;0.19,0.05", "1e5", False),
        ("0.9,0.5;0.5,0.1", "1", False),
    ],
)
def test_kronecker_with_graph500s_numbers_names_the_command(initiator, scale, hinted, capsys):
    line = ["kronecker", "--initiator", initiator, "--k", "16", "--scale", scale, "--seed", "1"]
    assert main(line) == 0
    assert ("exactgraph graph500 --scale 16" in capsys.readouterr().err) == hinted
