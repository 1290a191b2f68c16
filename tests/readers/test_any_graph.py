"""Random graphs, saved in each form by other libraries, come back the same or with a word."""

import warnings
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from exactgraph.readers import InputError, read_edges
from scipy import io as scipy_io
from scipy import sparse

SIZES = [5, 6, 7, 8, 10, 13, 16, 20, 24, 30, 45, 80, 200]


def random_graph(rng, n, dense, kind):
    """It has weights, ids of one of three kinds, and at least three edges."""
    p = rng.uniform(0.3, 0.8 if n < 200 else 0.35) if dense else rng.uniform(1.5, 4) / n
    n1 = int(rng.integers(max(2, n // 4), n // 2 + 1))
    matrix = np.zeros((n, n), bool)
    while matrix.sum() < 3:
        matrix = rng.random((n, n)) < p
        np.fill_diagonal(matrix, False)
        matrix = matrix if kind == "directed" else np.triu(matrix)
        if kind == "bipartite":
            matrix[:, :n1] = matrix[n1:] = False
    words = [f"{'abcdefg'[u % 7]}{'xyz'[u % 3]}{u}" for u in range(n)]
    ids = [range(n), (rng.permutation(9 * n)[:n] + 1).tolist(), words][rng.integers(3)]
    graph = nx.DiGraph() if kind == "directed" else nx.Graph()
    graph.add_nodes_from(ids)
    if kind == "bipartite":
        nx.set_node_attributes(graph, {u: int(at >= n1) for at, u in enumerate(ids)}, "bipartite")
    m = matrix.sum()
    weights = [np.ones(m, int), rng.integers(1, 10, m), rng.uniform(0.1, 5, m).round(4)]
    pairs, weights = np.argwhere(matrix).tolist(), weights[rng.integers(3)].tolist()
    graph.add_weighted_edges_from(
        (ids[u], ids[v], w) for (u, v), w in zip(pairs, weights, strict=True)
    )
    return graph


def sides(graph):
    return [[u for u, side in graph.nodes(data="bipartite") if side == at] for at in (0, 1)]


def frame(graph):
    """The adjacency or biadjacency matrix, with its labels."""
    whole = nx.to_pandas_adjacency(graph)
    whole = whole.astype(int) if (whole % 1 == 0).all(axis=None) else whole
    return whole.loc[tuple(sides(graph))] if sides(graph)[0] else whole


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph)


def save_npy(path, array):
    with path.open("wb") as file:
        np.save(file, array)


def save_sparse(save):
    def saved(graph, path):
        with path.open("wb") as file:
            save(file, sparse.csr_array(frame(graph).to_numpy()))

    return saved


def write_lines(lines):
    return lambda graph, path: path.write_text("".join(f"{line}\n" for line in lines(graph)))


def sif(graph):
    for u in graph:
        yield f"{u}\tpp\t" + "\t".join(map(str, graph[u])) if graph[u] else u


def dimacs(graph):
    letter, problem = ("a", "sp") if graph.is_directed() else ("e", "edge")
    yield f"c A random graph\np {problem} {len(graph)} {graph.size()}"
    yield from (f"{letter} {u + 1} {v + 1}" for u, v in numbered(graph).edges)


def contacts(graph):
    table = nx.to_pandas_edgelist(graph, "i", "j")[["i", "j"]]
    return table.set_index(pd.Index(1_500_000 + 20 * (table.index // 2), name="time"))


# How each form is saved, and what it keeps: the "ids" or else the "places" of the vertices, or the
# ids of the "ends" alone; and whether the file declares its form.
FORMS = {
    "gml": (nx.write_gml, "ids", True),
    "graphml": (nx.write_graphml, "ids", True),
    "gexf": (nx.write_gexf, "ids", True),
    "net": (nx.write_pajek, "ids", True),
    "adjlist": (nx.write_adjlist, "ids", True),
    "sif": (write_lines(sif), "ids", True),
    "col": (write_lines(dimacs), "places", True),
    "mtx": (save_sparse(scipy_io.mmwrite), "matrix", True),
    "npz": (save_sparse(sparse.save_npz), "matrix", True),
    "named.csv": (lambda g, path: nx.to_pandas_edgelist(g).to_csv(path), "ends", True),
    "named.pq": (lambda g, path: nx.to_pandas_edgelist(g).to_parquet(path), "ends", True),
    "contacts.csv": (lambda g, path: contacts(g).to_csv(path), "ends", True),
    "edges.txt": (lambda g, path: nx.write_edgelist(g, path, data=False), "ends", False),
    "attributes.txt": (nx.write_edgelist, "ends", False),
    "weighted.txt": (nx.write_weighted_edgelist, "ends", False),
    "relations.txt": (write_lines(sif), "ids", False),
    "labelled.csv": (lambda g, path: frame(g).to_csv(path), "ids", False),
    "corner.tsv": (lambda g, path: frame(g).to_csv(path, sep="\t", index_label="x"), "ids", False),
    "labelled.pq": (lambda g, path: frame(g).rename(columns=str).to_parquet(path), "ids", False),
    "pivot.csv": (lambda g, path: frame(g).replace(0, np.nan).to_csv(path), "ids", False),
    "headed.csv": (lambda g, path: frame(g).to_csv(path, index=False), "matrix", False),
    "matrix.csv": (lambda g, path: np.savetxt(path, frame(g), "%g", ","), "matrix", False),
    "matrix.txt": (lambda g, path: np.savetxt(path, frame(g).to_numpy()), "matrix", False),
    "matrix.npy": (lambda g, path: save_npy(path, frame(g).to_numpy()), "matrix", False),
    "booleans.npy": (lambda g, path: save_npy(path, frame(g).to_numpy() > 0), "matrix", False),
    "edges.npy": (lambda g, path: save_npy(path, np.array(g.edges)), "ends", False),
    "index.npy": (lambda g, path: save_npy(path, np.array(g.edges).T), "ends", False),
    "index.txt": (lambda g, path: np.savetxt(path, np.array(g.edges).T, "%s"), "ends", False),
    "index.csv": (lambda g, path: pd.DataFrame(np.array(g.edges).T).to_csv(path), "ends", False),
}  # fmt: skip


def is_same(found, graph, keeps):
    if keeps in ("ids", "ends"):
        names, expected = [*map(str, found.ids)], nx.relabel_nodes(graph, str)
    else:
        order = np.arange(len(found.ids)) if found.order is None else found.order
        names, expected = np.argsort(order).tolist(), numbered(graph)
    pair = tuple if graph.is_directed() else frozenset
    edges = found.edges.tolist()
    if graph.is_directed() and found.directed is False:
        edges += found.edges[:, ::-1].tolist()
    vertices = {u for u in expected if keeps != "ends" or expected.degree(u)}
    same_edges = {pair((names[u], names[v])) for u, v in edges} == set(map(pair, expected.edges))
    return same_edges and len(names) == len(vertices) and set(names) == vertices


def outcome(path, graph, keeps):
    """One of "read", "warned", "refused" and "wrong in silence"."""
    bipartite = True if keeps == "matrix" and sides(graph)[0] else None
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        try:
            found = read_edges(path, bipartite=bipartite)
        except InputError as error:
            assert error.options, error
            return "refused"
    return "warned" if doubts else "read" if is_same(found, graph, keeps) else "wrong in silence"


def outcomes(name, folder, seed, sizes=SIZES):
    save, keeps, _ = FORMS[name]
    rng, path = np.random.default_rng([seed, *name.encode()]), folder / f"graph.{name}"
    for n in sizes:
        for dense in (False, True):
            graph = random_graph(rng, n, dense, rng.choice(["undirected", "directed", "bipartite"]))
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                save(graph, path)
            yield n, outcome(path, graph, keeps), path


@pytest.mark.parametrize("name", [name for name in FORMS if FORMS[name][2]])
def test_a_file_that_declares_its_form_is_read_with_no_word(tmp_path, name):
    for _, result, path in outcomes(name, tmp_path, seed=1):
        assert result == "read", path.read_bytes()[:500]


def test_other_files_are_never_wrong_in_silence_and_mostly_read(tmp_path):
    large = Counter()
    for name in (name for name in FORMS if not FORMS[name][2]):
        for n, result, path in outcomes(name, tmp_path, seed=1):
            assert result != "wrong in silence", (name, path.read_bytes()[:500])
            large[result] += n >= 20
    assert large["read"] >= 0.95 * large.total() > 150
