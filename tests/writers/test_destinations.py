"""Where bytes go: whole files, links, pipes, devices and file objects."""

import errno
import gzip
import io
import os
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import exactgraph as xg
import numpy as np
import pytest
from dataset_helpers import suited
from exactgraph.writers import FORMATS
from exactgraph.writers.atomic import whole_file
from exactgraph.writers.formats import BY_NAME

TRIANGLE, TEXT = xg.Gnp(3, 1), b"0\t1\n0\t2\n1\t2\n"
MODEL = xg.Gnp(300, 0.1)

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files and signals")


def python(code, cwd, **options):
    script = f"import os, resource, signal, exactgraph as xg\n{code}"
    return subprocess.run([sys.executable, "-c", script], cwd=cwd, **options)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.fixture
def midway(monkeypatch):
    """Arranges for a function to be called once a write has put out its first bytes."""

    def arrange(action):
        pending = [action]

        def watched(write):
            def watching(format, source, out, *others):
                def write_then_act(data):
                    out.write(data)
                    while pending:
                        pending.pop()()
                    return len(data)

                file = SimpleNamespace(
                    write=write_then_act, flush=out.flush, seekable=lambda: False
                )
                return write(format, source, file, *others)

            return watching

        for kind in set(map(type, BY_NAME.values())):
            monkeypatch.setattr(kind, "write", watched(kind.write))

    return arrange


def interrupt():
    raise KeyboardInterrupt


def test_an_existing_file_is_kept_unless_overwrite(tmp_path):
    path = tmp_path / "edges.tsv"
    path.write_text("mine")
    with pytest.raises(FileExistsError, match=r"overwrite.*edges\.tsv"):
        TRIANGLE.write(path)
    assert path.read_text() == "mine"
    TRIANGLE.write(path, overwrite=True)
    assert path.read_bytes() == TEXT
    assert names(tmp_path) == ["edges.tsv"]


@pytest.mark.parametrize("hard_links", [True, False])
def test_a_file_that_appears_meanwhile_is_kept(tmp_path, midway, monkeypatch, hard_links):
    def refuse(*paths):
        raise OSError(errno.EPERM, "no hard links here")

    if not hard_links:
        monkeypatch.setattr(os, "link", refuse)
    assert TRIANGLE.write(tmp_path / "calm.tsv").path.read_bytes() == TEXT
    path = tmp_path / "edges.tsv"
    midway(lambda: path.write_text("theirs"))
    with pytest.raises(FileExistsError):
        TRIANGLE.write(path)
    assert path.read_text() == "theirs"
    assert names(tmp_path) == ["calm.tsv", "edges.tsv"]


@pytest.mark.parametrize("format", FORMATS)
def test_an_interrupted_write_leaves_the_old_file(tmp_path, midway, format):
    path = tmp_path / ("edges.e" if format == "graphalytics" else f"edges.{format}")
    path.write_text("old")
    midway(interrupt)
    with pytest.raises(KeyboardInterrupt):
        suited(MODEL, format).write(path, overwrite=True)
    assert path.read_text() == "old"
    assert names(tmp_path) == [path.name]


def test_interrupted_parquet_in_a_pipe_has_no_footer(midway):
    out = io.BytesIO()
    midway(interrupt)
    with pytest.raises(KeyboardInterrupt):
        MODEL.write(out, format="parquet")
    assert out.getvalue().startswith(b"PAR1")
    assert out.getvalue().count(b"PAR1") == 1


@posix
@pytest.mark.parametrize("format", ["tsv", "npy", "parquet"])
def test_running_out_of_room_names_the_file_and_leaves_nothing(tmp_path, format):
    code = (
        "resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))\n"
        f"xg.Gnp(1000, 0.1).write('edges.{format}')"
    )
    error = python(code, tmp_path, capture_output=True, text=True).stderr
    assert error.endswith(f"{os.strerror(errno.EFBIG)}: 'edges.{format}'\n")
    assert names(tmp_path) == []


@posix
def test_the_next_run_removes_what_a_killed_one_left(tmp_path):
    code = "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)\nxg.Gnp(9, 1).write('e.tsv')"
    assert python(code, tmp_path).returncode == -9
    [leftover] = names(tmp_path)
    assert leftover.startswith(".e.tsv.")
    TRIANGLE.write(tmp_path / "e.tsv")
    assert names(tmp_path) == ["e.tsv"]


@posix
def test_a_live_writer_is_not_taken_for_a_killed_one(tmp_path):
    path = tmp_path / "edges.tsv"
    with whole_file(path, overwrite=True) as slow:
        TRIANGLE.write(path)
        slow.write(b"slow")
    assert path.read_bytes() == b"slow"


@posix
def test_a_new_file_follows_the_umask_and_a_replaced_one_keeps_its_mode(tmp_path):
    path = tmp_path / "edges.tsv"
    before = os.umask(0o027)
    try:
        TRIANGLE.write(path)
    finally:
        os.umask(before)
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
    path.chmod(0o600)
    TRIANGLE.write(path, overwrite=True)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600


@posix
def test_a_link_is_written_through(tmp_path):
    link, real = tmp_path / "link.tsv", tmp_path / "real"
    link.symlink_to("real")
    MODEL.write(link)
    with pytest.raises(FileExistsError):
        TRIANGLE.write(link)
    TRIANGLE.write(link, overwrite=True)
    assert link.is_symlink()
    assert real.read_bytes() == TEXT


@posix
def test_a_loop_of_links_is_an_error(tmp_path):
    (tmp_path / "loop.tsv").symlink_to("loop.tsv")
    with pytest.raises(OSError, match="symbolic links"):
        TRIANGLE.write(tmp_path / "loop.tsv", overwrite=True)


@posix
@pytest.mark.parametrize("format", [name for name in FORMATS if name != "graphalytics"])
def test_a_fifo_gets_the_bytes_of_a_file_and_stays_a_fifo(tmp_path, format):
    model, fifo = suited(MODEL, format), tmp_path / f"pipe.{format}"
    os.mkfifo(fifo)
    code = "import sys; sys.stdout.buffer.write(open(sys.argv[1], 'rb').read())"
    with subprocess.Popen([sys.executable, "-S", "-c", code, fifo], stdout=subprocess.PIPE) as cat:
        try:
            model.write(fifo, 1, overwrite=format == "tsv")
            received = cat.communicate(timeout=60)[0]
        finally:
            cat.kill()
    assert fifo.is_fifo()
    assert received == model.write(tmp_path / f"file.{format}", 1).path.read_bytes()


@posix
def test_a_device_is_written_to():
    reader, writer = os.openpty()
    try:
        terminal = Path(os.ttyname(writer))
        assert xg.Gnp(2, 1).write(terminal).format == "tsv"
        assert os.read(reader, 3) == b"0\t1"
        assert terminal.is_char_device()
    finally:
        os.close(reader)
        os.close(writer)


@posix
def test_the_null_device_counts_edges():
    assert TRIANGLE.write(os.devnull, format="npy").edge_count == 3


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_standard_output_by_name_appends_where_the_shell_does(tmp_path, name):
    log = tmp_path / "log"
    log.write_bytes(b"before\n")
    with log.open("ab") as out:
        python(f"xg.Gnp(3, 1).write({name!r}); print('after')", tmp_path, stdout=out, check=True)
    assert log.read_bytes() == b"before\n" + TEXT + b"after\n"


@posix
def test_a_closed_pipe_is_a_broken_pipe_error():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb", buffering=0) as out, pytest.raises(BrokenPipeError):
        xg.Gnp(10**9, 0.5).write(out)


def test_a_file_object_is_left_open_and_never_rewound(tmp_path):
    with gzip.open(tmp_path / "two.gz", "wb") as out:
        assert MODEL.write(out, 1, format="npy").path is None
        MODEL.write(out, 2, format="npy")
    with gzip.open(tmp_path / "two.gz") as file:
        for seed in 1, 2:
            assert np.array_equal(np.load(file), MODEL.sample(seed).edges)


def test_short_writes_lose_nothing():
    taken = bytearray()

    class Trickle(io.RawIOBase):
        def write(self, data):
            taken.extend(data[:5])
            return len(data[:5])

    TRIANGLE.write(Trickle())
    assert taken == TEXT


def test_a_name_of_the_greatest_length(tmp_path):
    assert TRIANGLE.write(tmp_path / ("x" * 251 + ".tsv")).path.read_bytes() == TEXT


def test_single_shards_join_into_the_graph(tmp_path):
    parts = [MODEL.write(tmp_path / f"{i}.tsv", 1, shard=(i, 3)).path for i in range(3)]
    whole = MODEL.write(tmp_path / "whole.tsv", 1).path
    assert b"".join(part.read_bytes() for part in parts) == whole.read_bytes()


def test_a_fresh_seed_can_be_read_back(tmp_path):
    written = MODEL.write(tmp_path / "edges.npy")
    assert np.array_equal(np.load(written.path), MODEL.sample(written.seed).edges)


@pytest.mark.parametrize("options", [{}, {"shards": 3}])
def test_progress_ends_at_the_end(tmp_path, capsys, options):
    MODEL.write(tmp_path / "edges.mtx", progress=True, **options)
    out, error = capsys.readouterr()
    assert out == ""
    assert "100%" in error.split("\r")[-1]
    assert error.endswith("\n")


@pytest.mark.parametrize(
    "path, options, error, message",
    [
        ("edges.xyz", {}, ValueError, r"'edges\.xyz'.*tsv"),
        ("edges", {}, ValueError, "cannot tell the format"),
        ("e.tsv", {"format": "xlsx"}, ValueError, "format must be one of.*'xlsx'"),
        ("e.gz", {"format": "npy"}, ValueError, "cannot be gzipped"),
        ("", {}, ValueError, "path must name"),
        ("s3://bucket/graph", {"shards": 2}, ValueError, "local file or folder"),
        (1, {}, TypeError, "path must be.*got 1"),
        (io.StringIO(), {}, TypeError, "binary file"),
        (io.BytesIO(), {"shards": 2}, TypeError, "path must be a str or a Path"),
        (".", {}, IsADirectoryError, "set shards"),
        ("graph/", {"format": "tsv"}, IsADirectoryError, "set shards"),
        ("nowhere/e.tsv", {}, FileNotFoundError, r"nowhere.+e\.tsv'"),
        ("e.tsv", {"overwrite": "no"}, TypeError, "overwrite must be True or False"),
        ("e.tsv", {"progress": "no"}, TypeError, "progress must be True or False"),
        ("e.tsv", {"dtype": "int32"}, ValueError, "int32"),
        ("g", {"dtype": "int32", "shards": 2}, ValueError, "int32"),
        ("e.tsv", {"shard": (0, 2)}, ValueError, "needs a seed"),
        ("g", {"shards": 0}, ValueError, "shards must be at least 1"),
        ("g", {"shards": 1e9}, ValueError, "shards must be at most"),
        ("g", {"shards": 2, "shard": (0, 3), "seed": 1}, ValueError, "must equal shards=2"),
        ("g", {"shards": 2, "executor": 4}, TypeError, "executor must be"),
        ("e.tsv", {"executor": ThreadPoolExecutor()}, ValueError, "executor needs shards"),
    ],
)
def test_bad_arguments_are_refused_before_anything_is_made(
    tmp_path, monkeypatch, path, options, error, message
):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(error, match=message):
        xg.Gnm(2**40, 5).write(path, **options)
    assert names(tmp_path) == []
