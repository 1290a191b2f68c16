"""Writing under the rules of network file systems, which a stand-in for raw files imposes."""

import errno
import io
import os
import sys
from pathlib import Path

import exactgraph as xg
import pytest
from dataset_helpers import Inline, contents
from exactgraph.writers.formats import BY_NAME
from isolation import isolated

fcntl = pytest.importorskip("fcntl", reason="needs the file locks of Unix")

MODEL = xg.Gnp(300, 0.1)


def failure(code):
    return OSError(code, os.strerror(code))


@isolated
def test_a_file_is_opened_for_writing_once_and_not_read_under_an_exclusive_lock():
    """An object store empties a file for each such opening, and SMB's locks are mandatory."""
    written, faults, probing = set(), [], []

    def watch(event, arguments):
        if event != "open" or probing or not str(arguments[0]).endswith(".exactgraph-tmp"):
            return
        path, _, flags = arguments
        if flags & (os.O_WRONLY | os.O_RDWR):
            faults.extend([f"{path} is opened twice"] * (str(path) in written))
            written.add(str(path))
        elif arguments[1] is not None:  # A sweep's bare descriptor reads nothing.
            probing.append(path)
            with Path(path).open("rb") as file:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            probing.clear()

    sys.addaudithook(watch)
    MODEL.write("edges.npy", 1)
    MODEL.write("graph", 1, shards=2, format="tsv", executor=Inline())
    assert len(written) >= 8
    assert faults == []


@pytest.mark.parametrize(
    ("format", "shards"), [*((name, None) for name in BY_NAME), ("npy", 2), ("parquet", 2)]
)
def test_a_mount_that_only_appends_gets_the_same_bytes(tmp_path, monkeypatch, format, shards):
    class AppendOnly(io.FileIO):
        def write(self, data):
            if self.tell() != os.fstat(self.fileno()).st_size:
                raise failure(errno.ESPIPE)
            return super().write(data)

    def write(folder):
        folder.mkdir()
        model = MODEL.with_edge_weights(xg.Integers(1, 9)) if BY_NAME[format].weighted else MODEL
        model.write(folder if shards else folder / "edges", 1, format=format, shards=shards)
        return contents(folder)

    expected = write(tmp_path / "local")
    monkeypatch.setattr(io, "FileIO", AppendOnly)
    assert write(tmp_path / "mount") == expected


def test_an_upload_that_fails_on_closing_keeps_the_old_file(tmp_path, monkeypatch):
    class Rejected(io.FileIO):
        def close(self):
            was_open = not self.closed
            super().close()
            if was_open:
                raise failure(errno.EIO)

    (tmp_path / "edges.tsv").write_text("old")
    monkeypatch.setattr(io, "FileIO", Rejected)
    with pytest.raises(OSError, match=r"Input/output error.*edges\.tsv'"):
        MODEL.write(tmp_path / "edges.tsv", overwrite=True)
    assert contents(tmp_path) == {"edges.tsv": b"old"}


def test_leftovers_are_swept_where_only_a_writer_may_lock(tmp_path, monkeypatch):
    def as_on_nfs(descriptor, operation, flock=fcntl.flock):
        access = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE
        if access == (os.O_RDONLY if operation & fcntl.LOCK_EX else os.O_WRONLY):
            raise failure(errno.EBADF)
        flock(descriptor, operation)

    (tmp_path / f".edges.tsv.{'0' * 16}.exactgraph-tmp").touch()
    monkeypatch.setattr(fcntl, "flock", as_on_nfs)
    MODEL.write(tmp_path / "edges.tsv")
    assert list(contents(tmp_path)) == ["edges.tsv"]


def test_a_file_system_without_locks_is_written_to_and_never_swept(tmp_path, monkeypatch):
    def no_locks(descriptor, operation):
        raise failure(errno.ENOLCK)

    perhaps_live = tmp_path / f".part-00000-of-00002.tsv.{'0' * 16}.exactgraph-tmp"
    perhaps_live.touch()
    monkeypatch.setattr(fcntl, "flock", no_locks)
    assert MODEL.write(tmp_path, 1, shards=2, format="tsv") == xg.verify(tmp_path)
    assert perhaps_live.exists()
