import gzip

import pytest

from fwsite.classifier.training.dataset import label_matrix
from fwsite.files.errors import FileError
from fwsite.files.labelled import read_labelled

PLAIN = "text,hate,vulgar\nbel caffè,0,0\nbrutto,1,0\n"


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "examples.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_labelled(path)

    return read


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        gzip.compress(PLAIN.encode()),
        PLAIN.replace(",", ";").replace("\n", "\r\n"),
        "My examples\n\n" + PLAIN + "\n,,\n",
        "Message\tHate speech\tObscene\nbel caffè\tno\tFALSE\nbrutto\tYes\tFALSE\n",
        "id;text;hate;vulgar\n1;bel caffè;0,1;0,0\n2;brutto;0,8;0,2\n",
        "text,hate,vulgar\nbel caffè,,0\nbrutto,x,0\n",
    ],
)
def test_the_same_table_saved_another_way_reads_the_same(read, content):
    assert read(content) == read(PLAIN)


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("Neutral", [0, 0, 0, 0, 0, 0, 0]),
        ("hate", [1, 0, 0, 0, 1, 0, 0]),
        ('"vulgar, sexual"', [1, 0, 1, 0, 0, 1, 0]),
        ("violence offensive", [1, 1, 0, 1, 0, 0, 0]),
        ("political", [0, 0, 0, 0, 0, 0, 1]),
        ("non-neutral", [1, -1, -1, -1, -1, -1, 0]),
        ("1", [1, -1, -1, -1, -1, -1, -1]),
    ],
)
def test_a_label_column_names_the_classes(read, label, expected):
    (row,) = read(f"text,label\nnull,{label}\n")
    assert row.text == "null"
    assert label_matrix([row.labels])[0].tolist() == expected


def test_a_blank_is_unknown_in_a_column_that_also_says_no(read):
    rows = read("text,context,hate\na,club,1\nb,,0\nc,,\n")
    assert [(row.text, row.context) for row in rows] == [("a", "club"), ("b", "")]


def test_two_columns_need_no_header(read):
    assert [row.text for row in read("hate,brutto\nneutral,bello\n")] == ["brutto", "bello"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("text,label\n", "no labelled messages"),
        ("a,b,c\n1,2,3\n", 'needs a "text" column'),
        ("text,label\nhi,neutral\nbuy,spam\n", 'Line 3 has the unknown label "spam"'),
        ("text,hate\nhi,2\n", 'Line 2 has "2"'),
        ("text,hate\nhi,0\nwell, hi,0\nbye,1\n", "Line 3 has more cells"),
        (gzip.compress(PLAIN.encode())[:20], "cannot be read"),
    ],
)
def test_a_bad_file_is_refused_with_the_reason(read, content, message):
    with pytest.raises(FileError, match=message):
        read(content)
