"""Word lists in JSON: our policy file, Mastodon's filters, and a bare array of words."""

import json
from collections.abc import Mapping
from typing import Any

from fwsite.files.entries import CATEGORY_NAMES, ENTRY_KEYS, ListBuilder, read_flag, read_word
from fwsite.files.errors import FileError, quoted, reading
from fwsite.files.tables import column_name
from fwsite.matching.filters import MAX_WORD_LENGTH, MAX_WORDS, word_key
from fwsite.text.scripts import UNSPACED

_POLICY_VERSION = 1
_MASTODON_KEYS = ("keywords_attributes", "keywords", "phrase")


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
    if isinstance(document, dict):
        single = any(key in document for key in _MASTODON_KEYS)
        document = [document] if single else document.get("custom_filters", document.get("words"))
    if not isinstance(document, list):
        raise FileError(
            "This JSON is neither a policy file (it has no “fwsite_policy”) nor Mastodon's filters."
        )
    lines = _LineFinder(text)
    for number, item in enumerate(document, start=1):
        if isinstance(item, dict) and any(key in item for key in _MASTODON_KEYS):
            _add_mastodon_filter(item, f"filter {number}", lines, builder)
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
    for number, item in enumerate(_list(document, "words"), start=1):
        _add_word(item, number, lines, builder)
    lines = _LineFinder(text, "allowed")
    for number, item in enumerate(_list(document, "allowed"), start=1):
        place, _ = lines.locate(item, f"allowed word {number}")
        with reading(place):
            phrase = read_word(item)
        builder.allowed.setdefault(word_key(phrase), phrase)
    builder.policy = document


def _list(holder: Mapping[str, Any], key: str) -> list[Any]:
    items = [] if holder.get(key) is None else holder[key]
    if not isinstance(items, list):
        raise FileError(f"“{key}” has to be a list, in square brackets.")
    if len(items) > MAX_WORDS:
        raise FileError(f"“{key}” is too long: a wall can have {MAX_WORDS:,}.")
    return items


def _add_word(item: object, number: int, lines: _LineFinder, builder: ListBuilder) -> None:
    given = item if isinstance(item, dict) else {"word": item}
    fields = {column_name(key): value for key, value in given.items()}
    for key in fields:
        if key not in ENTRY_KEYS and len(builder.notes) < 10:
            builder.note(f"The key {quoted(key)} was ignored.")
    builder.add(*lines.locate(fields.get("word"), f"word {number}"), fields)


def _add_mastodon_filter(
    group: dict[str, Any], name: str, lines: _LineFinder, builder: ListBuilder
) -> None:
    keywords = _list(group, "keywords_attributes") or _list(group, "keywords")
    if "phrase" in group:  # the first version of the API has one keyword a filter
        keywords = [{"keyword": group["phrase"], "whole_word": group.get("whole_word")}]
    title = column_name(str(group.get("title")))
    shared = {
        "action": group.get("action", group.get("filter_action")),
        "expires_at": group.get("expire_at", group.get("expires_at")),
        "category": CATEGORY_NAMES.get(title),
    }
    for number, item in enumerate(keywords, start=1):
        keyword = item if isinstance(item, dict) else {"keyword": item}
        word, whole = keyword.get("keyword"), keyword.get("whole_word")
        place, line = lines.locate(word, f"{name}, keyword {number}")
        with reading(place):
            word = read_word(word)
            if whole is not None and not read_flag(whole):
                word = _inside_words(word, builder)
        builder.add(place, line, {**shared, "word": word})


def _inside_words(word: str, builder: ListBuilder) -> str:
    """Give wildcards to a keyword that Mastodon matches inside longer words."""
    start, end = (
        "*" if edge.isalnum() and not UNSPACED.match(edge) else "" for edge in (word[0], word[-1])
    )
    if not (start or end) or not 1 < len(word) <= MAX_WORD_LENGTH - 2:
        return word
    builder.note("Keywords that are not “whole word” got a * at each end, to match inside words.")
    return start + word + end
