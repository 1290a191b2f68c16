"""Files as people have them give the right null model, on the command line and through `like`."""

import io
import shlex
import tarfile
import warnings
import zipfile
from pathlib import Path

import exactgraph as xg
import networkx as nx
import numpy as np
import pyarrow
import pytest
from exactgraph.cli import main
from exactgraph.cli.parser import build_parser

BRIDGED = "1 2 / 2 3 / 3 1 / 3 4 / 4 5 / 5 6 / 6 4"
MELTED = (
    "plant,visitor,visits / rose,bee,3 / rose,fly,0 / rose,moth,0 / mint,bee,0 / mint,fly,2 / "
    "mint,moth,1"
)
CONTACTS = "100,1,2 / 100,3,4 / 120,2,3 / 140,1,2 / 160,4,5"
PAW = np.array([[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]])
LIKE = {
    "chung-lu": xg.ChungLu.like,
    "bipartite-chung-lu": xg.BipartiteChungLu.like,
    "block-model": xg.BlockModel.like,
}


def lines(text):
    return text.replace(" / ", "\n").encode() + b"\n"


def zipped(*members):
    def save(name):
        with zipfile.ZipFile(name, "w") as archive:
            archive.writestr("README.txt", "Two triangles, joined by one edge.\n")
            for member in members:
                archive.writestr(member, lines(BRIDGED))

    return save


def tarred(name):
    with tarfile.open(name, "w:bz2") as archive:
        member = tarfile.TarInfo("data/edges.txt")
        member.size = len(lines(BRIDGED))
        archive.addfile(member, io.BytesIO(lines(BRIDGED)))


def zstandard(name):
    Path(name).write_bytes(pyarrow.compress(lines(BRIDGED), "zstd", asbytes=True))


@pytest.fixture
def both(tmp_path, monkeypatch, capsys):
    """Saves `files`, and gives the model and the messages of the command and of Python."""
    monkeypatch.chdir(tmp_path)

    def run(command, files, **options):
        for name, contents in files.items():
            contents(name) if callable(contents) else Path(name).write_bytes(lines(contents))
        graph, *labels = files
        words = [command, "--like", graph, *(["--labels", *labels] if labels else [])]
        for name, value in options.items():
            words += [f"--{name.replace('_', '-')}", *([] if value is True else [value])]
        status = main([*words, "--seed", "1", "--quiet"])
        out, in_a_shell = capsys.readouterr()
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            try:
                model = LIKE[command](*files, **options)
            except xg.InputError as error:
                assert status == 2 and not out
                return None, in_a_shell, str(error)
            in_python = "\n".join(str(warning.message) for warning in said)
            args = build_parser().parse_args(words)
            assert status == 0 and args.build(args) == model
        edges = model.ids[model.sample(1).edges].tolist()
        assert out == "".join(f"{u}\t{v}\n" for u, v in edges)
        return model, in_a_shell, in_python

    return run


def size(model):
    return model.n, round(model.expected_edges(), 3)


def doubts(messages):
    return [line for line in messages.splitlines() if "nothing to chance" not in line]


PATH = nx.path_graph(4)
READ = {
    "matrix.csv": (",a,b,c,d / a,0,1,1,0 / b,1,0,1,0 / c,1,1,0,1 / d,0,0,1,0", 4, 4),
    "weighted.csv": (",a,b,c,d / a,0,2.5,7,0 / b,2.5,0,3,0 / c,7,3,0,1 / d,0,0,1,0", 4, 4),
    "unlabelled.txt": (lambda name: np.savetxt(name, PAW, "%d"), 4, 4),
    "matrix.npy": (lambda name: np.save(name, PAW), 4, 4),
    "contacts.csv": (f"time,i,j / {CONTACTS}", 5, 4),
    "g.sif": ("ga pp gb / gb pp gc / gc pd gd / gd pp ga / ga pd ge", 5, 5),
    "targets.sif": ("ga pp gb gc / gb pd gc / gd", 4, 3),
    "g.col": ("c ring with a tail / p edge 5 5 / e 1 2 / e 2 3 / e 3 4 / e 4 1 / e 4 5", 5, 5),
    "g.net": (
        '*Vertices 4 / 1 "ann" / 2 "bob" / 3 "cat" / 4 "dan" / *Edges / 1 2 / 2 3 / 3 4',
        4,
        3,
    ),
    "g.gml": (lambda name: nx.write_gml(PATH, name), 4, 3),
    "g.graphml": (lambda name: nx.write_graphml(PATH, name), 4, 3),
    "g.gexf": (lambda name: nx.write_gexf(PATH, name), 4, 3),
    "g.graph": ("4 4 / 2 3 / 1 3 / 1 2 4 / 3", 4, 4),
    "g.zip": (zipped("edges.txt"), 6, 7),
    "g.tar.bz2": (tarred, 6, 7),
    "g.txt.zst": (zstandard, 6, 7),
    "out.ring": ("% sym unweighted / % 4 4 4 / 1,2 / 2,3 / 3,4 / 4,1", 4, 4),
    "from-b1.csv": (",source,target / ,1,2 / ,2,3 / ,3,4 / ,4,1", 4, 4),
    "from-b1-matrix.csv": (",,a,b,c / ,a,0,1,1 / ,b,1,0,0 / ,c,1,0,0", 3, 2),
}


@pytest.mark.parametrize("name", READ)
def test_a_file_that_shows_its_form_is_read_without_a_word(both, name):
    contents, *expected = READ[name]
    model, in_a_shell, in_python = both("chung-lu", {name: contents})
    assert size(model) == tuple(expected) and doubts(in_a_shell) == doubts(in_python) == []


@pytest.mark.parametrize("format", xg.writers.FORMATS)
def test_every_format_that_we_write_comes_back(both, format):
    model = xg.Gnm(12, 30)
    model = model.with_edge_weights(xg.Integers(1, 9)) if format in ("wel", "wsg") else model
    name = "g.e" if format == "graphalytics" else f"g.{format}"
    null, in_a_shell, _ = both("chung-lu", {name: lambda name: model.write(name, 1)})
    assert null.expected_degrees() == pytest.approx(model.sample(1).degrees(), abs=1e-4)
    assert not in_a_shell


def test_a_matrix_of_species_by_sites(both):
    table = "species,s1,s2,s3 / wren,1,0,1 / lark,0,1,1 / owl,1,1,0 / jay,0,0,1"
    model, in_a_shell, _ = both("bipartite-chung-lu", {"birds.csv": table})
    assert (model.n1, *size(model)) == (4, 7, 7) and not in_a_shell


def test_a_web_of_plants_and_pollinators(both):
    """Laid out as the Web of Life's files are: quoted names with spaces, and an empty corner."""
    links = xg.BipartiteGnm(10, 12, 30).sample(1).to_biadjacency(dtype=int).toarray()
    rows = ['"",' + ",".join(f'"Insect sp{j} M_PL_000"' for j in range(12))]
    rows += [f'"Plant sp{i}",' + ",".join(f'"{x}"' for x in row) for i, row in enumerate(links)]
    model, in_a_shell, _ = both("bipartite-chung-lu", {"web.csv": " / ".join(rows)})
    assert (model.n1, model.n2, size(model)[1]) == (10, 12, 30) and not in_a_shell


def test_the_titles_give_the_direction(both):
    synapses = {"g.csv": "post,pre,count / 2,1,9 / 3,1,4 / 4,1,5 / 3,2,2"}
    model, _, _ = both("chung-lu", synapses, directed=True)
    assert model.ids[0] == 1 and model.expected_degrees("out")[0] == pytest.approx(3, abs=1e-4)


def test_doubts_name_the_option_that_settles_them(both):
    _, in_a_shell, in_python = both("chung-lu", {"contacts.csv": CONTACTS})
    assert "--columns" in in_a_shell and "columns=" in in_python

    _, in_a_shell, in_python = both("bipartite-chung-lu", {"melted.csv": MELTED})
    assert "3 rows" in in_a_shell and "--nonzero visits" in in_a_shell
    assert "nonzero='visits'" in in_python
    model, in_a_shell, _ = both("bipartite-chung-lu", {"melted.csv": MELTED}, nonzero="visits")
    assert size(model)[1] == 3 and not doubts(in_a_shell)

    index = {"index.txt": "0 1 2 3 4 0 / 1 2 3 4 0 2"}
    model, in_a_shell, in_python = both("chung-lu", index)
    assert ("--form" in in_a_shell and "form=" in in_python) or size(model) == (5, 6)
    assert size(both("chung-lu", index, form="edge-index")[0]) == (5, 6)

    model, in_a_shell, _ = both("chung-lu", {"two.zip": zipped("first.txt", "second.txt")})
    assert model is None and "first.txt" in in_a_shell and "second.txt" in in_a_shell


def test_a_dynamic_graph_is_the_edges_that_remain(both):
    changes = "% sym dynamic / 1 2 +1 10 / 2 3 +1 11 / 3 4 +1 12 / 1 2 -1 13 / 1 4 +1 14"
    assert size(both("chung-lu", {"out.changes": changes})[0]) == (4, 3)


def test_a_node_table_gives_its_communities(both):
    nodes = "id,label,community / 1,ann,0 / 2,bob,0 / 3,cat,0 / 4,dan,1 / 5,eve,1 / 6,fay,1"
    files = {"g.txt": BRIDGED, "nodes.csv": nodes}
    model, in_a_shell, _ = both("block-model", files)
    assert model.labels.tolist() == [0, 0, 0, 1, 1, 1] and not doubts(in_a_shell)
    for said in both("block-model", files, labels_column="label")[1:]:
        assert "next to nothing to chance" in said and "6 communities of 6 vertices" in said


def test_a_vertex_that_a_clustering_left_out(both):
    files = {"g.txt": BRIDGED, "labels.txt": "1 a / 2 a / 3 a / 4 b"}
    model, in_a_shell, in_python = both("block-model", files)
    assert model is None and "the vertex 5 has no label in labels.txt, like 1 more" in in_python
    assert "--unlabelled own" in in_a_shell and "unlabelled='together'" in in_python
    assert both("block-model", files, unlabelled="own")[0].sizes == (3, 1, 1, 1)
    assert both("block-model", files, unlabelled="together")[0].sizes == (3, 1, 2)


def test_one_community_a_line(both):
    files = {"g.txt": BRIDGED, "communities.txt": "1 2 3 / 4 5 6"}
    model, in_a_shell, in_python = both("block-model", files)
    assert model is None and "--labels-form communities" in in_a_shell
    assert "labels_form='communities'" in in_python
    model, _, _ = both("block-model", files, labels_form="communities")
    assert model.labels.tolist() == [0, 0, 0, 1, 1, 1]
    line = "block-model --labels communities.txt --labels-form communities --p-in 1 --p-out 0"
    args = build_parser().parse_args(shlex.split(line))
    assert args.build(args).labels.tolist() == [0, 0, 0, 1, 1, 1]


def test_labels_may_name_a_node_attribute(both):
    files = {"club.graphml": lambda name: nx.write_graphml(nx.karate_club_graph(), name)}
    model, in_a_shell, _ = both("block-model", files | {"club": lambda name: None})
    assert model.sizes == (17, 17) and not in_a_shell
