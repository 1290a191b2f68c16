"""The zoo has every model, and each of them can be stored and rebuilt."""

import dataclasses
import json

import exactgraph as xg
import numpy as np
import oracles
import pytest
from dataset_helpers import Inline
from numpy.testing import assert_array_equal
from zoo import by_chance, each, half, quarter, zoo


def test_every_exported_model_is_in_the_zoo():
    """A model made from another is left out: `test_derived` makes those from the whole zoo."""
    exported = (getattr(xg, name) for name in xg.__all__)
    models = {kind for kind in exported if isinstance(kind, type) and issubclass(kind, xg.Model)}
    derived = {kind for kind in models if "model" in (f.name for f in dataclasses.fields(kind))}
    for selection in zoo(2, 3), half(zoo(2, 3), 0), half(zoo(2, 3), 1), quarter(zoo(2, 3)):
        assert set(map(type, selection.values())) == models - derived - {xg.Model}


def test_the_zoo_leaves_much_to_chance():
    for name, model in by_chance(zoo(2, 8)).items():
        p = oracles.pair_probabilities(model)
        assert np.count_nonzero((p > 0.01) & (p < 0.99)) > 1000, name


def rebuilt(stored):
    if not isinstance(stored, dict) or "name" not in stored:
        return stored
    return getattr(xg, stored["name"])(**{k: rebuilt(v) for k, v in stored["parameters"].items()})


@each(quarter(zoo(2, 3)))
def test_a_model_can_be_rebuilt_from_its_dataset(model, tmp_path):
    written = model.write(tmp_path, 1, shards=2, format="npy", executor=Inline())
    assert written == xg.verify(tmp_path) == model.write(tmp_path, 1, shards=2, format="npy")
    parts = [np.load(part) for part in sorted(tmp_path.glob("part-*"))]
    assert_array_equal(np.concatenate(parts), model.sample(1).edges)
    manifest = json.loads((tmp_path / "_manifest.json").read_text(), parse_constant=pytest.fail)
    assert rebuilt(manifest["model"]) == model
