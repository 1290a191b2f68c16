"""Sorting in bounded memory: the same bytes under any budget, and scratch that is safe."""

import errno
import hashlib
import io
import os
import subprocess
import sys
import time

import exactgraph as xg
import numpy as np
import pytest
from exactgraph._budget import byte_count
from exactgraph.cli import main
from numpy.testing import assert_array_equal

WEIGHTS = xg.Integers(1, 255)
SPILLED = xg.graph500(14)
MODELS = {
    "even": SPILLED,
    "crowded": xg.Kronecker([[0.99, 0.9], [0.9, 0.01]], 13, directed=False, loops=False),
    "long rows": xg.BipartiteGnp(2, 150_000, 0.7),
    "empty rows": xg.Gnm(400_000, 900),
}

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and signals")
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def scratch_files():
    """The folders of this process's open scratch files, which have no names."""
    links = [os.path.realpath(f"/proc/self/fd/{number}") for number in os.listdir("/proc/self/fd")]  # noqa: PTH208
    return [link.rpartition("/")[0] for link in links if "/.scratch." in link]


def python(code):
    script = f"import os, resource, signal, exactgraph as xg\n{code}"
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)


@pytest.mark.parametrize("format", ["sg", "wsg", "metis", "graphalytics"])
@pytest.mark.parametrize("name", MODELS)
def test_the_bytes_depend_on_neither_the_budget_nor_the_threads(name, format, tmp_path):
    law = {"sg": None, "graphalytics": xg.Uniform()}.get(format, WEIGHTS)
    model, found = MODELS[name].with_edge_weights(law) if law else MODELS[name], set()
    for memory, threads in (None, 1), (1, 1), ("9M", 2):
        options = {"memory": memory, "threads": threads, "overwrite": True}
        result = model.write("g", 1, format=format, **options)
        found.add((result.edge_count, hashlib.sha256(result.path.read_bytes()).digest()))
    assert len(found) == 1
    assert {path.name for path in tmp_path.iterdir()} in ({"g"}, {"g.e", "g.v"})


@pytest.mark.parametrize(
    "law", [None, xg.Integers(-9, 2**40), xg.Uniform(0, 1, "float32")], ids=repr
)
@pytest.mark.parametrize("name", [*MODELS, "directed"])
def test_chunks_join_into_the_rows_of_a_comparison_sort(name, law):
    model = MODELS.get(name, xg.Gnp(900, 0.3, directed=True, loops=True).shuffled())
    model = model.with_edge_weights(law) if law else model
    graph, chunks = model.sample(1), list(model.stream(1).csr_chunks(memory="1M"))
    assert len(chunks) > 2
    assert [row for rows, _ in chunks for row in rows] == list(range(model.n))
    assert all(csr.indptr[0] == 0 and len(csr.indptr) == len(rows) + 1 for rows, csr in chunks)
    index = graph.edge_index()
    order = np.lexsort(index[::-1])
    found = [np.stack([csr.rows() + rows.start, csr.indices]) for rows, csr in chunks]
    assert_array_equal(np.hstack(found), index[:, order])
    if law:
        weights = np.tile(graph.edge_weights, 1 if model.directed else 2)
        assert_array_equal(np.concatenate([csr.edge_weights for _, csr in chunks]), weights[order])


def test_a_chunk_stays_within_the_budget_wherever_the_entries_crowd():
    chunks = MODELS["crowded"].stream(1).csr_chunks(memory="1M")
    sizes = [csr.indptr.nbytes + csr.indices.nbytes for _, csr in chunks]
    assert sum(sizes) > 2**21 > 8 * max(sizes)


@pytest.mark.parametrize(
    "rows", [range(0), range(7, 8), range(40, 300), range(300), range(300, 300)]
)
@pytest.mark.parametrize("directed", [False, True])
def test_a_range_of_rows_is_that_slice_of_all(rows, directed):
    model = xg.Gnp(300, 0.2, directed=directed, loops=True).shuffled().with_edge_weights(WEIGHTS)
    indptr, indices, weights = model.sample(1).csr()
    entries = slice(indptr[rows.start], indptr[rows.stop])
    for csr in model.sample(1).csr(rows=rows), model.stream(1).csr(rows=rows):
        assert_array_equal(csr.indptr, indptr[rows.start : rows.stop + 1] - entries.start)
        assert_array_equal(csr.indices, indices[entries])
        assert_array_equal(csr.edge_weights, weights[entries])


def test_a_few_rows_of_a_huge_graph_take_little_memory():
    model = xg.Gnm(2**62, 100).with_edge_weights(xg.Uniform())
    graph = model.sample(1)
    (u, v), weight = graph.edges[50].tolist(), graph.edge_weights[50]
    for each in graph, model.stream(1):
        indptr, indices, weights = each.csr(rows=range(v - 1, v + 1))
        assert (indptr.tolist(), indices.tolist(), weights.tolist()) == ([0, 0, 1], [u], [weight])
    with pytest.raises(MemoryError, match="rows"):
        next(model.stream(1).csr_chunks())


@pytest.mark.parametrize("rows", [range(4), range(-1, 2), range(2, 1), range(0, 3, 2), slice(2), 1])
def test_rows_must_be_a_range_of_vertices(rows):
    for each in xg.Gnp(3, 1).sample(), xg.Gnp(3, 1).stream():
        with pytest.raises(ValueError if isinstance(rows, range) else TypeError, match="rows must"):
            each.csr(rows=rows)


@pytest.mark.parametrize(
    ("size", "count"),
    [
        ("4G", 2**32),
        ("1.5 gib", 3 * 2**29),
        ("500MB", 5 * 10**8),
        ("64", 64),
        ("2e3k", 2048000),
        (1e9 / 7, 142857142),
    ],
)
def test_a_size_has_units(size, count):
    assert byte_count("memory", size) == count


@pytest.mark.parametrize("memory", [0, -1, "0G", "", "4 gigs", "4,5G", True, float("nan"), [4]])
def test_a_bad_budget_is_refused(memory):
    with pytest.raises((ValueError, TypeError), match="memory must"):
        SPILLED.write("g.sg", memory=memory)
    with pytest.raises((ValueError, TypeError), match="memory must"):
        SPILLED.stream().csr_chunks(memory=memory)


def test_npz_cannot_spill_and_says_so():
    with pytest.raises(MemoryError, match=r"whole graph in memory.*raise memory"):
        SPILLED.write("g.npz", memory="1M")


@linux
def test_scratch_goes_beside_the_output_unless_told(tmp_path, monkeypatch):
    seen, (out, other) = set(), (tmp_path / "out", tmp_path / "other")
    out.mkdir()
    other.mkdir()

    def write(self, data):
        seen.update(scratch_files())
        return io.BufferedWriter.write(self, data)

    monkeypatch.setattr("exactgraph.writers.atomic.Scratch.write", write, raising=False)
    for name, scratch, expected in ("a.sg", None, out), ("b.sg", other, other):
        seen.clear()
        SPILLED.write(out / name, 1, memory=1, scratch=scratch)
        assert (seen, scratch_files()) == ({str(expected)}, [])


@linux
def test_dropping_the_chunks_or_an_interrupt_frees_the_scratch(tmp_path):
    class Interrupting:
        def write(self, data):
            assert scratch_files()
            raise KeyboardInterrupt

    chunks = SPILLED.stream(1).csr_chunks(memory=1)
    next(chunks)
    assert set(scratch_files()) == {str(tmp_path)}
    del chunks
    with pytest.raises(KeyboardInterrupt):
        SPILLED.write(Interrupting(), 1, format="sg", memory=1)
    assert scratch_files() == list(tmp_path.iterdir()) == []


@posix
def test_a_full_disk_names_the_option_and_leaves_nothing(tmp_path):
    limit = "resource.setrlimit(resource.RLIMIT_FSIZE, (10**5, 10**5))"
    error = python(f"{limit}\nxg.graph500(14).write('g.sg', memory=1)").stderr
    assert f"{os.strerror(errno.EFBIG)}; spill to another disk with scratch=DIR" in error
    assert list(tmp_path.iterdir()) == []


@posix
def test_the_next_run_removes_what_a_kill_left(tmp_path):
    kill = "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)"
    assert python(f"{kill}\nxg.graph500(14).write('g.sg', memory=1)").returncode == -9
    (tmp_path / f".scratch.{'0' * 16}.exactgraph-tmp").touch()
    assert len(list(tmp_path.iterdir())) == 2
    SPILLED.write("g.sg", 1, memory=1)
    assert [path.name for path in tmp_path.iterdir()] == ["g.sg"]


def test_a_missing_scratch_folder_is_refused_at_once(capsys):
    assert main(["gnp", "--n", "3", "--p", "1", "-o", "g.sg", "--scratch", "nowhere"]) == 2
    assert "nowhere: No such folder, which --scratch needs" in capsys.readouterr().err


@posix
@pytest.mark.parametrize("output", ["g.sg", "g --shards 64 --format tsv --partition vertex"])
@pytest.mark.parametrize("dry_run", ["", "--dry-run"])
def test_too_little_disk_is_refused_before_the_work(output, dry_run, tmp_path, capsys):
    assert main(f"gnm --n 1e9 --m 1e14 --memory 4G {dry_run} -o {output}".split()) == 1
    out, error = capsys.readouterr()
    assert "iB of disk, but " in error
    assert ("--scratch DIR" if output == "g.sg" else "--partition edge") in error
    assert ("expected scratch" in out) == bool(dry_run)
    assert list(tmp_path.iterdir()) == []


def test_a_dry_run_gives_the_memory_and_the_scratch(capsys):
    def forecast(options):
        assert main(f"graph500 --scale 18 --dry-run {options}".split()) == 0
        lines = (line.split(": ") for line in capsys.readouterr().out.splitlines()[2:])
        return {name.split()[1]: float(text.split()[0]) for name, text in lines}

    ample, tight = forecast("-o g.sg"), forecast("-o g.sg --memory 8M")
    assert ample["scratch"] == 0
    assert ample["memory"] == pytest.approx(ample["bytes"], rel=0.2)
    assert tight["memory"] <= 2**23
    assert tight["scratch"] == pytest.approx(8 * tight["edges"])
    assert "memory" not in forecast("-o g.tsv")


def test_progress_covers_the_draw_and_the_sort(monkeypatch):
    class Slow:
        def write(self, data):
            writes.append(len(seen))
            if len(writes) % 60 == 0:
                time.sleep(0.06)

    seen, writes = [], []
    monkeypatch.setattr("exactgraph._progress.ProgressBar.__call__", lambda _, x: seen.append(x))
    SPILLED.write(Slow(), 1, format="sg", memory=1, progress=True)
    assert seen == sorted(seen)
    assert 0.6 <= seen[writes[0]] < seen[-2] <= seen[-1] == 1
