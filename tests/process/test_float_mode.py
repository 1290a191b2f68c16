"""A thread's floating-point mode changes no graph, and every call leaves it as it was."""

import ctypes
import platform
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import exactgraph as xg
import numpy as np
import pytest
from exactgraph import readers
from exactgraph.cli import main

# Where glibc's fenv_t keeps the control register, and the bits of each mode there.
REGISTERS = {
    "x86_64": (7, {"flush": 0x8040, "up": 0x4000, "down": 0x2000, "to zero": 0x6000}),
    "aarch64": (0, {"flush": 1 << 24, "up": 1 << 22, "down": 2 << 22, "to zero": 3 << 22}),
}
if platform.libc_ver()[0] != "glibc" or platform.machine() not in REGISTERS:
    pytest.skip("it sets the mode through glibc", allow_module_level=True)
WORD, MODES = REGISTERS[platform.machine()]
LIBM = ctypes.CDLL("libm.so.6")

each_mode = pytest.mark.parametrize("mode", MODES)


def probe(one=1.0, tiny=1e-30, least=5e-324):
    return np.array([one + tiny, one - tiny, -one - tiny, least * 3]).tobytes()


def switch_to(mode):
    state = (ctypes.c_uint32 * 8)()
    LIBM.fegetenv(state)
    state[WORD] |= MODES[mode]
    LIBM.fesetenv(state)


@contextmanager
def in_mode(mode):
    usual, state = probe(), (ctypes.c_uint32 * 8)()
    LIBM.fegetenv(state)
    try:
        switch_to(mode)
        foreign = probe()
        assert foreign != usual
        yield
        assert probe() == foreign
    finally:
        LIBM.fesetenv(state)


RNG = np.random.default_rng(0)
WEIGHTS = RNG.pareto(2, 400) + 0.5
HUGE, TINY = WEIGHTS * 1e154, (WEIGHTS * 1e-40).astype(np.float32)
VECTORS = RNG.normal(0.3, 0.3, (200, 3))
ROUNDED = np.array([[40, 1], [1, 30]]) / np.array([[70], [90]]) / np.array([7, 9])
SUBNORMAL = xg.Uniform(0, 1e-310)

MODELS = {
    "subnormal scale": lambda: xg.ChungLu(HUGE, scale=1e-309),
    "subnormal float32": lambda: xg.ChungLu(TINY, scale="1e77"),
    "ordinary": lambda: xg.ChungLu(WEIGHTS, scale="1/300"),
    "degrees": lambda: xg.ChungLu.from_degrees(WEIGHTS, variant="poisson", loops=True),
    "gnp": lambda: xg.Gnp(2**40, "1e-20"),
    "gnp on threads": lambda: xg.Gnp(10**4, 0.003),
    "gnm": lambda: xg.Gnm(10**5, 4000),
    "dot product": lambda: xg.DotProduct(VECTORS, scale=0.1),
    "kronecker": lambda: xg.Kronecker([[0.9, 0.5], [0.5, 0.1]], 11, variant="maxent"),
    "blocks": lambda: xg.BlockModel([200, 200], ROUNDED, weights=WEIGHTS),
    "planted": lambda: xg.BlockModel.planted([200] * 2, 1e-309, 1e-311, weights=HUGE),
    "edge weights": lambda: xg.Gnp(99, 0.5).shuffled().with_edge_weights(SUBNORMAL),
}


def everything(make):
    model = make()
    graphs = [model.sample(1, threads=2), model.sample(1, method="chain", epsilon=0.01)]
    assert len(graphs[0].edges) > 100
    arrays = [x for graph in graphs for x in (graph.edges, graph.edge_weights) if x is not None]
    figures = [model.expected_edges(), model.edge_probability(0, 1)]
    return repr(model), [np.asarray(array).tobytes() for array in (*arrays, figures)]


@pytest.mark.filterwarnings("ignore::exactgraph.CappedDegreesWarning")
@pytest.mark.parametrize("make", MODELS.values(), ids=MODELS)
def test_a_model_gives_the_same_graph_in_every_mode(make):
    expected = everything(make)
    for mode in MODES:
        with in_mode(mode):
            found = everything(make)
        assert found == expected, mode


@each_mode
def test_the_mode_may_change_between_chunks_and_threads(mode):
    model = xg.ChungLu(HUGE, scale=1e-309)
    stream = model.stream(1, chunk_edges=1000)
    first = next(stream)
    with ThreadPoolExecutor(1, initializer=switch_to, initargs=[mode]) as pool:
        rest = pool.submit(list, stream).result()
    assert np.array_equal(np.concatenate([first, *rest]), model.sample(1).edges)


@each_mode
def test_draws_are_the_same(mode):
    def draws():
        counts = xg.binomial(10**312, 1e-309, 100, seed=1), xg.binomial(999, 0.3, 999, seed=1)
        return [array.tolist() for array in (*counts, xg.combination(10**9, 10**5, seed=1))]

    expected = draws()
    with in_mode(mode):
        found = draws()
    assert found == expected


@each_mode
def test_a_dataset_is_the_same_and_can_be_resumed(mode, tmp_path):
    options = {"shards": 2, "format": "tsv", "method": "chain", "epsilon": 1e-310}
    model, other = (xg.ChungLu(HUGE[:20], scale=scale) for scale in (1e-309, 2e-309))
    written = model.write(tmp_path / "a", 1, **options)
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    (tmp_path / "b/part-00001-of-00002.tsv").unlink()
    with in_mode(mode), ThreadPoolExecutor(1, initializer=switch_to, initargs=[mode]) as pool:
        model.write(tmp_path / "b", 1, executor=pool, **options)
        model.write(tmp_path / "c", 1, executor=pool, **options)
        verified = xg.verify(tmp_path / "c")
        assert model != other
    assert verified.tv_bound == written.tv_bound
    contents = [{f.name: f.read_bytes() for f in (tmp_path / x).iterdir()} for x in "abc"]
    assert contents[0] == contents[1] == contents[2]


@each_mode
def test_text_is_read_as_the_same_doubles(mode, tmp_path):
    (path := tmp_path / "w.txt").write_text("0.1\n0.3\n0.7\n1e-310\n123456.789\n")
    expected = np.array([0.1, 0.3, 0.7, 1e-310, 123456.789]).tobytes()
    command = ["kronecker", "--initiator", "0.9,0.3;0.3,0.1", "--k", "3", "--seed", "1", "-q"]
    command += ["--shards", "1", "--format", "tsv", "-o", str(tmp_path / "d")]
    assert main(command) == 0
    with in_mode(mode):
        found = readers.read_vector(path)
        assert main(command) == 0  # Other doubles would be another dataset, and refused.
    assert found.tobytes() == expected


@each_mode
def test_conversions_keep_subnormal_edge_weights(mode):
    graph = xg.BipartiteGnp(4, 5, 1).with_edge_weights(xg.Uniform(0, 1e-40, "float32")).sample(1)
    wide = xg.Gnp(9, 1).with_edge_weights(xg.Uniform()).sample(1)

    def converted():
        matrices = [*map(graph.to_scipy, ("csr", "csc", "coo")), graph.to_biadjacency()]
        weights = [matrix.data for matrix in (*matrices, wide.to_scipy(dtype="float32"))] + [
            [weight for *_, weight in graph.to_networkx().edges(data="weight")],
            [weight for *_, weight in graph.to_networkit().iterEdgesWeights()],
            graph.to_igraph().es["weight"],
            graph.to_rustworkx().edges(),
        ]
        return [np.asarray(each) for each in weights]

    expected = converted()
    with in_mode(mode):
        found = converted()
    assert all(each.all() for each in expected)
    assert [each.tobytes() for each in found] == [each.tobytes() for each in expected]
