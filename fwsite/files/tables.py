"""The one reader of members' tables: CSV with any separator and encoding, and xlsx."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

from fwsite.files.decoding import decode
from fwsite.files.errors import FileError
from fwsite.files.workbooks import Sheet, is_workbook, read_sheets

MAX_FILE_BYTES = 2 * 2**20
SEPARATORS = "\t;,|"  # on a tie the earlier wins, being rarer in ordinary text
MAX_HEADER_ROW = 20
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 100_000
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_SEPARATOR_HINT = re.compile(r'"?sep=([^\w\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
SPREADSHEET_ERROR = re.compile(r"#(?:NAME\?|REF!|VALUE!|DIV/0!|N/A|NUM!|NULL!)")
_FORMULA = re.compile(rf"['\s]*[=+\-@＝＋－＠]|'*(?:[\t\r\n]|{SPREADSHEET_ERROR.pattern})")


class TableRow(NamedTuple):
    """A row that is not blank: the line it starts on, and its cells without outer spaces."""

    line: int
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        """Return a cell, or "" if the row is too short or there is no such column."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def decode_text(data: bytes) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or a legacy code page. Raises FileError for anything else."""
    return decode(data)[0]


def read_rows(data: bytes, *, max_bytes: int) -> list[TableRow]:
    """Read a CSV file, or the longest sheet of a workbook. Raises FileError."""
    check_size(len(data), max_bytes)
    if is_workbook(data):
        sheets = read_sheets(data, max_bytes=max_bytes)
        return [TableRow(*row) for row in max(sheets.values(), key=len, default=[])]
    text, separator = take_separator_hint(decode_text(data))
    return list(split_rows(text, separator or likeliest_separator(text)))


def likely_sheets(
    sheets: Mapping[str, Sheet], header_index: Callable[[list[TableRow]], int | None]
) -> dict[str, list[TableRow]]:
    """Return the sheets that have the header that is looked for, or else all of them."""
    tables = {title: [TableRow(*row) for row in rows] for title, rows in sheets.items()}
    headed = {title: rows for title, rows in tables.items() if header_index(rows) is not None}
    return headed or tables


def find_header(rows: Iterable[TableRow], names: Collection[str]) -> int | None:
    """Return the index of the header, which may stand below a title, or None.

    It is the first of the top rows to hold the most of `names`, compared by `column_name`.
    """
    wanted = set(map(column_name, names))
    top = islice(rows, MAX_HEADER_ROW)
    counts = [len(wanted.intersection(map(column_name, row.cells))) for row in top]
    return counts.index(max(counts)) if any(counts) else None


def column_name(cell: str) -> str:
    """Reduce a heading to lower-case words joined by "_": "Only For:" becomes "only_for"."""
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", cell[:200]).casefold()))


def spreadsheet_safe(cell: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + cell if _FORMULA.match(cell) else cell


def undo_spreadsheet_safe(cell: str) -> str:
    """Reverse `spreadsheet_safe`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def check_size(size: int, max_bytes: int) -> None:
    if size > max_bytes:
        raise FileError(f"This file is larger than {max_bytes / 2**20:.3g} MB. Split it up.")


def take_separator_hint(text: str) -> tuple[str, str | None]:
    """Blank out the `sep=;` line that Excel understands, and return the separator it names."""
    hint = _SEPARATOR_HINT.match(text)
    return (text[hint.end() :], hint[1]) if hint else (text, None)


def likeliest_separator(text: str) -> str:
    """Return the separator that cuts the most rows into the same number of cells."""

    def regularity(separator: str) -> tuple[float, int]:
        rows = top_rows(text, separator)
        widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        return count / max(len(rows), 1), width

    best = max(SEPARATORS, key=regularity)
    return best if regularity(best)[0] else ","


def top_rows(text: str, separator: str) -> list[TableRow]:
    """Return the first rows, as far as they can be read with this separator."""
    rows = []
    try:
        for row in islice(split_rows(text[:_SAMPLE_CHARACTERS], separator), _SAMPLE_ROWS):
            rows.append(row)
    except FileError:
        pass  # reported when the chosen separator is used on the whole file
    return rows


def split_rows(text: str, separator: str) -> Iterator[TableRow]:
    # An extra blank line comes back as an empty row, unless an open quotation swallows it.
    lines = chain((line[0] for line in _LINE.finditer(text)), ["\n"])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    start = next_start = 1
    cells: list[str] = []
    try:
        for cells in reader:
            start, next_start = next_start, reader.line_num + 1
            if any(stripped := tuple(map(str.strip, cells))):
                yield TableRow(start, stripped)
    except csv.Error:
        raise FileError(
            f'Line {next_start} has a cell that is too long, or a quotation mark (") that is '
            "never closed."
        ) from None
    if cells:
        raise FileError(f'Line {start} has a quotation mark (") that is never closed.')
