"""Everything that decides about messages on one wall."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from fwsite.engine.conditions import ALWAYS, Condition
from fwsite.engine.who import EVERYONE, Who
from fwsite.matching import Match, Matcher

MAX_RULES = 50
MAX_ALLOWED_WORDS = 500
MAX_LIST_SIZE = 50_000

_WORD_OR_SIGN = re.compile(r"[^\W_]+|\S")


def list_size(filters: Iterable[str]) -> int:
    """The words and signs in all filters together. Compiled, each takes up to 2 KB."""
    return sum(len(_WORD_OR_SIGN.findall(word.strip("*"))) for word in filters)


@dataclass(frozen=True, slots=True)
class Word:
    word: str
    category: str = "other"
    action: str = "block"
    exact: bool = False
    expires_at: datetime | None = None
    only_for: tuple[str, ...] | None = None
    id: int | None = None
    applies_to: str = "both"  # or "wall", "reading"

    def applies(self, author_name: str, now: datetime, place: str) -> bool:
        if self.applies_to not in (place, "both"):
            return False
        if self.expires_at is not None and self.expires_at <= now:
            return False
        return self.only_for is None or author_name in self.only_for


class WordSet:
    """Filter words and their exceptions, compiled once."""

    def __init__(self, words: Iterable[Word] = (), allowed: Iterable[str] = ()) -> None:
        self._words = {word.word: word for word in words}
        exact = [word.word for word in self._words.values() if word.exact]
        self._matcher = Matcher(self._words, exact=exact)
        self._allowed = Matcher(allowed)

    def find(
        self, text: str, author_name: str, now: datetime, place: str = "wall"
    ) -> list[tuple[Word, Match]]:
        matches = self._matcher.find(text) if self._words else []
        if not matches:
            return []
        excused = self._allowed.find(text)
        return [
            (self._words[match.word], match)
            for match in matches
            if self._words[match.word].applies(author_name, now, place)
            and not any(span.start <= match.start and match.end <= span.end for span in excused)
        ]


NO_WORDS = WordSet()


@dataclass(frozen=True)
class Rule:
    when: Condition = ALWAYS
    action: str = "block"
    tolerance: float = 0.0
    who: Who = EVERYONE
    paused: bool = False
    is_switch: bool = False  # the presets and class switches own it


@dataclass(frozen=True)
class Policy:
    words: WordSet = NO_WORDS
    rules: tuple[Rule, ...] = ()
    site_words: WordSet = NO_WORDS
    house_rules: tuple[Rule, ...] = ()
    topic: str = ""
    risky_links: str = "warn"  # or "hold", "block"
    pictures: str = "allow"  # or "hold", "refuse"
