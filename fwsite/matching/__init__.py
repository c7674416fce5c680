"""Finding filter words in text, and reading and writing lists of them."""

from fwsite.matching._entries import WordEntry, WordList
from fwsite.matching._errors import FileError, InvalidWord
from fwsite.matching._filters import (
    MAX_FILE_BYTES,
    MAX_WORD_LENGTH,
    MAX_WORDS,
    clean_word,
    word_key,
)
from fwsite.matching._matcher import Matcher
from fwsite.matching._thorough import Match
from fwsite.matching._word_lists import entry_to_json, read_word_list, write_csv
from fwsite.matching.folding import Folded, fold
from fwsite.matching.tables import Row, decode_text, find_header, read_rows, spreadsheet_safe

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_WORDS",
    "MAX_WORD_LENGTH",
    "FileError",
    "Folded",
    "InvalidWord",
    "Match",
    "Matcher",
    "Row",
    "WordEntry",
    "WordList",
    "clean_word",
    "decode_text",
    "entry_to_json",
    "find_header",
    "fold",
    "read_rows",
    "read_word_list",
    "spreadsheet_safe",
    "word_key",
    "write_csv",
]
