"""A model is a value: frozen, compared by its parameters, and holding exactly what it was given."""

import copy
import dataclasses
import pickle
import warnings
from array import array
from decimal import Decimal
from fractions import Fraction

import exactgraph as xg
import numpy as np
import pandas as pd
import pytest
from exactgraph import _native
from numpy.testing import assert_array_equal
from zoo import each, zoo

MODELS = zoo(2, 3)
WEIGHTS = [3, 0, 1, 2]
AT_A_HUB = " at a hub; use fit to match the degrees"
ROWS = [[1, 2], [3, 4], [5, 6]]


@each(MODELS)
def test_a_model_is_frozen(model):
    for name, value in (model.parameters() | {"n": 1, "directed": True}).items():
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(model, name, value)
        with pytest.raises(dataclasses.FrozenInstanceError):
            delattr(model, name)
        assert not (isinstance(value, np.ndarray) and value.flags.writeable)


@each(MODELS)
def test_copies_are_equal_and_draw_the_same_graph(model):
    for twin in (
        pickle.loads(pickle.dumps(model)),
        copy.deepcopy(model),
        dataclasses.replace(model),
        type(model)(**model.parameters()),
    ):
        assert twin == model and hash(twin) == hash(model)
        assert_array_equal(twin.sample(1).edges, model.sample(1).edges)


@each(MODELS)
def test_every_repr_is_short(model):
    assert len(repr(model)) < 300


def test_models_that_differ_in_anything_are_unequal():
    models = [
        *MODELS.values(),
        *(xg.Gnp(3, p) for p in (0.1, "0.1", 1)),
        *(xg.Gnm(2**62, m) for m in (2**63 - 1, 2**63)),
        *(xg.ChungLu(weights) for weights in ([1, 2], [2, 1], [1, 2, 0], [1, 2 + 2**-51])),
        xg.ChungLu([1, 2], in_weights=[1, 2]),
        xg.Gnm(3, 1),
        "a string",
    ]
    assert [[a == b for a in models] for b in models] == np.eye(len(models), dtype=bool).tolist()


def test_minus_zero_is_zero():
    assert len({xg.ChungLu([zero, 1], scale=zero) for zero in (0.0, -0.0, 0)}) == 1


def test_arrays_are_copied():
    weights, sizes, p = np.ones(4), np.array([2, 2]), np.eye(2)
    model = xg.BlockModel(sizes, p, weights=weights)
    weights[:], sizes[:], p[:] = 0, 1, 0.5
    assert model == xg.BlockModel([2, 2], np.eye(2), weights=np.ones(4))
    assert sorted(model.sample(1).edges.tolist()) == [[0, 1], [2, 3]]


@each(zoo(2, 8))
def test_large_arrays_are_views_of_the_cores_and_outlive_their_model(model):
    twin = copy.deepcopy(model)
    arrays = {k: v for k, v in twin.parameters().items() if getattr(v, "nbytes", 0) >= 512}
    held = dict(_native.held_arrays(twin._core))
    assert all(np.shares_memory(view, np.asarray(held[name])) for name, view in arrays.items())
    del twin, held
    for name, view in arrays.items():
        assert_array_equal(view, getattr(model, name))
        with pytest.raises(ValueError, match="WRITEABLE"):
            view.flags.writeable = True


@pytest.mark.parametrize(
    "weights",
    [
        tuple(WEIGHTS),
        array("i", WEIGHTS),
        [Fraction(3), Decimal(0), np.float32(1), np.uint8(2)],
        *(np.array(WEIGHTS, dtype) for dtype in ("f2", "f4", ">f8", "g", "i1", "u8", "O")),
        np.repeat(np.array(WEIGHTS[::-1], float), 2)[::-2],
        np.ma.array(WEIGHTS),
        *(pd.Series(WEIGHTS, [9, 8, 7, 6], dtype) for dtype in ("f4", "Int64", "int64[pyarrow]")),
        pd.Index(WEIGHTS),
    ],
)
def test_any_array_like_gives_a_vector(weights):
    assert xg.ChungLu(weights).weights.tolist() == WEIGHTS
    assert xg.BlockModel(weights, np.eye(4)).sizes == tuple(WEIGHTS)


@pytest.mark.parametrize(
    "vectors",
    [
        np.asfortranarray(ROWS, "f4"),
        np.repeat(ROWS, 2, axis=1)[:, ::2],
        [range(1, 3), (3, 4), np.array([5, 6])],
        pd.DataFrame(ROWS).astype({0: "Int64", 1: "f4"}),
    ],
)
def test_any_array_like_gives_a_matrix(vectors):
    model = xg.DotProduct(vectors, scale="1/100")
    assert model.vectors.tolist() == ROWS
    assert model.edge_probability(0, 2) == 0.17


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (0.1, Fraction(3602879701896397, 2**55)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (Decimal("0.1"), Fraction(1, 10)),
        ("0.1", Fraction(1, 10)),
        ("1/3", Fraction(1, 3)),
        ("1e-400", Fraction(1, 10**400)),
        (1 - Fraction(1, 2**80), 1 - Fraction(1, 2**80)),
        (np.int8(1), 1),
        (np.array(0.25), Fraction(1, 4)),
    ],
)
def test_scalars_are_taken_exactly(given, meant):
    assert xg.Gnp(5, given).p == xg.ChungLu([1], scale=given).scale == meant
    assert len({xg.Gnp(5, given), xg.Gnp(5, meant)}) == 1


@pytest.mark.parametrize("n", [1e6, np.int32(10**6), np.uint64(10**6), np.float32(1e6)], ids=repr)
def test_counts_become_ints(n):
    model = xg.Gnm(n, n)
    assert (model.n, model.m, type(model.n), type(model.m)) == (10**6, 10**6, int, int)


@pytest.mark.parametrize(
    ("model", "text"),
    [
        (xg.Gnp(10, 0.5, loops=True), "Gnp(n=10, p=0.5, loops=True)"),
        (xg.Gnp(10, "0.1"), "Gnp(n=10, p='1/10')"),
        (xg.Gnp(10, "1e-400"), "Gnp(n=10, p='about 1e-400')"),
        (xg.DotProduct(np.ones((999, 3))), "DotProduct(vectors=<array (999, 3)>, scale=1.0)"),
        (
            xg.BlockModel([1] * 99, np.eye(99)),
            "BlockModel(sizes=(1, 1, 1, 1, 1, 1, ...), p=<array (99, 99)>)",
        ),
    ],
)
def test_repr_is_short(model, text):
    assert repr(model) == text


@pytest.mark.parametrize(
    ("degrees", "options", "warning"),
    [
        ([4, 4], {}, "by 50% in all: 1.0 edges instead of 2.0"),
        ([3, 1], {"loops": True}, "by 38.5% in all: 2.0 edges instead of 3.2"),
        ([4, 0], {"in_degrees": [0, 4]}, "by 75% in all: 1.0 edges instead of 4.0"),
        ([3, 1], {}, None),  # Only the loop would be capped.
        ([9], {}, None),
        ([2, 2], {"loops": True}, None),  # Exactly 1.
        (
            [4, 4],
            {"variant": "maxent"},
            "0.7 edges instead of 2.0, and 0.7 instead of 2.0" + AT_A_HUB,
        ),
        ([9, *[1] * 91], {"variant": "poisson"}, "7.8 instead of 8.2" + AT_A_HUB),
        ([2] * 1000, {"variant": "maxent"}, None),  # Each vertex loses 0.2%.
        ([0, 0], {}, None),
        ([], {}, None),
    ],
)
def test_from_degrees_warns_its_caller_only_of_a_shortfall(degrees, options, warning):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        xg.ChungLu.from_degrees(degrees, **options)
    assert len(caught) == (warning is not None)
    for record in caught:
        assert (record.category, record.filename) == (xg.CappedDegreesWarning, __file__)
        assert str(record.message).endswith(warning)
