"""Small block models of plain lists and arrays take a shortcut, which must change nothing."""

import pickle

import exactgraph as xg
import numpy as np
import pytest
from exactgraph import _native
from numpy.testing import assert_equal

P = [[0.5, 0.25], [0.25, 1]]
SKEW = np.array([[0.5, 0.125], [0.25, 1]])


def the_long_way(sizes, p, **options):
    return xg.BlockModel(iter(sizes), p, **options)


@pytest.mark.parametrize(
    ("sizes", "p", "directed", "short"),
    [
        ([5, 7], P, False, True),
        ((0, 7), np.array(P), False, True),
        (np.array([5, 7], np.int64), SKEW, True, True),
        ([3] * 9, np.full((9, 9), 0.5), False, True),
        ([5, 7], SKEW.T, True, False),
        ([5, 7], SKEW.astype(">f8"), True, False),
        ([5, 7], [[0.5, 0.3], [0.1 + 0.2, 1]], False, False),
        ([5.0, 7], P, False, False),
        ([5, 7], P, np.True_, False),
    ],
)
@pytest.mark.parametrize("loops", [False, True])
def test_the_model_is_the_same(sizes, p, directed, short, loops):
    assert (_native.Model.small_block_model(sizes, p, directed, loops) is not None) == short
    options = {"directed": directed, "loops": loops}
    model, expected = xg.BlockModel(sizes, p, **options), the_long_way(sizes, p, **options)
    assert model == expected == pickle.loads(pickle.dumps(model))
    assert (repr(model), hash(model), model.n) == (repr(expected), hash(expected), expected.n)
    assert_equal(model.sample(1).edges, expected.sample(1).edges)
    assert not model.p.flags.writeable
    assert not np.shares_memory(model.p, p)


@pytest.mark.parametrize(
    ("sizes", "p", "options"),
    [
        ([5, -7], P, {}),
        ([5, True], P, {}),
        ([5, 2**63], P, {}),
        ([2**62, 2**62], P, {}),
        ([5], P, {}),
        ([5, 7], SKEW, {}),
        ([5, 7], [[0.5, 0.5], [0.5, 2]], {}),
        ([5, 7], [[0.5, 0.5], [0.5, float("nan")]], {"directed": True}),
        ([5, 7], [[0.5, 0.5, 0.5], [0.5, 0.5, 0.5]], {"directed": True}),
        ([5, 7], np.ma.masked_equal(P, 1), {}),
        ([5, 7], P, {"loops": 1}),
        ([5, 7], P, {"background": 0.5}),
    ],
)
def test_the_error_is_the_same(sizes, p, options):
    with pytest.raises((TypeError, ValueError)) as expected:
        the_long_way(sizes, p, **options)
    with pytest.raises(expected.type) as raised:
        xg.BlockModel(sizes, p, **options)
    assert str(raised.value) == str(expected.value)
