"""An index column is never taken for values, whether the table is text or binary."""

import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from exactgraph.cli import main
from exactgraph.readers import (
    InputError,
    InputWarning,
    read_edges,
    read_labels,
    read_matrix,
    read_vector,
)
from pyarrow import parquet

pytestmark = pytest.mark.filterwarnings("error")

X = [0.5, 0.25, 0.125]
POINTS = [[0.5, 1.5], [0.25, 2.5], [0.125, 4.5]]
XY = pd.DataFrame(POINTS, columns=["x", "y"])

each_format = pytest.mark.parametrize("format", ["csv", "parquet", "npy", "npz"])
with_index = pytest.mark.parametrize("format", ["csv", "parquet"])


def saved(frame, format, index=False):
    file = io.BytesIO()
    if format == "csv":
        frame.to_csv(file, index=index)
    elif format == "parquet":
        frame.to_parquet(file, index=None if index else False)
    else:
        columns = [np.array(frame[name].tolist()) for name in frame]
        save = np.save if format == "npy" else np.savez
        save(file, np.rec.fromarrays(columns, names=list(frame)))
    file.seek(0)
    return file


def keyed(name, ids, frame=XY):
    return pd.DataFrame({name: ids, **frame})


@each_format
@pytest.mark.parametrize("name", ["id", "vertex", "Node ID", "index"])
def test_a_named_first_column_of_ids_is_refused_until_it_is_chosen(format, name):
    frame = keyed(name, [7, 9, 20])
    with pytest.raises(InputError, match=r"first column may be an index.*columns=.*id_column=0"):
        read_matrix(saved(frame, format))
    assert read_matrix(saved(frame, format), id_column=0).tolist() == POINTS
    assert read_matrix(saved(frame, format), columns=["x", "y"]).tolist() == POINTS
    assert read_vector(saved(frame[[name, "x"]], format)).tolist() == X


@each_format
def test_row_labels_and_remarks_are_left_out(format):
    for frame in (
        keyed("town", ["ayr", "ely", "rye"]),
        keyed("Unnamed: 0", [0, 1, 2]),
        XY.assign(note=["old", "new", "old"]),
    ):
        assert read_matrix(saved(frame, format)).tolist() == POINTS
        assert read_vector(saved(frame.drop(columns="y"), format)).tolist() == X


@each_format
def test_ids_in_a_later_column_get_a_warning(format):
    frame = XY.assign(id=[4, 5, 6])
    with pytest.warns(InputWarning, match=r"'id' may be an index, but is read.*id_column=2"):
        assert read_matrix(saved(frame, format)).shape == (3, 3)
    assert read_matrix(saved(frame, format), id_column=2).tolist() == POINTS


@each_format
def test_ids_out_of_order_get_a_warning(format):
    frame = keyed("id", [2, 0, 1])
    with pytest.warns(InputWarning, match=r"out of order.*id_column='id'"):
        assert read_vector(saved(frame, format), column="x").tolist() == X
    assert read_vector(saved(frame, format), column="x", id_column="id").tolist() == [*X[1:], X[0]]


@pytest.mark.parametrize("format", ["parquet", "npy"])
@pytest.mark.parametrize(
    "columns",
    [{"x": [0, 1, 2], "y": [0, 0, 1]}, {"row": [0, 0, 1], "col": [0, 1, 0]}, {"row": X, "col": X}],
)
def test_binary_lattice_points_are_read_with_a_warning_where_text_is_refused(format, columns):
    frame = pd.DataFrame(columns)
    with pytest.raises(InputError, match="may be an index"):
        read_matrix(saved(frame, "csv"))
    with pytest.warns(InputWarning, match="may be an index, but is read as values"):
        assert read_matrix(saved(frame, format)).tolist() == frame.to_numpy().tolist()


@each_format
def test_floats_that_count_up_are_values(format):
    frame = pd.DataFrame({"x": [0.0, 1.0, 2.0], "y": X})
    assert read_matrix(saved(frame, format)).tolist() == frame.to_numpy().tolist()


def test_a_plain_array_has_no_index(tmp_path):
    np.save(tmp_path / "a.npy", points := [[0, 0], [1, 0], [2, 1]])
    assert read_matrix(tmp_path / "a.npy").tolist() == points


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([3, 4, 9]),
        pd.Index([3, 4, 9], name="user"),
        pd.Index(["a", "b", "c"], name="id"),
        pd.RangeIndex(3, name="id"),
        pd.RangeIndex(10, 40, 10),
        pd.date_range("2020", periods=3),
        pd.MultiIndex.from_tuples([(1, 1), (1, 2), (2, 1)]),
    ],
    ids=lambda index: f"{type(index).__name__}-{index.name}",
)
def test_the_index_that_pandas_stores_is_left_out(index):
    frame = XY.set_axis(index)
    assert read_matrix(saved(frame, "parquet", True)).tolist() == POINTS
    assert read_vector(saved(frame[["x"]], "parquet", True)).tolist() == X
    assert read_vector(saved(frame, "parquet", True), column=0).tolist() == X


@with_index
@pytest.mark.parametrize("ids", [pd.Index([9, 4, 3]), pd.RangeIndex(2, -1, -1)])
def test_an_index_can_order_the_rows(format, ids):
    frame = XY[["x"]].set_axis(ids.rename("node"))
    with pytest.warns(InputWarning, match=r"out of order.*id_column='node'"):
        assert read_vector(saved(frame, format, True)).tolist() == X
    assert read_vector(saved(frame, format, True), id_column="node").tolist() == X[::-1]


@with_index
def test_ids_beside_an_unnamed_index_are_not_values(format):
    frame = keyed("id", [7, 9, 20]).set_axis([3, 4, 9])
    with pytest.raises(InputError, match="may be an index"):
        read_matrix(saved(frame, format, True))
    assert read_matrix(saved(frame, format, True), id_column="id").tolist() == POINTS


def test_a_stored_index_of_values_is_not_dropped_in_silence():
    frame = XY.set_index("x")
    with pytest.warns(InputWarning, match="'x' is pandas's index, and is left out"):
        assert read_matrix(saved(frame, "parquet", True)).shape == (3, 1)
    assert read_matrix(saved(frame, "parquet", True), columns=["x", "y"]).tolist() == POINTS
    assert read_matrix(saved(XY.set_index(["x", "y"]), "parquet", True)).tolist() == POINTS


@with_index
def test_a_square_matrix_in_another_order_than_its_header_gets_a_warning(format):
    frame = pd.DataFrame([[0.5, 0.25], [0.75, 0.5]], index=["b", "a"], columns=["a", "b"])
    with pytest.warns(InputWarning, match="not in the header's order"):
        assert read_matrix(saved(frame, format, True)).tolist() == frame.to_numpy().tolist()


@with_index
@pytest.mark.parametrize(
    "index",
    [
        pd.Index([9, 4, 3]),
        pd.Index([9, 4, 3], name="who"),
        pd.Index([7, 1, 5], name="node"),
        pd.RangeIndex(2, -1, -1),
    ],
)
@pytest.mark.parametrize("name", ["colour", "community"])
def test_the_index_holds_the_ids_of_labels(format, index, name):
    frame = pd.DataFrame({name: ["red", "tan", "red"]}, index=index)
    labels, ids = read_labels(saved(frame, format, True))
    assert (labels.tolist(), ids.tolist()) == (["red", "tan", "red"], index.tolist())


def test_a_stored_index_of_words_holds_the_ids_of_labels():
    frame = pd.DataFrame({"colour": ["red", "tan"]}, index=["u", "v"])
    labels, ids = read_labels(saved(frame, "parquet", True))
    assert (labels.tolist(), ids.tolist()) == (["red", "tan"], ["u", "v"])


def test_labels_under_a_plain_range_have_ids_only_on_request():
    frame = pd.DataFrame({"colour": ["red", "tan"]}, index=pd.RangeIndex(1, 3, name="node"))
    assert read_labels(saved(frame, "parquet", True)).ids is None
    assert read_labels(saved(frame, "parquet", True), id_column="node").ids.tolist() == [1, 2]


@pytest.mark.parametrize(
    "metadata",
    [
        "{",
        "[]",
        '{"index_columns": ["absent"]}',
        '{"index_columns": [{"name": "id", "start": 0, "stop": 7, "step": 1}]}',
        '{"index_columns": [{"name": "id", "start": 0, "stop": 3, "step": 0}]}',
    ],
)
def test_damaged_or_stale_metadata_is_ignored(metadata, tmp_path):
    parquet.write_table(pa.table({"x": X}, metadata={"pandas": metadata}), tmp_path / "a.pq")
    assert read_vector(tmp_path / "a.pq").tolist() == X


def test_a_column_that_is_not_chosen_may_hold_anything(tmp_path):
    columns = {"id": [1, None, 3], "day": pa.array([2**31 - 1] * 3, pa.date32()), "x": X}
    parquet.write_table(pa.table(columns), tmp_path / "a.pq")
    assert read_vector(tmp_path / "a.pq", column="x").tolist() == X


def test_feather_is_refused_by_name(tmp_path):
    XY.to_feather(tmp_path / "a.feather")
    with pytest.raises(InputError, match="is a Feather or Arrow file"):
        read_matrix(tmp_path / "a.feather")


def test_the_ids_of_points_are_not_a_coordinate(tmp_path, capfd):
    keyed("id", [7, 9, 20]).to_parquet(path := tmp_path / "points.parquet")
    command = ["spatial", "--positions", str(path), "--radius", "1.1", "--seed", "1"]
    assert main(command) == 2
    assert "--id-column 0" in capfd.readouterr().err
    assert main([*command, "--id-column", "id"]) == 0
    assert capfd.readouterr().out.split() == ["7", "9"]


RING = [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]]


def ring(*names):
    return pd.DataFrame(RING, columns=names).assign(w=[50, 60, 70, 80, 90])


def indexed(frame, name, as_range):
    """`frame.set_index(name)`. pandas may make evenly spaced ids a range, or keep them."""
    ids = frame[name].tolist()
    index = pd.RangeIndex(ids[0], ids[-1] + 1, ids[1] - ids[0]) if as_range else pd.Index(ids)
    return saved(frame.drop(columns=name).set_axis(index.rename(name)), "parquet", True)


def arcs(file, **options):
    graph = read_edges(file, **options)
    return graph.ids[graph.edges].tolist()


each_storage = pytest.mark.parametrize("as_range", [False, True])


@each_storage
def test_an_end_in_the_index_is_found_by_its_name(as_range):
    frame = ring("source", "target")
    assert arcs(indexed(frame, "source", as_range)) == RING
    assert arcs(indexed(frame.drop(columns="w"), "source", as_range)) == RING


@each_storage
@pytest.mark.parametrize("columns", [["fan", "idol"], ["fan", "idol", "w"]])
def test_an_index_that_may_be_the_first_end_gets_a_warning(as_range, columns):
    frame = ring("fan", "idol")[columns]
    with pytest.warns(InputWarning, match="pandas's index 'fan' is .* may be"):
        read_edges(indexed(frame, "fan", as_range))
    assert arcs(indexed(frame, "fan", as_range), columns=["fan", "idol"]) == RING


@each_storage
@pytest.mark.parametrize("name", ["row", "edge_id", "time"])
def test_an_index_that_numbers_the_edges_is_left_out(as_range, name):
    frame = ring("fan", "idol").assign(**{name: range(5)})
    assert arcs(indexed(frame, name, as_range)) == RING
    star = frame.assign(fan=0, idol=range(10, 15))
    assert arcs(indexed(star, name, as_range)) == [[0, v] for v in range(10, 15)]


@with_index
def test_two_levels_of_an_index_are_the_ends_of_counted_edges(format):
    frame = ring("fan", "idol").groupby(["fan", "idol"]).sum()
    assert arcs(saved(frame, format, True)) == RING


@each_storage
def test_the_index_of_a_node_table_holds_its_ids(as_range):
    frame = pd.DataFrame({"node": [1, 2, 3], "age": [3, 1, 2], "community": [0, 0, 1]})
    labels, ids = read_labels(indexed(frame, "node", as_range))
    assert (labels.tolist(), ids.tolist()) == ([0, 0, 1], [1, 2, 3])


def test_a_named_range_that_may_hold_the_ids_of_labels_gets_a_warning():
    frame = pd.DataFrame({"pupil": [1, 2, 3], "age": [3, 1, 2], "community": [0, 0, 1]})
    with pytest.warns(InputWarning, match="from 'age', not from pandas's index 'pupil'"):
        read_labels(indexed(frame, "pupil", True))
    assert read_labels(indexed(frame, "pupil", True), id_column="pupil").ids.tolist() == [1, 2, 3]


def test_a_named_index_that_repeats_holds_the_labels():
    frame = pd.DataFrame({"pupil": [7, 5, 6], "team": ["red", "tan", "red"]}).set_index("team")
    labels, ids = read_labels(saved(frame, "parquet", True))
    assert (labels.tolist(), ids.tolist()) == (["red", "tan", "red"], [7, 5, 6])


def test_the_counts_of_a_histogram_are_not_degrees_in_silence():
    counts = pd.Series([1, 1, 1, 2, 2, 5]).value_counts()
    frame = counts.rename_axis("degree").to_frame("count")  # As pandas 2 names them.
    with pytest.warns(InputWarning, match="'degree' is pandas's index"):
        read_vector(saved(frame, "parquet", True))
    found = read_vector(saved(frame, "parquet", True), count_column="count")
    assert found.tolist() == [1, 1, 1, 2, 2, 5]
