"""Labels from node tables, lists of communities and node attributes."""

import io

import networkx as nx
import pytest
from exactgraph.readers import InputError, InputWarning, read_labels, read_matrix, read_vector

pytestmark = pytest.mark.filterwarnings("error")

TWO = {1: 0, 2: 0, 3: 0, 4: 1, 5: 1, 6: 1}
NAMES = ["ann", "bob", "cat", "dan", "eve", "fay"]


def opened(text):
    return io.StringIO(text.replace(" / ", "\n") + "\n")


def labels(source, **options):
    found = read_labels(opened(source) if isinstance(source, str) else source, **options)
    return dict(zip(found.ids.tolist(), found.labels.tolist(), strict=True))


def table(header, row):
    return " / ".join([header, *(row.format(u, NAMES[u - 1], TWO[u]) for u in TWO)])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("id,label,community", "{},{},{}"),
        ("Id,Label,timeset,modularity_class", "{},{},,{}"),
        ("Id,Label,timeset,ideology", "{},{},,{}"),
        ("Label;Id;degree;cluster", "{1};{0};3;{2}"),
        ("id,name,label", "{},{},{}"),
        (",node,group", ",{0},{2}"),
    ],
)
def test_a_node_table(header, row):
    assert labels(table(header, row)) == TWO


def test_a_column_named_label_is_not_always_the_community():
    assert labels(table("label,community", "{1},{2}")) == dict(
        zip(NAMES, TWO.values(), strict=True)
    )
    with pytest.raises(InputError, match="among 'age', 'town' with column="):
        labels(table("id,label,age,town", "{},{},30,{}"))
    with pytest.warns(InputWarning, match="from 'label', not from 'group'; choose with column="):
        assert labels(table("id,label,group", "{0},{2},7")) == TWO
    assert labels(table("id,label,community", "{},{},{}"), column="label")[1] == "ann"


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3 / 4 5 6",
        "# Found by Louvain / 3\t1\t2\t /  / 4\t5\t6\t",
        "1,2,3,, / 4,5,6,,",
        "[{1, 2, 3}, {4, 5, 6}]",
        "[1, 2, 3] / [4, 5, 6]",
    ],
)
def test_a_community_on_each_line(text):
    assert labels(text, form="communities") == TWO


@pytest.mark.parametrize(
    "text", ["1 2 3 / 4 5 6", "1 2 / 3 4 5 6", "1 2 3 4 5 / 6", "1 2 / 3 4 / 5 6", "1 2 3 / 3 4 5"]
)
def test_what_may_be_communities_names_the_option(text):
    with pytest.raises((InputError, InputWarning), match="form='communities'"):
        labels(text)


def test_the_form_settles_it():
    assert labels("1 2 / 3 4 / 5 6", form="table") == {1: 2, 3: 4, 5: 6}
    assert labels("b,New York / c", form="communities") == {"b": 0, "New York": 0, "c": 1}
    with pytest.raises(InputError, match="line 3: the vertex 3 is on line 1 too"):
        labels("1 2 3 / 4 / 3 5", form="communities")


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf])
def test_a_node_attribute(tmp_path, write):
    graph = nx.path_graph([6, 5, 4, 3, 2, 1])
    nx.set_node_attributes(graph, TWO, "club")
    write(graph, path := tmp_path / "graph")
    assert labels(path) == labels(path, column="club") == TWO
    with pytest.raises(InputError, match=r"node attributes .*'club'"):
        labels(path, column="team")


@pytest.mark.parametrize("margin", [",", ",,"])
@pytest.mark.parametrize(
    ("read", "text"),
    [
        (read_vector, "5 / 7 / 6"),
        (read_vector, "degree / 5 / 7 / 6"),
        (read_vector, "node,degree / a,5 / b,7 / c,6"),
        (read_vector, ",degree / 0,5 / 1,7 / 2,6"),
        (read_matrix, "0.5,1 / 7,2 / 6,9"),
        (read_matrix, "x,y / 0.5,1 / 7,2 / 6,9"),
        (read_matrix, ",x,y / a,0.5,1 / b,7,2 / c,6,9"),
        (read_labels, "1,a / 2,a / 3,b"),
        (read_labels, "x / x / y"),
        (read_labels, "who,team / 1,a / 2,a / 3,b"),
    ],
)
def test_empty_columns_at_the_left_change_nothing(read, text, margin):
    shifted = margin + text.replace(" / ", f" / {margin}")
    assert repr(read(opened(shifted))) == repr(read(opened(text)))


def test_names_in_a_comment_above_aligned_columns():
    text = (
        "# Parameters / #   - beta:  1.5 / # =~= / #  Vertex  Inf.Kappa  Inf.Theta  Inf.Hyp.Rad. "
    )
    text += " /    2   27.25   0.5   11.5  /    1   26.5   0.25   11.25 "
    found = read_matrix(opened(text), columns=["Inf.Theta", "inf.kappa"], id_column="Vertex")
    assert found.tolist() == [[0.25, 26.5], [0.5, 27.25]]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1,a\n2,\n3,a\n4,b\n", ["unlabelled", "unlabelled"]),
        ("1 a\n2\n3 a\n4 b\n5 b\n", ["unlabelled", "unlabelled"]),
        ("node,group\nann,a\nbob,\ncat,a\n", ["unlabelled", "unlabelled"]),
        ("1,a\n2,a\n3,b\n4,b\n5,b\nSource: a survey\n", ["skip_rows", "skip_footer"]),
    ],
)
def test_the_advice_for_an_empty_label_suits_its_row(text, options):
    with pytest.raises(InputError, match="column 1 is empty") as error:
        read_labels(io.StringIO(text))
    assert [option.name for option in error.value.options] == options
