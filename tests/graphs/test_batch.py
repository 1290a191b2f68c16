"""Many graphs in one call."""

import pickle

import exactgraph as xg
import numpy as np
import pytest
from numpy.testing import assert_array_equal, assert_equal
from zoo import both_methods, zoo

MIXED = [*zoo(2, 3).values(), xg.Gnp(0, 1), xg.Gnp(4, 0), xg.Gnm(90, 3000), xg.Gnm(90, 3000)]


def assert_holds(batch, graphs):
    assert len(batch) == len(graphs)
    assert_array_equal(np.diff(batch.offsets), [len(graph.edges) for graph in graphs])
    for own, graph in zip(batch, graphs, strict=True):
        assert_equal(vars(own), vars(graph))
        assert own.edges.dtype == graph.edges.dtype


@both_methods
@pytest.mark.parametrize("law", [None, xg.Uniform(0, 1, "float32")], ids=repr)
def test_each_graph_is_that_of_its_model_and_seed(method, law):
    models = [model.shuffled(1).with_edge_weights(law) if law else model for model in MIXED]
    options = {"method": method, "dtype": "int32"}
    batch = xg.sample_batch(iter(models), range(len(models)), **options)
    assert_holds(batch, [model.sample(seed, **options) for seed, model in enumerate(models)])


@pytest.mark.parametrize("model", [xg.Gnp(16, 0.3), xg.Gnm(200, 5000)], ids=repr)
def test_threads_share_the_graphs(model):
    seeds = range(round(400_000 / model.expected_edges()))
    one, three = (model.sample_batch(seeds, threads=threads) for threads in (1, 3))
    assert_array_equal(one.edges, three.edges)
    assert_array_equal(one.offsets, three.offsets)
    assert_array_equal(three[-1].edges, model.sample(seeds[-1]).edges)


@pytest.mark.parametrize(
    "seeds",
    [
        [],
        range(9, 0, -4),
        np.array([2**64 - 1, 5], np.uint64),
        [2**63, 1, 2**127 + 3, 2**200],
        np.random.SeedSequence(1).spawn(3),
    ],
)
def test_every_kind_of_seed(seeds):
    model = xg.Gnp(20, 0.5)
    batch = pickle.loads(pickle.dumps(model.sample_batch(seeds)))
    assert_holds(batch, [model.sample(seed) for seed in seeds])
    assert batch.ptr.tolist() == [20 * i for i in range(len(seeds) + 1)]


def test_single_calls_that_repeat_or_alternate_models_give_graphs_of_their_own():
    models = [model for model in MIXED for _ in range(3)] + MIXED
    graphs = [model.sample(seed) for seed, model in enumerate(models)]
    assert_holds(xg.sample_batch(models, range(len(models))), pickle.loads(pickle.dumps(graphs)))
    assert all(graph.edges.flags.writeable and graph.edges.flags.c_contiguous for graph in graphs)


def test_fresh_seeds_are_recorded():
    model = xg.Gnp(20, 0.5)
    batch = model.sample_batch([None] * 3)
    assert len(set(batch.seeds)) == 3
    assert_holds(batch, [model.sample(seed) for seed in batch.seeds])


@pytest.mark.parametrize("sort", [False, True])
def test_the_edge_index_is_each_graphs_moved_by_ptr(sort):
    models = [model.with_edge_weights(xg.Integers(1, 99)) for model in MIXED]
    batch = xg.sample_batch(models, range(len(models)))
    assert batch.ptr.tolist() == [0, *np.cumsum([model.n for model in models])]
    parts = [graph.edge_index(sort) + start for graph, start in zip(batch, batch.ptr, strict=False)]
    index = batch.edge_index(sort)
    assert_array_equal(index, np.hstack(parts), strict=True)
    assert index.flags.c_contiguous
    assert_array_equal(batch.csr().edge_weights, np.hstack([g.csr().edge_weights for g in batch]))


@pytest.mark.parametrize(
    "part", np.s_[1:3, :, -2:, 4:2, 99:, :-99, ::2, ::-1, 5:0:-2, 2:4:-1, :: 10**30], ids=str
)
@pytest.mark.parametrize("law", [None, xg.Integers(1, 99)], ids=repr)
def test_a_slice_is_the_batch_of_its_models_and_seeds(part, law):
    models = [model.with_edge_weights(law) if law else model for model in MIXED[-7:]]
    seeds, options = [*range(6), 2**100], {"method": "chain", "dtype": "int32"}
    for batch in (xg.sample_batch(models, seeds, **options), models[0].sample_batch(seeds)):
        sliced, graphs = batch[part], list(batch)[part]
        assert isinstance(sliced, xg.Batch)
        assert_holds(sliced, graphs)
        assert (sliced.offsets[0], sliced.offsets[-1]) == (0, len(sliced.edges))
        assert sliced.ptr.tolist() == [0, *np.cumsum([graph.n for graph in graphs])]
        assert sliced.edge_index().shape[1] == sum(graph.edge_index().shape[1] for graph in graphs)


def test_a_slice_of_step_1_shares_the_edges():
    batch = xg.Gnp(20, 0.5).sample_batch(range(5))
    assert np.shares_memory(batch[1:3].edges, batch.edges)


def test_no_graphs():
    batch = xg.sample_batch([], [])
    assert (batch.edges.shape, batch.edge_index().shape, batch.ptr.tolist()) == (
        (0, 2),
        (2, 0),
        [0],
    )


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda m: m.sample_batch(10), TypeError, "seeds must be"),
        (lambda m: m.sample_batch([1, -1]), ValueError, "seed must be at least 0"),
        (lambda m: m.sample_batch(np.array([0.5])), TypeError, "seed must be"),
        (lambda m: m.sample_batch(range(10**13)), MemoryError, "seeds"),
        (lambda m: m.sample_batch([1])[1], IndexError, "has 1 graph,"),
        (lambda m: m.sample_batch([1])[::0], ValueError, "step cannot be zero"),
        (lambda m: m.sample_batch([1])[0.5:], TypeError, "slice indices must be integers"),
        (lambda m: xg.Gnp(10**5, 1).sample_batch(range(10**5)), MemoryError, "edges"),
        (lambda m: xg.Gnm(2**62, 1).sample_batch(range(3)).ptr, ValueError, "vertices of a batch"),
        (lambda m: xg.sample_batch([m, m], [1]), ValueError, "seeds must have 2 entries"),
        (lambda m: xg.sample_batch([m, 3], [1, 2]), TypeError, r"models\[1\] must be a model"),
        (
            lambda m: xg.sample_batch([m, m.with_edge_weights(xg.Uniform())], [1, 2]),
            ValueError,
            "edge weights",
        ),
        (
            lambda m: xg.sample_batch([m, xg.Gnm(2**40, 1)], [1, 2], dtype="int32"),
            ValueError,
            "dtype must hold",
        ),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call(xg.Gnp(5, 0.5))
