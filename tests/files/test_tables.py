import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.files.tables import (
    TableRow,
    decode_text,
    find_header,
    read_rows,
    spreadsheet_safe,
    undo_spreadsheet_safe,
)

seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("größe\ncoño", "cp1252"),
        ("głupi\nżółć", "cp1250"),
        ("дурак\nидиот", "cp1251"),
        ("μαλάκας\nβλάκας", "cp1253"),
        ("ばか\nあほ\n死ね", "cp932"),
        ("дурак\nидиот", "utf-16-le"),
    ],
)
def test_encodings_that_the_file_does_not_declare(text, encoding):
    assert decode_text(text.encode(encoding)) == text


def test_a_row_knows_the_line_it_starts_on():
    rows = read_rows(b'text;label\n\n"one,\ntwo"; 1\nthree, four;\n', max_bytes=99)
    assert rows == [
        TableRow(1, ("text", "label")),
        TableRow(3, ("one,\ntwo", "1")),
        TableRow(5, ("three, four", "")),
    ]


def test_the_header_is_the_row_with_the_most_names():
    rows = read_rows(b"Text\nTEXT,Non Neutral\nhi,0", max_bytes=99)
    assert find_header(rows, ["text", "non_neutral"]) == 1
    assert find_header(rows, ["url"]) is None


@seeded
@given(st.lists(st.text('ab,;"\n é', min_size=1).map(str.strip)), st.sampled_from(",;\t"))
def test_any_text_survives_any_separator(texts, separator):
    table = [("text", "a", "b"), *((text, "0", "1") for text in texts)]
    csv.writer(out := io.StringIO(), delimiter=separator).writerows(table)
    assert [row.cells for row in read_rows(out.getvalue().encode(), max_bytes=10**6)] == table


@seeded
@given(st.text("a'=+-@\t\r "))
def test_the_formula_guard_is_reversible(cell):
    guarded = spreadsheet_safe(cell)
    assert not guarded.lstrip(" ").startswith(("=", "+", "-", "@"))
    assert undo_spreadsheet_safe(guarded) == cell
