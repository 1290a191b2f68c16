"""Whatever its arguments, a public call gives a result or a clear error, under a memory cap.

Each argument takes every hostile value in turn, and then several take seeded random ones at once.
"""

import dis
import io
import itertools
import math
import random
import re
import sys
import warnings
from contextlib import redirect_stderr
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from pathlib import Path
from unittest.mock import patch

import exactgraph as xg
import networkx as nx
import numpy as np
import pandas as pd
from exactgraph import cli, plotting, readers, writers
from exactgraph._scalars import shown
from exactgraph.cli.models import COMMANDS
from isolation import cap_memory, isolated
from scipy import sparse

ROOM = 2**29
CLEAR = (ValueError, TypeError, MemoryError, OSError, xg.DatasetError)
OF_THE_CRATE = re.compile(r" must .*, got |would take .* of memory")

DOUBLES = [0.0, -0.0, 5e-324, 1e-300, 0.5, 1 - 2**-53, 1.0, 1e154, sys.float_info.max]
NUMBERS = [
    *DOUBLES,
    *(0, 1, 2, 7, 62, 2**32, 2**53 + 1, 2**63 - 1, 2**63, 2**64, 2**128, 10**5000),
    *(Fraction(1, 3), Fraction(1, 10**400), 1 - Fraction(1, 10**400), "1e-400", "1e400"),
]
NONSENSE = [
    *(-1, -(2**63), -(10**5000), -1e-300, math.nan, math.inf, -math.inf, 1j, None, True, object()),
    *("", "x", "1/0", "nan", "\0", "\ud800", "1e-99999999999", b"1", Decimal("sNaN"), {}, {1}),
    *(np.uint64(2**64 - 1), np.float16("inf"), np.longdouble(1) / 3, np.timedelta64(1), len),
    *((), (0, 0), (2**63 - 2, 2**63 - 1), (0, 2**64), (10**5000,), (0, 2**62, 2**62), (1,) * 70),
]
ARRAYS = [
    *([x, x] for x in [*DOUBLES, -1, math.nan, math.inf, 2**62, 10**5000, None, "1", 1j]),
    *([[x, x], [x, x]] for x in [*DOUBLES, -1e308, math.nan, 10**5000]),
    *([], [[]], [[1]], [[1], [1, 2]], [1, [2]], [[[1]]], [5e-324, 1e308], [[1e308, -1e308]] * 2),
    *(np.zeros((0, 0)), np.zeros((0, 2**40)), np.zeros((2**40, 0)), np.zeros(2, "i4,i4")),
    *(np.broadcast_to(0.5, 2**40), np.broadcast_to(0.5, (2**20, 2**20)), np.array(0.5)),
    *(range(2**70), range(10**400), range(0, -(2**70), -1), range(2**70, 0), np.ma.masked_all(2)),
]
HOSTILE = NUMBERS + NONSENSE + ARRAYS

SQUARE = [[0.9, 0.5], [0.5, 0.1]]
SHAPE = {"directed": True, "loops": True}
MODELS = {
    "Gnp": {"n": 7, "p": 0.5, **SHAPE},
    "Gnm": {"n": 7, "m": 2, **SHAPE},
    "BipartiteGnp": {"n1": 2, "n2": 7, "p": 0.5},
    "BipartiteGnm": {"n1": 2, "n2": 7, "m": 2},
    "ChungLu": {"weights": [1, 2], "in_weights": None, "scale": 0.3, "variant": "poisson"},
    "DotProduct": {"vectors": SQUARE, "in_vectors": None, "scale": 1, "loops": True},
    "Kronecker": {"initiator": SQUARE, "k": 2, "scale": 1, **SHAPE},
    "BlockModel": {"sizes": [1, 1], "p": SQUARE, "weights": None, **SHAPE},
}
SAMPLING = {"seed": 1, "method": "chain", "epsilon": 1e-9, "threads": 1, "dtype": "int64"}


def is_ours(error):
    """Whether the package or its crate wrote this error, and not NumPy or Python."""
    last = error.__traceback__
    while last.tb_next:
        last = last.tb_next
    frame = last.tb_frame
    if not frame.f_globals["__name__"].startswith("exactgraph"):
        return False
    raised = dis.opname[frame.f_code.co_code[last.tb_lasti]] == "RAISE_VARARGS"
    return raised or isinstance(error, xg.InputError) or bool(OF_THE_CRATE.search(str(error)))


def test_an_error_of_numpy_would_be_noticed():
    for call, ours in [
        (lambda: xg.Gnp("x", 1), True),
        (lambda: xg.Gnp(3, 2), True),
        (xg.Csr(np.array([2, 1]), None, None).rows, False),
        (lambda: xg.Graph(np.zeros(2), xg.Gnp(3, 1), 0, 0).edge_index(), False),
    ]:
        try:
            call()
        except Exception as error:
            assert is_ours(error) == ours, error
        else:
            raise AssertionError("it must fail")


def attempt(function, **arguments):
    """The result, or None after a clear error."""
    try:
        return function(**arguments)
    except CLEAR as error:
        assert 0 < len(str(error)) < 1000 or isinstance(error, OSError)
        assert is_ours(error) or isinstance(error, OSError), repr(error)
        return None


def assault(function, good, values=HOSTILE, mixtures=150):
    """Call `function` with changes to the arguments `good`, which themselves must work."""
    warnings.simplefilter("error", RuntimeWarning)
    function(**good)
    rng = random.Random(0)
    changes = [{name: value} for name in good for value in values]
    for _ in range(mixtures):
        names = rng.sample(list(good), min(len(good), rng.choice([2, 3])))
        changes.append({name: rng.choice(rng.choice([values, NUMBERS])) for name in names})
    for change in changes:
        print(shown(change), file=sys.__stderr__)  # The last line names the culprit of a crash.
        attempt(function, **good | change)


def exercise(make, **arguments):
    """Make a model and ask it everything. Only a small graph is drawn whole."""
    model = make(**arguments)
    assert type(model)(**model.parameters()) == model and len(repr(model)) < 400
    assert model.n == 0 or 0 <= model.edge_probability(0, model.n - 1) <= 1
    edges = model.expected_edges()
    assert 0 <= edges < math.inf
    assert model.n > 999 or abs(model.expected_degrees().sum() - 2 * edges) <= 1e-3 * max(edges, 1)
    for method in ("exact", "chain"):
        next(model.stream(1, method=method, chunk_edges=10, threads=1), None)
        if not 1e4 < edges < ROOM:
            attempt(model.sample, seed=1, method=method)


@isolated
def test_models():
    cap_memory(ROOM)
    for name, good in MODELS.items():
        assault(partial(exercise, getattr(xg, name)), good)
    good = {"degrees": [1, 2], "in_degrees": None, "variant": "capped", "loops": True}
    assault(partial(exercise, xg.ChungLu.from_degrees), good)


@isolated
def test_block_forms():
    matrices = [sparse.coo_array(([x], ([0], [0])), shape=(2, 2)) for x in (*DOUBLES, -1, math.nan)]
    matrices += [sparse.coo_array((2**40, 2**40)), sparse.eye(2, dtype=complex), sparse.eye(2, 3)]
    cap_memory(ROOM)
    options = {"weights": [1, 2], "in_weights": None, "variant": "capped", "loops": True}
    labelled = {"p": sparse.eye(2), "background": 0.5, **options}
    rows = {"sizes": [1, 1], "membership": [1, 0], "names": ["a", "b"]}
    for make, good in [
        (xg.BlockModel, labelled | rows),
        (xg.BlockModel.from_labels, labelled | {"labels": ["b", "a"], "variant": "maxent"}),
        (xg.BlockModel.planted, {"sizes": [1, 1], "p_in": 0, "p_out": 0.5, **options}),
        (xg.BlockModel.planted, {"sizes": [1, 1], "p_in": 2, "p_out": 0.5, "variant": "poisson"}),
        (xg.BipartiteChungLu, {"weights1": [1, 2], "weights2": [3], "scale": 0.3}),
        (xg.BipartiteChungLu.from_degrees, {"degrees1": [1, 1], "degrees2": [2]}),
    ]:
        assault(partial(exercise, make), good, HOSTILE + matrices)


@isolated
def test_derived_models_and_batches():
    cap_memory(ROOM)
    model = xg.Gnp(7, 0.5)

    def weighted(law, **given):
        return model.with_edge_weights(law(**given))

    assault(partial(exercise, model.shuffled), {"key": 1}, mixtures=0)
    assault(model.shuffled().permute, {"vertices": [0, 6]}, mixtures=0)
    assault(model.with_edge_weights, {"law": xg.Uniform()}, mixtures=0)
    for law, dtype in [(xg.Integers, "int64"), (xg.Uniform, "float32")]:
        assault(partial(exercise, partial(weighted, law)), {"low": 0, "high": 2, "dtype": dtype})
    good = {name: SAMPLING[name] for name in ("method", "epsilon", "threads", "dtype")}
    assault(model.sample_batch, good | {"seeds": [1, 2], "progress": False})
    assault(xg.sample_batch, {"models": [model] * 2, "seeds": [1, 2]}, mixtures=0)


@isolated
def test_fits():
    cap_memory(ROOM)
    graph = {"edges": [[0, 1]], "labels": [0, 1], "directed": False, "degree_corrected": True}
    for make, good in [
        (xg.ChungLu.fit, {"degrees": [1, 1], "in_degrees": None, "loops": True}),
        (xg.BipartiteChungLu.fit, {"degrees1": [1, 1], "degrees2": [2]}),
        (xg.BlockModel.fit, graph),
    ]:
        assault(partial(exercise, make), good)


def hostile_graphs():
    """Graphs and labels that are empty, huge, or hold what no id can be."""
    odd = [None, math.nan, (), 10**5000, "\ud800", object(), 1j, np.datetime64("2020"), True]
    return [
        *(nx.Graph(), nx.DiGraph([(0, 0)]), nx.empty_graph(3), nx.path_graph(odd[1:])),
        *(pd.DataFrame(), pd.DataFrame({"u": [], "v": []}), pd.Series([], dtype=float)),
        *(pd.DataFrame({"u": [0, x], "v": [1, 0]}, dtype=object) for x in [*odd, [1], {}]),
        *(pd.DataFrame(np.ones((2, 2)), [x, 1], [1, x]) for x in odd[:3]),
        *([(0, x), (x, 1)] for x in [*odd, [1]]),
        *({0: x, 1: 0, x: 1} for x in odd),
        *(sparse.coo_array(shape) for shape in [(0, 0), (1, 0), (2**40, 2**40), (2, 2**40)]),
        *(sparse.eye(3) * x for x in (math.nan, math.inf, 1j)),
        *(xg.Gnm(n, 0).sample(1) for n in (0, 2**62)),
        readers.EdgeList(np.array([[0, 5]]), np.arange(2)),
        readers.EdgeList([[0, 1]], ["a", "b"]),
    ]


@isolated
def test_null_models_and_ids():
    values = HOSTILE + hostile_graphs()
    Path("g.csv").write_text("u,v,w\n0,1,1\n1,2,1\n")
    Path("labels.csv").write_text("id,label\n0,a\n1,a\n2,b\n")
    xg.Gnp(2, 1).with_ids(["a", "b"]).sample(1).to_arrow()  # Arrow maps its arenas.
    cap_memory(ROOM)
    warnings.simplefilter("ignore", UserWarning)
    reading = {"form": None, "nonzero": None, "columns": None}
    blocks = {"directed": None, "unlabelled": "own", "labels_form": None, "labels_column": None}
    for make, good in [
        (xg.ChungLu.like, {"graph": nx.path_graph(3), "directed": None, "loops": True, **reading}),
        (xg.ChungLu.like, {"graph": pd.read_csv("g.csv"), "variant": "capped", **reading}),
        (xg.BipartiteChungLu.like, {"graph": [(0, 1)], **reading}),
        (xg.BlockModel.like, {"graph": nx.path_graph(2), "labels": {0: "a"}, **blocks}),
        (xg.BlockModel.like, {"graph": "g.csv", "labels": "labels.csv", **blocks}),
        (xg.BlockModel.fit, {"edges": [(7, 9)], "labels": {7: 0, 9: 1}}),
    ]:
        assault(partial(exercise, make), good, values, mixtures=60)

    def carry(ids):
        model = xg.Gnp(2, 1).with_ids(ids).shuffled()
        exercise(lambda: model)
        for output in (model.sample(1).to_networkx, model.sample(1).to_arrow):
            attempt(output)
        model.write(io.BytesIO(), 1)

    assault(carry, {"ids": ["a", "b"]}, values + [[0, x] for x in NUMBERS + NONSENSE], mixtures=0)
    attempt(xg.Gnp(2**62, 0).with_ids, ids=range(2**62))


@isolated
def test_sampling_and_draws():
    cap_memory(ROOM)
    good = SAMPLING | {"shard": None, "progress": False}
    for name in ("Gnp", "Gnm", "Kronecker"):
        model = getattr(xg, name)(**MODELS[name])
        assault(model.sample, good)
        assault(lambda model=model, **given: list(model.stream(**given)), good | {"chunk_edges": 3})
        assault(model.edge_probability, {"u": 0, "v": 1})
    for method in ("exact", "chain"):
        good = {"n": 7, "p": 0.5, "size": 2, "seed": 1, "method": method, "epsilon": 1e-9}
        assault(xg.binomial, good, [value for value in HOSTILE if shown(value) != str(2**32)], 0)
    assault(xg.binomial, {"n": 7, "p": 0.5, "size": 2})
    assault(xg.combination, {"n": 62, "k": 2, "seed": 1})


@isolated
def test_files():
    model, names = xg.Gnp(7, 0.5), itertools.count()
    model.write("warm.parquet", 1)  # Arrow maps its libraries and arenas.
    cap_memory(ROOM)

    def write(**given):
        model.write(f"{next(names)}", **given)

    good = SAMPLING | {"format": "npy", "shard": None, "overwrite": False, "progress": False}
    assault(write, good | {"shards": None, "executor": None})
    assault(write, {"seed": 1, "format": "tsv", "shards": 2, "shard": (0, 2)}, mixtures=20)
    assault(partial(model.write, seed=1, format="tsv", overwrite=True), {"path": "edges"})
    assault(xg.verify, {"folder": model.write("dataset", 1, format="tsv", shards=2).path})
    good = {"path": "edges.npy", "format": None, "dtype": "int32", "shards": None}
    assault(partial(writers.estimated_bytes, model), good)

    Path("table.csv").write_text("a,b\n5,2\n3,4\n")
    good = {"path": "table.csv", **vars(readers.Dialect())}
    assault(readers.read_vector, good | {"column": "a", "whole": False})
    assault(readers.read_matrix, good | {"columns": None})
    options = {"form": None, "nonzero": None, "columns": None, "bipartite": None}
    assault(readers.read_edges, good | options)
    assault(readers.read_labels, good | {"column": None, "id_column": None, "form": None})


@isolated
def test_graphs_and_frames():
    models = [xg.Gnm(n, min(n // 2, 3)) for n in (7, 0, 2**31, 2**32, 2**63 - 1)]
    graph, *extremes = (model.sample(1) for model in models)
    conversions = [name for name in dir(graph) if name.startswith("to_") and "biadj" not in name]
    for name in conversions:  # Each library maps what it needs before the cap.
        getattr(graph, name)()
    graph.plot()
    graph.model.to_dask(1)
    cap_memory(ROOM)
    for extreme, name in itertools.product(
        extremes, [*conversions, "degrees", "edge_index", "csr"]
    ):
        attempt(getattr(extreme, name))
    for extreme in extremes:
        attempt(extreme.model.stream(1).csr)
        attempt(extreme.edge_index, sort=True)
        attempt(xg.BipartiteGnm(extreme.n // 2, extreme.n // 2, 0).sample(1).to_biadjacency)
    assault(graph.csr, {"threads": 1}, mixtures=0)
    assault(graph.degrees, {"direction": "in"}, mixtures=0)
    assault(graph.to_scipy, {"format": "csr", "dtype": "int8"})
    assault(graph.model.to_dask, SAMPLING | {"partitions": 1}, NONSENSE + NUMBERS[-9:], 0)
    bad = [None, "x", [None], [[[0, 7]]], [[[0, 2**70]]], [[[0.5, 1]]]]
    assault(plotting.plot, {"model": graph.model, "chunks": []}, bad, 0)


@isolated
def test_the_command_line():
    Path("g.csv").write_text("u,v,w\n0,1,1\n1,2,1\n")
    Path("labels.csv").write_text("id,label\n0,1\n1,1\n2,2\n")
    cli.build_parser = cache(cli.build_parser)  # It would take most of the time.
    cap_memory(ROOM)
    lines = [
        "gnp --n 7 --p 0.5 --seed 1 --epsilon 0.1 --threads 1 --shards 2 --shard 0/2",
        "gnm --n 7 --m 2 --shuffle 1 --edge-weights 1..2",
        "bipartite --n1 2 --n2 7 --m 2 --labels-out sides.tsv",
        "chung-lu --weights 1,2 --scale 1 --skip-rows 0 --encoding utf-8",
        "chung-lu --like g.csv --form edges --nonzero w --columns u,v --ids-out ids.tsv",
        "bipartite-chung-lu --degrees1 1,1 --degrees2 2",
        "bipartite-chung-lu --like g.csv --delimiter ,",
        "dot-product --vectors labels.csv --id-column id --columns label --scale 1",
        "kronecker --initiator 1,1;1,0 --k 2",
        "spatial --positions 0,0;0,1 --decay gaussian:1 --radius 2 --period 4 --scale 1",
        "bipartite-spatial --positions1 0,1 --positions2 0.5,1.5 --decay power:2",
        "geometric --n 10 --mean-degree 2",
        "girg --n 10 --mean-degree 2 --exponent 3",
        "hyperbolic --n 10 --mean-degree 2 --temperature 0.5",
        "inhomogeneous --p 0,1;1,0",
        "graph500 --scale 2 --edge-factor 1",
        "block-model --sizes 1,1 --p 1,1;1,0",
        "block-model --labels 0,1 --p-in 1 --p-out 0",
        "block-model --like g.csv --labels labels.csv --labels-column label --unlabelled own",
    ]
    assert {line.split()[0] for line in lines} == set(COMMANDS)
    for line in lines:
        assault_command([*line.split(), "--dry-run"])
    xg.Gnp(2, 1).write("dataset", 1, shards=1, format="tsv")
    assault_command(["verify", "--quiet", "dataset"])


def assault_command(words):
    assert cli.main(words) == 0
    values = ["", "x", "-1", "0", "nan", "1/0", "2^63", "999^9999", "1e-99999999999", "9" * 5000]
    values += ["1e308,1e308", "1,;", "1e308,0;0,1e308", "\udcff"]
    for at, value in itertools.product(range(2, len(words), 2), values):
        with redirect_stderr(io.StringIO()) as said, patch.object(cli, "report") as report:
            status = cli.main([*words[:at], value, *words[at + 1 :]])
        errors = [call.args[1] for call in report.call_args_list]
        culprit = words[at - 1], value[:20], errors, said.getvalue()
        too_long = len(value) > 255 and any(isinstance(error, OSError) for error in errors)
        assert (
            status in (0, 2, int(too_long)) and "set_int_max_str_digits" not in said.getvalue()
        ), culprit
        assert all(isinstance(error, OSError) or is_ours(error) for error in errors), culprit
