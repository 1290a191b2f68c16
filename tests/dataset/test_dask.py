"""Dask, on a real cluster of two worker processes on loopback."""

import os
import signal
import sys
import time
from pathlib import Path

import dask
import exactgraph as xg
import numpy as np
import pytest
from dataset_helpers import LARGE_WEIGHTS, TrackedModel, contents
from distributed import Client, LocalCluster, WorkerPlugin
from isolation import skip_under_wine
from numpy.testing import assert_array_equal

MODEL = xg.Gnp(30_000, 0.002)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    skip_under_wine("Dask's LocalCluster never finishes starting")
    scratch = tmp_path_factory.mktemp("cluster")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(TrackedModel.VARIABLE, str(scratch / "arrivals"))
        with (
            LocalCluster(
                n_workers=2,
                threads_per_worker=2,
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                local_directory=str(scratch),
            ) as cluster,
            Client(cluster, set_as_default=False) as client,
        ):
            yield client


@pytest.fixture
def death(client, tmp_path):
    """Kills the first worker to start a fourth task. The file returned is its death notice."""
    notice = tmp_path / "killed"

    class Killer(WorkerPlugin):
        started = 0

        def transition(self, key, start, finish, **details):
            self.started += finish == "executing"
            if self.started >= 4:
                try:
                    Path(notice).touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))

    register = getattr(client, "register_plugin", None) or client.register_worker_plugin
    register(Killer(), name="killer")
    yield notice
    client.wait_for_workers(2, timeout=120)
    client.unregister_worker_plugin("killer")


def arrivals_at_workers(client):
    arrivals, workers = TrackedModel.arrivals(), client.run(os.getpid).values()
    return [arrivals.count(worker) for worker in workers]


@pytest.mark.parametrize("method, dtype", [("exact", "int64"), ("chain", "uint32")])
def test_partitions_are_the_shards(method, dtype):
    options = {"method": method, "dtype": dtype}
    graph, frame = MODEL.sample(1, **options), MODEL.to_dask(1, partitions=5, **options)
    assert frame.dtypes.to_dict() == {"source": dtype, "target": dtype}
    assert (frame.npartitions, frame.seed, frame.tv_bound) == (5, 1, graph.tv_bound)
    assert_array_equal(frame.compute().to_numpy(), graph.edges, strict=True)
    assert_array_equal(frame.partitions[3].compute(), MODEL.sample(1, shard=(3, 5), **options))
    assert frame.target.max().compute() == graph.edges[:, 1].max()


def test_a_frame_with_no_seed_is_one_graph():
    frame = MODEL.to_dask(partitions=3)
    assert_array_equal(frame.compute(), MODEL.sample(frame.seed).edges)
    assert MODEL.to_dask(partitions=3).seed != frame.seed


def test_frames_of_different_graphs_are_not_confused():
    weights = np.full(200, 0.5)
    draws = [(xg.ChungLu(weights), 1), (xg.ChungLu(weights), 2), (xg.ChungLu(weights / 2), 1)]
    frames = dask.compute(*(model.to_dask(seed, partitions=2) for model, seed in draws))
    for frame, (model, seed) in zip(frames, draws, strict=True):
        assert_array_equal(frame, model.sample(seed).edges)


def test_a_frame_is_lazy_and_sized_to_the_graph():
    frame = xg.Gnm(10**9, 10**10).to_dask(1)
    assert frame.npartitions == 2385
    assert len(frame.head(3)) == 3


def test_empty_partitions():
    assert len(xg.Gnp(5, 0).to_dask(1)) == 0
    assert_array_equal(xg.Gnp(3, 1).to_dask(1, partitions=9).compute(), [[0, 1], [0, 2], [1, 2]])


@pytest.mark.parametrize(
    "options, message",
    [({"partitions": 0}, "partitions must be at least 1"), ({"dtype": "int32"}, "int32")],
)
def test_bad_arguments_fail_before_compute(options, message):
    with pytest.raises(ValueError, match=message):
        xg.Gnm(2**40, 5).to_dask(1, **options)


def test_a_missing_dask_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "dask.dataframe", None)
    with pytest.raises(ImportError, match=r"exactgraph\[dask\]"):
        MODEL.to_dask(1)


def test_a_client_is_told_to_give_its_executor(client, tmp_path):
    with pytest.raises(TypeError, match=r"client\.get_executor\(\)"):
        MODEL.write(tmp_path, 1, shards=2, executor=client)


def test_write_sends_a_model_to_each_worker_once(client, tmp_path):
    model = TrackedModel(LARGE_WEIGHTS)
    model.write(tmp_path, 1, shards=32, executor=client.get_executor())
    assert max(arrivals_at_workers(client)) == 1
    assert xg.verify(tmp_path).edge_count == len(model.sample(1).edges)


def test_to_dask_sends_a_model_to_each_worker_once(client):
    model = TrackedModel(LARGE_WEIGHTS)
    frame = model.to_dask(1, partitions=32).compute(scheduler=client)
    assert max(arrivals_at_workers(client)) == 1
    assert_array_equal(frame, model.sample(1).edges)


def test_write_outlives_a_killed_worker(client, death, tmp_path):
    MODEL.write(tmp_path / "cluster", 1, shards=24, executor=client.get_executor())
    assert death.exists()
    MODEL.write(tmp_path / "alone", 1, shards=24)
    assert contents(tmp_path / "cluster") == contents(tmp_path / "alone")


def test_to_dask_outlives_a_killed_worker(client, death):
    frame = MODEL.to_dask(1, partitions=24).compute(scheduler=client)
    assert death.exists()
    assert_array_equal(frame, MODEL.sample(1).edges)


def test_a_workers_error_reaches_the_caller_and_a_rerun_finishes(client, tmp_path):
    options = {"shards": 3, "format": "tsv", "executor": client.get_executor()}
    MODEL.write(tmp_path, 1, shard=(0, 3), **options)
    obstacle = tmp_path / "part-00001-of-00003.tsv"
    obstacle.mkdir()
    with pytest.raises(OSError, match=obstacle.name):
        MODEL.write(tmp_path, 1, **options)
    obstacle.rmdir()
    assert MODEL.write(tmp_path, 1, **options) == xg.verify(tmp_path)


@pytest.mark.parametrize("error", [OSError, KeyboardInterrupt])
def test_no_task_outlives_a_write_that_raises(client, tmp_path, monkeypatch, error):
    """Each part would take many seconds, and Dask reports a running task as cancelled."""

    def fail_once_workers_write(finished):
        while sum(path.stat().st_size > 0 for path in tmp_path.glob(".part-*")) < 2:
            time.sleep(0.01)
        raise error

    if error is KeyboardInterrupt:  # A busy machine may need more than Ctrl-C allows.
        monkeypatch.setattr("exactgraph.dataset.running._STOP_SECONDS_ON_CTRL_C", 60)
    monkeypatch.setattr("exactgraph.dataset.running.next_item", fail_once_workers_write)
    with pytest.raises(error):
        xg.Gnm(10**7, 10**9).write(
            tmp_path, 1, shards=12, format="tsv.gz", executor=client.get_executor()
        )
    assert list(contents(tmp_path)) == ["_manifest.json"]
    assert not any(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())


def test_a_cluster_writes_the_same_parts_by_vertex(client, tmp_path):
    options = {"shards": 5, "partition": "vertex", "format": "npy", "memory": "2M"}
    MODEL.write(tmp_path / "cluster", 1, executor=client.get_executor(), **options)
    MODEL.write(tmp_path / "threads", 1, **options)
    assert contents(tmp_path / "cluster") == contents(tmp_path / "threads")
