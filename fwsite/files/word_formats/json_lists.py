"""Word lists in JSON: our policy file, other sites' filters, and a bare array of words."""

import json
from typing import Any

from fwsite.files.entries import ENTRY_KEYS, ListBuilder
from fwsite.files.errors import FileError, quoted, reading
from fwsite.files.tables import column_name
from fwsite.files.word_formats.other_sites import list_at, reader_for

_POLICY_VERSION = 1
# Where a document may keep its list: ours, Mastodon's and Bluesky's.
_LIST_KEYS = ("words", "custom_filters", "preferences", "mutedWords", "items")


class _LineFinder:
    """Finds the lines of values that are asked for in the order the file has them."""

    def __init__(self, text: str, first_key: str = "") -> None:
        self._text = text
        self._at = max(text.find(f'"{first_key}"'), 0) if first_key else 0
        self._line = text.count("\n", 0, self._at) + 1
        self._misses = 0

    def locate(self, value: object, fallback: str) -> tuple[str, int]:
        """Return a name for the value's place, and its line or 0."""
        # Each miss reads far ahead, so only a few are allowed.
        for escaped in (False, True) if isinstance(value, str) and self._misses < 100 else ():
            literal = json.dumps(value, ensure_ascii=escaped)
            found = self._text.find(literal, self._at, self._at + 20_000)
            if found >= 0:
                self._line += self._text.count("\n", self._at, found)
                self._at = found + len(literal)
                return f"Line {self._line} ({fallback})", self._line
        self._misses += 1
        return fallback.capitalize(), 0


def read_json(text: str, builder: ListBuilder) -> None:
    document = _parse(text)
    if isinstance(document, dict) and "fwsite_policy" in document:
        _read_policy(document, text, builder)
        return
    if reader_for(document):
        document = [document]
    elif isinstance(document, dict):
        document = next((document[key] for key in _LIST_KEYS if key in document), None)
    if not isinstance(document, list):
        raise FileError(
            "This JSON is neither a policy file (it has no “fwsite_policy”) nor the filters of "
            "Mastodon, Bluesky or Discord."
        )
    lines = _LineFinder(text)
    for number, item in enumerate(document, start=1):
        if reader := reader_for(item):
            with reading(f"Filter {number}"):
                found = list(reader(item, builder))
            for fields in found:
                if builder.can_use(fields["word"]):
                    as_written = str(fields["word"]).strip("*")
                    builder.add(*lines.locate(as_written, f"filter {number}"), fields)
        else:
            _add_word(item, number, lines, builder)


def _parse(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise FileError(
            f"Line {error.lineno} is not valid JSON: {cause} at character {error.colno}."
        ) from None
    except (RecursionError, ValueError):
        raise FileError("This JSON is nested too deeply or holds too long a number.") from None


def _read_policy(document: dict[str, Any], text: str, builder: ListBuilder) -> None:
    version = document["fwsite_policy"]
    if version not in (_POLICY_VERSION, str(_POLICY_VERSION)) or isinstance(version, bool):
        raise FileError(
            f"This policy file has version {quoted(version)}, and this site reads version "
            f"{_POLICY_VERSION}."
        )
    lines = _LineFinder(text, "words")
    for number, item in enumerate(list_at(document, "words"), start=1):
        _add_word(item, number, lines, builder)
    lines = _LineFinder(text, "allowed")
    for number, item in enumerate(list_at(document, "allowed"), start=1):
        place, _ = lines.locate(item, f"allowed word {number}")
        with reading(place):
            builder.allow(item)
    builder.policy = document


def _add_word(item: object, number: int, lines: _LineFinder, builder: ListBuilder) -> None:
    given = item if isinstance(item, dict) else {"word": item}
    fields = {column_name(key): value for key, value in given.items()}
    for key in fields:
        if key not in ENTRY_KEYS:
            builder.note(f"The key {quoted(key)} was ignored.")
    builder.add(*lines.locate(fields.get("word"), f"word {number}"), fields)
