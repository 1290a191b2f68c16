"""The command as a process: pipes, terminals and signals."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE

import exactgraph as xg
import pytest

COMMAND = [sys.executable, "-m", "exactgraph"]
ENDLESS = "gnp --n 1e9 --p 0.5 --seed 1"

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX terminals and signals")


def start(line, **streams):
    return subprocess.Popen([*COMMAND, *line.split()], **streams)


def on_terminal(line, stream, cwd):
    """The exit status, and what the terminal on `stream` was sent."""
    ours, theirs = os.openpty()
    shown = b""
    with start(line, cwd=cwd, **{stream: theirs}) as process:
        os.close(theirs)
        with suppress(OSError):  # Linux's way to say that the other end is closed.
            while data := os.read(ours, 4096):
                shown += data
    os.close(ours)
    return process.returncode, shown.decode()


def test_standard_input_can_give_two_columns():
    process = start(
        "chung-lu --weights - --column a --in-column b --scale 1/4 --seed 1",
        stdin=PIPE,
        stdout=PIPE,
    )
    out, _ = process.communicate("a;b\r\n2;1,5\r\n1;3\r\n3;2\r\n".encode("utf-16"))
    model = xg.ChungLu([2, 1, 3], in_weights=[1.5, 3, 2], scale="1/4")
    assert list(map(int, out.split())) == model.sample(1).edges.ravel().tolist() != []


def test_a_closed_pipe_ends_it_quietly():
    with start(ENDLESS, stdout=PIPE, stderr=PIPE) as process:
        assert process.stdout.readline().startswith(b"0\t")
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@pytest.mark.parametrize("line", ["gnp --n 5 --p 1 --seed 1", "gnp --n 5 --p 1 --dry-run"])
def test_output_that_cannot_be_written_is_a_failure(line):
    with Path(os.devnull).open("rb") as read_only:
        process = start(line, stdout=read_only, stderr=PIPE)
        _, err = process.communicate()
    assert process.returncode == 1
    assert err.startswith(b"exactgraph: error: ") and err.count(b"\n") == 1


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_traceback_and_no_file(tmp_path, number):
    # A background job inherits an ignored SIGINT.
    restore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with start(f"{ENDLESS} -o edges.tsv.gz", cwd=tmp_path, stderr=PIPE, **restore) as process:
        while process.poll() is None and not any(p.stat().st_size for p in tmp_path.iterdir()):
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.02)
        process.send_signal(number)
        assert process.stderr.read() in (b"exactgraph: interrupted\n", b"")
    assert process.returncode == 128 + number
    assert not any(tmp_path.iterdir())


@posix
def test_the_bar_is_for_a_terminal_only(tmp_path):
    line = "gnp --n 1000 --p 0.1 --seed 1 -o edges.tsv --overwrite"
    status, shown = on_terminal(line, "stderr", tmp_path)
    assert status == 0 and "#] 100%" in shown and "\nwrote " in shown
    assert on_terminal(f"{line} --quiet", "stderr", tmp_path) == (0, "")
    assert start(line, cwd=tmp_path, stderr=PIPE).communicate()[1].startswith(b"wrote ")


@posix
def test_a_terminal_gets_no_binary_and_no_edges_beside_a_plot(tmp_path):
    assert on_terminal("gnp --n 5 --p 1 --format npy", "stdout", tmp_path) == (2, "")
    assert on_terminal("gnp --n 5 --p 1 --plot graph.svg", "stdout", tmp_path) == (0, "")
    assert (tmp_path / "graph.svg").exists()
