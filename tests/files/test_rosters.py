import csv
import io
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.files.errors import FileError
from fwsite.files.rosters import MAX_ROWS, read_roster

ANN, JOSE = ("Ann Lee", "ann@example.org"), ("José Núñez", "jn@example.org")
MOODLE = """\
"First name","Last name","ID number",Institution,Department,"Email address","Course total (Real)"
Ann,Lee,17,,,Ann@Example.org,-
José,Núñez,18,,,jn@example.org,56.00
"""
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (901),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"Lee, Ann",11,S1,ann@example.org,7B,9.00,90
"Núñez, José",12,S2,jnunez,7B,,
"Student, Test",99,,5f2b7c0e9a1d,7B,,
"""
SAME_CLASS = {
    "moodle": MOODLE,
    "moodle in German": "Vorname;Nachname;E-Mail-Adresse\nAnn;Lee;{a}\nJosé;Núñez;{j}",
    "moodle in French": "Prénom,Nom,Adresse de courriel\nAnn,Lee,{a}\nJosé,Núñez,{j}",
    "moodle quiz": "Surname,First name,Email address\nLee,Ann,{a}\nNúñez,José,{j}\nOverall average",
    "canvas, names apart": "LastName,FirstName,ID,SIS Login ID\n  Points Possible,,,\n"
    "Lee,Ann,1,{a}\nNúñez,José,2,{j}\nStudent,Test,3,5f2b",
    "classroom": "Last Name,First Name,Email Address,Essay\nDate,,,1 Oct\nPoints,,,100\n"
    "Lee,Ann,{a},88\nNúñez,José,{j},",
    "title and repeated header": "Class 7B\n\nName,Email\nAnn Lee,{a}\nName,Email\nJosé Núñez,{j}",
    "name beside surname": "Name,Surname,E-mail\nAnn,Lee,{a}\nJosé,Núñez,{j}",
    "full name beside first": "Name,First name,Email\nAnn Lee,Ann,{a}\nJosé Núñez,José,{j}",
    "parents too": "Name,Parent email,School address\nAnn Lee,p@example.org,{a}\nJosé Núñez,,{j}",
    "a teacher": "Name,Email,Role\nAnn Lee,{a},Student\nJosé Núñez,{j},\nMs Roy,r@x.org,Teacher",
    "no header": "1,Ann Lee,{a},7B\n2,José Núñez,{j},7B",
    "no header, address first": '{a}\t"Lee, Ann"\n{j}\t"Núñez, José"',
    "no header, last name first": "Lee,Ann,{a}\nNúñez,José,{j}",
    "no header, but a title": "Biology class,\nAnn Lee,{a}\nJosé Núñez,{j}",
    "pasted with a fence": "```csv\nName,Email\nAnn Lee,{a}\nJosé Núñez,{j}\n```",
    "unknown header": "Oppilas,Osoite\nAnn Lee,{a}\nJosé Núñez,{j}",
    "from a mail": "Ann Lee <{a}>\nJosé Núñez <{j}>",
    "untidy": "Name,Email\n Ann\u00a0 Lee\u202e,mailto:{a}\nJose\u0301 Núñez,\u200b{j}",
}


def read(text):
    return read_roster(text.format(a=ANN[1], j=JOSE[1]).encode())


def people(roster):
    return [(student.name, student.email) for student in roster.students]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in csv.reader(io.StringIO(text)):
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("text", SAME_CLASS.values(), ids=SAME_CLASS)
def test_every_layout_gives_the_same_class(text):
    assert people(read(text)) == [ANN, JOSE]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_every_encoding_gives_the_same_class(encoding):
    assert people(read_roster(MOODLE.encode(encoding))) == [ANN, JOSE]


def test_canvas_gives_logins_and_its_own_rows_are_skipped():
    for roster in (read(CANVAS), read_roster(workbook(Grades=CANVAS, Notes="Bring pens"))):
        assert roster.students == [(4, *ANN, ANN[1]), (5, JOSE[0], "", "jnunez")]
        assert [row.line for row in roster.skipped] == [2, 3, 6]
        assert "also logins" in roster.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee\nJosé Núñez\nMartin King Jr.",
        'Class 7B\n"Lee, Ann"\n"Núñez, José"\n"King, Martin, Jr."',
        "Name\nLee, Ann\nNúñez, José\nKing, Jr., Martin",
        "Ann Lee,Student\nJosé Núñez,Student\nMartin King Jr.,Student",
        "Ann Lee\nJosé Núñez,joins late\nMartin King Jr.",
        "Name,Parent email\nAnn Lee,{a}\nJosé Núñez,{j}\nMartin King Jr.,",
    ],
)
def test_names_need_no_addresses(text):
    assert people(read(text)) == [("Ann Lee", ""), ("José Núñez", ""), ("Martin King Jr.", "")]


@pytest.mark.parametrize("header", ["", "Email\n", "Students\n"])
def test_addresses_need_no_names(header):
    assert people(read(header + "{a}\n{j}")) == [("", ANN[1]), ("", JOSE[1])]


def test_typed_lines_may_differ_in_shape():
    typed = read("Vera Lopez\nBrad Stone, absent\nLi, Wei\nSam Gay\nAnn Lee\nBo Chen")
    assert [student.name for student in typed.students][:3] == [
        "Vera Lopez",
        "Brad Stone",
        "Wei Li",
    ]
    mixed = read("Ann Lee, ann@example.edu\nBo Chen <bo@example.edu>\nsam@example.edu")
    assert [(student.name, student.email) for student in mixed.students] == [
        ("Ann Lee", "ann@example.edu"),
        ("Bo Chen", "bo@example.edu"),
        ("", "sam@example.edu"),
    ]


def test_each_skipped_row_says_why():
    rows = ["Ann Lee,{a}", "Ann Lee,{j}", "Al Lee,ANN@example.org", "Bo Roy,bo@", "Cy Poe,n/a"]
    rows += ["cy poe,", "Roy, Di,d@example.org", "x" * 101]
    roster = read("\n".join(["Name,Email", *rows]))
    assert people(roster) == [ANN, ("Ann Lee", JOSE[1]), ("Cy Poe", "")]
    assert [(row.line, row.reason[:30]) for row in roster.skipped] == [
        (4, "Line 2 has the same address."),
        (5, "“bo@” is not an e-mail address"),
        (7, "Line 6 has the same name."),
        (8, "It has more cells than heading"),
        (9, "A name may have 100 characters"),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("Name,Email", "no students"),
        ("Name,Email\nAnn Lee,nope", "no students. Line 2: “nope” is not"),
        ("1,2\n3,4", "No column of names"),
        ("Lee,Ann\nRoy,Bo", "unclear what “Lee” and “Ann” are"),
        ("Ann Lee,Biology,{a}\nBo Roy,Physics,{j}", "unclear what"),
        ("Ann Lee,{a},{j}", "Line 1 has several addresses"),
        ("Name,Email,Email\nAnn Lee,{a},{j}", "mean the same but differ"),
        ("Name,Home,School\nAnn Lee,{a},{j}", "Several columns hold addresses"),
        pytest.param("Ann Lee\n" * (MAX_ROWS + 1), "more than 2,000 rows", id="long"),
        pytest.param("x" * (2**21 + 1), "larger than 2 MB", id="large"),
    ],
)
def test_an_unclear_file_is_refused(text, message):
    with pytest.raises(FileError, match=message):
        read(text)


def test_a_workbook_with_two_classes_is_refused():
    with pytest.raises(FileError, match="“Monday” and “Friday”"):
        read_roster(workbook(Monday=MOODLE, Friday=CANVAS))


CELLS = st.sampled_from(["Name", "Email", "Surname", "Login", "Role", "", *ANN, *JOSE, "Lee, Bo"])


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.lists(CELLS | st.text(max_size=6), max_size=4), max_size=6))
def test_any_table_gives_distinct_printable_students_or_a_clear_error(rows):
    file = io.StringIO()
    csv.writer(file).writerows([cell.replace("\0", "") for cell in row] for row in rows)
    with suppress(FileError):
        students = [student[1:] for student in read_roster(file.getvalue().encode()).students]
        assert len(set(students)) == len(students) > 0
        assert all(any(student) and "".join(student).isprintable() for student in students)
