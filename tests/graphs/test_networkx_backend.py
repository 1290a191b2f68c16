"""networkx's generators with `backend="exactgraph"`, against networkx's own."""

import inspect
import itertools
import math
import random
import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from numbers import Real

import exactgraph as xg
import mpmath
import networkx as nx
import numpy as np
import pytest
import scipy.stats
from exactgraph import networkx_backend
from networkx.algorithms import bipartite

OURS = {"backend": "exactgraph"}
MIXING = [[0.6, 0.1], [0.1, 0.35]]
NAMES = ["e", ("a", 1), 7, "b", 2.5]
PLACES = dict(zip(NAMES, [(0, 0), (0, 0.5), (1, 1), (0.25, 2), (0, 0)], strict=True))


class Subclass(nx.Graph):
    pass


def call(function, *arguments, **keywords):
    def run(**more):
        return function(*arguments, **keywords | more)

    run.function = function
    name = f"{function.__name__}{arguments}{keywords or ''}"
    return pytest.param(run, id=re.sub(r" at 0x\w+", "", name))  # Each process has its addresses.


def each(calls):
    return pytest.mark.parametrize("run", calls)


def outline(graph):
    return type(graph), graph.graph, list(graph.nodes(data=True))


RANDOM = [
    call(nx.erdos_renyi_graph, 5, 0.3),
    call(nx.gnp_random_graph, np.int64(4), Fraction(1, 3), directed=True),
    call(nx.fast_gnp_random_graph, 5, np.float32(0.7), create_using=Subclass),
    call(nx.gnm_random_graph, 5, 3),
    call(nx.gnm_random_graph, 4, 4.5, directed=True),
    call(nx.dense_gnm_random_graph, 5, 8),
    call(nx.expected_degree_graph, [1, 5, 0, 2.5, 3]),
    call(nx.expected_degree_graph, np.array([1, 5, 0, 2, 3]), selfloops=False),
    call(nx.stochastic_block_model, [2, 3], MIXING, NAMES, selfloops=True),
    call(nx.stochastic_block_model, [3, 2], [[0.2, 0.7], [0, 0.5]], directed=True, sparse=False),
    call(nx.stochastic_block_model, [2, 2], np.array([[0.5, 0.3], [0.3 + 5e-9, 1]])),
    call(nx.random_partition_graph, [2, 0, 3], 0.7, 0.2),
    call(nx.planted_partition_graph, 2, 2, 0.1, 0.6, directed=True),
    call(bipartite.random_graph, 2, 3, 0.3),
    call(bipartite.random_graph, 2, 3, 0.3, directed=True),
    call(bipartite.gnmk_random_graph, 2, 3, 2),
    call(bipartite.gnmk_random_graph, 3, 2, 4, directed=True),
    call(nx.soft_random_geometric_graph, 5, 0.6, dim=3, pos_name="at"),
    call(nx.soft_random_geometric_graph, NAMES, 2, pos=PLACES, p=1),
    call(nx.waxman_graph, 5, 1.5, 0.7, domain=(-1, 0, 3, 1)),
    call(nx.geometric_soft_configuration_graph, beta=2.5, n=5, gamma=2.7, mean_degree=2),
    # networkx takes the mean of the keys for that of the values. Here the two agree.
    call(nx.geometric_soft_configuration_graph, beta=0.5, kappas={1: 0.5, 2: 4, 3: 1.5}),
    call(nx.geometric_soft_configuration_graph, beta=1, kappas={3: 0.5, 2: 4, 1: 1.5}),
]


@each([*RANDOM, call(nx.gaussian_random_partition_graph, 60, 10, 2, 0.5, 0.1)])
def test_the_signature_nodes_and_attributes_are_those_of_networkx(run):
    ours = run(seed=1, **OURS)
    assert outline(ours) == outline(run(seed=1))
    assert not any(isinstance(end, np.generic) for edge in ours.edges for end in edge)
    assert not any(data for _, _, data in ours.edges(data=True))
    theirs, served = (
        [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]
        for function in (run.function.orig_func, getattr(networkx_backend, run.function.name))
    )
    assert served == theirs


@each(RANDOM)
def test_each_pair_is_as_frequent_as_in_networkx(run):
    """Fisher's test on each of 25 pairs at most. All cases together raise a false alarm once in
    10,000 seeds, and would notice a probability that is off by 0.2."""
    draws, source = 600, random.Random(1)
    ours, theirs = (
        sum(nx.to_numpy_array(run(seed=source, **choice), dtype=int) for _ in range(draws))
        for choice in (OURS, {})
    )
    for a, b in set(zip(ours.ravel().tolist(), theirs.ravel().tolist(), strict=True)):
        assert (a == 0, a == draws) == (b == 0, b == draws)
        p_value = scipy.stats.fisher_exact([[a, draws - a], [b, draws - b]])[1]
        assert p_value > 1e-4 / (25 * len(RANDOM))


@each(
    [
        *(call(nx.gnp_random_graph, n, p) for n in (0, 1, 4, "abc") for p in (-1, 0, 1, 7)),
        call(nx.fast_gnp_random_graph, 3, 1, directed=True),
        call(nx.gnp_random_graph, 0, 0.5),
        *(call(nx.random_geometric_graph, 200, 0.2, p=p, seed=1) for p in (1, 2.0, np.inf)),
        *(call(nx.random_geometric_graph, 9, r, dim=1, seed=1) for r in (0, 0.3, np.inf)),
        call(nx.random_geometric_graph, NAMES, 0.5, pos=PLACES | {"other": 1}, pos_name="at"),
        call(nx.waxman_graph, 9, 0, seed=1),
        *(call(nx.gnp_random_graph, 5, p) for p in (True, False, np.True_)),
        *(call(nx.gnm_random_graph, n, m) for n in (0, 1, 4) for m in (-1, 0, 6, np.inf)),
        call(nx.gnm_random_graph, 3, 7, directed=True),
        call(nx.expected_degree_graph, []),
        call(nx.expected_degree_graph, [0, 0]),
        call(nx.expected_degree_graph, [9, 9]),
        call(nx.stochastic_block_model, [], []),
        call(nx.stochastic_block_model, (2, 1), [[True, False], [False, True]]),
        call(nx.random_partition_graph, [], 0.5, 0.5),
        call(nx.planted_partition_graph, 3, 2, 1, 0),
        call(nx.gaussian_random_partition_graph, 30, 4, 1, 0, 1, seed=3),
        *(call(bipartite.random_graph, n, 3, p) for n in (0, 2) for p in (-1, 0, 1, 2)),
        *(call(bipartite.gnmk_random_graph, n, 3, k) for n in (0, 2) for k in (-1, 0, 6, 9)),
    ]
)
def test_a_graph_that_leaves_nothing_to_chance_is_that_of_networkx(run):
    ours, theirs = run(**OURS), run()
    assert outline(ours) == outline(theirs)
    assert ours.adj == theirs.adj


@each(
    [
        call(nx.gnp_random_graph, -1, 0.5),
        call(nx.gnp_random_graph, 5, "0.5"),
        call(nx.gnp_random_graph, 5, 0.5, create_using=nx.DiGraph),
        call(nx.fast_gnp_random_graph, 5, 0.5, directed=True, create_using=nx.Graph),
        call(nx.gnm_random_graph, -3, 1),
        call(nx.gnm_random_graph, 5, 3, create_using=nx.MultiGraph),
        call(nx.dense_gnm_random_graph, 5, 3, create_using=nx.DiGraph()),
        call(nx.stochastic_block_model, [1, 2, 3], MIXING),
        call(nx.stochastic_block_model, [1, 2], [[0.5], [0.5, 0.5]]),
        call(nx.stochastic_block_model, [1, 2], [[0.5, 0.1], [0.2, 0.5]]),
        call(nx.stochastic_block_model, [1, 2], [[1.5, 0.1], [0.1, 0.5]]),
        call(nx.stochastic_block_model, [1, 2], MIXING, [0, 1]),
        call(nx.stochastic_block_model, [1, 2], MIXING, [0, 1, 1]),
        call(nx.random_partition_graph, [2, 2], 1.1, 0.5),
        call(nx.planted_partition_graph, 2, 2, 0.5, -0.1),
        call(nx.geometric_soft_configuration_graph, beta=0, kappas={1: 1}),
        call(nx.geometric_soft_configuration_graph, beta=2, n=1, kappas={1: 1}),
        call(nx.geometric_soft_configuration_graph, beta=2, n=5, gamma=3),
        call(nx.gaussian_random_partition_graph, 10, 11, 1, 0.5, 0.5),
    ]
)
def test_an_error_is_that_of_networkx(run):
    with pytest.raises((nx.NetworkXException, TypeError)) as theirs:
        run()
    with pytest.raises(theirs.type) as ours:
        run(**OURS)
    assert ours.type is theirs.type
    assert ours.type is TypeError or str(ours.value) == str(theirs.value)


@each(
    [
        call(nx.gnp_random_graph, 5, float("nan")),
        call(nx.expected_degree_graph, [3, -1, 2, 2]),
        call(nx.expected_degree_graph, [Fraction(1, 3), 2, 2]),
        call(nx.stochastic_block_model, [4], [[Fraction(1, 3)]]),
        call(nx.random_partition_graph, [3, 3], Fraction(1, 3), 0.5),
        call(nx.gaussian_random_partition_graph, 9, 3, 1, 0.5, Fraction(1, 3)),
        call(nx.random_geometric_graph, 9, 0.5, p=3),
        call(nx.random_geometric_graph, 9, Fraction(1, 3)),
        call(nx.soft_random_geometric_graph, 9, 0.5, p_dist=lambda d: 1 - d),
        call(nx.waxman_graph, 9, 1, 1, L=1),
        call(nx.waxman_graph, 9, 1, 1, metric=lambda a, b: abs(a[0] - b[0])),
        call(nx.waxman_graph, 9, 1, -1),
        call(nx.barabasi_albert_graph, 9, 2),
    ]
)
def test_what_cannot_be_served_exactly_is_left_to_networkx(run, monkeypatch):
    with pytest.raises(NotImplementedError):
        run(**OURS)
    theirs = run(seed=1)
    monkeypatch.setattr(nx.config.backend_priority, "generators", ["exactgraph"])
    assert run(seed=1).adj == theirs.adj


def test_the_priority_sends_plain_calls_here(monkeypatch):
    monkeypatch.setattr(nx.config.backend_priority, "generators", ["exactgraph"])
    edges = xg.Gnp(300, 0.1).sample(random.Random(1)).edges
    assert list(nx.erdos_renyi_graph(300, 0.1, seed=1).edges) == list(map(tuple, edges.tolist()))


@pytest.mark.parametrize("make", [random.Random, np.random.RandomState, np.random.default_rng])
def test_a_generator_names_the_graph_and_advances(make):
    source = make(1)
    first, second, again = (
        nx.gnp_random_graph(40, 0.5, s, **OURS) for s in (source, source, make(1))
    )
    assert first.adj == again.adj != second.adj


def test_no_seed_follows_the_global_generator():
    state = random.getstate()
    first, second = (nx.gnm_random_graph(40, 200, **OURS) for _ in range(2))
    random.setstate(state)
    assert nx.gnm_random_graph(40, 200, **OURS).adj == first.adj != second.adj


def test_a_graph_given_as_create_using_is_cleared_and_filled():
    graph = nx.path_graph("abc")
    assert nx.gnm_random_graph(9, 5, 1, create_using=graph, **OURS) is graph
    assert (list(graph), graph.size()) == (list(range(9)), 5)


def test_where_networkx_departs_from_its_own_model_the_model_wins():
    assert bipartite.gnmk_random_graph(1, 9, 4, **OURS).size() == 4
    assert nx.dense_gnm_random_graph(5, 0, **OURS).size() == 0
    complete = bipartite.random_graph(2, 3, 1, directed=True, **OURS)
    assert (type(complete), complete.size()) == (nx.DiGraph, 12)


def test_the_spatial_generators_follow_their_models_too():
    s1 = nx.geometric_soft_configuration_graph
    named, numbered = (
        s1(beta=2, kappas=dict.fromkeys(keys, 10), seed=1, **OURS)
        for keys in (map(str, range(500)), range(500))
    )
    assert named.size() == numbered.size() == pytest.approx(2500, rel=0.15)  # 8 deviations.
    together = dict.fromkeys(range(9), (0, 0))
    assert nx.soft_random_geometric_graph(9, 1, pos=together, p=np.inf, **OURS).size() == 36


@pytest.mark.parametrize("height", [1, 1e-3, 0])
def test_waxmans_diameter_is_the_greatest_distance(height):
    for seed in range(20):
        points = np.random.default_rng(seed).random((2 + 5 * seed, 2)) * [1, height] + 7
        greatest = max(itertools.starmap(math.dist, itertools.combinations(points, 2)))
        assert networkx_backend.spatial._diameter(points) == greatest


@pytest.mark.parametrize(
    ("n", "m", "k"), [(1, 3, 3), (3, 1, 3), (1, 1, 1), (1, 3, 2), (2, 2, 4), (2, 3, 9), (0, 3, 0)]
)
def test_a_directed_bipartite_graph_has_k_arcs_or_all(n, m, k):
    graph = bipartite.gnmk_random_graph(n, m, k, directed=True, **OURS)
    assert (type(graph), len(graph), graph.size()) == (nx.DiGraph, n + m, min(k, n * m))
    assert all(u < n <= v for u, v in graph.edges)


ODD_VALUES = [
    *(
        True,
        False,
        np.True_,
        0,
        -1,
        1,
        2.0,
        2.5,
        np.uint8(3),
        np.float16(0.5),
        np.longdouble(1) / 3,
    ),
    *(Fraction(1, 3), Fraction(3), Decimal("0.5"), np.array(0.5), np.array([0.5]), np.array(3)),
    *(np.nan, np.inf, None, "ab", [], range(2), mpmath.mpf(0.5)),
]


def variations(value):
    """Odd values in place of `value`, or of the first number in it."""
    yield from ODD_VALUES
    if isinstance(value, list):
        yield from ([odd, *value[1:]] for odd in variations(value[0]))
        yield from (tuple(value), np.array(value), dict(enumerate(value)))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (nx.gnp_random_graph, {"n": 4, "p": 0.5, "directed": False}),
        (nx.gnp_random_graph, {"n": 4, "p": 1, "directed": True}),
        (nx.fast_gnp_random_graph, {"n": 4, "p": 0.5, "directed": True}),
        (nx.gnm_random_graph, {"n": 4, "m": 2, "directed": False}),
        (nx.dense_gnm_random_graph, {"n": 4, "m": 2}),
        (nx.expected_degree_graph, {"w": [1, 2, 2], "selfloops": True}),
        (nx.stochastic_block_model, {"sizes": [2, 2], "p": MIXING, "nodelist": None}),
        (nx.random_partition_graph, {"sizes": [2, 2], "p_in": 0.5, "p_out": 0.5}),
        (nx.planted_partition_graph, {"l": 2, "k": 2, "p_in": 0.5, "p_out": 0.5}),
        (nx.gaussian_random_partition_graph, {"n": 6, "s": 2, "v": 2, "p_in": 1, "p_out": 0.5}),
        (bipartite.random_graph, {"n": 2, "m": 3, "p": 0.5, "directed": False}),
        (bipartite.gnmk_random_graph, {"n": 2, "m": 3, "k": 2, "directed": True}),
        (nx.random_geometric_graph, {"n": 4, "radius": 0.5, "dim": 2, "pos": None, "p": 2}),
        (nx.soft_random_geometric_graph, {"n": 4, "radius": 0.5, "dim": 2, "pos": None, "p": 2}),
        (nx.waxman_graph, {"n": 4, "beta": 0.5, "alpha": 0.5, "domain": [0, 0, 1, 1]}),
        (nx.geometric_soft_configuration_graph, {"beta": 2, "n": 4, "gamma": 3, "mean_degree": 2}),
        (nx.geometric_soft_configuration_graph, {"beta": 2, "kappas": {1: 2, 2: 1}}),
    ],
)
def test_the_priority_breaks_no_call_that_networkx_serves(function, arguments, monkeypatch):
    monkeypatch.setattr(nx.config.backend_priority, "generators", ["exactgraph"])
    broken = []
    for name, usual in arguments.items():
        for odd in variations(usual):
            if "s" in arguments and not (isinstance(odd, Real) and 1 <= odd < np.inf):
                continue  # networkx might draw the sizes of communities for ever.
            try:
                theirs = function(**arguments | {name: odd}, seed=1, backend="networkx")
            except Exception:
                continue
            try:
                ours = function(**arguments | {name: odd}, seed=1)
                assert list(ours) == list(theirs)
                for key in "pos", "theta":  # A declined call has left the seed alone.
                    assert repr(ours.nodes(data=key)) == repr(theirs.nodes(data=key))
            except Exception as error:
                broken.append(f"{name}={odd!r}: {error!r}")
    assert not broken, "\n".join(broken)


@each(
    [
        *(call(nx.gnp_random_graph, 10**8, p) for p in (0.5, 1)),
        call(nx.gnp_random_graph, 10**15, 0),
        call(nx.gnm_random_graph, 10**15, 1),
        call(nx.random_geometric_graph, 10**15, 0),
        call(nx.waxman_graph, 10**15),
        call(nx.geometric_soft_configuration_graph, beta=2, n=10**15, gamma=3, mean_degree=1),
        call(nx.gaussian_random_partition_graph, 10**15, 2, 1, 0.5, 0),
        *(call(bipartite.random_graph, 10**7, 10**7, p) for p in (0.5, 1)),
        call(bipartite.gnmk_random_graph, 10**7, 10**7, 10**14),
    ]
)
def test_a_graph_too_large_is_refused_at_once(run):
    with pytest.raises(MemoryError, match="networkx graph"):
        run(**OURS)


def test_importing_networkx_does_not_import_us():
    script = (
        "import sys, networkx as nx; nx.gnp_random_graph(9, 0.5)\n"
        "assert not any('exactgraph' in name for name in sys.modules)\n"
        "nx.gnp_random_graph(9, 0.5, backend='exactgraph'); assert 'exactgraph' in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
