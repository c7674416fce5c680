"""Word lists laid out in lines and columns: plain lists, CSV, Discourse's CSV and xlsx."""

import re
from collections.abc import Iterable
from itertools import islice

from fwsite.files import tables
from fwsite.files.entries import TOO_MANY_WORDS, ListBuilder
from fwsite.files.errors import FileError, quoted
from fwsite.files.tables import TableRow
from fwsite.files.word_formats import layout
from fwsite.files.word_formats.layout import Columns, filled_cells, header_index
from fwsite.files.workbooks import read_sheets
from fwsite.matching.filters import MAX_WORDS

_MAX_ROWS = 3 * MAX_WORDS  # room for duplicates
_MAX_LINES = 20 * MAX_WORDS  # and for blank lines
_BULLET = re.compile(r"(?:[-*•–]|\d{1,5}[.)])\s+")
_COMMENT = re.compile(r"#+\s")
_EAST_ASIAN_COMMA = re.compile("[，、]")


def read_text(text: str, builder: ListBuilder) -> None:
    text, hint = tables.take_separator_hint(text.rstrip(" \r\n"))
    if max(text.count("\n"), text.count("\r")) > _MAX_LINES:
        raise FileError(TOO_MANY_WORDS)
    separator = hint or layout.choose_separator(text)
    rows = list(islice(tables.split_rows(text, separator), _MAX_ROWS + 1))
    if len(rows) > _MAX_ROWS:
        raise FileError(TOO_MANY_WORDS)
    _read_rows(rows, builder)


def read_workbook(data: bytes, max_bytes: int, builder: ListBuilder) -> None:
    sheets = {
        title: [TableRow(*row) for row in rows]
        for title, rows in read_sheets(data, max_bytes=max_bytes, max_rows=_MAX_ROWS).items()
    }
    candidates = [title for title, rows in sheets.items() if header_index(rows) is not None]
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


def _read_rows(rows: list[TableRow], builder: ListBuilder) -> None:
    index = header_index(rows)
    if index is None:
        _read_without_header(rows, builder)
        return
    header = rows[index]
    if index:
        builder.note(f"Line {header.line} is the header. What is above it was skipped.")
    elif len(filled_cells(header)) == 1:
        builder.note(f"Line {header.line} was taken for a heading, not a filter.")
    columns = layout.named_columns(header, builder)
    if len(header.cells) == 1:
        _read_plain_list(rows[index + 1 :], builder)
    else:
        body = (row for row in rows[index + 1 :] if row.cells != header.cells)
        _read_table(body, columns, len(header.cells), builder)


def _read_without_header(rows: list[TableRow], builder: ListBuilder) -> None:
    kept = [row for row in rows if not _COMMENT.match(row.cells[0])]
    if len(kept) < len(rows):
        builder.note("Lines that start with # and a space were skipped as comments.")
    if title := layout.title_length(kept):
        kept = kept[title:]
        builder.note(f"What is above line {kept[0].line} was taken for a title.")
    if columns := layout.guess_columns(kept):
        _read_table(kept, columns, max(*columns.values(), 1) + 1, builder)
    else:
        _read_plain_list(kept, builder)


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
    widths = {len(filled_cells(row)) for row in rows}
    if len(rows) > 1 and widths in ({2}, {3}):
        raise FileError(
            f"Line {rows[0].line}: it is unclear whether {quoted(filled_cells(rows[0])[1])} is a "
            "filter or says something about one. Add a header line, such as “word,category”, "
            "or put one filter on each line."
        )
    if len(rows) > 1 and max(widths) > 1:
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
