"""An error names the argument, the value and, in an array, the index."""

import re
from fractions import Fraction
from functools import partial
from math import inf, nan

import exactgraph as xg
import numpy as np
import pandas as pd
import pytest

GNP = xg.Gnp(5, 0.5)
EYE = np.eye(2)

VECTORS = {
    "weights": xg.ChungLu,
    "in_weights": lambda value: xg.ChungLu([1, 1], in_weights=value),
    "degrees": xg.ChungLu.from_degrees,
    "in_degrees": lambda value: xg.ChungLu.from_degrees([1, 1], in_degrees=value),
    "weights of blocks": lambda value: xg.BlockModel([1, 1], EYE, weights=value),
    "sizes": lambda value: xg.BlockModel(value, EYE),
}
MATRICES = {
    "vectors": xg.DotProduct,
    "in_vectors": lambda value: xg.DotProduct(EYE, in_vectors=value),
    "initiator": lambda value: xg.Kronecker(value, 2),
    "p": lambda value: xg.BlockModel([1, 1], value),
}


def assert_names(call, argument, value, kind=ValueError):
    with pytest.raises(kind, match=rf"(?i)^{re.escape(argument)} .*{re.escape(value)}"):
        call()


@pytest.mark.parametrize("name", VECTORS)
def test_a_bad_vector(name):
    def given(value):
        return partial(VECTORS[name], value)

    argument = name.split()[0]
    for entry in (nan, inf, -inf, -2, Fraction(1, 10)):
        assert_names(given([1, entry]), f"{argument}[1]", f"got {entry}")
    for entry in (None, "2", 2j, pd.NA):
        assert_names(given([1, entry]), f"{argument}[1]", f"got {entry!r}", TypeError)
    assert_names(given([1, [2, 3]]), f"{argument}[1]", "a sequence")
    assert_names(given(np.ma.array([1, 2], mask=[0, 1])), f"{argument}[1]", "masked")
    assert_names(given(EYE), argument, "(2, 2)")
    assert_names(given(7), argument, "got 7", TypeError)


@pytest.mark.parametrize("name", MATRICES)
def test_a_bad_matrix(name):
    def given(value):
        return partial(MATRICES[name], value)

    for entry in (nan, inf, -inf, 2**53 + 1, *([] if "vectors" in name else [-2])):
        assert_names(given([[1, 0.5], [0.5, entry]]), f"{name}[1, 1]", f"got {entry}")
    assert_names(given([[1, 0], [1]]), f"{name}[1]", "got 1")
    assert_names(given([[1, 0], 1]), f"{name}[1]", "a single value")
    assert_names(given([1, 0]), name, "(2,)")


@pytest.mark.parametrize("name", ["initiator", "p"])
def test_a_matrix_that_is_not_square_or_not_symmetric(name):
    assert_names(partial(MATRICES[name], np.ones((2, 3))), name, "(2, 3)")
    with pytest.raises(ValueError, match=rf"^{name}\[(0, 1|1, 0)\] (?=.*0\.25)(?=.*0\.75)"):
        MATRICES[name]([[1, 0.25], [0.75, 1]])


@pytest.mark.parametrize(
    ("call", "argument", "value"),
    [
        (lambda: xg.Gnp(-1, 0.5), "n", "got -1"),
        (lambda: xg.Gnp(2.5, 0.5), "n", "got 2.5"),
        (lambda: xg.Gnp(2**63, 0.5), "n", f"got {2**63}"),
        (lambda: xg.Gnp(10**5000, 0.5), "n", "got about 1e5000"),
        (lambda: xg.Gnp(5, "11/10"), "p", "got 11/10"),
        (lambda: xg.Gnp(5, "half"), "p", "half"),
        (lambda: xg.Gnp(5, "1/0"), "p", "0"),
        (lambda: xg.Gnm(10, 46), "m", "got 46"),
        (lambda: xg.BipartiteGnp(2**62, 2**62, 0), "n1 + n2", f"got {2**63}"),
        (lambda: xg.ChungLu([1], scale=-0.5), "scale", "got -0.5"),
        (lambda: xg.ChungLu([1], variant="cap"), "variant", "got 'cap'"),
        (lambda: xg.ChungLu([1], in_weights=[1, 2]), "in_weights", "got 2"),
        (lambda: xg.ChungLu.from_degrees([1], in_degrees=[1, 0]), "in_degrees", "got 2"),
        (lambda: xg.ChungLu.from_degrees([1], in_degrees=[3]), "in_degrees", "got 3"),
        (lambda: xg.DotProduct(EYE, in_vectors=np.eye(3)), "in_vectors", "(3, 3)"),
        (lambda: xg.Kronecker(EYE, 63), "k", "got 63"),
        (lambda: xg.BlockModel([1, 1, 1], EYE), "p", "(2, 2)"),
        (lambda: xg.BlockModel([1, 1], 2 * EYE), "p[0, 0]", "got 2"),
        (lambda: xg.BlockModel([1, 1], EYE, weights=[1]), "weights", "got 1"),
        (lambda: GNP.edge_probability(0, 5), "v", "got 5"),
        (lambda: GNP.sample(-1), "seed", "got -1"),
        (lambda: GNP.sample(method="fast"), "method", "got 'fast'"),
        (lambda: GNP.sample(epsilon=0), "epsilon", "got 0"),
        (lambda: GNP.sample(epsilon=Fraction(11, 10)), "epsilon", "got 11/10"),
        (lambda: GNP.sample(threads=0), "threads", "got 0"),
        (lambda: GNP.sample(dtype=float), "dtype", "got 'float64'"),
        (lambda: xg.Gnm(2**31 + 1, 1).sample(dtype="int32"), "dtype", "32"),
        (lambda: GNP.sample(shard=(0, 2)), "shard", "seed"),
        (lambda: GNP.sample(1, shard=(2, 2)), "i of shard=(i, k)", "got 2"),
        (lambda: GNP.stream(chunk_edges=0), "chunk_edges", "got 0"),
        (lambda: xg.binomial(5, 0.5, (2, -1)), "size", "got -1"),
        (lambda: xg.combination(5, 6), "k", "got 6"),
    ],
)
def test_a_bad_value(call, argument, value):
    assert_names(call, argument, value)


@pytest.mark.parametrize(
    ("call", "argument", "value"),
    [
        (lambda: xg.Gnp("5", 0.5), "n", "got '5'"),
        (lambda: xg.Gnp(True, 0.5), "n", "got True"),
        (lambda: xg.Gnp(5, None), "p", "got None"),
        (lambda: xg.Gnp(5, [10**5000]), "p", "got [about 1e5000]"),
        (lambda: xg.Gnp(5, 0.5, directed="false"), "directed", "got 'false'"),
        (lambda: GNP.sample(1.5), "seed", "got 1.5"),
        (lambda: GNP.sample(True), "seed", "got True"),
        (lambda: GNP.sample(np.array(1.0)), "seed", "got array(1.)"),
        (lambda: GNP.sample(1, shard=3), "shard", "got 3"),
    ],
)
def test_a_bad_type(call, argument, value):
    assert_names(call, argument, value, TypeError)
