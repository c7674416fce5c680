"""Word lists laid out in lines and columns: plain lists, CSV, Discourse's CSV and xlsx."""

import re
from collections.abc import Iterable
from itertools import islice

from fwsite.files import tables
from fwsite.files.entries import CATEGORY_NAMES, TOO_MANY_WORDS, ListBuilder
from fwsite.files.errors import FileError, quoted
from fwsite.files.tables import TableRow, likely_sheets
from fwsite.files.word_formats import layout, questions
from fwsite.files.word_formats.layout import Columns, filled_cells, header_index
from fwsite.files.word_formats.questions import Answer, WhichColumn
from fwsite.files.workbooks import read_sheets
from fwsite.matching.filters import MAX_WORDS

_MAX_ROWS = 3 * MAX_WORDS  # room for duplicates
_MAX_LINES = 20 * MAX_WORDS  # and for blank lines
_BULLET = re.compile(r"(?:[-*•–]|\d{1,5}[.)])\s+")
_COMMENT = re.compile(r"#+\s")
_TYPED_COMMA = re.compile(r'^[^",\n]*, ', re.MULTILINE)  # no program puts a space after it
_EAST_ASIAN_COMMA = re.compile("[，、]")


def read_text(text: str, builder: ListBuilder, answer: Answer | None) -> None:
    text, hint = tables.take_separator_hint(text.rstrip(" \r\n"))
    if max(text.count("\n"), text.count("\r")) > _MAX_LINES:
        raise FileError(TOO_MANY_WORDS)
    separator = hint or layout.choose_separator(text)
    rows = list(islice(tables.split_rows(text, separator), _MAX_ROWS + 1))
    if len(rows) > _MAX_ROWS:
        raise FileError(TOO_MANY_WORDS)
    like_discourse = separator == "," and not _TYPED_COMMA.search(text)
    _read_rows(rows, builder, answer, like_discourse)


def read_workbook(data: bytes, max_bytes: int, builder: ListBuilder, answer: Answer | None) -> None:
    sheets = read_sheets(data, max_bytes=max_bytes, max_rows=_MAX_ROWS)
    likely = likely_sheets(sheets, header_index)
    candidates = list(likely)
    if len(candidates) > 1:
        raise FileError(
            f"The sheets {quoted(candidates[0])} and {quoted(candidates[1])} could both be the "
            "list. Keep one, or head only one of them “word”."
        )
    if len(sheets) > 1:
        builder.note(f"Only the sheet {quoted(candidates[0])} was read.")
    if candidates:
        _read_rows(likely[candidates[0]], builder, answer, like_discourse=False)


def _read_rows(
    rows: list[TableRow], builder: ListBuilder, answer: Answer | None, like_discourse: bool
) -> None:
    index = header_index(rows)
    if index is None:
        rows = _without_title(rows, builder)
        index = _loose_header_index(rows)
    if index is None:
        _read_without_header(rows, builder, answer, like_discourse)
        return
    if index:
        builder.note(f"Line {rows[index].line} is the header. What is above it was skipped.")
    elif len(filled_cells(rows[0])) == 1:
        builder.note(f"Line {rows[0].line} was taken for a heading, not a filter.")
    _read_under_header(rows[index:], builder, answer)


def _without_title(rows: list[TableRow], builder: ListBuilder) -> list[TableRow]:
    kept = [row for row in rows if not _COMMENT.match(row.cells[0])]
    if len(kept) < len(rows):
        builder.note("Lines that start with # and a space were skipped as comments.")
    if title := layout.title_length(kept):
        kept = kept[title:]
        builder.note(f"What is above line {kept[0].line} was taken for a title.")
    return kept


def _loose_header_index(rows: list[TableRow]) -> int | None:
    """A table's first full row, if it has a heading such as "text"."""
    for index, row in enumerate(rows[: tables.MAX_HEADER_ROW]):
        if len(filled_cells(row)) > 1:
            is_header = layout.loose_word_column(row) is not None
            return index if is_header and questions.is_table(rows[index:]) else None
    return None


def _read_under_header(rows: list[TableRow], builder: ListBuilder, answer: Answer | None) -> None:
    header, body = rows[0], [row for row in rows[1:] if row.cells != rows[0].cells]
    columns = layout.named_columns(header)
    if "word" not in columns:
        if (column := layout.loose_word_column(header)) is None:
            if len(filled_cells(header)) == 1:
                raise FileError(f"Line {header.line}: no column is headed “word”. Name one so.")
            _read_as_answered(rows, builder, answer, has_heading=True)
            return
        columns["word"] = column
        categories = {tables.column_name(row.cell(columns.get("category"))) for row in body}
        if not categories <= {"", *CATEGORY_NAMES}:  # another site's table has its own
            del columns["category"]
    if len(header.cells) == 1:
        if questions.is_table(rows[1:]):
            _read_as_answered(rows[1:], builder, answer, has_heading=False)
        else:
            _read_plain_list(rows[1:], builder)
        return
    ignored = [
        quoted(cell)
        for index, cell in enumerate(header.cells[: questions.MAX_COLUMNS])
        if cell and index not in columns.values()
    ]
    if ignored:
        word = quoted(header.cells[columns["word"]])
        builder.note(f"The filters are from the column {word}. Ignored: {', '.join(ignored)}.")
    _read_table(body, columns, len(header.cells), builder)


def _read_without_header(
    rows: list[TableRow], builder: ListBuilder, answer: Answer | None, like_discourse: bool
) -> None:
    is_one_pair = len(rows) == 1 and len(rows[0].cells) == len(filled_cells(rows[0])) == 2
    if columns := layout.guess_columns(rows):
        _read_table(rows, columns, max(*columns.values(), 1) + 1, builder)
    elif like_discourse and not answer and questions.is_word_and_replacement(rows):
        builder.note("This was read as Discourse's download: a filter, then its replacement.")
        _read_table(rows, {"word": 0, "replacement": 1}, 2, builder)
    elif questions.is_table(rows) or (like_discourse and is_one_pair):
        _read_as_answered(rows, builder, answer, questions.starts_with_heading(rows))
    else:
        _read_plain_list(rows, builder)


def _read_as_answered(
    rows: list[TableRow], builder: ListBuilder, answer: Answer | None, has_heading: bool
) -> None:
    if answer is None:
        raise WhichColumn(rows, has_heading)
    if has_heading if answer.has_heading is None else answer.has_heading:
        builder.note(f"Line {rows[0].line} was taken for a heading, not a filter.")
        rows = rows[1:]
    if answer.column != questions.EVERY_CELL:
        cells = ((row.line, row.cell(answer.column - 1)) for row in rows)
        rows = [TableRow(line, (cell,)) for line, cell in cells if cell]
    _read_plain_list(rows, builder)


def _read_table(
    rows: Iterable[TableRow], columns: Columns, width: int, builder: ListBuilder
) -> None:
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


def _read_plain_list(rows: list[TableRow], builder: ListBuilder) -> None:
    if len(rows) > 1 and any(len(filled_cells(row)) > 1 for row in rows):
        builder.note("Lines that hold a separator, such as a comma, were split into filters.")
    bulleted = len(rows) > 1 and all(_BULLET.match(row.cells[0]) for row in rows)
    for row in rows:
        first = _BULLET.sub("", row.cells[0], count=1) if bulleted else row.cells[0]
        for cell in filter(None, (first, *row.cells[1:])):
            for word in filter(str.strip, _EAST_ASIAN_COMMA.split(_cell_value(row, cell))):
                builder.add(f"Line {row.line}", row.line, {"word": word})


def _cell_value(row: TableRow, cell: str) -> str:
    if "\n" in cell or "\r" in cell:
        raise FileError(
            f"Line {row.line} has a cell that runs over several lines. "
            'Put one filter in each cell, and check the quotation marks (").'
        )
    if tables.SPREADSHEET_ERROR.fullmatch(cell):
        raise FileError(f"Line {row.line} holds the spreadsheet error {cell}. Type the word again.")
    return tables.undo_spreadsheet_safe(cell)
