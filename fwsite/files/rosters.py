"""Read a class list, as Moodle, Canvas, Google Classroom or a spreadsheet saves it."""

import re
import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from email_validator import EmailNotValidError, validate_email

from fwsite.files import tables
from fwsite.files.errors import FileError, quoted
from fwsite.files.roster_columns import Layout, could_be_name, find_layout, header_index
from fwsite.files.tables import MAX_FILE_BYTES, TableRow, column_name
from fwsite.files.workbooks import is_workbook, read_sheets

MAX_ROWS = 2000
MAX_NAME = 100
MAX_LOGIN = 254  # it is often an address

# What gradebooks put among the students.
_NOT_PEOPLE = re.compile(
    r"points(_possible)?|date|total|((class|group|overall)_)?average|test_student|student_test"
)
_STAFF = re.compile(r"teacher|instructor|lecturer|observer|designer|manager|^ta$")
_BLANK = frozenset(["-", "–", "?", "n/a", "N/A", "#N/A", "none", "null", "NULL"])
_SUFFIX = re.compile(r"[JS]r\.?|II|III|IV")
_NAME_AND_ADDRESS = re.compile(r"([^<>]*)<([^<>]+)>[,;]?")
_JOINERS = "\u200c\u200d"  # invisible, but part of Persian and Indic names


class Student(NamedTuple):
    """At least one of name, email and login is filled in. The others are ""."""

    line: int
    name: str  # "First Last"
    email: str  # valid, in lower case
    login: str  # at the school, so not always fit to be a username here


class Skipped(NamedTuple):
    line: int
    text: str  # the start of the row, in quotation marks
    reason: str


@dataclass(frozen=True)
class Roster:
    students: list[Student]
    skipped: list[Skipped]
    notes: list[str]  # what had to be guessed, for the instructor to check


class _Unusable(Exception):
    """Why a row is skipped."""


def read_roster(data: bytes) -> Roster:
    """Read CSV or xlsx. Raises FileError if it is unreadable, ambiguous or has no student."""
    layout = find_layout(_rows(data))
    students, skipped = [], []
    seen: dict[tuple[str, str], int] = {}
    for row in layout.body:
        try:
            student = _student(row, layout)
            _claim(student, seen)
            students.append(student)
        except _Unusable as reason:
            text = quoted(", ".join(filter(None, row.cells)))
            skipped.append(Skipped(row.line, text, str(reason)))
    if not students:
        why = f" Line {skipped[-1].line}: {skipped[-1].reason}" if skipped else ""
        raise FileError(f"This file has no students.{why}")
    notes = layout.notes
    if any(student.email == student.login.lower() != "" for student in students):
        notes = [*notes, "Some addresses are also logins. Check that mail reaches them."]
    return Roster(students, skipped, notes)


def _rows(data: bytes) -> list[TableRow]:
    tables.check_size(len(data), MAX_FILE_BYTES)
    rows = _sheet(data) if is_workbook(data) else tables.read_rows(data, max_bytes=MAX_FILE_BYTES)
    if not rows:
        raise FileError("This file is empty.")
    if len(rows) > MAX_ROWS:
        raise FileError(f"This file has more than {MAX_ROWS:,} rows. Split it up.")
    return rows


def _sheet(data: bytes) -> list[TableRow]:
    """The only sheet, or the only one with a roster's headings. Another may be another class."""
    sheets = tables.likely_sheets(read_sheets(data, max_bytes=MAX_FILE_BYTES), header_index)
    titles = list(sheets)
    if len(titles) > 1:
        raise FileError(
            f"The sheets {quoted(titles[0])} and {quoted(titles[1])} could both be the class. "
            "Save the right one as CSV."
        )
    return sheets[titles[0]] if titles else []


def _student(row: TableRow, layout: Layout) -> Student:
    if row.line < layout.first_line:
        raise _Unusable("It stands above the list and has no address, so it was taken for a title.")
    cells = {kind: _tidy(row.cell(column)) for kind, column in layout.columns.items()}
    if layout.header and any(row.cells[len(layout.header.cells) :]):
        if layout.columns != {"name": 0} or len(layout.header.cells) > 1:
            raise _Unusable("It has more cells than headings. Put a name with a comma in quotes.")
        cells["name"] = _tidy(", ".join(row.cells))  # a bare list of "Last, First"
    elif layout.columns == {"name": 0} and _is_last_then_first(row.cells):
        cells["name"] = _tidy(", ".join(row.cells))
    name, email, login = _name(cells), cells.get("email", ""), cells.get("login", "")
    if both := _NAME_AND_ADDRESS.fullmatch(email):
        name, email = name or _first_name_first(both[1].strip('" ')), both[2]
    if "@" not in email and _NOT_PEOPLE.fullmatch(column_name(name or email)):
        raise _Unusable("It is a gradebook's own row, not a student.")
    role = column_name(cells.get("role", ""))
    if _STAFF.search(role) and "student" not in role:
        raise _Unusable(f"The role is {quoted(cells['role'])}.")
    if not (any(map(str.isalpha, name)) or email or login):
        raise _Unusable("It has no name and no address.")
    if len(name) > MAX_NAME or len(login) > MAX_LOGIN:
        raise _Unusable(f"A name may have {MAX_NAME} characters, and a login {MAX_LOGIN}.")
    address = _address(email or login or name)
    if email and not address:
        raise _Unusable(f"{quoted(email)} is not an e-mail address.")
    if not (layout.header or address or could_be_name(name)):
        raise _Unusable(f"{quoted(name)} does not look like a name.")
    return Student(row.line, "" if _address(name) else name, address, login)


def _is_last_then_first(cells: tuple[str, ...]) -> bool:
    """As "Li, Wei" among whole names. After a whole name, a second cell is a remark."""
    is_pair = len(cells) == 2 and " " not in cells[0]
    return is_pair and could_be_name(cells[1]) and not cells[1].islower()


def _name(cells: dict[str, str]) -> str:
    name, first, last = (cells.get(kind, "") for kind in ("name", "first", "last"))
    if first and last:
        return f"{first} {last}"
    part = first or last
    if part and name and not set(part.split()) < set(name.replace(",", " ").split()):
        # Beside "Surname", "Name" is the first name. Beside "Prénom", "Nom" is the last.
        return f"{first or name} {last or name}"
    return _first_name_first(name or part)


def _first_name_first(name: str) -> str:
    """Turn "King, Martin, Jr." into "Martin King Jr."."""
    parts = [part.strip() for part in name.split(",") if part.strip()]
    suffixes = [part for part in parts if _SUFFIX.fullmatch(part)]
    names = [part for part in parts if not _SUFFIX.fullmatch(part)]
    return " ".join(names[1:] + names[:1] + suffixes)


def _address(text: str) -> str:
    """The address as an account would store it, or "" if it is none."""
    if len(text) > MAX_LOGIN:
        return ""
    try:
        address = validate_email(
            text.removeprefix("mailto:").rstrip(",;"),
            check_deliverability=False,
            allow_smtputf8=False,
            test_environment=True,
        )
    except EmailNotValidError:
        return ""
    return str(address.ascii_email).lower()


def _claim(student: Student, seen: dict[tuple[str, str], int]) -> None:
    """Namesakes are two students only if an address or a login tells them apart."""
    marks = {"address": student.email, "login": student.login.casefold()}
    keys = [(kind, mark) for kind, mark in marks.items() if mark]
    keys = keys or [("name", student.name.casefold())]
    for key in keys:
        if key in seen:
            raise _Unusable(f"Line {seen[key]} has the same {key[0]}.")
    seen.update(dict.fromkeys(keys, student.line))


def _tidy(cell: str) -> str:
    one_line = " ".join(tables.undo_spreadsheet_safe(cell).split())
    visible = "".join(c for c in one_line if c.isprintable() or c in _JOINERS)
    text = unicodedata.normalize("NFC", " ".join(visible.split()))
    return "" if text in _BLANK else text
