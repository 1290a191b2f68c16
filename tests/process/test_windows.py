"""What Windows does otherwise than Unix. Where a test imitates Windows, it runs on every system."""

import _thread
import errno
import io
import os
import signal
import subprocess
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import exactgraph as xg
import numpy as np
import pytest
from dataset_helpers import contents, suited
from exactgraph.cli import main
from exactgraph.writers import FORMATS, sharing
from exactgraph.writers.atomic import remove_file, scratch_file, sweep
from isolation import isolated

MODEL = xg.Gnp(60, 0.3)
DATASET = {"seed": 1, "shards": 8, "format": "tsv"}


@pytest.fixture
def as_on_windows(monkeypatch):
    monkeypatch.setattr(sharing, "WINDOWS", True)
    monkeypatch.setattr(sharing, "_PATIENCE_SECONDS", 0.05)


@isolated
def test_datasets_survive_files_that_are_busy_for_a_moment():
    """Every other reading, move or replacement of each file is refused."""
    expected = contents(MODEL.write("calm", **DATASET).path)
    attempts, refusing = Counter(), True

    def refuse(event, arguments):
        reads = event == "open" and arguments[1] == "r"
        if refusing and (reads or event == "os.rename") and "busy" in str(arguments[0]):
            key = event, arguments[0], threading.get_ident()
            attempts[key] += 1
            if attempts[key] % 2:
                raise PermissionError(errno.EACCES, "Access is denied", arguments[0])

    sharing.WINDOWS = True
    sys.addaudithook(refuse)
    MODEL.write("busy", **DATASET | {"seed": 2})
    MODEL.write("busy", **DATASET, overwrite=True)
    Path("busy/part-00003-of-00008.tsv").unlink()
    for index in range(8):
        MODEL.write("busy", **DATASET, shard=(index, 8))
    assert xg.verify("busy").seed == 1
    assert {event for event, *_ in attempts} == {"open", "os.rename"}
    refusing = False
    assert contents(Path("busy")) == expected


def test_a_file_that_stays_busy_is_kept_and_named(tmp_path, monkeypatch, as_on_windows):
    def refuse(source, target):
        raise PermissionError(errno.EACCES, "Access is denied", str(source))

    path = tmp_path / "edges.tsv"
    path.write_text("old")
    if sys.platform != "win32":
        monkeypatch.setattr(Path, "replace", refuse)
    with path.open(), pytest.raises(PermissionError, match=r"have the file open.*edges\.tsv'"):
        MODEL.write(path, overwrite=True)
    assert contents(tmp_path) == {"edges.tsv": b"old"}


def test_what_a_removal_could_not_delete_is_swept_later(tmp_path, monkeypatch, as_on_windows):
    def refuse(path):
        raise PermissionError(errno.EACCES, "Access is denied", str(path))

    (tmp_path / "part").touch()
    with monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", refuse)
        remove_file(tmp_path / "part")
    [leftover] = contents(tmp_path)
    assert leftover.startswith(".")
    sweep(tmp_path, [])
    assert contents(tmp_path) == {}


def test_a_finished_file_that_awaits_its_move_is_not_swept(tmp_path):
    with scratch_file(tmp_path / "edges") as scratch:
        scratch.write(b"whole")
        scratch.finish()
        sweep(tmp_path, ["edges"])
        scratch.publish(overwrite=False)
    assert contents(tmp_path) == {"edges": b"whole"}


def test_what_a_killed_run_left_is_swept(tmp_path):
    code = "import os, exactgraph as xg; os.fsync = os._exit; xg.Gnp(9, 1).write('e.tsv')"
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=False)
    [leftover] = contents(tmp_path)
    assert leftover.startswith(".e.tsv.")
    MODEL.write(tmp_path / "e.tsv")
    assert list(contents(tmp_path)) == ["e.tsv"]


def test_jobs_that_start_together_all_succeed(tmp_path):
    expected = contents(MODEL.write(tmp_path / "alone", **DATASET).path)
    start = threading.Barrier(8)

    def job(folder, index):
        start.wait()
        MODEL.write(folder, **DATASET, shard=(index, 8))

    with ThreadPoolExecutor(8) as pool:
        for folder in (tmp_path / str(number) for number in range(15)):
            list(pool.map(job, [folder] * 8, range(8)))
            assert contents(folder) == expected


def test_an_overwrite_stops_a_job_that_has_its_files_open(tmp_path):
    folder = tmp_path / "graph"
    MODEL.write(folder, **DATASET, shard=(0, 8))
    part = folder / "part-00000-of-00008.tsv"
    with sharing.open_shared(part), scratch_file(part) as scratch:
        MODEL.write(folder, **DATASET | {"seed": 2}, overwrite=True)
        with pytest.raises(FileNotFoundError):
            scratch.publish(overwrite=True)
    assert contents(folder) == contents(MODEL.write(tmp_path / "new", **DATASET | {"seed": 2}).path)


class Invalid(io.FileIO):
    """Fails as a closed pipe does on Windows."""

    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")


def test_einval_is_a_broken_pipe_only_on_a_pipe(tmp_path, as_on_windows):
    reader, writer = os.pipe()
    os.close(reader)
    with Invalid(writer, "w") as pipe, pytest.raises(BrokenPipeError):
        MODEL.write(pipe)
    with Invalid(tmp_path / "file", "w") as file, pytest.raises(OSError, match="Invalid argument"):
        MODEL.write(file)


@pytest.mark.parametrize("extra", ["", "--dry-run"])
def test_the_command_ends_quietly_on_that_einval(monkeypatch, capsys, as_on_windows, extra):
    reader, writer = os.pipe()
    os.close(reader)
    with Invalid(writer, "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(io.BufferedWriter(pipe)))
        assert main(f"gnp --n 9 --p 1 --seed 1 {extra}".split()) == 0
    assert capsys.readouterr().err == ""


@isolated
def test_ctrl_c_stops_a_dataset_though_it_wakes_no_waiting_thread():
    """`interrupt_main` only sets Python's flag, as Ctrl-C does on Windows."""

    def interrupt_once_begun():
        while not any(path.stat().st_size for path in Path("graph").glob(".part-*")):
            threading.Event().wait(0.02)
        _thread.interrupt_main()

    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    threading.Thread(target=interrupt_once_begun, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        xg.Gnp(10**5, 0.1).write("graph", 1, shards=2, format="tsv.gz", threads=2)
    assert list(contents(Path("graph"))) == ["_manifest.json"]


def assert_same_with_narrow_integers(write, tmp_path, monkeypatch):
    """On Windows before NumPy 2, the default integer has 32 bits."""

    def narrow(*bounds, arange=np.arange, **options):
        values = arange(*bounds, **options)
        return values if options or values.dtype != np.int64 else values.astype(np.int32)

    def written(folder):
        folder.mkdir()
        monkeypatch.chdir(folder)
        write()
        return contents(folder)

    expected = written(tmp_path / "wide")
    monkeypatch.setattr(np, "arange", narrow)
    assert written(tmp_path / "narrow") == expected != {}


@pytest.mark.parametrize("format", FORMATS)
def test_files_do_not_depend_on_the_default_integer(tmp_path, monkeypatch, format):
    def write():
        suited(MODEL, format).write("edges", 1, format=format)
        np.save("rows.npy", MODEL.sample(1).csr().rows())

    assert_same_with_narrow_integers(write, tmp_path, monkeypatch)


@pytest.mark.parametrize("ending", ["tsv", "npy", "parquet"])
@pytest.mark.parametrize(
    "line",
    [
        "block-model --sizes 5,7 --p-in 0.5 --p-out 0.1 --labels-out",
        "block-model --sizes 5,7 --p-in 0.5 --p-out 0.1 --shuffle 1 --labels-out",
        "block-model --like ../edges.txt --labels ../labels.txt --labels-out",
        "chung-lu --like ../edges.txt --renumber --ids-out",
    ],
)
def test_vertex_files_do_not_depend_on_the_default_integer(tmp_path, monkeypatch, line, ending):
    def write():
        assert main(f"{line} vertices.{ending} --seed 1 -o edges.tsv".split()) == 0

    (tmp_path / "edges.txt").write_text("".join(f"v{u} v{(u + 1) % 8}\n" for u in range(8)))
    (tmp_path / "labels.txt").write_text("".join(f"v{u} {'xy'[u // 4]}\n" for u in range(8)))
    assert_same_with_narrow_integers(write, tmp_path, monkeypatch)


def test_every_system_says_how_much_memory_is_available():
    with pytest.raises(MemoryError, match=r"would take 3\.6 PiB .* [\d.]+ [MGT]iB is available"):
        xg.Gnp(10**8, 0.05).sample(1)
