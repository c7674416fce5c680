"""Finding filter words in text, and reading and writing lists of them."""

from fwsite.matching._errors import FileError, InvalidWord
from fwsite.matching.folding import Folded, fold
from fwsite.matching.tables import Row, decode_text, find_header, read_rows, spreadsheet_safe

__all__ = [
    "FileError",
    "Folded",
    "InvalidWord",
    "Row",
    "decode_text",
    "find_header",
    "fold",
    "read_rows",
    "spreadsheet_safe",
]
