"""The quick search for ordinary messages: a few passes in C and one dictionary lookup a word.

It gives the thorough search's answer, and hands the text over where it cannot be sure to.
"""

import re
from operator import itemgetter

from fwsite.matching.index import CLITICS, Index
from fwsite.matching.thorough import Match, search_thoroughly
from fwsite.matching.unmasking import UNIT, Unmasked, spelled_out, unmask
from fwsite.text.folding import Folded, fold

_MANY_HITS = 64
_START = itemgetter(1)
_new_match = tuple.__new__  # twice as quick as calling Match

_WORDS_ONLY = bytes(ord(chr(c).lower()) if chr(c).isalnum() and c < 128 else 32 for c in range(256))
_TYPOGRAPHY = "“”–—…"
_EMOJI = r"\u2600-\u2775\U0001f300-\U0001faff"
_NEEDS_FOLDING = re.compile(rf"[^ -~\t-\r{_TYPOGRAPHY}{_EMOJI}](?<![{_EMOJI}][\ufe0f\u200d])")
_CONTROL = re.compile(r"[^ -~\t-\r]")

# These three must fire on every disguise, and should on little else.
_ODD_SIGN = re.compile(
    rf"""[0-9I!@$|+*_~`\\^<\[\x00-\x08\x0e-\x1f\x7f]  # `re` scans for a set at full speed
    (?: (?<=I) (?: (?=[aeiouy]) | (?<=[a-z].) | (?<=[A-Z].)(?=[a-z]) )
      | (?<=[0-9]) (?: (?=[A-Za-z])(?!{UNIT}\b) | (?<=[A-Za-z].) )
      | (?<=!) (?: (?=[A-Za-z0-9])
                 | (?=!)(?<=[^aeiou][AEIUaeiu]!)(?<![aeiou][a-z]..)
                 | (?<![A-Za-z!]!)(?=[^A-Za-z0-9!@$]++.(?![A-Za-z0-9])) )
      | (?<=\$) (?: (?![0-9]) | (?<=[A-Za-z].) )
      | (?<=\[) (?=/?[BISUbisu]\])
      | (?<![0-9I!$\[])
    )""",
    re.VERBOSE | re.DOTALL,
)
_STRETCH = re.compile(r"(.)\1(?:\1|(.)\2(.)\3)(?<! )", re.DOTALL)
_SINGLE_LETTERS = re.compile(r" [^ ] ++[^ ] ++[^ ] ")

_SINGLE_SIGN = re.compile(r"[@$!](?![A-Za-z0-9])(?<![A-Za-z0-9].)")
# Numbers, and whole words in emphasis, can be read in only one way.
_INNOCENT = re.compile(
    rf"""[ ("]*+ (?: [$+]?\d[\d.,:/-]*+(?i:{UNIT}|\+)?
                   | [*_~]++[A-HJ-Za-z][a-z]*+[*_~]*+ | [A-HJ-Za-z][a-z]*+[*_~] | [^A-Za-z@]++
                 ) [.,:;?")]*+ !*+""",
    re.VERBOSE,
)


class QuickSearch:
    """Searches one index, leaving to `search_thoroughly` what it cannot settle."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._sign_starts = index.wordless_starts | {
            sign for sign in _TYPOGRAPHY + "‘’" if fold(sign).text[0] in index.wordless_starts
        }
        self._has_wildcards = index.lexicon.has_wildcards
        self._filters = index.single_word_filters()
        # The filters that each spelling matches. Where that takes more thought, none are listed.
        self._settled = {word: self._settle(keys) for word, keys in index.lexicon.spellings.items()}
        self._spellings = self._settled.keys()

    def _settle(self, keys: tuple[str, ...]) -> tuple[str, ...]:
        if self._has_wildcards or not self._index.anchors.keys().isdisjoint(keys):
            return ()
        if len(keys) == 1:
            return self._filters.get(keys[0], ())
        return tuple(sorted(word for key in keys for word in self._filters.get(key, ())))

    def find(self, original: str) -> list[Match]:
        # One long function, because every call costs about a twentieth of the whole search.
        text = original
        if not text.isascii():
            text = text.replace("’", "'").replace("‘", "'")
            if not text.isascii():
                if _NEEDS_FOLDING.search(text):
                    return search_thoroughly(self._index, original)
                text = text.encode("ascii", "replace").decode()
        words = f" {text} ".encode().translate(_WORDS_ONLY).decode()
        is_odd = _ODD_SIGN.search(text) or _STRETCH.search(words) or _SINGLE_LETTERS.search(words)
        if (is_odd and self._is_disguised(text, words)) or (
            self._sign_starts and not self._sign_starts.isdisjoint(original)
        ):
            return search_thoroughly(self._index, original)
        hits = self._spellings & words.split()
        if self._has_wildcards:
            hits.update(self._index.lexicon.wildcard_words(words))
        if not hits:
            return []
        if len(hits) > _MANY_HITS:  # each is looked for from the start, which would be quadratic
            return search_thoroughly(self._index, original)
        matches = []
        for word in hits:
            filters = self._settled.get(word) or self._filters_of(word, hits)
            if filters is None:
                return search_thoroughly(self._index, original)
            # `words` is the text moved right by one, so the space before a word is at its start.
            spaced = f" {word} "
            start = words.find(spaced)
            while start >= 0:
                stop = end = start + len(word)
                if text[end : end + 1] == "'" or word in CLITICS:
                    stop = self._end_near_apostrophe(text, start, end)
                for filter_word in filters if stop else ():
                    matches.append(_new_match(Match, (filter_word, start, stop)))
                start = words.find(spaced, end)
        if len(hits) > 1:
            matches.sort(key=_START)
        return matches

    def _end_near_apostrophe(self, text: str, start: int, end: int) -> int:
        near = max(start - 2, 0)
        stop = self._index.word_end(text[near : end + 3].lower(), start - near, end - near)
        return stop and stop + near

    def _filters_of(self, word: str, hits: set[str]) -> list[str] | None:
        """Return the filters that a word completes alone, or None if it may be in a longer one."""
        keys_of = self._index.lexicon.plain
        found: list[str] = []
        for key in keys_of(word):
            companions = self._index.anchors.get(key)
            if companions and any(not companions.isdisjoint(keys_of(hit)) for hit in hits):
                return None
            found += self._filters.get(key, ())
        return sorted(found)

    def _is_disguised(self, text: str, words: str) -> bool:
        """Look closely at just the odd parts. Most are innocent: "5pm", "sooo", "*really*"."""
        if not text.isprintable() and _CONTROL.search(text):
            return True
        if self._index.exact:
            return False
        lowered = text.lower()
        may_be_spelled = _SINGLE_LETTERS.search(words) or _SINGLE_SIGN.search(text)
        if may_be_spelled and any(spelled_out(lowered)):
            return True
        places = [odd.start() for odd in _ODD_SIGN.finditer(text)]
        places += [stretch.start() for stretch in _STRETCH.finditer(words)]
        found, end = Unmasked([], set()), 0
        for place in sorted(places):
            if place >= end:
                start = max(text.rfind(" ", end, place), end)
                end = text.find(" ", place) % (len(text) + 1)  # not found is the end of the text
                if not _INNOCENT.fullmatch(text, start, end) or _STRETCH.search(
                    words, start, end + 1
                ):
                    unmask(text, Folded(lowered), start, end, found)
        return bool(
            found.fragments or (found.suspects and self._index.read_suspects(found.suspects))
        )
