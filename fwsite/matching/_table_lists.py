"""Word lists laid out in lines and columns: plain lists, CSV, Discourse's CSV and xlsx."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from fwsite.matching._entries import (
    ACTION_NAMES,
    CATEGORY_NAMES,
    ListBuilder,
    quoted,
)
from fwsite.matching._errors import FileError
from fwsite.matching._filters import MAX_WORDS
from fwsite.matching._workbooks import read_sheets
from fwsite.matching.tables import (
    SEPARATORS,
    Row,
    column_name,
    likeliest_separator,
    split_rows,
    take_separator_hint,
    top_rows,
    undo_spreadsheet_safe,
)

_HEADINGS = {
    "word": "word words keyword keywords phrase phrases term terms filter filters filter_word "
    "filter_words word_or_phrase word_phrase blocked_word blocked_words banned_word banned_words",
    "category": "category categories class",
    "action": "action",
    "exact": "exact exact_spelling exact_spelling_only",
    "expires_at": "expires_at expires expiry expire_at expiry_date until",
    "only_for": "only_for",
    "replacement": "replacement",
    "case_sensitive": "case_sensitive",
}
_FIELDS = {heading: name for name, headings in _HEADINGS.items() for heading in headings.split()}
_TOP = 20
_MAX_ROWS = 3 * MAX_WORDS + _TOP
_SPREADSHEET_ERROR = re.compile(r"#(?:NAME\?|REF!|VALUE!|DIV/0!|N/A|NUM!|NULL!)")
_BULLET = re.compile(r"(?:[-*•–]|\d{1,5}[.)])\s+")
_COMMENT = re.compile(r"#+\s")
_FLAGS = ("true", "false")

Columns = dict[str, int]


def read_text(text: str, builder: ListBuilder) -> None:
    text, hint = take_separator_hint(text)
    separator = hint or _header_separator(text) or _list_separator(text)
    rows = list(islice(split_rows(text, separator), _MAX_ROWS + 1))
    if len(rows) > _MAX_ROWS:
        raise FileError(f"This list is too long: a wall can have {MAX_WORDS:,} filters.")
    _read_rows(rows, builder)


def read_workbook(data: bytes, max_bytes: int, builder: ListBuilder) -> None:
    sheets = {
        title: [Row(*row) for row in rows]
        for title, rows in read_sheets(data, max_bytes=max_bytes, max_rows=_MAX_ROWS).items()
    }
    candidates = [title for title, rows in sheets.items() if _header_index(rows) is not None]
    candidates = candidates or list(sheets)
    if len(candidates) > 1:
        raise FileError(
            f"The sheets {quoted(candidates[0])} and {quoted(candidates[1])} could both be the "
            "list. Keep one, or head only one of them “word”."
        )
    if len(sheets) > 1:
        builder.note(f"Only the sheet {quoted(candidates[0])} was read.")
    if candidates:
        _read_rows(sheets[candidates[0]], builder)


def _header_separator(text: str) -> str | None:
    """Return the separator that makes a header of two or more known columns, if one does."""
    for separator in (*SEPARATORS, " "):
        rows = top_rows(text, separator)[: 1 if separator == " " else _TOP]
        for row in rows:
            fields = [_FIELDS.get(column_name(cell)) for cell in row.cells if cell]
            if separator == " " and (None in fields or "category" not in fields):
                continue
            if "word" in fields and len(set(fields) - {None}) > 1:
                return separator
    return None


def _list_separator(text: str) -> str:
    separator = likeliest_separator(text)
    # A bar is leetspeak for l far more often than it parts two words.
    if separator == "|" and any(len(row.cells) < 2 for row in top_rows(text, "|")):
        return ","
    return separator


def _header_index(rows: list[Row]) -> int | None:
    named = [[_FIELDS.get(column_name(cell)) for cell in row.cells if cell] for row in rows[:_TOP]]
    for index, fields in enumerate(named):
        if "word" in fields and len(set(fields) - {None}) > 1:
            return index
    # A lone heading could be a filter itself, so it has to look the part.
    for index, fields in enumerate(named):
        if "word" not in fields or not all(map(_is_title, rows[:index])):
            continue
        if len(fields) == 1 and (index == 0 or _is_word_heading(rows[index])):
            return index
        below = rows[index + 1 : index + _TOP]
        if len(fields) > 1 and below and all(len(r.cells) <= len(rows[index].cells) for r in below):
            if index == 0 or _is_word_heading(rows[index]):
                return index
    return None


def _is_word_heading(row: Row) -> bool:
    return any(column_name(cell) in ("word", "keyword", "filter_word") for cell in row.cells)


def _is_title(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return " " in filled[0] or filled[0].endswith(":") or (len(filled) == 1 and filled[0].istitle())


def _read_rows(rows: list[Row], builder: ListBuilder) -> None:
    header = _header_index(rows)
    if header is not None:
        if header:
            builder.note(f"Line {rows[header].line} is the header. What is above it was skipped.")
        elif sum(map(bool, rows[0].cells)) == 1:
            builder.note(f"Line {rows[0].line} was taken for a heading, not a filter.")
        columns = _named_columns(rows[header], builder)
        body = (row for row in rows[header + 1 :] if row.cells != rows[header].cells)
        _read_table(body, columns, len(rows[header].cells), builder)
        return
    rows = list(_without_comments(rows, builder))
    title = _title_length(rows)
    if columns := _guess_columns(rows[title:]):
        if title:
            builder.note(f"What is above line {rows[title].line} was taken for a title.")
        _read_table(rows[title:], columns, max(columns.values()) + 2, builder)
    else:
        _read_plain_list(rows, builder)


def _named_columns(header: Row, builder: ListBuilder) -> Columns:
    columns: Columns = {}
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
            builder.note(f"The column {quoted(heading)} was ignored.")
    return columns


def _without_comments(rows: list[Row], builder: ListBuilder) -> Iterator[Row]:
    for row in rows:
        if _COMMENT.match(row.cells[0]):
            builder.note("Lines that start with # and a space were skipped as comments.")
        else:
            yield row


def _title_length(rows: list[Row]) -> int:
    """Count the top rows that are too narrow, and too wordy, to belong to the table below."""
    for index, row in enumerate(rows[:_TOP]):
        if any(cell.lower() in _FLAGS or _is_category(cell) for cell in row.cells[1:]):
            return index
        if row.cells[0].count(" ") < 2:
            break
    return 0


def _is_category(cell: str) -> bool:
    return column_name(cell) in CATEGORY_NAMES


def _guess_columns(rows: list[Row]) -> Columns | None:
    """Tell a table without a header by its contents. None means a plain list of words."""
    width = max((len(row.cells) for row in rows), default=0)
    used = [i for i in range(min(width, _TOP)) if any(row.cell(i) for row in rows)]

    def mostly(column: int, names: Iterable[str]) -> bool:
        cells = [column_name(row.cell(column)) for row in rows if row.cell(column)]
        return 2 * sum(cell in names for cell in cells) >= len(cells) > 0

    if used and 3 <= width <= used[0] + 4 and mostly(used[0] + 2, _FLAGS):
        return {"word": used[0], "replacement": used[0] + 1, "case_sensitive": used[0] + 2}
    # "kill, hate, idiot" on one line is three filters, though one of them names a category.
    if not 2 <= len(used) <= (3 if len(rows) > 1 else 2):
        return None
    columns: Columns = {}
    for name, names in (("category", CATEGORY_NAMES), ("action", ACTION_NAMES)):
        for column in reversed(used):
            if name not in columns and mostly(column, names):
                columns[name] = column
    others = [column for column in used if column not in columns.values()]
    return {"word": others[0], **columns} if columns and len(others) == 1 else None


def _read_table(rows: Iterable[Row], columns: Columns, width: int, builder: ListBuilder) -> None:
    if "case_sensitive" not in columns and len(columns) == width == 1:
        rows = (Row(row.line, (cell,)) for row in rows for cell in row.cells if cell)
    for row in rows:
        if _COMMENT.match(row.cells[0]) and not any(row.cells[1:]) and len(row.cells) < width:
            continue
        if any(row.cells[width:]):
            raise FileError(
                f"Line {row.line} has more cells than there are columns. "
                'If a phrase holds the separator, put it in quotation marks (").'
            )
        fields = {name: _cell_value(row, row.cell(column)) for name, column in columns.items()}
        if fields.get("replacement"):
            builder.note("Replacements were ignored: choose an action for those filters instead.")
        if fields.get("case_sensitive", "").lower() == "true":
            builder.note("“Case-sensitive” was ignored: filters match in any letter case.")
        builder.add(f"Line {row.line}", row.line, fields)


def _read_plain_list(rows: list[Row], builder: ListBuilder) -> None:
    widths = {sum(map(bool, row.cells)) for row in rows}
    if len(rows) > 1 and len(widths) == 1 and 2 <= min(widths) <= 3:
        raise FileError(
            f"Line {rows[0].line}: it is unclear whether {quoted([c for c in rows[0].cells if c][1])} "
            "is a filter or says something about one. Add a header line, such as "
            "“word,category”, or put one filter on each line."
        )
    if len(rows) > 1 and max(widths) > 1:
        builder.note("Lines that hold a separator, such as a comma, were split into filters.")
    bulleted = len(rows) > 1 and all(_BULLET.match(row.cells[0]) for row in rows)
    for row in rows:
        first = _BULLET.sub("", row.cells[0], count=1) if bulleted else row.cells[0]
        for cell in filter(None, chain([first], row.cells[1:])):
            builder.add(f"Line {row.line}", row.line, {"word": _cell_value(row, cell)})


def _cell_value(row: Row, cell: str) -> str:
    if "\n" in cell or "\r" in cell:
        if cell.count("\n") > 1 or re.search("[,;\t]", cell):
            raise FileError(
                f'Line {row.line} has a cell that runs over several lines. Check its quotation marks (").'
            )
    if _SPREADSHEET_ERROR.fullmatch(cell):
        raise FileError(f"Line {row.line} holds the spreadsheet error {cell}. Type the word again.")
    return undo_spreadsheet_safe(cell)
