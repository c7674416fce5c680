"""One filter as a list file holds it, and how each of its fields may be written."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from fwsite.files.dates import read_moment
from fwsite.files.errors import FileError, quoted, reading
from fwsite.files.tables import column_name
from fwsite.matching.filters import MAX_WORDS, clean_word, word_key
from fwsite.vocabulary import ACTIONS, WORD_CATEGORIES


@dataclass(frozen=True, slots=True)
class WordEntry:
    """A filter. None stands for what the file does not say; `only_for=None` is everyone."""

    word: str
    category: str | None = None
    action: str | None = None
    exact: bool = False
    expires_at: datetime | None = None
    only_for: tuple[str, ...] | None = None
    line: int = field(default=0, compare=False)
    applies_to: str = "both"


@dataclass(frozen=True, slots=True)
class WordList:
    """What a file holds. `notes` are for the preview; `policy` is a policy file's document."""

    entries: tuple[WordEntry, ...] = ()
    duplicates: tuple[WordEntry, ...] = ()
    allowed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    policy: Mapping[str, Any] | None = None


ENTRY_KEYS = ("word", "category", "action", "exact", "expires_at", "only_for", "applies_to")
TOO_MANY_WORDS = f"This list is too long: a wall can have {MAX_WORDS:,} filters."
NOBODY = "(nobody)"  # an empty cell means everyone, so an empty choice of friends needs a name
CATEGORY_NAMES = {name: name for name in WORD_CATEGORIES} | {
    "violent": "violence",
    "vulgarity": "vulgar",
    "profanity": "vulgar",
    "sexual": "sex",
    "hate_speech": "hate",
    "hateful": "hate",
    "politics": "political",
}
ACTION_NAMES = {name: name for name in ACTIONS} | {
    "hide": "block",
    "censor": "mask",
    "blur": "warn",
    "flag": "notify",
    "require_approval": "hold",
    "hold_for_my_review": "hold",
}
_PLACES = {name: name for name in ("wall", "reading", "both")}
_YES = ("true", "yes", "y", "t", "1", "x", "on", "wahr", "vrai", "vero", "verdadero")
_NO = ("", "false", "no", "n", "f", "0", "off", "falsch", "faux", "falso")
_LENIENT_FIRST = ("notify", "warn", "shuffle", "null", "mask", "strip", "hold", "block")
_INNER_STAR = re.compile(r"\w\*\w")
_MAX_NOTES = 40


class ListBuilder:
    """Collects a file's entries, setting repeats aside."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self._allowed: dict[str, str] = {}
        self.policy: Mapping[str, Any] | None = None
        self._entries: dict[str, WordEntry] = {}
        self._duplicates: list[WordEntry] = []

    def add(self, place: str, line: int, fields: Mapping[str, Any]) -> None:
        """Add an entry from raw values, or raise FileError naming the place and the cause."""
        with reading(place):
            entry = _entry(fields, line)
        key = word_key(entry.word)
        kept = self._entries.setdefault(key, entry)
        if kept is not entry:
            if _strength(entry) > _strength(kept):
                self._entries[key], entry = entry, kept
            self._duplicates.append(entry)
        if len(self._entries) > MAX_WORDS or len(self._duplicates) > 2 * MAX_WORDS:
            raise FileError(TOO_MANY_WORDS)

    def allow(self, value: object) -> None:
        phrase = read_word(value)
        self._allowed.setdefault(word_key(phrase), phrase)

    def can_use(self, word: object) -> bool:
        """Notes why not. Another site's export cannot be mended by hand as a list can."""
        try:
            read_word(word)
        except ValueError as error:
            self.note(f"Skipped: {error}")
            return False
        return True

    def note(self, sentence: str) -> None:
        if len(self.notes) >= _MAX_NOTES:
            sentence = "There were more notes than can be shown."
        if sentence not in self.notes:
            self.notes.append(sentence)

    def build(self) -> WordList:
        entries, allowed = tuple(self._entries.values()), tuple(self._allowed.values())
        starred = next((entry.word for entry in entries if _INNER_STAR.search(entry.word)), None)
        if starred and self.policy is None:
            self.note(
                f"A * inside a word, as in {quoted(starred)}, is a wildcard in Discourse but not "
                "here. It stands for any letters only at the start or end of a filter."
            )
        return WordList(entries, tuple(self._duplicates), allowed, tuple(self.notes), self.policy)


def read_word(value: object) -> str:
    if value is None or value == "":
        raise ValueError("the word is missing.")
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ValueError(f"{quoted(value)} is not a word.")
    try:
        return clean_word(str(value))
    except ValueError as error:
        raise ValueError(f"{quoted(value)} cannot be used. {error}") from None


def read_flag(value: object) -> bool:
    text = "" if value is None else str(value).strip().lower()
    if text not in _YES + _NO:
        raise ValueError(f"{quoted(value)} is neither true nor false.")
    return text in _YES


def _entry(fields: Mapping[str, Any], line: int) -> WordEntry:
    return WordEntry(
        word=read_word(fields.get("word")),
        category=_choice(fields.get("category"), CATEGORY_NAMES, "a category"),
        action=_choice(fields.get("action"), ACTION_NAMES, "an action"),
        exact=read_flag(fields.get("exact")),
        expires_at=_moment(fields.get("expires_at")),
        only_for=_usernames(fields.get("only_for")),
        line=line,
        applies_to=_choice(fields.get("applies_to"), _PLACES, "where a filter applies") or "both",
    )


def _choice(value: object, names: Mapping[str, str], kind: str) -> str | None:
    if value is None or not str(value).strip():
        return None
    if choice := names.get(column_name(str(value))):
        return choice
    choices = ", ".join(dict.fromkeys(names.values()))
    raise ValueError(f"{quoted(value)} is not {kind}. Use one of: {choices}.")


def _moment(value: object) -> datetime | None:
    text = "" if value is None else str(value).strip()
    return None if text.lower() in ("", "never") else read_moment(text)


def _strength(entry: WordEntry) -> tuple[bool, bool, int, datetime]:
    """Of two entries for one word, the one that protects more is kept."""
    ends = entry.expires_at or datetime.max.replace(tzinfo=UTC)
    strictness = _LENIENT_FIRST.index(entry.action or "block")
    return ends > datetime.now(UTC), entry.only_for is None, strictness, ends


def _usernames(value: object) -> tuple[str, ...] | None:
    if value is None:
        return None
    if value == NOBODY:
        return ()
    names = re.findall(r"[^\s,;]+", value) if isinstance(value, str) else value
    if isinstance(names, list) and all(isinstance(n, str) and n.isprintable() for n in names):
        return tuple(names) if names or value == [] else None
    raise ValueError(f"{quoted(value)} is not a list of usernames.")
