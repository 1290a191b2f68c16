"""`labels`: each vertex's community or side."""

import exactgraph as xg
import numpy as np
import pytest


@pytest.mark.parametrize(
    ("model", "labels"),
    [
        (xg.BlockModel([2, 0, 1, 0], np.eye(4)), [0, 0, 2]),
        (xg.BlockModel([0, 1, 2], np.eye(3), weights=[1, 0, 2], directed=True), [1, 2, 2]),
        (xg.BlockModel([0], [[1]]), []),
        (xg.BipartiteGnp(2, 3, 0.5), [0, 0, 1, 1, 1]),
        (xg.BipartiteGnp(0, 2, 0.5), [1, 1]),
        (xg.BipartiteGnm(2, 1, 1), [0, 0, 1]),
    ],
    ids=repr,
)
def test_labels_are_communities_or_sides(model, labels):
    assert model.labels.tolist() == labels
    assert model.labels.dtype == np.int64
    assert not model.labels.flags.writeable


@pytest.mark.parametrize(
    "model",
    [
        xg.Gnp(2**62, 0),
        xg.Gnm(3, 1),
        xg.ChungLu([1, 2]),
        xg.DotProduct([[1]]),
        xg.Kronecker([[1]], 2),
    ],
    ids=repr,
)
def test_other_models_have_no_labels(model):
    assert model.labels is None


@pytest.mark.parametrize(
    "model", [xg.BipartiteGnp(2**61, 2**61, 0), xg.BlockModel([2**63 - 1], [[0]])], ids=repr
)
def test_labels_that_would_not_fit_are_refused(model):
    with pytest.raises(MemoryError, match="the labels would take"):
        _ = model.labels
