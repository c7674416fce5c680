"""Read the cells of an xlsx workbook without trusting it."""

import io
import warnings
import zipfile
from datetime import date, datetime, time
from typing import Any

from fwsite.files.errors import FileError

_MAX_UNPACK_RATIO = 8
_MAX_COLUMNS = 256
_MAX_ROWS = 1_048_576

Sheet = list[tuple[int, tuple[str, ...]]]


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes, *, max_bytes: int, max_rows: int = _MAX_ROWS) -> dict[str, Sheet]:
    """Return the numbered, non-blank rows of each visible sheet that has any."""
    import openpyxl

    try:
        _check_size(data, max_bytes * _MAX_UNPACK_RATIO)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            return _visible_sheets(book, max_rows)
    except FileError:
        raise
    except Exception as error:  # a damaged workbook surfaces as nearly any exception
        raise FileError(
            "This file is damaged or is not an Excel workbook. Save it again as xlsx or CSV."
        ) from error


def _check_size(data: bytes, limit: int) -> None:
    # zipfile never reads past a member's declared size, so the declaration can be relied on.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limit:
            raise FileError(
                f"This workbook unpacks to more than {limit / 2**20:.3g} MB. Save it as CSV."
            )


def _visible_sheets(book: Any, max_rows: int) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = {}
    seen = filled = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # the declared ones are often wrong
        for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            cells = tuple(map(_cell_text, values[:_MAX_COLUMNS]))
            seen += 1 + len(values) // _MAX_COLUMNS
            if any(cells):
                filled += 1
                sheets.setdefault(sheet.title, []).append((line, cells))
            if filled > max_rows or seen > 2 * _MAX_ROWS:
                raise FileError(f"This workbook has more than {max_rows:,} rows. Split it up.")
    return sheets


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return value.isoformat() if isinstance(value, date) else str(value).strip()
