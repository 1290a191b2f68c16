"""Archives and compression around any input, and the size limit within them and within XML."""

import gzip
import io
import tarfile
import zipfile
from pathlib import Path

import exactgraph as xg
import networkx as nx
import numpy as np
import pyarrow as pa
import pytest
from exactgraph.readers import InputError, read_edges, read_labels, read_vector
from isolation import cap_memory, isolated

pytestmark = pytest.mark.filterwarnings("error")

G = b"1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n"
ASIDE = {"README.txt": b"A graph.\n", "__MACOSX/._g.txt": b"\0\5", "g/meta.g": b"name: g\n"}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def tarred(members, mode="w"):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode=mode) as archive:
        for name, data in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return out.getvalue()


def zstd(data):
    return pa.compress(data, "zstd", asbytes=True)


def size(data):
    graph = read_edges(io.BytesIO(data))
    return len(graph.ids), len(graph.edges)


PACKERS = {
    "zip": zipped,
    "zip of bz2": lambda members: zipped(members, zipfile.ZIP_BZIP2),
    "zip of lzma": lambda members: zipped(members, zipfile.ZIP_LZMA),
    "tar": tarred,
    "tar.bz2": lambda members: tarred(members, "w:bz2"),
    "tar.zst": lambda members: zstd(tarred(members)),
    "zip of tar.gz": lambda members: zipped({"a.tgz": tarred(members, "w:gz")}),
}


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_the_one_file_of_data_is_read(pack):
    gml = "\n".join(nx.generate_gml(nx.path_graph(4))).encode()
    assert (
        size(pack({"g.txt": G})) == size(pack(ASIDE | {"g/out.g.gz": gzip.compress(G)})) == (6, 7)
    )
    assert size(pack(ASIDE | {"./g.gml": gml})) == (4, 3)
    assert size(pack({"g/g.v": b"1\n2\n3\n", "g/g.e": b"1 2\n", "g/g.properties": b""})) == (3, 1)
    assert read_vector(io.BytesIO(pack(ASIDE | {"w.csv": b"3\n4\n"}))).tolist() == [3, 4]


def test_zstandard_has_any_number_of_frames():
    skippable = b"\x50\x2a\x4d\x18\x01\0\0\0x"
    assert size(zstd(G)) == size(skippable + zstd(G[:9]) + zstd(G[9:])) == (6, 7)
    with pytest.raises(InputError, match="damaged Zstandard"):
        size(zstd(G)[:-2])


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_of_several_files_a_path_names_one(tmp_path, pack):
    path = tmp_path / "data"
    path.write_bytes(pack(ASIDE | {"a/edges.txt": G, "labels.txt": b"1,x\n2,x\n3,\n4,y\n5,y\n"}))
    with pytest.raises(InputError, match=r"several files: 'a/edges.txt', 'labels.txt'; name one"):
        read_edges(path)
    assert len(read_edges(path / "a/edges.txt").edges) == 7
    with pytest.raises(InputError) as error:
        read_labels(path / "labels.txt")
    assert (error.value.path, error.value.line) == (str(path / "labels.txt"), 3)
    with pytest.raises(FileNotFoundError, match=r"no such member, only .*'labels\.txt'"):
        read_edges(path / "absent.txt")


def test_a_dataset_or_a_sparse_matrix_in_an_archive(tmp_path):
    model = xg.Gnm(30, 9)
    parts = model.write(tmp_path / "graph", 1, shards=3).path.iterdir()
    assert size(tarred({f"graph/{part.name}": part.read_bytes() for part in parts})) == (30, 9)
    assert size(zipped({"a.npz": model.write(tmp_path / "a.npz", 1).path.read_bytes()})) == (30, 9)
    np.savez(tmp_path / "b.npz", edges=[[1, 2], [2, 3]])
    assert size((tmp_path / "b.npz").read_bytes()) == (3, 2)


def test_a_members_name_is_never_a_path_on_the_disk(tmp_path, monkeypatch):
    (folder := tmp_path / "here").mkdir()
    monkeypatch.chdir(folder)
    (tmp_path / "g.v").write_text("1\n2\n3\n")
    for pack in (zipped, tarred):
        for name in ("../g.e", f"{tmp_path}/g.e"):
            assert size(pack({name: b"1 2\n"})) == (2, 1)
    out, link = io.BytesIO(), tarfile.TarInfo("g.txt")
    link.type, link.linkname = tarfile.SYMTYPE, str(tmp_path / "g.v")
    with tarfile.open(fileobj=out, mode="w") as archive:
        archive.addfile(link)
    with pytest.raises(InputError, match="empty archive"):
        size(out.getvalue())
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["g.v", "here"]


def test_a_fault_is_named():
    nested = G
    for _ in range(6):
        nested = zipped({"a.zip": nested})
    for data, message in [
        (nested, "more than 4 deep"),
        (zipped({"g.txt": G})[:-9], "damaged zip"),
        (zipped({"g.txt": G}, zipfile.ZIP_STORED).replace(b"4 5", b"4 7"), "damaged zip"),
        (tarred({"g.txt": G * 99})[:1024], "damaged tar"),
        (zipped({"[Content_Types].xml": b"", "xl/a.xml": b""}), "spreadsheet"),
        (zipped(ASIDE), "holds no data"),
        (zipped({"\x1b[2Jg.txt": b"1\n"}), r"^input/\\x1b\[2Jg.txt: line 1"),
    ]:
        with pytest.raises(InputError, match=message):
            size(data)


@pytest.mark.parametrize("root", ["graphml", "gexf"])
def test_xml_cannot_swell(root):
    laughs = "".join(f'<!ENTITY e{at + 1} "{f"&e{at};" * 10}">' for at in range(9))
    for text, message in [
        (f'<!DOCTYPE x [<!ENTITY e0 "ha">{laughs}]><{root}>&e9;</{root}>', "declares entities"),
        (f'<!DOCTYPE x [<!ATTLIST a b CDATA "long">]><{root}><a/></{root}>', "or defaults"),
        (f'<{root} xmlns="{"x" * 2000}"/>', "namespace"),
    ]:
        with pytest.raises(InputError, match=f"line 1: .*{message}"):
            size(text.encode())


@isolated
def test_the_size_limit_holds_within():
    rows = b"1 2\n" * 2**18
    Path("a.zst").write_bytes(zstd(rows) * 4000)
    Path("b.zip").write_bytes(zipped({"g.txt.zst": Path("a.zst").read_bytes()}))
    Path("c.zip").write_bytes(zipped({"g.txt": bytes(2**26)}))
    # This one says that its member is small.
    liar = bytearray(zipped({"g.txt": bytes(2**26)}, zipfile.ZIP_BZIP2))
    at = liar.rindex(b"PK\1\2") + 24
    liar[at : at + 4] = (100).to_bytes(4, "little")
    Path("d.zip").write_bytes(liar)
    Path("e.gz").write_bytes(gzip.compress(b"<graphml>" + b"<a/>" * 2**20 + b"</graphml>", 1))
    cap_memory(2**26)
    for name in ("a.zst", "b.zip", "c.zip", "d.zip", "e.gz"):
        with pytest.raises(MemoryError, match=f"^{name}.*(half the memory|parsing it)"):
            read_edges(name)
