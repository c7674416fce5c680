"""The quick search for ordinary messages: a few passes in C and one dictionary lookup a word.

It gives the thorough search's answer, or declines and leaves the text to it.
"""

import re
from typing import NamedTuple

from fwsite.matching._index import CLITICS, Index
from fwsite.matching._unmasking import Unmasked, unmask
from fwsite.matching.folding import Folded, fold


class Match(NamedTuple):
    """One occurrence of a filter: `text[start:end]` is what matched `word`."""

    word: str
    start: int
    end: int


_new_match = tuple.__new__  # twice as quick as calling Match

_WORDS_ONLY = bytes(ord(chr(c).lower()) if chr(c).isalnum() and c < 128 else 32 for c in range(256))
_TYPOGRAPHY = "“”–—…"
_NEEDS_FOLDING = re.compile(
    rf"[^ -~\t-\r{_TYPOGRAPHY}\u2600-\u2775\U0001f300-\U0001faff](?<![\u2600-\u2775]\ufe0f)"
)
# Each of these patterns starts with something rare, for which `re` scans at full speed.
_ODD_SIGN = re.compile(
    r"""[0-9I!@$|+*_~`\\^<\[\x00-\x08\x0e-\x1f\x7f]
    (?: (?<=[0-9]) (?: (?=[A-Za-z]) | (?<=[A-Za-z].) )
      | (?<=I) (?: (?<=[a-z].) | (?=[aeiouy]) | (?<=[A-Z].)(?=[a-z]) )
      | (?<=!) (?: (?=[A-Za-z0-9]) | (?<=[AEIUaeiu]!)(?=!) | (?<![A-Za-z!]!) )
      | (?<=\[) (?=/?[BISUbisu]\])
      | (?<![0-9I!\[])
    )""",
    re.VERBOSE,
)
_STRETCH = re.compile(r"(.)\1(?:\1|(.)\2(.)\3)(?<! )", re.DOTALL)
_SINGLE_LETTERS = re.compile(r" [^ ] +[^ ] +[^ ] ")
_SPELLED_WITH_SIGNS = re.compile(
    r"[@$!](?![A-Za-z0-9])(?<![A-Za-z0-9].)(?:(?<=[^@$!].)[^@$!]|(?<=^.)|$)"
)
_CONTROL = re.compile(r"[^ -~\t-\r]")


class QuickSearch:
    def __init__(self, index: Index) -> None:
        self._index = index
        self._spellings = index.lexicon.spellings
        self._sign_starts = index.wordless_starts | {
            sign for sign in _TYPOGRAPHY if fold(sign).text[0] in index.wordless_starts
        }
        # The filters that a key completes by itself. None calls for the thorough search.
        self._filters: dict[str, tuple[str, ...] | None] = {
            **index.single_word_filters(),
            **dict.fromkeys(index.anchors),
        }

    def find(self, text: str) -> list[Match] | None:
        """Return the matches, or None if this text needs the thorough search."""
        if self._sign_starts and not self._sign_starts.isdisjoint(text.replace("’", "'")):
            return None
        if not text.isascii():
            text = text.replace("’", "'")
            if not text.isascii():
                if _NEEDS_FOLDING.search(text):
                    return None
                text = text.encode("ascii", "replace").decode()
        words = f" {text} ".encode().translate(_WORDS_ONLY).decode()
        if _SINGLE_LETTERS.search(words):
            return None
        if (_ODD_SIGN.search(text) or _STRETCH.search(words)) and self._is_disguised(text, words):
            return None
        if self._index.lexicon.has_wildcards and self._index.lexicon.may_hold_wildcard(words):
            return None
        spellings = self._spellings
        matches: list[Match] = []
        end, lowered = 0, ""
        for word in words.split():
            if word not in spellings:
                continue
            # `words` is the text moved right by one, so the space before a word is at its start.
            start = words.find(f" {word} ", end)
            stop = end = start + len(word)
            if text[end : end + 1] == "'" or word in CLITICS:
                lowered = lowered or text.lower()
                stop = self._index.word_end(lowered, start, end) or 0
            keys = spellings[word]
            if len(keys) > 1:
                filters = self._filters_of_all(keys)
            else:
                filters = self._filters.get(keys[0], ())
            if filters is None:
                return None
            if stop:
                for filter_word in filters:
                    matches.append(_new_match(Match, (filter_word, start, stop)))
        return matches

    def _filters_of_all(self, keys: tuple[str, ...]) -> tuple[str, ...] | None:
        found: set[str] = set()
        for key in keys:
            if (filters := self._filters.get(key, ())) is None:
                return None
            found.update(filters)
        return tuple(sorted(found))

    def _is_disguised(self, text: str, words: str) -> bool:
        """Look closely at just the odd parts. Most are innocent: "5pm", "sooo", "*really*"."""
        if not text.isprintable() and _CONTROL.search(text):
            return True
        if self._index.exact:
            return False
        if _SPELLED_WITH_SIGNS.search(text):
            return True
        places = [odd.start() for odd in _ODD_SIGN.finditer(text)]
        places += [stretch.start() for stretch in _STRETCH.finditer(words)]
        folded, found, end = Folded(text.lower()), Unmasked([], set()), 0
        for place in sorted(places):
            if place >= end:
                start = max(text.rfind(" ", end, place), end)
                end = text.find(" ", place) % (len(text) + 1)
                unmask(text, folded, start, end, found)
        return bool(found.fragments or self._index.read_suspects(found.suspects))
