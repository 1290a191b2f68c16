"""`with_ids`: files, tables and other libraries are in the ids, and arrays keep the numbers."""

import csv
import itertools
import pickle

import exactgraph as xg
import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from exactgraph.cli import main

BASE = xg.BlockModel.from_labels(list("xxyyyx"), [[0.9, 0.5], [0.5, 0.8]])
IDS = {
    "words": ["f", "a b", "c,d", "é", "7", ""],
    "integers": [50, -4, 2**40, 0, 7, 1],
    "tuples": list(nx.grid_2d_graph(2, 3)),
    "mixed": [1, "b", (0, "c"), 2.5, frozenset({3}), 2**70],
}
each_kind = pytest.mark.parametrize("ids", IDS.values(), ids=IDS)


def named(ids, spell=lambda name: name):
    return [[spell(ids[u]), spell(ids[v])] for u, v in BASE.sample(1).edges.tolist()]


@each_kind
def test_arrays_keep_the_numbers(ids):
    model = BASE.with_ids(ids)
    graph, plain = model.sample(1), BASE.sample(1)
    assert len(graph.edges) > 6 and graph.edges.tolist() == plain.edges.tolist()
    assert graph.ids.tolist() == model.sample_batch([1, 2])[1].ids.tolist() == ids
    assert plain.ids is None and not graph.ids.flags.writeable
    assert (graph.to_scipy() != plain.to_scipy()).nnz == 0
    assert next(model.stream(1)).tolist() == plain.edges.tolist()
    assert model.labels.tolist() == list("xxyyyx") and model.sizes == (3, 3)


@each_kind
def test_it_is_a_value(ids):
    model = BASE.with_ids(ids)
    assert model == pickle.loads(pickle.dumps(model)) == xg.WithIds(**model.parameters())
    assert model == BASE.with_ids(ids[::-1]).with_ids(iter(ids)) != BASE.with_ids(ids[::-1])
    assert hash(model) == hash(BASE.with_ids(ids)) and model != BASE


@each_kind
def test_other_libraries_have_the_ids(ids):
    graph = BASE.with_ids(ids).sample(1)
    in_networkx = graph.to_networkx()
    assert list(in_networkx.nodes(data="block")) == list(zip(ids, "xxyyyx", strict=True))
    assert set(map(frozenset, in_networkx.edges)) == set(map(frozenset, named(ids)))
    assert graph.to_igraph().vs["name"] == graph.to_rustworkx().nodes() == ids
    in_networkit = graph.to_networkit()
    assert [in_networkit.getNodeAttribute("id", str)[u] for u in range(6)] == list(map(str, ids))


@each_kind
def test_tables_and_files_hold_integers_or_text(ids, tmp_path):
    model = BASE.with_ids(ids)
    expected = named(ids, int if ids is IDS["integers"] else str)
    model.write(tmp_path / "g.parquet", 1)
    model.write(tmp_path / "parts", 1, shards=2)
    for frame in (
        model.sample(1).to_arrow().to_pandas(),
        pa.table(model.stream(1, chunk_edges=4)).to_pandas(),
        model.to_dask(1, partitions=2).compute(scheduler="sync"),
        *map(pd.read_parquet, [tmp_path / "g.parquet", tmp_path / "parts"]),
    ):
        assert frame.to_numpy().tolist() == expected
    with model.write(tmp_path / "g.csv", 1).path.open(newline="", encoding="utf-8") as file:
        assert list(csv.reader(file))[1:] == named(ids, str)


def test_ids_shuffles_and_edge_weights_compose_in_any_order(tmp_path):
    steps = [
        lambda model: model.with_ids(IDS["words"]),
        lambda model: model.shuffled(3),
        lambda model: model.with_edge_weights(xg.Integers(1, 99)),
    ]
    new_names = BASE.shuffled(3).permute(range(6))
    assert new_names.tolist() != list(range(6))
    for number, order in enumerate(itertools.permutations(range(3))):
        model = BASE
        for step in order:
            model = steps[step](model)
        follow = order.index(0) < order.index(1)  # Otherwise they name the shuffled vertices.
        ids = IDS["words"] if follow else [IDS["words"][u] for u in new_names]
        graph = model.sample(1).to_networkx()
        assert set(map(frozenset, graph.edges)) == set(map(frozenset, named(ids)))
        assert dict(graph.nodes(data="block")) == dict(zip(ids, "xxyyyx", strict=True))
        assert model.permute(range(6)).tolist() == new_names.tolist()
        folder = model.write(tmp_path / str(number), 1, shards=2).path
        assert xg.verify(folder).edge_count == len(graph.edges)
        for u, v, weight in pd.read_parquet(folder).itertuples(index=False):
            assert graph[u][v]["weight"] == weight


def test_two_sides_may_share_ids():
    graph = xg.BipartiteGnp(2, 2, 1).with_ids([1, 2, 2, 3]).sample(1)
    assert graph.to_arrow().to_pydict() == {"source": [1, 1, 2, 2], "target": [2, 3, 2, 3]}
    assert list(graph.to_networkx()) == [(0, 1), (0, 2), (1, 2), (1, 3)]
    assert graph.to_networkx().number_of_edges() == 4


def test_ids_come_in_whatever_has_an_order():
    path, words = nx.path_graph("cab"), ["c", "a", "b"]
    for held in (path, path.nodes, dict.fromkeys(words).keys(), np.array(words), pd.Index(words)):
        ids = xg.Gnp(3, 1).with_ids(held).ids.tolist()
        assert ids == words and set(map(type, ids)) == {str}
    for held in (range(3), np.arange(3, dtype=np.uint8), list(np.arange(3)), pd.Series([0, 1, 2])):
        assert xg.Gnp(3, 1).with_ids(held).ids.dtype == np.int64


@pytest.mark.parametrize(
    ("ids", "message"),
    [
        ("abc", "must be a sequence"),
        ({1, 2, 3}, "must be a sequence"),
        ({0: "a", 1: "b", 2: "c"}, "must be a sequence"),
        (None, "one-dimensional"),
        (np.eye(3), "one-dimensional"),
        ([1, 2], "must have 3 entries, one for each vertex, got 2"),
        (itertools.count(), "got more"),
        ([1, 2, 1], "distinct, got 1 2 times"),
        ([1, 2, 1.0], "distinct"),
        ([[1], [2], [3]], "hashable"),
        *(([1, 2, missing], "missing value") for missing in (None, np.nan, pd.NA)),
    ],
)
def test_bad_ids_are_refused(ids, message):
    with pytest.raises((TypeError, ValueError), match=message):
        xg.Gnp(3, 1).with_ids(ids)


def test_ids_that_an_output_cannot_hold_are_refused_before_it_is_written(tmp_path):
    words, wide = BASE.with_ids(IDS["words"]), BASE.with_ids(IDS["integers"])
    alike = xg.Gnp(2, 1).with_ids([1, "1"])
    for call, message in [
        (lambda: words.write(tmp_path / "g.npy"), r"not integers; .* add with_ids\(range"),
        (lambda: wide.write(tmp_path / "g", shards=2, format="mtx"), "not the row numbers"),
        (lambda: wide.write(tmp_path / "g.npy", dtype="int32"), "cannot hold the id 1099511627776"),
        (lambda: wide.to_dask(dtype="uint64"), "cannot hold the id -4"),
        (lambda: wide.sample(dtype="uint32").to_arrow(), "cannot hold the id -4"),
        (lambda: alike.write(tmp_path / "g.tsv"), "the ids 1 and '1' would both be written '1'"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    assert not any(tmp_path.iterdir())
    words.with_ids(range(6)).write(tmp_path / "g.npy", 1)
    assert np.load(tmp_path / "g.npy").tolist() == BASE.sample(1).edges.tolist()


def test_python_finishes_a_dataset_that_the_command_line_began(tmp_path):
    (path := tmp_path / "d.csv").write_text("id,w\nb,0.5\nc,1\na,0.75\n")
    line = f"chung-lu --weights {path} --id-column id --shuffle --seed 1 -q --shard 0/2 -o"
    assert main([*line.split(), f"{tmp_path}/g/"]) == 0
    model = xg.ChungLu([0.75, 0.5, 1]).shuffled()
    with pytest.raises(FileExistsError, match="ids holds other values"):
        model.with_ids(["a", "b", "x"]).write(tmp_path / "g", 1, shards=2)
    assert model.with_ids(["a", "b", "c"]).write(tmp_path / "g", 1, shards=2) == xg.verify(
        tmp_path / "g"
    )
