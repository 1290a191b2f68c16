"""What was written for a release, or stored by one, still works. Additions are allowed."""

import inspect
import json
import pickle
import pkgutil
import sys
import zipfile

import exactgraph as xg
import numpy as np
import pytest
from dataset_helpers import contents
from numpy.testing import assert_array_equal
from release import record
from release.samples import CHAIN, DATASET, RELEASES, SEED

INTERFACES = {
    commit: json.loads((record.folder_of(commit) / "interface.json").read_text())
    for commit in RELEASES
}


def each(field):
    """Run a test for each `commit`, and each `name` in that field of its `Release`."""
    cases = [(commit, name) for commit in RELEASES for name in getattr(RELEASES[commit], field)]
    return pytest.mark.parametrize(("commit", "name"), cases)


each_release = pytest.mark.parametrize("commit", RELEASES)


@pytest.fixture
def stored(commit, tmp_path):
    """Unpacks the files or folders whose names start in some way, and returns their path."""

    def unpack(start):
        with zipfile.ZipFile(record.folder_of(commit) / "stored.zip") as archive:
            archive.extractall(tmp_path, [n for n in archive.namelist() if n.startswith(start)])
        return tmp_path / start

    return unpack


def identity(path):
    return path.stat().st_ino, path.stat().st_mtime_ns


def breaks(released, current):
    """The ways in which a call that suits the signature `released` could fail or change."""
    old, new = inspect.signature(eval(f"lambda {released[1:-1]}: 0")), inspect.signature(current)
    places = {p.name: (place, p.kind) for place, p in enumerate(new.parameters.values())}
    for place, (name, was) in enumerate(old.parameters.items()):
        if (now := new.parameters.get(name)) is None:
            yield f"{name} is gone"
        elif was.default is not was.empty and repr(now.default) != repr(was.default):
            yield f"{name} has another default"
        elif was.kind is was.POSITIONAL_OR_KEYWORD and places[name] != (place, was.kind):
            yield f"{name} has moved"
    for name, now in new.parameters.items():
        variadic = now.kind in (now.VAR_POSITIONAL, now.VAR_KEYWORD)
        if name not in old.parameters and now.default is now.empty and not variadic:
            yield f"{name} is new and required"


@pytest.mark.parametrize(
    "current, expected",
    [
        (lambda a, b=1, e=0, *, c=2, d=3: 0, []),
        (lambda a, b=1: 0, ["c is gone"]),
        (lambda a, b=1, *, c=3: 0, ["c has another default"]),
        (lambda a, *, b=1, c=2: 0, ["b has moved"]),
        (lambda a, b=1, *, c=2, d: 0, ["d is new and required"]),
    ],
)
def test_a_broken_signature_would_be_noticed(current, expected):
    assert list(breaks("(a, b=1, *, c=2)", current)) == expected


@each_release
def test_names_and_signatures(commit):
    found = []
    for path, released in INTERFACES[commit]["names"].items():
        value = pkgutil.resolve_name(path)
        found += [f"{path}: {fault}" for fault in breaks(released, value)] if released else []
        module, _, name = path.partition(":")
        if "." not in name and module != "exactgraph.cli":
            assert name in pkgutil.resolve_name(module).__all__
    assert found == []


@each_release
def test_flags(commit):
    current, released = record.flags(), INTERFACES[commit]["flags"]
    for flag, (_, bare, choices) in released.items():
        assert current[flag][1] == bare, flag
        assert not current[flag][2] or set(current[flag][2]) >= set(choices or [None]), flag
    commands = {flag.split()[0] for flag in released}
    for flag, (required, _, _) in current.items():
        if required and flag.split()[0] in commands:
            assert released[flag][0], f"{flag} has become required"


@each("commands")
def test_a_command_writes_the_same_bytes(commit, name, tmp_path):
    assert record.output_of(name, tmp_path) == INTERFACES[commit]["outputs"][name]


@each("models")
def test_a_pickled_model_and_graph_open(commit, name, stored):
    model, graph = pickle.loads(stored(f"{name}.pickle").read_bytes())
    fresh = RELEASES[commit].models[name]().sample(SEED)
    assert model == graph.model == fresh.model
    assert hash(model) == hash(fresh.model)
    assert_array_equal(model.sample(SEED).edges, graph.edges, strict=True)
    for attribute in dir(fresh):  # Those added since the release, too.
        if attribute[0] != "_" and not callable(expected := getattr(fresh, attribute)):
            np.testing.assert_equal(getattr(graph, attribute), expected)


@each("values")
def test_other_pickles_open(commit, name, stored):
    if name == "error" and sys.platform == "win32":
        pytest.skip("it holds a PosixPath, which Windows cannot make")
    assert repr(pickle.loads(stored(f"{name}.pickle").read_bytes())) == repr(
        RELEASES[commit].values[name]()
    )


@each("models")
def test_a_finished_dataset_verifies_and_is_kept(commit, name, stored):
    folder = stored(f"{name}/finished")
    before = {path: identity(path) for path in folder.iterdir()}
    assert xg.verify(folder) == RELEASES[commit].models[name]().write(folder, SEED, **DATASET)
    assert {path: identity(path) for path in folder.iterdir()} == before


@each("models")
def test_the_same_call_writes_the_same_dataset(commit, name, stored, tmp_path):
    written = RELEASES[commit].models[name]().write(tmp_path / "fresh", SEED, **DATASET)
    assert contents(written.path) == contents(stored(f"{name}/finished"))


@each("models")
@pytest.mark.parametrize("call", [{"seed": SEED}, {"seed": SEED, "shard": (0, 2)}, {}], ids=str)
def test_an_unfinished_dataset_is_resumed(commit, name, call, stored):
    folder = stored(f"{name}/unfinished")
    [part] = folder.glob("part-*")
    before = identity(part)
    RELEASES[commit].models[name]().write(folder, **call, **DATASET)
    assert contents(folder) == contents(stored(f"{name}/finished"))
    assert identity(part) == before


@each("datasets")
@pytest.mark.parametrize("state", ["finished", "unfinished"])
def test_a_dataset_with_ids_is_kept_or_resumed_by_its_command(
    commit, name, state, stored, tmp_path
):
    folder = stored(f"{name}/{state}")
    before = {part: identity(part) for part in folder.glob("part-*")}
    record.run(RELEASES[commit].datasets[name], tmp_path, "-o", folder, "--shards", 2)
    assert {part: identity(part) for part in before} == before != {}
    assert xg.verify(folder).edge_count > 0
    found = contents(folder)
    assert found == contents(stored(f"{name}/finished"))


@each_release
def test_an_unfinished_dataset_of_the_chain_is_resumed(commit, stored):
    folder, model = stored("chain"), next(iter(RELEASES[commit].models.values()))()
    assert model.write(folder, SEED, **CHAIN) == xg.verify(folder)
    edges = np.concatenate([np.load(part) for part in sorted(folder.glob("part-*"))])
    assert_array_equal(edges, model.sample(SEED, method="chain", epsilon=CHAIN["epsilon"]).edges)
