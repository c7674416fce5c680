"""Import and export of word lists."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import UTC
from typing import Any

from fwsite.files.decoding import decode
from fwsite.files.entries import ENTRY_KEYS, NOBODY, ListBuilder, WordEntry, WordList, read_word
from fwsite.files.errors import FileError
from fwsite.files.tables import MAX_FILE_BYTES, check_size, spreadsheet_safe
from fwsite.files.word_formats.json_lists import read_json
from fwsite.files.word_formats.questions import Answer
from fwsite.files.word_formats.table_lists import read_text, read_workbook
from fwsite.files.workbooks import is_workbook
from fwsite.matching.filters import clean_word, word_key

_JSON_START = re.compile(r"""\s*(?:\{\s*(?:["'}/]|\w+\s*:|$)|\[\s*(?:[\[{"\]]|$))""")
_MARKUP_START = re.compile(r"\s*<(?:!doctype|html|\?xml)", re.IGNORECASE)
# A phrase in quotation marks, or text up to a comma that is not inside a number.
_TYPED_WORD = re.compile(
    r'\s*["“]([^"“”]*,[^"“”]*)["”]\s*(?![^,，、،])|((?:[^,，、،]|(?<=\d),(?=\d{3}))+)'
)
_WRAPPING = re.compile(r"(\s*)(```\w*(?=[\r\n])|// [^\r\n]*)")


def read_word_list(data: bytes | str, answer: Answer | None = None) -> WordList:
    """Read an uploaded file or pasted text, whose format is told from its content.

    Raises FileError at the first fault, so a list is read whole or not at all. One such
    error is WhichColumn, after which the same data can be read with an `answer`.
    """
    builder = ListBuilder()
    if isinstance(data, str):
        check_size(len(data.encode("utf-8", "replace")), MAX_FILE_BYTES)
        text = data.lstrip("\ufeff")
    else:
        check_size(len(data), MAX_FILE_BYTES)
        if is_workbook(data):
            read_workbook(data, MAX_FILE_BYTES, builder, answer)
            return builder.build()
        text, guess = decode(data)
        if guess:
            builder.note(f"This file is not UTF-8. It was read as {guess}: check the spelling.")
    text = _without_wrapping(text)
    if _MARKUP_START.match(text):
        raise FileError("This is a web page or an XML file. Save the list as CSV or plain text.")
    if _JSON_START.match(text):
        read_json(text, builder)
    else:
        read_text(text, builder, answer)
    return builder.build()


def _without_wrapping(text: str) -> str:
    """Blank out the code fence or comment line that comes along with a pasted list."""
    if opening := _WRAPPING.match(text):
        text = opening[1] + text[opening.end() :]
        return text.rstrip().removesuffix("```") if opening[2].startswith("`") else text
    return text


def split_typed_words(text: str) -> list[str]:
    """The distinct filters in "loser, freak, ugly". Raises ValueError if one cannot be used."""
    pieces = [(phrase or plain).strip() for phrase, plain in _TYPED_WORD.findall(text)]
    pieces = [piece for piece in pieces if piece] or [text]
    words: dict[str, str] = {}
    for piece in pieces:
        word = read_word(piece) if len(pieces) > 1 else clean_word(piece)
        words.setdefault(word_key(word), word)
    return list(words.values())


def entry_to_json(entry: WordEntry) -> dict[str, Any]:
    """Return an entry as a policy file holds it, leaving out what is not set."""
    fields = {
        "word": entry.word,
        "category": entry.category,
        "action": entry.action,
        "exact": entry.exact or None,
        "expires_at": entry.expires_at and entry.expires_at.astimezone(UTC).isoformat(),
        "only_for": None if entry.only_for is None else list(entry.only_for),
        "applies_to": None if entry.applies_to == "both" else entry.applies_to,
    }
    return {key: value for key, value in fields.items() if value is not None}


def write_csv(entries: Iterable[WordEntry]) -> bytes:
    """Return CSV that is safe to open in a spreadsheet and imports back unchanged."""
    out = io.StringIO()
    writer = csv.writer(out)
    # Where the separator is a semicolon, an unquoted "a;=b" would become a formula in column 2.
    quoting_writer = csv.writer(out, quoting=csv.QUOTE_ALL)
    writer.writerow(ENTRY_KEYS)
    for entry in entries:
        fields = entry_to_json(entry) | {"exact": str(entry.exact).lower()}
        fields["applies_to"] = entry.applies_to
        if entry.only_for is not None:
            fields["only_for"] = " ".join(entry.only_for) or NOBODY
        cells = [spreadsheet_safe(fields.get(column, "")) for column in ENTRY_KEYS]
        (quoting_writer if ";" in entry.word else writer).writerow(cells)
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page
