"""Whatever a table's style, the reader gives its numbers or says why not."""

import csv
import io

import numpy as np
import pytest
from exactgraph.readers import InputError, read_matrix, read_vector
from hypothesis import assume, given, settings
from hypothesis import strategies as st

pytestmark = pytest.mark.filterwarnings("ignore::exactgraph.readers.InputWarning")
seeded = settings(derandomize=True, deadline=None, max_examples=250, database=None)

numbers = st.one_of(
    st.integers(0, 3000),
    st.integers(-(2**53), 2**53),
    st.integers(0, 10**7).map(lambda thousandths: thousandths / 1000),
    st.floats(allow_nan=False, allow_infinity=False),
)
tables = st.integers(1, 4).flatmap(
    lambda width: st.lists(
        st.lists(numbers, min_size=width, max_size=width), min_size=2, max_size=8
    )
)
styles = st.fixed_dictionaries(
    {
        "delimiter": st.sampled_from(",;\t| "),
        "decimal": st.sampled_from(".,"),
        "grouped": st.booleans(),
        "labels": st.sampled_from([None, "Zoë", "Smith, J.", 'a "b";\nc']),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "above": st.sampled_from(["", "# note, 1\n", "Weights of the vertices\n\n", "\n\n"]),
        "end": st.sampled_from(["\n", "\r\n", "\r"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    }
)


def saved(table, style, header=True):
    def spelled(number):
        if isinstance(number, str):
            return number
        text = f"{number:,}" if style["grouped"] else str(number)
        return text.translate(str.maketrans(".,", ",.")) if style["decimal"] == "," else text

    rows = [[f"Été{at}" for at in range(len(table[0]))]] * header
    rows += [list(map(spelled, row)) for row in table]
    if style["labels"]:
        rows = [[style["labels"], *row] for row in rows]
    out = io.StringIO()
    writer = csv.writer(
        out, delimiter=style["delimiter"], quoting=style["quoting"], lineterminator="\n"
    )
    writer.writerows(rows)
    text = (style["above"] + out.getvalue()).replace("\n", style["end"])
    return io.BytesIO(text.encode(style["encoding"]))


@seeded
@given(tables, styles)
def test_with_the_style_stated_every_table_is_read(table, style):
    stated = {name: style[name] for name in ("delimiter", "decimal")}
    names = [f"éTÉ{at}" for at in range(len(table[0]))]
    assert (
        read_matrix(saved(table, style), columns=names, totals="keep", **stated).tolist() == table
    )


def is_also_a_csv_of_integers(table, style):
    """A bare column such as 1,5 / 0,5 has the same bytes as two columns, and is read as those."""
    bare = not style["labels"] and style["quoting"] == csv.QUOTE_MINIMAL
    fractions = all(len(row) == 1 and isinstance(row[0], float) for row in table)
    return bare and fractions and style["decimal"] == "," != style["delimiter"]


def test_with_nothing_stated_most_tables_are_read_and_the_others_name_an_option():
    read = []

    @seeded
    @given(tables, styles, st.booleans())
    def check(table, style, header):
        # A header or a fraction other than thousandths is what a file needs to mean one thing.
        table = [*table, [0.5] * len(table[0])]
        assume(header or not is_also_a_csv_of_integers(table, style))
        try:
            result = read_matrix(saved(table, style, header)).tolist()
        except InputError as error:
            assert error.line and error.options
            read.append(False)
        else:
            assert result == table
            read.append(True)

    check()
    assert len(read) >= 100 and np.mean(read) >= 0.95


@seeded
@given(tables, styles, st.sampled_from(["NaN", "oops", "12 kg", "#N/A", "1..2"]), st.data())
def test_a_damaged_cell_is_never_read_past(table, style, damage, data):
    table[data.draw(st.integers(0, len(table) - 1))][0] = damage
    with pytest.raises(InputError, match=r"line \d+: "):
        read_vector(saved(table, style), column="Été0")


@seeded
@given(
    st.binary(max_size=40) | st.text('0012.,,;\t \n\n\n"#-eab', max_size=40).map(str.encode),
    st.sampled_from([None, 0, "a"]),
    st.sampled_from([None, True, False]),
)
def test_any_bytes_give_finite_numbers_or_an_input_error(data, column, header):
    try:
        values = read_vector(io.BytesIO(data), column=column, header=header)
    except InputError as error:
        assert str(error).startswith("input: ") and "\n" not in str(error)
    else:
        assert values.size and np.isfinite(values).all()
