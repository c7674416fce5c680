"""Work out how a word list is laid out: its separator, its header and its columns."""

import re
from collections.abc import Container

from fwsite.files import tables
from fwsite.files.entries import ACTION_NAMES, CATEGORY_NAMES
from fwsite.files.errors import FileError, quoted
from fwsite.files.tables import MAX_HEADER_ROW, TableRow, column_name, top_rows
from fwsite.files.word_formats.questions import MAX_COLUMNS

Columns = dict[str, int]

_HEADINGS = {
    "word": "word words keyword keywords phrase phrases term terms filter filters filter_word "
    "filter_words word_or_phrase word_phrase blocked_word blocked_words banned_word banned_words",
    "category": "category categories class",
    "action": "action",
    "exact": "exact exact_spelling exact_spelling_only",
    "expires_at": "expires_at expires expiry expire_at expiry_date until",
    "only_for": "only_for",
    "applies_to": "applies_to",
    "replacement": "replacement",
    "case_sensitive": "case_sensitive",
}
_FIELDS = {heading: name for name, headings in _HEADINGS.items() for heading in headings.split()}
# By themselves, these are as likely to be the first filter as a heading.
_WEAK_HEADINGS = ("term", "terms", "filter", "filters")
# What published tables call their column of words. They count where no better heading does.
_LOOSE_HEADING = re.compile(
    r"text|match|expression|entry|(?:profanity|slur|(?:bad|swear|curse)_?word)s?"
)
_FLAGS = ("true", "false")


def choose_separator(text: str) -> str:
    for separator in tables.SEPARATORS:
        if any(map(_is_full_header, top_rows(text, separator)[:MAX_HEADER_ROW])):
            return separator
    separator = tables.likeliest_separator(text)
    # A bar is leetspeak for l far more often than it parts two words.
    if separator == "|" and any(len(row.cells) < 2 for row in top_rows(text, "|")):
        return ","
    return separator


def _fields(row: TableRow) -> list[str | None]:
    filled = filled_cells(row)
    return [_FIELDS.get(column_name(c)) for c in filled] if len(filled) <= MAX_COLUMNS else []


def filled_cells(row: TableRow) -> list[str]:
    return [cell for cell in row.cells if cell]


def _is_full_header(row: TableRow) -> bool:
    fields = _fields(row)
    return "word" in fields and len(set(fields) - {None}) > 1


def header_index(rows: list[TableRow]) -> int | None:
    if len(rows) == 1 and None in _fields(rows[0]):  # "word, class, idiot" is three filters
        return None
    for index, row in enumerate(rows[:MAX_HEADER_ROW]):
        if _is_full_header(row):
            return index
    # One known heading could be a filter itself, so only titles may stand above it.
    for index, row in enumerate(rows[:MAX_HEADER_ROW]):
        names = set(map(column_name, filled_cells(row)[:MAX_COLUMNS])).difference(_WEAK_HEADINGS)
        if "category" in names or "word" in map(_FIELDS.get, names):
            is_data = any(name in _FLAGS or name in CATEGORY_NAMES for name in names)
            return None if is_data else index
        if not _may_be_title(row):
            break
    return None


def _may_be_title(row: TableRow) -> bool:
    first = filled_cells(row)[0]
    return first[0] == "#" or first[-1] == ":" or not first.islower() or first.count(" ") > 1


def loose_word_column(header: TableRow) -> int | None:
    names = map(column_name, header.cells[:MAX_COLUMNS])
    found = [index for index, name in enumerate(names) if _LOOSE_HEADING.fullmatch(name)]
    return found[0] if len(found) == 1 else None


def named_columns(header: TableRow) -> Columns:
    columns: Columns = {}
    unknown = []
    for index, heading in enumerate(header.cells):
        name = _FIELDS.get(column_name(heading))
        if name in columns:
            raise FileError(
                f"Line {header.line}: the columns {quoted(header.cells[columns[name]])} and "
                f"{quoted(heading)} mean the same. Remove or rename one."
            )
        if name:
            columns[name] = index
        elif heading:
            unknown.append(index)
    if "word" not in columns and len(unknown) == 1:
        columns["word"] = unknown[0]
    return columns


def title_length(rows: list[TableRow]) -> int:
    """Count the top rows that are a title, in a file without a header."""
    for index, row in enumerate(rows[:MAX_HEADER_ROW]):
        names = map(column_name, row.cells[:MAX_COLUMNS])
        if len(filled_cells(row)) > 1 and any(n in _FLAGS or n in CATEGORY_NAMES for n in names):
            above = rows[:index]
            stands_apart = index and row.line > above[-1].line + 1
            wordy = all(each.cells[0].count(" ") > 1 for each in above)
            if (stands_apart or wordy) and all(map(_may_be_title, above)):
                return index
            break
    first = rows[0].cells[0] if len(rows) > 1 else ""
    return int(first.endswith(":") and first[:-1].replace(" ", "").isalnum())


def guess_columns(rows: list[TableRow]) -> Columns | None:
    """Tell a table without a header by its contents. None means a plain list of words."""
    if any(len(row.cells) > MAX_COLUMNS for row in rows):
        return None
    width = max((len(row.cells) for row in rows), default=0)
    filled = {i: cells for i in range(width) if (cells := [r.cell(i) for r in rows if r.cell(i)])}

    def column_of(names: Container[str]) -> int | None:
        for index, cells in reversed(filled.items()):
            if 2 * sum(column_name(cell) in names for cell in cells) >= len(cells):
                del filled[index]
                return index
        return None

    if 3 <= width <= 4 and (flag := column_of(_FLAGS)) is not None:
        # Discourse: word, replacement, case-sensitive, and in newer exports one more flag.
        columns = {"case_sensitive": flag}
        if width == 4 and len(filled) > 1 and (flag := column_of(_FLAGS)) is not None:
            columns = {"case_sensitive": flag, "unused": columns["case_sensitive"]}
        fullest = sorted(filled, key=lambda index: -len(filled[index]))
        if not fullest:
            raise FileError(f"Line {rows[0].line}: the word is missing.")
        return columns | dict(zip(("word", "replacement"), fullest, strict=False))
    # "kill, hate, idiot" on one line is three filters, though one of them names a category.
    if not 2 <= len(filled) <= (3 if len(rows) > 1 else 2):
        return None
    columns = {}
    for name, names in (("category", CATEGORY_NAMES), ("action", ACTION_NAMES)):
        if len(filled) > 1 and (index := column_of(names)) is not None:
            columns[name] = index
    return {"word": next(iter(filled)), **columns} if columns and len(filled) == 1 else None
