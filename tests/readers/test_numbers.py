"""Files as people save them give the clean result, or a message that says what to do."""

import bz2
import gzip
import io
import lzma
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from exactgraph.readers import InputError, InputWarning, read_matrix, read_vector

pytestmark = pytest.mark.filterwarnings("error")

TABLE = "node,Größe,name\n3,1.5,Zoë\n4,1200,Al\n9,0.25,Bo\n"
SIZES = [1.5, 1200, 0.25]


def opened(data):
    return io.BytesIO(data.encode() if isinstance(data, str) else data)


def vector(data, **options):
    return read_vector(opened(data), **options).tolist()


def matrix(data, **options):
    return read_matrix(opened(data), **options).tolist()


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        TABLE,
        *(TABLE.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        TABLE.encode("cp1252"),
        *(TABLE.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n")),
        *(TABLE.replace(",", between) for between in ("\t", ";", "|", " ", "   ", " , ")),
        gzip.compress(TABLE.encode(), mtime=0),
        bz2.compress(TABLE.encode()),
        lzma.compress(TABLE.encode()),
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        *(TABLE.replace("1200", n) for n in ('"1,200"', "1 200", "1\xa0200", "1'200", "+1.2E3")),
        TABLE.replace("1200", "１２００"),
        TABLE.replace("Al", '"Al,\n""Jr."""'),
        TABLE.replace("Al", 'Al 5" tall'),
        TABLE.replace("Größe", " GRÖSSE "),
        "Sizes, as of 2024\n\n" + TABLE + ",,\n\n",
        "Sizes,,\nCount,3,\n" + TABLE,
        "sep=;\n" + TABLE.replace(",", ";"),
        '# a "comment\n% another\n' + TABLE.replace("4,", "# 5,6,gone\n4,"),
        "# " + TABLE,
        TABLE + "\x1a",
        TABLE.rstrip(),
    ],
)
def test_a_named_column_is_found_however_the_table_was_saved(data):
    assert vector(data, column="größe") == SIZES


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("7", [7]),
        ('Our degrees\n""\ndegree\n3\n1\n', [3, 1]),
        ('"a\nb" 3\n"a\nb" 1,000,000\n', [3, 1e6]),
        ("alice,7", [7]),
        ("3\n1\n5\n", [3, 1, 5]),
        ("3 1 5\n", [3, 1, 5]),
        ("3,1,5\n", [3, 1, 5]),
        ("out degree\n3\n1\n", [3, 1]),
        ("My degrees\ndegree\n3\n1\n", [3, 1]),
        ("3 # the hub\n1\n5\n", [3, 1, 5]),
        ("alice,3\nbob,1\n", [3, 1]),
        (",0\n0,3\n1,1\n", [3, 1]),
        ('"x"\n"1" 3\n"2" 1\n', [3, 1]),
        ("weight,remark\n3,checked\n1,\n", [3, 1]),
        ("Gewicht\n0,5\n0,25\n3\n", [0.5, 0.25, 3]),
        ("1,05\n2,5\n", [1.05, 2.5]),
        ("12\n1 234\n7\n", [12, 1234, 7]),
        ('"1,234,567"\n"1,234"\n', [1234567, 1234]),
        ("1.234\n2.500\n", [1.234, 2.5]),
        ("−1\n.5\n5.\n5e-324\n0e-999\n", [-1, 0.5, 5, 5e-324, 0]),
        (f"{2**53}\n{2**70}\n1e23\n", [2**53, 2**70, 1e23]),
    ],
)
def test_the_only_column_of_values_needs_no_name(data, expected):
    assert vector(data) == expected


@pytest.mark.parametrize(
    "data",
    [
        "0.9,0.5\n0.25,1\n",
        "0,9;0,5\n0,25;1\n",
        "0,9 0,5\n0,25 1\n",
        "  0.9   0.5\n  0.25  1\n",
        "x,y\n0.9,0.5\n0.25,1\n",
        ",0,1\n0,0.9,0.5\n1,0.25,1\n",
        "Unnamed: 0,x,y\n0,0.9,0.5\n1,0.25,1\n",
        "group,a,b\na,0.9,0.5\nb,0.25,1\n",
        ",2019,2020\n7,0.9,0.5\n8,0.25,1\n",
        '"V1" "V2"\n"1" 0.9 0.5\n"2" 0.25 1\n',
        npy(np.asfortranarray([[0.9, 0.5], [0.25, 1]], ">f8")),
    ],
)
def test_a_matrix_comes_without_its_labels(data):
    assert matrix(data) == [[0.9, 0.5], [0.25, 1]]


# Each file, the line in doubt, and what it means under each option that the message names.
AMBIGUOUS = [
    (vector, "a,b\n1,2\n3,4\n", 1, [({"column": "B"}, [2, 4]), ({"column": 0}, [1, 3])]),
    (vector, "node,degree\n1,high\n2,low\n", 1, [({"column": "node"}, [1, 2])]),
    (vector, '7\n"1,234"\n', 2, [({"decimal": "."}, [7, 1234]), ({"decimal": ","}, [7, 1.234])]),
    (vector, "7\n1.234\n", 2, [({"decimal": "."}, [7, 1.234]), ({"decimal": ","}, [7, 1234])]),
    (vector, "a;1.234\nb;2.500\n", 1, [({"decimal": ","}, [1234, 2500])]),
    (vector, "1,5\n2,25\n", 1, [({"decimal": ","}, [1.5, 2.25])]),
    (vector, "1,234\n2,500\n", 1, [({"decimal": "."}, [1234, 2500])]),
    (vector, "0\n1.5\n", 1, [({"header": True}, [1.5]), ({"header": False}, [0, 1.5])]),
    (vector, "about 5\n2\n3\n", 1, [({"header": True}, [2, 3])]),
    (vector, "degree\noops\n2\n3\n", 1, [({"skip_rows": 1}, [2, 3])]),
    (vector, "a,1\nb,2\nTotal,3\n", 3, [({"totals": "skip"}, [1, 2])]),
    (vector, "a,1\nSubtotal,1\nb,2\n", 2, [({"totals": "skip"}, [1, 2])]),
    (vector, "a,1\nb,2\n,3\n", 3, [({"totals": "skip"}, [1, 2])]),
    (vector, "1\n1\n1\n3\n", 4, [({"totals": "keep"}, [1, 1, 1, 3])]),
    (vector, "1\n2\n\nSource: us\n\n", 4, [({"skip_footer": 1}, [1, 2])]),
    (vector, "a,1\n#b,2\nc,4\n", 2, [({"comments": ""}, [1, 2, 4]), ({"comments": "#"}, [1, 4])]),
    (matrix, "0,5\n0,25\n", 1, [({"delimiter": ","}, [[0, 5], [0, 25]])]),
    (matrix, "id,x\n7,2\n5,3\n", 1, [({"columns": ["x"]}, [[2], [3]])]),
    (matrix, "a,Total\n7,7\n5,5\n", 1, [({"columns": ["a"]}, [[7], [5]])]),
    (matrix, "1,7\n2,5\n3,8\n", 1, [({"columns": [1]}, [[7], [5], [8]])]),
    (matrix, "0,1\n.5,.25\n", 1, [({"header": True}, [[0.5, 0.25]])]),
    (matrix, "name,2019,2020\na,3,4\n", 1, [({"header": True}, [[3, 4]])]),
]


@pytest.mark.parametrize(("read", "data", "line", "readings"), AMBIGUOUS)
def test_doubt_is_refused_and_the_named_option_settles_it(read, data, line, readings):
    with pytest.raises(InputError, match=f"^input: line {line}: ") as refusal:
        read(data)
    for options, expected in readings:
        assert all(f"{option}=" in str(refusal.value) for option in options)
        assert read(data, **options) == expected


@pytest.mark.parametrize(
    "cell",
    [
        *("NaN", "NA", "n/a", "inf", "#N/A", "#DIV/0!", "NULL", "-", "?", '""', "5%", "$5", "12x"),
        *(
            "1_000",
            "0x10",
            "1/2",
            "1.2.3",
            "2024-01-05",
            "1e999",
            "1e-999",
            "2²",
            str(2**53 + 1),
            str(2**64 + 1),
        ),
    ],
)
@pytest.mark.parametrize("header", ["", "weight\n"])
@pytest.mark.parametrize("row", [0, 1, 3])
def test_a_bad_cell_is_never_skipped(cell, header, row):
    cells = ["4", "2.5", "8"]
    cells.insert(row, cell)
    with pytest.raises(InputError, match=f"line {row + 1 + bool(header)}: "):
        vector(header + "\n".join(cells))


@pytest.mark.parametrize(
    ("data", "column", "message"),
    [
        ("", None, "holds no numbers"),
        ("a,b\n", "a", "no number"),
        ("a,b\n1,\n2,3\n4,5\n", "b", "line 2: a cell is empty"),
        ("a,b\n1,2\n2,1,234\n3,4\n5,6\n", "b", "line 3: this row has 3 cells where others have 2"),
        ("a,b\n1,2\n3,4\n5", "a", "line 4: this row has 1 cell"),
        ("1,\n" * 300 + "2,5\n", None, "line 301: this row has 2 cells where others have 1"),
        ('a,b\n1,x\n2,"y\n3,z\n4,w\n', "a", "line 3: a quote is not closed"),
        ("a;b\n1;0.5\n2;0,5\n", "b", "line 3: '0,5' is not a number where the decimal mark is '.'"),
        ("a,b\n1,2\na,b\n3,4\n", "b", "line 3: 'b' is not a number"),
        ("a,b\n1,2\n", "c", "line 1: there is no column 'c', only 'a', 'b'"),
        ("1,2\n3,4\n", 2, "no column 2, only positions 0 to 1"),
        ("ab,AB\n1,2\n", "Ab", "positions 0 and 1 are all named 'Ab'"),
        ("id,вес\n1,2\n".encode("cp1251"), "вес", "encoding=NAME"),
        (b"\xef\xbb\xbf1\n\xff\n", None, "line 2: is not valid utf-8"),
        (b"1\n2\0\n", None, "line 2: a NUL byte"),
        (b"PK\x03\x04", None, "spreadsheet"),
        (pickle.dumps([1]), None, "is a pickle"),
        (gzip.compress(b"1\n2\n", mtime=0)[:-5], None, "damaged gzip"),
        (npy(np.array([1, None])), None, "pickled objects"),
        (npy(np.arange(9))[:-1], None, "damaged .npy"),
        (npy([1]) * 2, None, "more than one array"),
        (npy([1, np.nan]), None, "row 1 holds nan"),
        (npy([2**53 + 1]), None, "exactly a double"),
        (npy([1j]), None, "real number"),
        (npy(np.ones((2, 2))), None, "several columns"),
        (npy(np.ones((2, 2, 2))), None, "shape (2, 2, 2)"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_fault_is_named(data, column, message):
    with pytest.raises(InputError, match=re.escape(message)):
        vector(data, column=column)


@pytest.mark.parametrize(
    ("data", "expected", "message"),
    [
        ("3\n\n4\n", [3, 4], "line 2: this blank row is skipped"),
        ("a,3\n,\nb,4\n", [3, 4], "line 2: this blank row is skipped"),
        ("3\n5\n1\n8\n", [3, 5, 1, 8], "line 1: .* skip_rows=1 if it counts the rows below"),
        ("0\n3\n4\n", [0, 3, 4], "line 1: '0' is read as values"),
    ],
)
def test_the_usual_reading_is_announced_when_there_is_another(data, expected, message):
    with pytest.warns(InputWarning, match=message):
        assert vector(data) == expected


def test_names_in_a_stated_encoding_or_of_digits():
    assert vector("id,вес\n1,2\n".encode("cp1251"), column="ВЕС", encoding="cp1251") == [2]
    assert vector("name,2019,2020\na,3,4\nb,5,6\n", column="2020") == [4, 6]
    assert vector("1,7\n2,5\n", column="1") == [7, 5]


def test_whole_numbers_are_exact():
    assert vector(f"{2**63 - 1}\n1e18\n5.0\n", whole=True) == [2**63 - 1, 10**18, 5]
    assert vector(npy([2**53 + 1]), whole=True) == [2**53 + 1]
    for cell in ("2.5", str(2**63), "1e999999999999"):
        with pytest.raises(InputError, match=r"line 2: .* is not a whole number"):
            vector(f"1\n{cell}\n", whole=True)


def test_npy_columns_and_fields():
    assert vector(npy(np.float32([0.1]))) == [float(np.float32(0.1))]
    assert vector(npy([[1, 2], [3, 4]]), column=1) == [2, 4]
    assert vector(npy(np.array([(1, 2.5)], [("id", "i4"), ("W", "f8")])), column="w") == [2.5]


def test_what_numpy_and_pandas_write(tmp_path):
    values, path = np.random.default_rng(1).random((50, 3)), tmp_path / "values"
    frame = pd.DataFrame(values)
    for save in (
        lambda: np.savetxt(path, values, header="x y z"),
        lambda: frame.to_csv(path),
        lambda: frame.to_csv(path, sep=";", decimal=",", encoding="utf-16"),
        lambda: frame.add_prefix("dim ").to_csv(path, sep="\t", index=False),
    ):
        save()
        assert np.array_equal(read_matrix(path), values)


def test_lines_are_counted_through_a_long_file():
    rows = [f'"a\nb",{number}' if number % 3 else f"c,{number}" for number in range(100_000)]
    text = "name,weight\n" + "\n".join(rows) + "\n"
    assert vector(text) == list(range(100_000))
    with pytest.raises(InputError, match=f"line {text.count(chr(10)) + 1}: 'NA'"):
        vector(text + "d,NA\n")


def test_a_late_cell_settles_the_decimal_mark():
    assert vector("a;1.234\n" * 50_000 + "b;0,5\n") == [1234] * 50_000 + [0.5]


@pytest.mark.parametrize(
    "option",
    [
        {"delimiter": ",,"},
        {"decimal": ";"},
        {"header": 0},
        {"skip_rows": -1},
        {"totals": True},
        {"encoding": "rot13"},
        {"column": -1},
    ],
)
def test_a_bad_option_is_named(option):
    with pytest.raises((TypeError, ValueError), match=f"^{next(iter(option))} must"):
        vector("1\n2\n", **option)


@pytest.mark.parametrize("number", [2**53 + 1, 2**63 + 1, 2**64 + 1, 10**400])
def test_a_long_integer_among_integers_is_not_rounded_or_wrapped(number):
    with pytest.raises(InputError, match="line 2: "):
        vector(f"1\n{number}\n")


@pytest.mark.parametrize("option", [{"skip_rows": 9}, {"skip_footer": 9}, {"totals": "skip"}])
def test_skipping_everything_is_an_error(option):
    with pytest.raises(InputError, match="holds no"):
        vector("Total,5\n", **option)
