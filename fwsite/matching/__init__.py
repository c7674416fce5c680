"""Finding filter words in text."""

from fwsite.forwarding import forward
from fwsite.matching.filters import MAX_WORD_LENGTH, MAX_WORDS, InvalidWord, clean_word, word_key
from fwsite.matching.matcher import Match, Matcher

_MOVED = {
    "FileError": "fwsite.files.errors:FileError",
    "Folded": "fwsite.text.folding:Folded",
    "MAX_FILE_BYTES": "fwsite.files.tables:MAX_FILE_BYTES",
    "Row": "fwsite.files.tables:TableRow",
    "WordEntry": "fwsite.files.entries:WordEntry",
    "WordList": "fwsite.files.entries:WordList",
    "decode_text": "fwsite.files.tables:decode_text",
    "entry_to_json": "fwsite.files.word_lists:entry_to_json",
    "find_header": "fwsite.files.tables:find_header",
    "fold": "fwsite.text.folding:fold",
    "read_rows": "fwsite.files.tables:read_rows",
    "read_word_list": "fwsite.files.word_lists:read_word_list",
    "spreadsheet_safe": "fwsite.files.tables:spreadsheet_safe",
    "write_csv": "fwsite.files.word_lists:write_csv",
}
__getattr__ = forward(__name__, _MOVED)
__all__ = ["MAX_WORDS", "MAX_WORD_LENGTH", "InvalidWord", "Match", "Matcher"]
__all__ += ["clean_word", "word_key", *_MOVED]
