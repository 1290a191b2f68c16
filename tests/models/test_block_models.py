"""Labels, a sparse p and the other arguments of block models. `tests/law` checks their laws."""

import exactgraph as xg
import numpy as np
import oracles
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

P = [[0.5, 0.25, 0], [0.25, 1, 0.125], [0, 0.125, 0.75]]
from_labels, planted = xg.BlockModel.from_labels, xg.BlockModel.planted


def probabilities(model):
    return [[model.edge_probability(u, v) for v in range(model.n)] for u in range(model.n)]


@pytest.mark.parametrize("k", [3, 100])
def test_a_dataset_notices_other_labels_or_entries(k, tmp_path):
    labels, ones = [f"v{g:03}" for g in range(k)], sparse.csr_array(np.eye(k))
    given = {"labels": labels, "p": ones, "directed": True}
    from_labels(**given).write(tmp_path, 1, shards=1, format="tsv")
    for change, message in [
        ({"labels": labels[::-1]}, "membership holds other"),
        ({"labels": [*labels[:-1], "w"]}, "names holds other"),
        ({"p": ones / 2}, "p holds other"),
        ({"p": sparse.coo_array(np.eye(k)[::-1])}, "p holds other"),
        ({"background": 0.5}, "background is None, not 0.5"),
    ]:
        with pytest.raises(FileExistsError, match=message):
            from_labels(**given | change).write(tmp_path, 1, shards=1, format="tsv")


@pytest.mark.parametrize(
    ("labels", "in_networkit"),
    [(["law", "é", "art", "law"], str), ([-7, 2**31 - 1, 3, -7], int), ([-7, 2**31, 3, -7], str)],
)
def test_adapters_carry_the_labels_that_were_given(labels, in_networkit):
    graph = from_labels(labels, P).sample(1)
    assert [label for _, label in graph.to_networkx().nodes(data="block")] == labels
    assert graph.to_igraph().vs["block"] == labels
    assert graph.to_rustworkx().attrs["block"].tolist() == labels
    networkit = graph.to_networkit()
    attribute = networkit.getNodeAttribute("block", in_networkit)
    assert [attribute[u] for u in range(4)] == list(map(in_networkit, labels))


def test_each_library_takes_bipartite_chung_lu_for_bipartite():
    graph = xg.BipartiteChungLu([1, 0], [1, 2, 0]).sample(1)
    assert dict(graph.to_networkx().nodes(data="bipartite")) == {0: 0, 1: 0, 2: 1, 3: 1, 4: 1}
    assert [side.vcount() for side in graph.to_igraph().bipartite_projection()] == [2, 3]
    assert graph.to_biadjacency().toarray().tolist() == [[1, 1, 0], [0, 0, 0]]


def test_the_new_arguments_go_unsaid_at_their_defaults():
    model = xg.BlockModel([1, 2, 3], P, variant="capped", background=0, names=range(3))
    assert list(model.parameters()) == ["sizes", "p", "weights", "directed", "loops"]


@pytest.mark.parametrize(
    "labels",
    [
        [7, -2, 30, 7],
        [2**62, -(2**63), 2**63 - 1, 2**62],
        np.array([1, 0, 2, 1]),
        np.array([0, -128, 127, 0], np.int8),
        np.array([5, 3, 6, 5], np.uint64),
        np.array([7.0, -2.0, 30.0, 7.0]),
        ["b", "B", "é", "b"],
        np.array(["2", "10", "3", "2"]),
        pd.Series(["b", "a", "c", "b"]),
        pd.Categorical(["b", "a", "c", "b"], categories=["c", "unused", "b", "a"]),
        pd.Series([7, 2, 9, 7], dtype="Int64"),
        {"w": 7, "x": 2, "y": 9, "z": 7}.values(),
    ],
    ids=repr,
)
def test_row_i_of_p_belongs_to_the_ith_smallest_label(labels):
    model = from_labels(labels, P, loops=True)
    assert_array_equal(probabilities(model), np.array(P)[np.ix_([1, 0, 2, 1], [1, 0, 2, 1])])
    assert model.labels.tolist() == list(labels)
    assert model.sizes == (1, 2, 1)


def test_no_labels_give_no_vertices():
    assert from_labels([], np.zeros((0, 0))).sample(1).edges.shape == (0, 2)


@pytest.mark.parametrize("format", ["coo", "csr", "csc", "dia"])
@pytest.mark.parametrize("kind", ["array", "matrix"])
def test_a_stored_zero_is_not_the_background(format, kind):
    given = ([[0.5, 0.0]], [0]) if format == "dia" else ([0.0, 0.5], ([1, 0], [1, 0]))
    p = getattr(sparse, f"{format}_{kind}")(given, shape=(2, 2))
    model = xg.BlockModel([1, 1], p, background=0.25, loops=True)
    assert probabilities(model) == [[0.5, 0.25], [0.25, 0]]
    assert model == planted([1, 1], [0.5, 0], 0.25, loops=True)
    assert model.p.tolist() == [(0, 0, 0.5), (1, 1, 0)]


def test_repeated_entries_add_up_as_in_scipy_and_the_argument_is_left_alone():
    p = sparse.csr_array(([0.125, 0.5, 0.25], [1, 0, 1], [0, 3, 3]), shape=(2, 2))
    model = xg.BlockModel([1, 1], p, directed=True, loops=True)
    assert p.indices.tolist() == [1, 0, 1]
    assert_array_equal(probabilities(model), p.toarray())


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_sparse_p_that_is_symmetric_to_rounding_uses_its_upper_triangle(dtype):
    upper = dtype(0.3)
    p = sparse.csr_array(np.array([[0, upper], [np.nextafter(upper, dtype(1)), 0]], dtype))
    assert probabilities(from_labels([1, 0], p)) == [[0, upper], [upper, 0]]


def test_in_weights_make_the_graph_directed():
    model = xg.BlockModel([1, 1], [[0, 0.5], [0.25, 0]], weights=[1, 2], in_weights=[0.5, 1])
    assert model.directed and probabilities(model) == [[0, 0.5], [0.25, 0]]


def test_planted_does_no_work_for_each_vertex_or_pair_of_communities():
    model = planted([2**40] * 10**5, 2.0**-84, 2.0**-100)
    assert model.expected_edges() == pytest.approx(10**5 / 32 + (10**10 - 10**5) / 2**21)
    u, v = (model.sample(1).edges >> 40).T
    # Each count is within six standard deviations, but for once in 1e8 times.
    assert np.sum(u == v) == pytest.approx(3125, abs=336)
    assert np.sum(u != v) == pytest.approx(4768, abs=415)


def test_labels_and_entries_out_of_order_are_noticed():
    frame = pd.DataFrame(P, index=list("cab"), columns=list("cab"))
    with pytest.warns(xg.InputWarning, match="the sorted labels and p are paired by position"):
        from_labels(list("abc"), frame)
    labels, weights = pd.Series([0, 1, 2], list("xyz")), pd.Series([1, 2, 3], list("zyx"))
    with pytest.warns(xg.InputWarning, match="labels and weights are paired by position"):
        from_labels(labels, P, weights=weights)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: from_labels([0, 2], P), r"p must have 2 rows, one per distinct label, got shape"),
        (lambda: from_labels([0, 2], sparse.eye(3)), r"p must be 2 by 2"),
        (lambda: from_labels([0, "a", 1], P), r"labels\[1\] must be a whole .* got 'a'"),
        (lambda: from_labels(["a", "b", None], P), r"labels\[2\] must be a string .* got None"),
        (lambda: from_labels([0.5, 1, 2], P), r"labels\[0\] must be a whole .* or a string"),
        (lambda: from_labels([0, 1, np.nan], P), r"labels\[2\] must be a whole .* got nan"),
        (lambda: from_labels([0, 1, 2], P, weights=[1]), r"weights must have 3 entries"),
        (lambda: from_labels([0, 1, 2], P, in_weights=[1] * 3), "weights must be given with"),
        (lambda: from_labels([0, 1, 2], P, background=0.5), "background must be 0 unless p is"),
        (lambda: from_labels([0, 1, 2], sparse.triu(P)), r"p\[0, 1\] must equal p\[1, 0\] = 0 "),
        (lambda: from_labels([0], sparse.eye(1) * 2), r"p\[0, 0\] must be from 0 to 1, got 2"),
        (lambda: from_labels([0], sparse.eye(1), background=-1), "background must be from 0 to"),
        (lambda: from_labels([0], {"row": [1], "column": [0], "value": [1]}), "column below 1"),
        (lambda: from_labels([0], {"row": [0], "column": [0], "value": []}), "for each value"),
        (lambda: planted([2, 2], 1.5, 0), "p_in must be from 0 to 1, got 1.5"),
        (lambda: planted([2, 2], 2, -1, variant="maxent"), "p_out must be finite and at least 0"),
        (lambda: planted([2, 2], [0.5], 0), "p_in must have 2 entries like sizes, got 1"),
        (lambda: planted([2, 2], "1/3", 0), "p_in must be exactly a double, got '1/3'"),
        (lambda: planted([2], 1, 0, variant="soft"), "variant must be one of"),
        (lambda: xg.BlockModel([1, 1, 0], P, membership=[0, 2]), "membership must hold each row"),
        (lambda: xg.BlockModel([1, 1], P, membership=[1, 0]), "p must have 2 rows"),
        (lambda: xg.BlockModel([1, 1, 0], P, names=["a"]), "names must have 3 entries"),
        (lambda: xg.BipartiteChungLu([1], [1, -1]), r"weights2\[1\] must be finite and at least"),
        (lambda: xg.BipartiteChungLu.from_degrees([2], [1]), "degrees2 must sum to 2 like"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_bipartite_degrees_are_expected():
    first, second = [1, 2, 0, 3], [1.5, 1.5, 2, 0.5, 0.5]
    model = xg.BipartiteChungLu.from_degrees(first, second)
    assert (model.n1, model.n2, model.labels.tolist()) == (4, 5, [0] * 4 + [1] * 5)
    assert oracles.adjacency_probabilities(model).sum(axis=1) == pytest.approx(first + second)


def test_bipartite_degrees_that_need_a_cap_give_a_warning():
    with pytest.warns(xg.CappedDegreesWarning, match="by 75% in all: 1.0 edges instead of 4.0"):
        xg.BipartiteChungLu.from_degrees([4], [4])
