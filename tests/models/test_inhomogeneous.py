"""A matrix of probabilities: its forms, its refusals and its command."""

import pickle

import exactgraph as xg
import numpy as np
import pandas as pd
import pytest
import scipy.io
from exactgraph.cli.parser import build_parser
from numpy.testing import assert_array_equal
from scipy import sparse

P = np.array([[0.5, 0.25, 0], [0.25, 0, 1], [0, 1, 0.125]])


def matrix_of(model):
    return model.edge_probability(*np.indices((model.n, model.n), sparse=True))


def symmetric(n):
    p = np.random.default_rng(0).random((n, n))
    return np.minimum(p, p.T)


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "dok", "lil", "dia", "bsr"])
def test_every_sparse_form_gives_one_model(form):
    model = xg.Inhomogeneous(sparse.coo_array(P).asformat(form), loops=True)
    assert model == xg.Inhomogeneous(sparse.csr_matrix(P), loops=True)
    assert model == pickle.loads(pickle.dumps(model))
    assert_array_equal(matrix_of(model), P)


def test_dense_forms_give_one_model_that_keeps_a_copy():
    p = symmetric(40).astype(np.float32).astype(float)
    model, original = xg.Inhomogeneous(p), p.copy()
    for form in (p.tolist(), np.asfortranarray(p), p.astype(np.float32), pd.DataFrame(p)):
        assert xg.Inhomogeneous(form) == model
    p[:] = 0
    assert_array_equal(model.p, original)
    assert not model.p.flags.writeable
    assert_array_equal(matrix_of(model), original * (1 - np.eye(40)))


def test_a_sparse_matrix_costs_only_its_entries():
    n = 2**31 - 1
    p = sparse.coo_array(([0.5, 1, 0.5, 0], ([n - 1, 5, n - 1, 7], [5, n - 1, 5, 8])), (n, n))
    assert xg.Inhomogeneous(p).sample(1).edges.tolist() == [[5, n - 1]]
    sides = xg.Inhomogeneous(p, bipartite=True)
    assert sides.sample(1).edges.tolist() == [[5, 2 * n - 1], [n - 1, n + 5]]


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_mirrored_entries_may_differ_by_rounding(form, dtype):
    p = symmetric(40).astype(dtype)
    upper = p[3, 30]
    p[30, 3] = np.nextafter(upper, dtype(1))
    assert xg.Inhomogeneous(form(p)).edge_probability(30, 3) == upper


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize("place", [(0, 0), (2, 36), (36, 2), (17, 17), (36, 35), (16, 15)])
def test_a_bad_entry_is_named(form, place):
    name = rf"p\[{place[0]}, {place[1]}\]"
    for value in (np.nan, -1e-300, 1.5, np.inf):
        p = symmetric(37)
        p[place] = value
        for options in ({}, {"directed": True}, {"bipartite": True}):
            with pytest.raises(ValueError, match=name + " must be from 0 to 1"):
                xg.Inhomogeneous(form(p), **options)
    for value in (0, 0.999) if place[0] != place[1] else ():
        p[place] = value
        with pytest.raises(ValueError, match=f"(?=.*{name}).* in an undirected graph"):
            xg.Inhomogeneous(form(p))


@pytest.mark.parametrize(
    ("p", "options", "message"),
    [
        (np.zeros((2, 3)), {}, r"square, unless it is bipartite, got shape \(2, 3\)"),
        (sparse.csr_array((2, 3)), {}, r"square, unless it is bipartite, got shape \(2, 3\)"),
        ([0.5, 0.5], {}, "two-dimensional"),
        (P, {"bipartite": True, "directed": True}, "directed=True does not go with bipartite"),
        (P, {"shape": (4, 4)}, "shape must be that of p"),
        (sparse.coo_array((2**32, 2**32)), {}, r"below 2\^32"),
        ({"row": [0], "column": [0], "value": [1]}, {}, "shape must be given"),
        ({"row": [2], "column": [0], "value": [1]}, {"shape": (2, 2)}, r"got p\[2, 0\]"),
        ({"row": [0, 0], "column": [0, 0], "value": [1, 1]}, {"shape": (2, 2)}, "given once"),
    ],
)
def test_bad_shapes_are_refused(p, options, message):
    with pytest.raises(ValueError, match=message):
        xg.Inhomogeneous(p, **options)


def test_the_command_reads_dense_and_sparse_files(tmp_path):
    np.save(tmp_path / "p.npy", P)
    np.savetxt(tmp_path / "p.txt", P)
    pd.DataFrame(P, list("abc"), list("abc")).to_csv(tmp_path / "p.csv")
    sparse.save_npz(tmp_path / "p.npz", sparse.csr_array(P))
    scipy.io.mmwrite(tmp_path / "p.mtx", sparse.coo_array(P))
    for given in [*map(str, tmp_path.iterdir()), "0.5,0.25,0;0.25,0,1;0,1,0.125"]:
        args = build_parser().parse_args(["inhomogeneous", "--p", given, "--loops"])
        assert_array_equal(matrix_of(args.build(args)), P)
    for name in ("empty.npz", "empty.mtx"):
        (tmp_path / name).touch()
        args = build_parser().parse_args(["inhomogeneous", "--p", str(tmp_path / name)])
        with pytest.raises(ValueError, match=name):
            args.build(args)


def test_the_command_warns_of_rows_and_columns_in_different_orders(tmp_path):
    pd.DataFrame(P, list("abc"), list("bac")).to_csv(tmp_path / "p.csv")
    args = build_parser().parse_args(["inhomogeneous", "--p", str(tmp_path / "p.csv")])
    with pytest.warns(xg.InputWarning, match="not in the header's order: 'a' is entry 0, not 1"):
        args.build(args)
