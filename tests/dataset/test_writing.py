"""Writing datasets: in one go, resumed, by separate jobs and on executors."""

import errno
import json
import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import duckdb
import exactgraph as xg
import numpy as np
import pandas as pd
import polars
import pyarrow.dataset
import pytest
from dataset_helpers import LARGE_WEIGHTS, Inline, TrackedModel, contents, suited
from exactgraph.dataset import job
from exactgraph.dataset.job import Job
from exactgraph.writers.atomic import remove_file
from exactgraph.writers.formats import BY_NAME
from numpy.testing import assert_array_equal

MODEL = xg.Gnp(20_000, 0.002)
SMALL = xg.Gnp(100, 0.1)
NPY = {"shards": 4, "format": "npy"}


def parts(folder):
    return sorted(folder.glob("part-*"))


def identities(folder):
    return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in parts(folder)}


def processes(count):
    return ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    return contents(MODEL.write(tmp_path_factory.mktemp("reference"), 1, threads=1, **NPY).path)


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "graph"


def test_pyarrow_pandas_duckdb_and_polars_open_the_folder(folder):
    edges = MODEL.sample(1).edges
    written = MODEL.write(folder, 1, shards=12)
    assert written == xg.verify(folder) == xg.Written(folder, "parquet", 1, len(edges), 0)
    assert_array_equal(pd.read_parquet(folder), edges)
    assert_array_equal(pyarrow.dataset.dataset(folder).to_table().to_pandas(), edges)
    assert_array_equal(duckdb.sql(f"FROM '{folder}/*.parquet'").df(), edges)
    assert_array_equal(polars.read_parquet(folder / "*.parquet").to_numpy(), edges)
    assert_array_equal(duckdb.read_parquet(str(folder)).df(), edges)


@pytest.mark.parametrize("format", [name for name in BY_NAME if BY_NAME[name].splits])
def test_each_part_is_the_file_of_its_shard(tmp_path, folder, format):
    model = suited(SMALL, format)
    model.write(folder, 1, shards=3, format=format)
    assert xg.verify(folder).format == format
    singles = [model.write(tmp_path / f"{i}.{format}", 1, shard=(i, 3)).path for i in range(3)]
    assert [part.read_bytes() for part in parts(folder)] == [p.read_bytes() for p in singles]


@pytest.mark.parametrize("p", [0, 1])
def test_empty_shards_are_valid_files(folder, p):
    model = xg.Gnp(3, p)
    model.write(folder, 1, shards=8)
    assert len(parts(folder)) == 8
    assert xg.verify(folder).edge_count == 3 * p
    assert_array_equal(pd.read_parquet(folder), model.sample(1).edges)


def test_the_bytes_do_not_depend_on_threads(folder, reference):
    MODEL.write(folder, 1, threads=3, **NPY)
    assert contents(folder) == reference


def test_a_rerun_rewrites_only_missing_cut_and_altered_parts(folder, reference):
    MODEL.write(folder, 1, **NPY)
    missing, sound, cut, altered = parts(folder)
    before = identities(folder)[sound.name]
    missing.unlink()
    cut.write_bytes(cut.read_bytes()[:-1])
    altered.write_bytes(altered.read_bytes()[::-1])
    assert MODEL.write(folder, 1, **NPY) == xg.verify(folder)
    assert contents(folder) == reference
    assert identities(folder)[sound.name] == before


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
@pytest.mark.parametrize("step", range(1, 11))
def test_a_run_killed_at_any_step_is_finished_by_the_same_call(folder, reference, step):
    """Ten files are written: the manifest, each part and its receipt, and the manifest again."""
    code = f"""
import itertools, os, exactgraph as xg
steps = itertools.count(1)
os.fsync = lambda _: next(steps) == {step} and os.kill(os.getpid(), 9)
xg.{MODEL!r}.write({str(folder)!r}, 1, threads=1, **{NPY})
"""
    assert subprocess.run([sys.executable, "-c", code]).returncode == -9
    with pytest.raises(xg.DatasetError):
        xg.verify(folder)
    finished = list(identities(folder).items())[: max(step - 2, 0) // 2]
    MODEL.write(folder, 1, **NPY)
    assert contents(folder) == reference
    assert set(finished) <= set(identities(folder).items())


@pytest.mark.parametrize("seed", [1, None])
def test_a_full_disk_is_reported_and_the_same_call_finishes(folder, monkeypatch, seed):
    def full_after_two_parts(descriptor):
        if len(list(folder.glob("_part-*"))) == 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch, pytest.raises(OSError, match=r"No space.*part-0000[23]"):
        patch.setattr(os, "fsync", full_after_two_parts)
        MODEL.write(folder, seed, threads=1, **NPY)
    assert not list(folder.glob(".*"))
    first_seed = int(json.loads((folder / "_manifest.json").read_text())["seed"])
    before = identities(folder)

    assert MODEL.write(folder, seed, **NPY).seed == first_seed
    assert before.items() < identities(folder).items()
    edges = np.concatenate([np.load(part) for part in parts(folder)])
    assert_array_equal(edges, MODEL.sample(first_seed).edges)


@pytest.mark.parametrize("threads", [None, 8])
def test_no_more_parts_are_written_at_once_than_a_quota_allows(folder, monkeypatch, threads):
    ensure_part, workers = Job.ensure_part, set()

    def watched(job, *arguments):
        workers.add(threading.get_ident())
        return ensure_part(job, *arguments)

    assert 1 <= xg._native.cpus() <= os.cpu_count()
    monkeypatch.setattr(xg._native, "cpus", lambda: 1)
    monkeypatch.setattr(Job, "ensure_part", watched)
    SMALL.write(folder, 1, shards=8, threads=threads)
    assert len(workers) == 1


def test_an_unfinished_folder_still_opens(folder):
    MODEL.write(folder, 1, shards=4, shard=(1, 4))
    edges = MODEL.sample(1, shard=(1, 4)).edges
    assert_array_equal(pd.read_parquet(folder), edges)
    assert_array_equal(duckdb.read_parquet(str(folder)).df(), edges)


def test_no_seed_never_passes_off_a_finished_dataset_as_fresh(folder):
    seed = SMALL.write(folder, **NPY).seed
    with pytest.raises(FileExistsError, match=f"finished dataset with seed {seed}"):
        SMALL.write(folder, **NPY)
    parts(folder)[0].unlink()
    assert SMALL.write(folder, **NPY).seed == seed
    assert SMALL.write(folder, overwrite=True, **NPY).seed != seed


@pytest.mark.parametrize(
    "model, change, message",
    [
        (SMALL, {"seed": 2}, "seed is 1, not 2"),
        (SMALL, {"shards": 5}, "shards is 4, not 5"),
        (SMALL, {"format": "tsv"}, "format is 'npy', not 'tsv'"),
        (SMALL, {"dtype": "int32"}, "dtype is 'int64', not 'int32'"),
        (SMALL, {"method": "chain"}, "method is 'exact', not 'chain'"),
        (SMALL, {"seed": 2, "shard": (0, 4), "overwrite": True}, "seed is 1, not 2"),
        (xg.Gnp(100, "1/10"), {}, "p is 0.1, not '1/10'"),
        (xg.Gnp(100, 0.1, loops=True), {}, "loops is False, not True"),
        (xg.Gnm(100, 10), {}, "model is Gnp, not Gnm"),
    ],
)
def test_different_parameters_are_refused(folder, model, change, message):
    SMALL.write(folder, 1, shard=(2, 4), **NPY)
    before = contents(folder)
    with pytest.raises(FileExistsError, match=message):
        model.write(folder, **{"seed": 1, **NPY, **change})
    assert contents(folder) == before


@pytest.mark.parametrize("shard", [None, (1, 7)])
def test_overwrite_removes_the_old_dataset_and_nothing_else(folder, reference, shard):
    SMALL.write(folder, 9, shards=7, format="tsv", shard=shard)
    (folder / f".part-00003-of-00007.tsv.{'0' * 16}.exactgraph-tmp").touch()
    theirs = {"notes.txt": b"a", ".hidden": b"b", "_SUCCESS": b"c"}
    for name, data in theirs.items():
        (folder / name).write_bytes(data)
    MODEL.write(folder, 1, overwrite=True, **NPY)
    assert contents(folder) == reference | theirs


def test_overwrite_of_one_shard_leaves_the_others(folder, reference):
    MODEL.write(folder, 1, **NPY)
    before = identities(folder)
    MODEL.write(folder, 1, shard=(2, 4), overwrite=True, **NPY)
    assert [name for name, _ in identities(folder).items() - before.items()] == [list(before)[2]]
    assert contents(folder) == reference


@pytest.mark.parametrize("overwrite", [False, True])
@pytest.mark.parametrize(
    "name, error",
    [("part-00000-of-00004.npy", FileExistsError), ("_manifest.json", xg.DatasetError)],
)
def test_the_files_of_another_tool_are_never_touched(tmp_path, name, error, overwrite):
    (tmp_path / name).write_text("{}")
    with pytest.raises(error, match=name):
        SMALL.write(tmp_path, 1, overwrite=overwrite, **NPY)
    assert contents(tmp_path) == {name: b"{}"}


def test_a_file_is_not_replaced_by_a_folder(folder):
    folder.write_text("mine")
    with pytest.raises(NotADirectoryError):
        SMALL.write(folder, 1, overwrite=True, **NPY)
    assert folder.read_text() == "mine"


def test_separate_jobs_fill_one_folder_at_the_same_time(tmp_path, reference):
    """Each shard is run twice, as when a batch system requeues a job."""
    with processes(4) as pool:
        for attempt in range(8):
            folder = tmp_path / str(attempt)
            jobs = [pool.submit(MODEL.write, folder, 1, shard=(i % 4, 4), **NPY) for i in range(8)]
            counts = [future.result().edge_count for future in jobs]
            assert sum(counts) == 2 * xg.verify(folder).edge_count
            assert contents(folder) == reference


def test_of_two_jobs_that_start_together_with_different_seeds_one_is_refused(folder, monkeypatch):
    def rival_comes_first(descriptor):
        monkeypatch.undo()
        SMALL.write(folder, 2, shard=(1, 4), **NPY)

    monkeypatch.setattr(os, "fsync", rival_comes_first)
    with pytest.raises(FileExistsError, match="seed is 2, not 1"):
        SMALL.write(folder, 1, shard=(0, 4), **NPY)


@pytest.mark.parametrize("make", [ThreadPoolExecutor, processes])
def test_an_executor_writes_the_same_folder(tmp_path, monkeypatch, reference, make):
    with make(2) as executor:
        assert executor.submit(abs, -1).result() == 1
        monkeypatch.chdir(tmp_path)  # The worker is elsewhere.
        MODEL.write("graph", 1, executor=executor, **NPY)
        assert executor.submit(abs, -1).result() == 1
    assert contents(tmp_path / "graph") == reference


def test_a_model_reaches_each_process_once(tmp_path, folder, monkeypatch):
    monkeypatch.setenv(TrackedModel.VARIABLE, str(tmp_path / "arrivals"))
    with processes(2) as pool:
        TrackedModel(LARGE_WEIGHTS).write(folder, 1, shards=24, format="npy", executor=pool)
    arrivals = TrackedModel.arrivals()
    assert 1 <= len(arrivals) == len(set(arrivals)) <= 2


def test_a_task_is_small_however_large_the_model(folder):
    executor = Inline()
    xg.ChungLu(LARGE_WEIGHTS).write(folder, 1, executor=executor, **NPY)
    assert len(executor.sizes) == 4
    assert max(executor.sizes) < 1000


@pytest.mark.parametrize("threads, expected", [(None, 1), (3, 3)])
def test_an_executors_task_has_one_thread_unless_told(folder, monkeypatch, threads, expected):
    seen, content = [], job.Content
    monkeypatch.setattr(
        job, "Content", lambda *args: seen.append(args[1].threads) or content(*args)
    )
    SMALL.write(folder, 1, executor=Inline(), threads=threads, **NPY)
    assert seen == [expected] * 4


@pytest.mark.parametrize(
    "damage, message",
    [(remove_file, "all workers share"), (lambda p: p.write_text("x"), "changed")],
)
def test_a_worker_that_sees_another_folder_says_so(folder, damage, message):
    executor = Inline(lambda: damage(next(folder.glob("._model*"))))
    with pytest.raises(OSError, match=message):
        SMALL.write(folder, 1, executor=executor, **NPY)


def test_a_worker_of_another_stream_version_refuses(folder, monkeypatch):
    executor = Inline(lambda: monkeypatch.setattr(xg._native, "STREAM_VERSION", 999))
    with pytest.raises(RuntimeError, match="stream version 999"):
        SMALL.write(folder, 1, executor=executor, **NPY)
    assert parts(folder) == []


def test_ctrl_c_stops_the_threads_within_their_parts(folder, monkeypatch):
    def interrupted(finished):
        while not list(folder.glob(".part-*")):
            pass
        raise KeyboardInterrupt

    monkeypatch.setattr("exactgraph.dataset.threads.next_item", interrupted)
    monkeypatch.setattr(xg._native, "cpus", lambda: 2)
    with pytest.raises(KeyboardInterrupt):
        xg.Gnm(10**6, 10**8).write(folder, 1, shards=2, format="tsv.gz")
    assert list(contents(folder)) == ["_manifest.json"]
