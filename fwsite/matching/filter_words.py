"""The words that filters are made of, looked up by any spelling of them."""

import re
from collections.abc import Iterator
from itertools import groupby
from string import ascii_lowercase

from fwsite.matching.word_forms import plurals, slang_forms, word_forms
from fwsite.text import Dictionary, Suspect
from fwsite.text.spelling import skeleton, spells, undo_leet

Keys = tuple[str, ...]

_HEAD = 3
_HINT_LENGTH = 8
_MANY_HINTS = 500


class _Wildcards:
    """Finds stems at the start of, at the end of or inside a word, however many there are."""

    def __init__(self) -> None:
        self.stems: dict[str, list[tuple[str, str]]] = {}  # as searched for: (key, stem) pairs
        self._lengths: dict[str, set[int]] = {}  # by a stem's first letters
        self._head = _HEAD
        self._anywhere = False

    def add(self, searched: str, key: str, stem: str) -> None:
        self.stems.setdefault(searched, []).append((key, stem))
        self._head = min(self._head, len(searched))
        self._anywhere |= key[0] == "*"
        for size in range(1, _HEAD + 1):
            self._lengths.setdefault(searched[:size], set()).add(len(searched))

    def within(self, word: str) -> set[tuple[str, str]]:
        found = set()
        head, lengths = self._head, self._lengths
        for start in range(len(word) - head + 1 if self._anywhere else 1):
            for length in lengths.get(word[start : start + head], ()):
                end = start + length
                for key, stem in self.stems.get(word[start:end], ()):
                    if (start == 0 or key[0] == "*") and (end == len(word) or key[-1] == "*"):
                        found.add((key, stem))
        return found


def _any_of(strings: list[str]) -> str:
    """Return a pattern for sorted letters and spaces that tries each shared beginning once."""
    if not strings[0]:
        return ""
    branches = [
        first + _any_of([string[1:] for string in group])
        for first, group in groupby(strings, key=lambda string: string[0])
    ]
    return branches[0] if len(branches) == 1 else f"(?:{'|'.join(branches)})"


class FilterWords:
    """Maps spellings to keys. A key is a filter's word, with its wildcard stars if it has any."""

    def __init__(self) -> None:
        self.spellings: dict[str, Keys] = {}
        self.has_wildcards = False
        self._keys: set[str] = set()
        self._dictionary = Dictionary(())
        self._wildcard_hint = re.compile("(?!)")
        self._wildcards = _Wildcards()
        self._wildcard_skeletons = _Wildcards()

    def add(self, key: str, word: str, *, inflect: bool) -> None:
        if key in self._keys:
            return
        self._keys.add(key)
        forms = word_forms(word) if inflect else [word]
        own = (key,)  # one tuple for all spellings, to save memory
        for spelling in {*forms, *(slang_forms(word, forms) if inflect else ())}:
            others = self.spellings.get(spelling)
            self.spellings[spelling] = others + own if others else own
        if "*" in key:
            self.has_wildcards = True
            endings = [form for form in plurals(word) if form in forms] if key[-1] != "*" else []
            for stem in (word, *endings):
                self._wildcards.add(stem, key, stem)
                self._wildcard_skeletons.add(skeleton(stem), key, stem)

    def plain(self, word: str) -> Keys:
        """Return the keys of a word taken as it is written."""
        keys = self.spellings.get(word, ())
        if self.has_wildcards and (found := self._wildcards.within(word)):
            return tuple({*keys, *(key for key, _ in found)})
        return keys

    def wildcard_words(self, words: str) -> Iterator[str]:
        """Yield the words that match a wildcard. `words` has a space on both sides of each."""
        end = 0
        while hint := self._wildcard_hint.search(words, end):
            start = words.rfind(" ", end, hint.start() + 1) + 1
            end = words.find(" ", start)
            if self._wildcards.within(words[start:end]):
                yield words[start:end]

    def disguised(self, suspect: Suspect) -> set[str]:
        """Return the keys of a word that may be in disguise."""
        if suspect.disguise == "initial":  # k*** could be any of a hundred words
            return set()
        keys = {key for word in self._dictionary.behind(suspect) for key in self.spellings[word]}
        if self.has_wildcards and suspect.disguise != "cut":
            keys.update(self._disguised_wildcards(suspect.letters))
        return keys

    def _disguised_wildcards(self, seen: str) -> Iterator[str]:
        for key, stem in self._wildcard_skeletons.within(skeleton(seen)):
            if spells(seen, stem, open_start=key[0] == "*", open_end=key[-1] == "*"):
                yield key
        if seen.count("*") == 1:
            for letter in ascii_lowercase:
                guess = undo_leet(seen).replace("*", letter)
                yield from (key for key, _ in self._wildcards.within(guess))

    def finish(self) -> None:
        """Build the indexes for disguises and wildcards, once every word has been added."""
        self._dictionary = Dictionary(self.spellings)
        hints = {
            (("" if key[0] == "*" else " ") + stem + ("" if key[-1] == "*" else " "))[:_HINT_LENGTH]
            for pairs in self._wildcards.stems.values()
            for key, stem in pairs
        }
        if hints:
            self._wildcard_hint = re.compile(_any_of(sorted(hints)))
        if len(hints) > _MANY_HINTS:
            re.purge()  # or its cache would keep a large pattern alive after the wall's is dropped
        self._keys.clear()
