"""The stored form of a manifest, and what `verify` finds."""

import hashlib
import json
import pickle
from fractions import Fraction

import exactgraph as xg
import numpy as np
import pytest
from dataset_helpers import LARGE_WEIGHTS, contents

MODEL = xg.Gnp(20_000, 0.002)
TSV = {"shards": 4, "format": "tsv"}


def manifest(folder):
    return json.loads((folder / "_manifest.json").read_text())


def edit(folder, **changes):
    (folder / "_manifest.json").write_text(json.dumps(manifest(folder) | changes))


def problems(folder):
    with pytest.raises(xg.DatasetError) as caught:
        xg.verify(folder)
    assert all(problem in str(caught.value) for problem in caught.value.problems)
    return list(caught.value.problems)


@pytest.fixture
def folder(tmp_path):
    return xg.Gnp(50, 0.5).write(tmp_path, 1, **TSV).path


def test_format_version_1(tmp_path):
    """Users keep these files: a change here needs a new format version."""
    xg.Gnp(3, 1).write(tmp_path, 2**100, shards=1, format="tsv")
    assert manifest(tmp_path) == {
        "kind": "exactgraph dataset",
        "format_version": 1,
        "stream_version": xg.STREAM_VERSION,
        "model": {
            "name": "Gnp",
            "parameters": {"n": 3, "p": 1.0, "directed": False, "loops": False},
        },
        "n": 3,
        "directed": False,
        "seed": "1267650600228229401496703205376",
        "method": "exact",
        "epsilon": None,
        "tv_bound": 0.0,
        "format": "tsv",
        "dtype": "int64",
        "shards": 1,
        "edge_count": 3,
        "parts": [
            {
                "file": "part-00000-of-00001.tsv",
                "edge_count": 3,
                "bytes": 12,
                "sha256": hashlib.sha256(b"0\t1\n0\t2\n1\t2\n").hexdigest(),
            }
        ],
    }


@pytest.mark.parametrize(
    "model",
    [
        xg.Gnp(2**63 - 1, "1e-400"),
        xg.BipartiteGnm(5, 6, 7),
        xg.ChungLu([1, 2, 2, 2], scale="1/7", variant="maxent"),
        xg.DotProduct([[0.1, -0.2], [0.3, 0.4]], in_vectors=[[1, 0], [0, 1]]),
        xg.Kronecker([[0.9, 0.5], [0.5, 0.1]], 5, scale="1/3"),
        xg.BlockModel([3, 4], [[0.5, 0.1], [0.1, 0.5]]),
    ],
    ids=lambda model: type(model).__name__,
)
def test_a_small_model_can_be_rebuilt_from_its_manifest(tmp_path, model):
    model.write(tmp_path, 1, **TSV)
    stored = manifest(tmp_path)["model"]
    assert getattr(xg, stored["name"])(**stored["parameters"]) == model


def test_a_large_array_is_stored_as_its_digest(tmp_path):
    weights = np.append(LARGE_WEIGHTS, 0.0)
    xg.ChungLu(weights).write(tmp_path, 1, **TSV)
    assert manifest(tmp_path)["model"]["parameters"]["weights"] == {
        "shape": [len(weights)],
        "sha256": hashlib.sha256(weights.astype("<f8").tobytes()).hexdigest(),
    }
    weights[-1] = -0.0
    assert xg.ChungLu(weights).write(tmp_path, 1, **TSV) == xg.verify(tmp_path)
    weights[-1] = 5e-324
    with pytest.raises(FileExistsError, match="weights holds other values"):
        xg.ChungLu(weights).write(tmp_path, 1, **TSV)


def test_numbers_beyond_a_double_come_back_exactly(tmp_path):
    model, options = xg.Gnp(30, 0.5), {"method": "chain", "epsilon": Fraction(1, 10**400)}
    written = model.write(tmp_path, 10**5000, **TSV, **options)
    assert written == xg.verify(tmp_path) == model.write(tmp_path, 10**5000, **TSV, **options)
    assert written.seed == 10**5000
    assert written.tv_bound == model.sample(1, **options).tv_bound
    with pytest.raises(FileExistsError, match="epsilon"):
        model.write(tmp_path, 10**5000, method="chain", **TSV)


def test_verify_lists_every_bad_part_and_changes_nothing(tmp_path):
    MODEL.write(tmp_path, 1, shards=5, format="tsv")
    missing, cut, _, grown, altered = sorted(tmp_path.glob("part-*"))
    sizes = cut.stat().st_size, grown.stat().st_size
    missing.unlink()
    cut.write_bytes(cut.read_bytes()[:10])
    grown.write_bytes(grown.read_bytes() + b"\n")
    altered.write_bytes(altered.read_bytes()[:-1] + b" ")
    (tmp_path / "part-copy.tsv").touch()
    (tmp_path / "notes.txt").touch()
    before = contents(tmp_path)
    assert problems(tmp_path) == [
        f"{missing.name} is missing",
        f"{cut.name} is cut short: 10 bytes instead of {sizes[0]:,}",
        f"{grown.name} has grown: {sizes[1] + 1:,} bytes instead of {sizes[1]:,}",
        f"{altered.name} is altered: its checksum differs",
        "part-copy.tsv is not in the manifest",
    ]
    assert contents(tmp_path) == before


def test_verify_names_the_jobs_still_to_run(tmp_path):
    for index in 0, 2:
        MODEL.write(tmp_path, 1, shard=(index, 4), **TSV)
    assert problems(tmp_path) == [
        "part-00001-of-00004.tsv is missing",
        "part-00003-of-00004.tsv is missing",
        "the writing is unfinished; the same command completes it",
    ]


def test_a_damaged_receipt_only_costs_its_part(tmp_path):
    MODEL.write(tmp_path, 1, shard=(0, 4), **TSV)
    (tmp_path / "_part-00000-of-00004.tsv.json").write_text("[")
    assert MODEL.write(tmp_path, 1, **TSV) == xg.verify(tmp_path)


def test_verify_needs_a_folder_with_a_manifest(tmp_path):
    assert problems(tmp_path) == ["_manifest.json is missing"]
    assert problems(tmp_path / "nowhere") == ["there is no such folder"]
    with pytest.raises(TypeError, match="folder must be"):
        xg.verify(None)


def test_a_dataset_can_be_moved(folder, tmp_path_factory):
    count = xg.verify(folder).edge_count
    assert xg.verify(folder.rename(tmp_path_factory.mktemp("new") / "name")).edge_count == count


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"format_version": 2}, "format_version is 2"),
        ({"kind": "other"}, "did not write it"),
        ({"edge_count": 1}, "edge_count is 1"),
        ({"parts": []}, "parts must list"),
        ({"parts": [{}]}, "file is missing"),
        ({"shards": 3}, "parts must list"),
        ({"shards": 10**12}, "shards must be at most"),
        ({"format": "tsv/../../x"}, "format must be one of"),
        ({"seed": 1}, "seed has the wrong type"),
        ({"seed": "1e999999999"}, "expected digits"),
        ({"tv_bound": "1/0"}, "cannot be used"),
        ({"model": {}}, "name and parameters"),
    ],
)
def test_an_unusable_manifest_stops_verify_and_write(folder, changes, message):
    edit(folder, **changes)
    before = contents(folder)
    assert message in problems(folder)[0]
    with pytest.raises(xg.DatasetError, match=message):
        MODEL.write(folder, 1, overwrite=True, **TSV)
    assert contents(folder) == before


@pytest.mark.parametrize("data", [b"", b'{"kind": "exa', b"\xff\xfe\xfd", b"[" * 10**5, b"null"])
def test_a_corrupt_manifest_is_a_dataset_error(folder, data):
    (folder / "_manifest.json").write_bytes(data)
    assert problems(folder)[0].startswith("_manifest.json")


def test_no_field_can_go_missing_or_change_type_unnoticed(folder):
    sound = manifest(folder)
    for name in sound:
        without = {key: value for key, value in sound.items() if key != name}
        for damaged in without, sound | {name: [1]}:
            (folder / "_manifest.json").write_text(json.dumps(damaged))
            assert problems(folder)


def test_unknown_keys_are_ignored(folder):
    before = xg.verify(folder)
    edit(folder, comment="added later")
    assert xg.verify(folder) == before


def test_another_stream_version_verifies_but_is_not_continued(folder):
    model, before = xg.Gnp(50, 0.5), xg.verify(folder)
    edit(folder, stream_version=999)
    assert xg.verify(folder) == before
    with pytest.raises(FileExistsError, match="stream_version is 999"):
        model.write(folder, 1, **TSV)
    assert model.write(folder, 1, overwrite=True, **TSV) == before


def test_the_error_survives_a_trip_between_processes(tmp_path):
    error = xg.DatasetError(tmp_path, ["one", "two"])
    assert str(pickle.loads(pickle.dumps(error))) == str(error)
