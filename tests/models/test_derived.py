"""Shuffled models and edge weights, along every route to the edges."""

import pickle
from fractions import Fraction

import exactgraph as xg
import numpy as np
import pandas as pd
import pytest
import scipy.stats
from numpy.testing import assert_array_equal
from sampling import assert_simple
from zoo import both_methods, each, each_with_method, zoo

INTEGERS, UNIFORM = xg.Integers(1, 255), xg.Uniform(-1, 2)
LAWS = [INTEGERS, UNIFORM, xg.Integers(-5, 5, "int32"), xg.Uniform(0, 1, dtype=np.float32)]

each_law = pytest.mark.parametrize("law", LAWS, ids=repr)


def assert_same(pair, graph):
    assert_array_equal(pair[0], graph.edges)
    assert_array_equal(pair[1], graph.edge_weights, strict=True)


def joined(pairs):
    return [np.concatenate(arrays) for arrays in zip(*pairs, strict=True)]


@each_with_method(zoo(3, 3, 0.5))
def test_a_seed_gives_the_same_graph_renamed_and_weighted(model, method):
    shuffled, plain = model.shuffled(5), model.sample(1, method=method)
    renamed = shuffled.permute(plain.edges)
    graph = shuffled.with_edge_weights(UNIFORM).sample(1, method=method)
    assert_array_equal(graph.edges, renamed if model.directed else np.sort(renamed, axis=1))
    assert_simple(model, graph.edges)
    assert graph.tv_bound == plain.tv_bound
    for other in model.with_edge_weights(UNIFORM), model.with_edge_weights(UNIFORM).shuffled(5):
        assert_array_equal(other.sample(1, method=method).edge_weights, graph.edge_weights)


@each(zoo(3, 2))
def test_a_shuffled_model_answers_in_the_new_names(model):
    shuffled = model.shuffled(2).with_edge_weights(INTEGERS)
    new = shuffled.permute(range(model.n))
    assert sorted(new) == list(range(model.n)) != new.tolist()
    for u, v in np.ndindex(model.n, model.n):
        assert shuffled.edge_probability(new[u], new[v]) == model.edge_probability(u, v)
    assert shuffled.expected_edges() == model.expected_edges()
    assert_array_equal(
        shuffled.labels if model.labels is None else shuffled.labels[new], model.labels
    )


def test_shuffles_compose_and_the_last_law_counts():
    model = xg.Gnm(2**63 - 1, 99, directed=True)
    once, twice = model.shuffled(1), model.shuffled(1).shuffled(2**128 - 1)
    assert_array_equal(twice.sample(1).edges, twice.permute(once.permute(model.sample(1).edges)))
    assert type(once.permute(3)) is int
    rewritten = model.with_edge_weights(INTEGERS).with_edge_weights(UNIFORM).sample(1)
    assert_array_equal(
        rewritten.edge_weights, model.with_edge_weights(UNIFORM).sample(1).edge_weights
    )


def test_a_shuffle_leaves_no_trace_of_the_order():
    """Each of the three tests raises a false alarm once in 10**9 times."""
    n = 2**17
    new = xg.Gnp(n, 0).shuffled().permute(np.arange(n))
    for a, b in (np.arange(n), new), (new[::2], new[1::2]), (new[: n // 2], new[n // 2 :]):
        table = np.histogram2d(a, b, bins=16)[0]
        assert scipy.stats.chi2_contingency(table)[1] > 1e-9


@each_law
@both_methods
def test_threads_chunks_shards_and_types_give_the_same(law, method):
    model = xg.Gnp(2000, 0.15).shuffled().with_edge_weights(law)
    graph = model.sample(3, method=method, threads=1)
    assert graph.edge_weights.dtype == law.dtype
    other = model.sample(3, method=method, threads=3, dtype="uint32")
    assert_same((other.edges, other.edge_weights), graph)
    for size in 999, 140_000:
        assert_same(joined(model.stream(3, method=method, chunk_edges=size, threads=2)), graph)
    shards = [model.sample(3, method=method, shard=(i, 7)) for i in range(7)]
    assert_same(joined((shard.edges, shard.edge_weights) for shard in shards), graph)


@pytest.mark.parametrize("kernel", xg.supported_kernels())
def test_kernels_give_the_same(kernel, monkeypatch):
    model = xg.BipartiteGnp(30, 2**40, 2e-11).shuffled(9).with_edge_weights(UNIFORM)
    graph = model.sample(1)
    monkeypatch.setenv("EXACTGRAPH_KERNEL", kernel)
    assert_same(next(model.stream(1)), graph)


@each_law
def test_weights_follow_their_law_whatever_the_edges_and_each_other(law):
    """Each of the three tests raises a false alarm once in 10**9 times."""
    graph = xg.Gnp(1000, 0.3).with_edge_weights(law).sample(1)
    weights, whole = graph.edge_weights, isinstance(law, xg.Integers)
    counts, _ = np.histogram(
        weights, law.high - law.low + 1 if whole else 50, (law.low, law.high + whole)
    )
    assert counts.sum() == len(weights) and weights.max() < law.high + whole
    assert scipy.stats.chisquare(counts)[1] > 1e-9
    gaps = np.diff(graph.edges[:, 1]).clip(1, 5)
    for a, b in (weights[::2][: len(weights) // 2], weights[1::2]), (gaps, weights[1:]):
        assert scipy.stats.chi2_contingency(np.histogram2d(a, b, bins=5)[0])[1] > 1e-9


def test_a_dataset_and_dask_carry_both(tmp_path):
    base = xg.ChungLu(np.linspace(0, 1, 100))
    model = base.shuffled(1).with_edge_weights(UNIFORM)
    graph, written = model.sample(1), model.write(tmp_path, 1, shards=3)
    assert model.write(tmp_path, 1, shards=3) == written == xg.verify(tmp_path)
    for frame in pd.read_parquet(tmp_path), model.to_dask(1, partitions=4).compute():
        assert_same((frame[["source", "target"]].to_numpy(), frame["weight"].to_numpy()), graph)
    for other in (
        base.shuffled(2).with_edge_weights(UNIFORM),
        model.model.with_edge_weights(INTEGERS),
    ):
        with pytest.raises(FileExistsError, match="different dataset"):
            other.write(tmp_path, 1, shards=3)
        assert other.to_dask(1, partitions=4)._name != model.to_dask(1, partitions=4)._name


def test_they_are_values():
    def make(key=1, high="1/3"):
        return xg.ChungLu([1, 2]).shuffled(key).with_edge_weights(xg.Uniform(0, high))

    model = make()
    assert model == make() == pickle.loads(pickle.dumps(model)) == type(model)(**model.parameters())
    assert hash(model) == hash(make()) and make(key=2) != model != make(high=1)
    assert repr(model) == (
        "WithEdgeWeights(model=Shuffled(model=ChungLu(weights=<array (2,)>, scale=1.0, "
        "variant='capped'), key=1), law=Uniform(low=0.0, high='1/3'))"
    )


WEIGHTED_EDGES = {
    "networkx": lambda g: g.edges(data="weight"),
    "igraph": lambda g: [(*edge.tuple, edge["weight"]) for edge in g.es],
    "rustworkx": lambda g: g.weighted_edge_list(),
    "networkit": lambda g: g.iterEdgesWeights(),
    "arrow": lambda table: zip(*table.to_pydict().values(), strict=True),
}


@pytest.mark.parametrize("library", WEIGHTED_EDGES)
@pytest.mark.parametrize("directed", [False, True])
@each_law
def test_adapters_carry_the_weights(library, directed, law):
    graph = xg.Gnp(9, 0.5, directed=directed, loops=True).with_edge_weights(law).sample(1)
    found = WEIGHTED_EDGES[library](getattr(graph, f"to_{library}")())
    rows = [(*((u, v) if directed else sorted((u, v))), w) for u, v, w in found]
    assert sorted(rows) == list(
        zip(*graph.edges.T.tolist(), graph.edge_weights.tolist(), strict=True)
    )


@pytest.mark.parametrize(
    ("model", "name", "in_igraph"),
    [
        (xg.BipartiteGnp(2, 3, 0.5), "bipartite", "type"),
        (xg.BlockModel([2, 3, 4], np.eye(3)), "block", "block"),
    ],
)
def test_adapters_carry_the_labels(model, name, in_igraph):
    graph = model.shuffled().sample(1)
    labels = graph.model.labels.tolist()
    assert [label for _, label in graph.to_networkx().nodes(data=name)] == labels
    assert graph.to_igraph().vs[in_igraph] == labels
    assert graph.to_rustworkx().attrs[name].tolist() == labels
    networkit = graph.to_networkit()
    assert [networkit.getNodeAttribute(name, int)[u] for u in range(model.n)] == labels


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda m: m.shuffled(-1), ValueError, "key must be at least 0"),
        (lambda m: m.shuffled(2**128), ValueError, "key must be at most"),
        (lambda m: m.shuffled().permute([0, 5]), ValueError, "below n = 5, got 5"),
        (lambda m: m.shuffled().permute(-1), ValueError, "got -1"),
        (lambda m: m.shuffled().permute([0.5]), TypeError, "must be integers"),
        (lambda m: m.shuffled().edge_probability(0, 5), ValueError, "v must be a vertex"),
        (lambda m: m.with_edge_weights(UNIFORM).permute(0), TypeError, "only a shuffled"),
        (lambda m: m.with_edge_weights((1, 9)), TypeError, "law must be Integers"),
        (lambda m: xg.Shuffled([1]), TypeError, "model must be"),
        (lambda m: xg.Integers(2, 1), ValueError, "high must be at least low = 2"),
        (lambda m: xg.Integers(0, 2**31, "int32"), ValueError, "high must be at most"),
        (lambda m: xg.Integers(0.5, 1), ValueError, "low must be a whole number"),
        (lambda m: xg.Uniform(1, 1), ValueError, "high must be above low"),
        (lambda m: xg.Uniform(0, float("inf")), ValueError, "high must be finite"),
        (lambda m: xg.Uniform(0, Fraction(10) ** 39, "float32"), ValueError, "range of float32"),
        (lambda m: xg.Uniform(0, 1, "float16"), ValueError, "dtype must be one of"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call(xg.Gnp(5, 0.5))
