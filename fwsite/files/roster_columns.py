"""Finds out which columns of a roster hold names, addresses and logins."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fwsite.files.errors import FileError, quoted
from fwsite.files.tables import TableRow, column_name, find_header

# Moodle translates its headings, so the commoner languages are here too.
_HEADINGS = {
    "name": "name names full_name fullname student students student_name student_full_name pupil "
    "pupil_name learner participant display_name sortable_name first_name_last_name "
    "first_name_surname last_name_first_name last_first nom nombre nome naam",
    "first": "first first_name firstname given_name givenname forename student_first_name "
    "vorname prénom voornaam",
    "last": "last last_name lastname surname family_name familyname student_last_name nachname "
    "nom_de_famille apellido apellidos apellido_s cognome sobrenome achternaam",
    "email": "email e_mail mail emails email_address e_mail_address emailaddress student_email "
    "e_mail_adresse adresse_de_courriel courriel dirección_de_correo correo indirizzo_email",
    "login": "username user_name login login_id sis_login_id anmeldename",
    "role": "role roles",
}
_MEANING = {heading: kind for kind, headings in _HEADINGS.items() for heading in headings.split()}
_SOMEBODY_ELSES = re.compile(r"parent|guardian|carer|mother|father|contact|teacher|tutor|advis")
_ADD_HEADINGS = 'Add a first row of headings, such as "First name", "Last name" and "Email".'


class Layout(NamedTuple):
    columns: dict[str, int]  # by the keys of _HEADINGS
    header: TableRow | None
    body: Sequence[TableRow]
    notes: list[str]
    first_line: int = 0  # on which a student may stand


def find_layout(rows: Sequence[TableRow]) -> Layout:
    at = header_index(rows)
    if at is None:
        return _by_contents(rows)
    header = rows[at]
    return _by_headings(header, [row for row in rows[at + 1 :] if row.cells != header.cells])


def header_index(rows: Sequence[TableRow]) -> int | None:
    at = find_header(rows, _MEANING)
    if at is None or any(map(_is_address, rows[at].cells)):
        return None
    # "Student" is no heading where it is everybody's role.
    known = [n for n, cell in enumerate(rows[at].cells) if column_name(cell) in _MEANING]
    for below in rows[at + 1 : at + 2]:
        if below.cells != rows[at].cells and all(below.cell(n) == rows[at].cell(n) for n in known):
            return None
    return at


def could_be_name(cell: str) -> bool:
    return any(map(str.isalpha, cell)) and not re.search(r"[\d@=<>{}:`]", cell)


def _by_headings(header: TableRow, body: Sequence[TableRow]) -> Layout:
    columns: dict[str, int] = {}
    for column, heading in enumerate(header.cells):
        if kind := _MEANING.get(column_name(heading)):
            earlier = columns.setdefault(kind, column)
            if kind != "login" and any(row.cell(earlier) != row.cell(column) for row in body):
                raise FileError(
                    f"The columns {quoted(header.cell(earlier))} and {quoted(heading)} mean the "
                    "same but differ. Delete or rename the one that is not the student's."
                )
    notes = []
    if "email" not in columns:
        unclaimed = [n for n in _columns_of(body, _is_address) if n not in columns.values()]
        own = [n for n in unclaimed if not _SOMEBODY_ELSES.search(column_name(header.cell(n)))]
        if len(own) > 1:
            raise FileError('Several columns hold addresses. Head the students\' own "Email".')
        if own and header.cell(own[0]):
            columns["email"] = own[0]
            notes.append(f"Addresses were taken from the column {quoted(header.cell(own[0]))}.")
    if columns.keys().isdisjoint({"name", "first", "last"}):
        if columns.keys().isdisjoint({"email", "login"}):
            raise FileError(f"No column of names or addresses was found. {_ADD_HEADINGS}")
        notes.append('No column is headed "Name", so no names were read.')
    return Layout(columns, header, body, notes)


def _by_contents(rows: Sequence[TableRow]) -> Layout:
    # Rows with an address are surely people, unlike a title or a row of points.
    people = [row for row in rows if any(map(_is_address, row.cells))] or rows
    addresses = _columns_of(people, _is_address)
    if len(addresses) > 1:
        return _by_contents([_address_first(row) for row in rows])
    columns = {"email": addresses[0]} if addresses else {}
    names = _columns_of(people, could_be_name)
    if len(names) > 1:  # remarks are written for few
        names = [n for n in names if 2 * sum(bool(row.cell(n)) for row in people) >= len(people)]
    if len(names) > 1 and len(people) > 2:  # a course or a role is the same for all
        names = [n for n in names if len({row.cell(n) for row in people}) > 1]
    notes = []
    if len(names) == 1:
        columns["name"] = names[0]
    elif len(names) == 2 and addresses and set(names) <= set(_columns_of(people, _is_one_word)):
        first, last = sorted(names, key=lambda n: -_starts_of_addresses(people, n, addresses[0]))
        columns |= {"first": first, "last": last}
        notes.append(f"Column {first + 1} was read as first names, and {last + 1} as last names.")
    elif names:
        row = next((row for row in people if all(map(row.cell, names[:2]))), people[0])
        one, other = (quoted(row.cell(n)) for n in names[:2])
        raise FileError(f"It is unclear what {one} and {other} are. {_ADD_HEADINGS}")
    elif not addresses:
        raise FileError(f"No column of names or addresses was found. {_ADD_HEADINGS}")
    # If everybody further down has an address, what stands above them is a title.
    above = len(rows) - len(people)
    first_line = people[0].line if list(rows[above:]) == list(people) else 0
    return Layout(columns, None, rows, notes, first_line)


def _address_first(row: TableRow) -> TableRow:
    """For lines that were typed in different shapes."""
    addresses = [cell for cell in row.cells if _is_address(cell)]
    if len(addresses) > 1:
        raise FileError(
            f"Line {row.line} has several addresses. Give each student a line, and head "
            'the column of their own addresses "Email".'
        )
    others = [cell for cell in row.cells if cell and cell not in addresses]
    return TableRow(row.line, ("".join(addresses), *others))


def _columns_of(rows: Sequence[TableRow], fits: Callable[[str], bool]) -> list[int]:
    """The columns in which at least half of the filled cells fit."""
    fitting: dict[int, list[bool]] = {}
    for row in rows:
        for column, cell in enumerate(row.cells):
            if cell:
                fitting.setdefault(column, []).append(fits(cell))
    return sorted(column for column, each in fitting.items() if 2 * sum(each) >= len(each))


def _starts_of_addresses(rows: Sequence[TableRow], name: int, address: int) -> int:
    return sum(row.cell(address).lower().startswith(row.cell(name)[:1].lower()) for row in rows)


def _is_address(cell: str) -> bool:
    return "@" in cell[1:]


def _is_one_word(cell: str) -> bool:
    return len(cell.split()) == 1
