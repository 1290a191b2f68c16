"""Arguments in the forms that people hold them give the model that plain lists give."""

import itertools
from collections import Counter

import exactgraph as xg
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from isolation import cap_memory, isolated
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("error", "ignore::PendingDeprecationWarning")

GRAPH = nx.cycle_graph(6)
GRAPH.add_edge(0, 3)
DEGREES = [3, 2, 2, 3, 2, 2]
ADJACENCY = sparse.csr_matrix(nx.to_scipy_sparse_array(GRAPH))
P = [[0.5, 0.25], [0.25, 0.75]]


class Tensor:
    """What PyTorch's tensors show when they carry a gradient."""

    def __init__(self, values, attached=True):
        self._values, self._attached = np.array(values), attached
        self.ndim, self.dtype, self.item = self._values.ndim, self._values.dtype, self._values.item

    def __array__(self, dtype=None, copy=None):
        assert not self._attached
        return np.array(self._values, dtype)

    def __iter__(self):
        return iter(self._values)

    def detach(self):
        return Tensor(self._values, attached=False)

    def cpu(self):
        return self


VECTORS = [
    xg.ChungLu,
    lambda value: xg.ChungLu(DEGREES, in_weights=value),
    xg.ChungLu.from_degrees,
    lambda value: xg.ChungLu.from_degrees(DEGREES, in_degrees=value),
    lambda value: xg.BlockModel([2, 4], P, weights=value),
    lambda value: xg.BlockModel(value, np.eye(6)),
]
SQUARES = [
    lambda value, **options: xg.BlockModel([3] * len(value), value, **options),
    lambda value, **options: xg.Kronecker(value, 2, **options),
]


@pytest.mark.parametrize("make", VECTORS)
def test_whatever_holds_one_number_for_each_vertex(make):
    by_name = dict(zip("badcfe", DEGREES, strict=True))
    for held in (
        *(GRAPH.degree, GRAPH.degree(), dict(GRAPH.degree), dict(GRAPH.degree).values()),
        *(by_name, by_name.items(), Counter(by_name), pd.Series(by_name), pd.DataFrame(DEGREES)),
        *((degree for _, degree in GRAPH.degree), map(float, DEGREES), Tensor(DEGREES)),
        *(ADJACENCY.sum(axis=1), ADJACENCY.sum(axis=0), sparse.csr_matrix(DEGREES)),
    ):
        assert make(held) == make(DEGREES)


@pytest.mark.parametrize("make", VECTORS)
def test_what_holds_no_such_numbers_is_refused(make):
    for held, message in [
        ({1, 2}, "must have an order"),
        (GRAPH.edges, "must be a"),
        (iter(GRAPH.edges), "shape"),
        (list(GRAPH.degree), "pass their dict"),
        ([(0, 3)], "pass their dict"),
    ]:
        with pytest.raises((TypeError, ValueError), match=message):
            make(held)


@isolated
def test_an_endless_generator_is_refused():
    cap_memory(2**28)
    with pytest.raises(MemoryError, match="degrees"):
        xg.ChungLu.from_degrees(itertools.count())


def test_whatever_holds_rows():
    for make in (xg.DotProduct, lambda value: xg.Kronecker(value, 2)):
        for held in (iter(P), dict(enumerate(P)), sparse.csr_array(P), np.matrix(P), Tensor(P)):
            assert make(held) == make(P)


@pytest.mark.parametrize("box", [Tensor, np.array, lambda value: Tensor(value, attached=False)])
def test_a_scalar_may_come_in_a_tensor(box):
    model = xg.Gnp(box(50), box(0.25), directed=box(True))
    assert model == xg.Gnp(50, 0.25, directed=True)
    assert model.sample(box(7), threads=box(1)).seed == 7
    assert xg.Kronecker(P, box(3), scale=box(0.5)) == xg.Kronecker(P, 3, scale=0.5)
    assert xg.binomial(box(99), box(0.5), seed=1) == xg.binomial(99, 0.5, seed=1)
    with pytest.raises(TypeError, match="n must be a whole number"):
        xg.Gnp(box([5, 6]), 0.5)


@pytest.mark.parametrize(
    "make",
    [
        lambda first, second: xg.ChungLu(first, in_weights=second),
        lambda first, second: xg.ChungLu.from_degrees(first, in_degrees=second),
        lambda first, second: xg.DotProduct(pd.DataFrame(first), in_vectors=pd.DataFrame(second)),
        lambda first, second: xg.BlockModel(first, pd.DataFrame(np.eye(3), *[second.index] * 2)),
        lambda first, second: xg.binomial(first, second / 4, seed=1).tolist(),
    ],
)
def test_indexes_that_disagree_are_paired_by_position_with_a_warning(make):
    first, second = pd.Series([1, 1, 2], list("abc")), pd.Series([1, 2, 1], list("cab"))
    with pytest.warns(xg.InputWarning, match="by position.*'c' is entry 0, not 2.*reindex") as said:
        result = make(first, second)
    assert [warning.filename for warning in said] == [__file__]
    assert result == make(first, second.set_axis(first.index))
    make(first.set_axis(list("aab")), second.set_axis(list("aab")))
    make(first, second.set_axis(list("xyz")))


@pytest.mark.parametrize("make", VECTORS)
def test_keys_that_number_the_vertices_otherwise_get_a_warning(make):
    keyed = dict(zip([0, 2, 1, 3, 4, 5], DEGREES, strict=True))
    for held in (keyed, pd.Series(keyed)):
        with pytest.warns(xg.InputWarning, match="out of order: 2 is entry 1, not 2"):
            assert make(held) == make(DEGREES)


@pytest.mark.parametrize("make", SQUARES)
def test_a_frame_whose_columns_are_not_in_the_order_of_its_rows(make):
    with pytest.warns(xg.InputWarning, match="and its columns are paired by position"):
        make(pd.DataFrame(P, index=["a", "b"], columns=["b", "a"]))


@pytest.mark.parametrize("make", SQUARES)
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_matrix_that_is_symmetric_but_for_rounding_gives_its_upper_triangle(make, dtype):
    rng, rounded = np.random.default_rng(1), 0
    for _ in range(20):
        n, edges = rng.integers(10, 99, 4).astype(dtype), rng.integers(1, 40, (4, 4)).astype(dtype)
        p = (edges + edges.T) / n[:, None] / n[None, :]
        rounded += not np.array_equal(p, p.T)
        assert make(p) == make(np.triu(p) + np.triu(p, 1).T)
        assert (make(p, directed=True) == make(p.T, directed=True)) == np.array_equal(p, p.T)
    assert rounded > 10
    p[1, 0] *= 1 + 20 * np.finfo(dtype).eps
    with pytest.raises(ValueError, match=r"\[1, 0\] must equal .*set directed"):
        make(p)


@pytest.mark.parametrize(
    ("n", "size"),
    [
        ([1, 2], None),
        ([[1], [2], [3]], None),
        ([[1], [2]], (3, 2, 4)),
        ([], (2, 0)),
        (5, ()),
        ([1, 2**70], (2, 2)),
    ],
)
def test_binomial_broadcasts_as_numpy_does(n, size):
    expected = np.array(n) if size is None else np.broadcast_to(n, size)
    draws = xg.binomial(n, 1, size)
    assert draws.shape == expected.shape and draws.tolist() == expected.tolist()
    assert xg.binomial([[3], [4]], [0, "1/1", 1.0]).tolist() == [[0, 3, 3], [0, 4, 4]]


@pytest.mark.parametrize("method", ["exact", "chain"])
def test_broadcast_draws_follow_their_own_laws_independently(method):
    """18 statistics, each held to 5.5 standard errors: false alarms are below 1e-5."""
    n, p, rows = np.array([10, 20, 20]), np.array([0.3, 0.7, 0.7]), 4000
    for draws in (
        xg.binomial(n, p, (rows, 3), seed=1, method=method),
        xg.binomial(np.tile(n, (rows, 1)), p, seed=2, method=method),
    ):
        scores = (draws - n * p) / np.sqrt(n * p * (1 - p))
        assert abs(scores.mean(axis=0)).max() < 5.5 / rows**0.5
        assert abs((scores * np.roll(scores, 1, axis=1)).mean(axis=0)).max() < 5.5 / rows**0.5
        assert abs(scores.var(axis=0) - 1).max() < 5.5 * (2 / rows) ** 0.5


def test_binomial_names_what_does_not_fit():
    for arguments, message in [
        (([1, 2], [0.5] * 3), r"p must broadcast against n of shape \(2,\), got shape \(3,\)"),
        (([1, 2], 0.5, 3), r"size must hold n and p, of shape \(2,\), got 3"),
        (([1, 2.5], 0.5), r"n\[1\] must be a whole number"),
        ((1, [[0.5, 2]]), r"p\[0, 1\] must be from 0 to 1"),
    ]:
        with pytest.raises(ValueError, match=message):
            xg.binomial(*arguments)
