"""Datasets whose parts hold the sorted rows of equal ranges of vertices."""

import errno
import gzip
import json
import os
from concurrent.futures import ThreadPoolExecutor

import exactgraph as xg
import numpy as np
import pandas as pd
import pytest
import scipy.io
from dataset_helpers import Inline, contents
from exactgraph.cli import main
from exactgraph.dataset.job import Job
from numpy.testing import assert_array_equal

MODEL = xg.graph500(13)
VERTEX = {"partition": "vertex", "format": "npy", "shards": 5}


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return contents(MODEL.write(tmp_path_factory.mktemp("whole"), 1, **VERTEX).path)


@pytest.fixture
def bundled(monkeypatch):
    """The number of each bundle that is written, of how many."""
    ensure_bundle, written = Job.ensure_bundle, []

    def watched(job, index, *rest):
        if wrote := ensure_bundle(job, index, *rest):
            written.append((index, len(job.bundles)))
        return wrote

    monkeypatch.setattr(Job, "ensure_bundle", watched)
    return written


@pytest.mark.parametrize("shards", [1, 2, 7])
@pytest.mark.parametrize(
    "model",
    [
        xg.Gnp(500, 0.6, loops=True).shuffled().with_edge_weights(xg.Integers(-3, 300)),
        xg.Gnp(90, 0.2, directed=True).with_edge_weights(xg.Uniform(0, 1, "float32")),
        xg.Gnm(2**63 - 1, 200).with_edge_weights(xg.Uniform()),
        xg.Gnp(3, 1),
        xg.Gnp(0, 1),
    ],
    ids=repr,
)
def test_each_part_has_the_rows_of_its_vertices(model, shards, tmp_path):
    graph = model.sample(1)
    written = model.write(tmp_path, 1, shards=shards, partition="vertex")
    entries = pd.DataFrame(graph.to_arrow().to_pydict()).astype({"source": "i8", "target": "i8"})
    if not model.directed:
        mirrored = entries.rename(columns={"source": "target", "target": "source"})
        entries = pd.concat([entries, mirrored[entries.source != entries.target]])
    entries = entries.sort_values(["source", "target"])
    for index, path in enumerate(sorted(tmp_path.glob("part-*"))):
        first, end = (i * model.n // shards for i in (index, index + 1))
        own, part = (
            entries[(entries.source >= first) & (entries.source < end)],
            pd.read_parquet(path),
        )
        assert all(part[name].tolist() == own[name].tolist() for name in own)
    assert (written.edge_count, written) == (len(entries), xg.verify(tmp_path))
    assert len(contents(tmp_path)) == shards + 1


@pytest.mark.parametrize("format", ["tsv.gz", "csv.zst", "parquet"])
def test_the_bytes_depend_on_neither_the_budget_nor_the_threads(format, tmp_path):
    options = VERTEX | {"format": format, "shards": 3}
    MODEL.write(tmp_path / "a", 1, threads=1, memory=1, **options)
    MODEL.write(tmp_path / "b", 1, **options)
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def test_matrix_market_parts_sum_to_the_matrix(tmp_path):
    model = xg.Gnp(50, 0.2, loops=True)
    model.write(tmp_path, 1, **VERTEX | {"format": "mtx"})
    total = sum(scipy.io.mmread(path).toarray() for path in tmp_path.glob("part-*"))
    assert_array_equal(total, model.sample(1).to_scipy().toarray())


def test_parts_are_in_the_models_ids(tmp_path):
    xg.Gnp(3, 1).with_ids(["c", "a", "b"]).write(
        tmp_path, 1, **VERTEX | {"format": "txt.gz", "shards": 3}
    )
    texts = [gzip.decompress(path.read_bytes()) for path in sorted(tmp_path.glob("part-*"))]
    assert texts == [b"c a\nc b\n", b"a c\na b\n", b"b c\nb a\n"]


@pytest.mark.parametrize("executor", [Inline, ThreadPoolExecutor])
def test_an_executor_writes_the_same(executor, expected, tmp_path):
    with executor() as pool:
        MODEL.write(tmp_path, 1, executor=pool, **VERTEX)
    assert contents(tmp_path) == expected


def test_batch_jobs_draw_each_shard_once_in_all(expected, bundled, tmp_path):
    for index in 3, 0, 4, 1, 2:
        MODEL.write(tmp_path, 1, shard=(index, 5), **VERTEX)
        assert sorted(bundled) == [(number, 4) for number in range(4)]
    assert contents(tmp_path) == expected


def test_batch_jobs_may_run_at_once(expected, tmp_path):
    with ThreadPoolExecutor(5) as pool:
        list(pool.map(lambda i: MODEL.write(tmp_path, 1, shard=(i, 5), **VERTEX), range(5)))
    assert contents(tmp_path) == expected


def test_a_part_is_read_from_the_bundles_and_drawn_if_one_is_gone(expected, tmp_path):
    MODEL.write(tmp_path, 1, shard=(0, 5), **VERTEX)
    bundle = next(tmp_path.glob("_bundle-*"))
    bundle.write_bytes(bundle.read_bytes()[:-1])
    with pytest.raises(OSError, match=f"damaged.*{bundle.name}"):
        MODEL.write(tmp_path, 1, shard=(1, 5), **VERTEX)
    bundle.unlink()
    for index in range(1, 5):
        MODEL.write(tmp_path, 1, shard=(index, 5), **VERTEX)
        for path in tmp_path.glob("_bundle-*"):
            path.unlink()
    assert contents(tmp_path) == expected


@pytest.mark.parametrize(("lost", "bundles"), [(0, 0), (1, 0), (3, 4)])
def test_only_unsound_parts_are_written_again(lost, bundles, expected, tmp_path, bundled):
    for name, data in expected.items():
        (tmp_path / name).write_bytes(data)
    for path in sorted(tmp_path.glob("part-*"))[:lost]:
        path.write_bytes(path.read_bytes()[::-1])
    kept = (tmp_path / "part-00004-of-00005.npy").stat().st_ino
    MODEL.write(tmp_path, 1, **VERTEX)
    assert (contents(tmp_path), len(bundled)) == (expected, bundles)
    assert (tmp_path / "part-00004-of-00005.npy").stat().st_ino == kept


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "full")], ids=repr)
def test_a_failure_leaves_no_bundle_and_can_be_resumed(error, expected, tmp_path, monkeypatch):
    def fail_at_the_second_part(descriptor):
        if list(tmp_path.glob("_part-*")):
            raise error

    with monkeypatch.context() as patch, pytest.raises(type(error)):
        patch.setattr(os, "fsync", fail_at_the_second_part)
        MODEL.write(tmp_path, 1, threads=1, **VERTEX)
    first = "part-00000-of-00005.npy"
    assert set(contents(tmp_path)) == {"_manifest.json", first, f"_{first}.json"}
    MODEL.write(tmp_path, **VERTEX)
    assert contents(tmp_path) == expected


def test_an_overwrite_removes_the_bundles_of_another_graph(expected, tmp_path):
    MODEL.write(tmp_path, 2, shard=(0, 5), **VERTEX)
    (tmp_path / f".{next(tmp_path.glob('_bundle-*')).name}.{'0' * 16}.exactgraph-tmp").touch()
    MODEL.write(tmp_path, 1, overwrite=True, **VERTEX)
    assert contents(tmp_path) == expected


def test_only_such_a_manifest_has_format_version_2(expected, tmp_path):
    manifest = json.loads(expected["_manifest.json"])
    assert (manifest["format_version"], manifest["partition"]) == (2, "vertex")
    MODEL.write(tmp_path, 1, shards=5, format="npy")
    manifest = json.loads(contents(tmp_path)["_manifest.json"])
    assert (manifest["format_version"], "partition" in manifest) == (1, False)
    with pytest.raises(FileExistsError, match="partition is 'edge', not 'vertex'"):
        MODEL.write(tmp_path, 1, **VERTEX)


def test_one_part_can_be_a_plain_file(expected, tmp_path):
    path = tmp_path / "two.npy"
    words = "graph500 --scale 13 --seed 1 --shard 2/5 --partition vertex --memory 1M -o"
    assert main([*words.split(), str(path)]) == 0
    assert path.read_bytes() == expected["part-00002-of-00005.npy"]
    assert len(np.load(path)) > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"partition": "vertex"}, "partition='vertex' needs shards"),
        ({"partition": "rows", "shards": 2}, "partition must be one of edge, vertex"),
        ({"partition": "vertex", "shards": 2, "format": "sg"}, "cannot be sharded"),
    ],
)
def test_bad_arguments_are_refused(options, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        MODEL.write(tmp_path / "g.tsv", 1, **options)
    assert list(tmp_path.iterdir()) == []
