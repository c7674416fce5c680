"""Turn a reading into plain text, and that into the words that a model knows."""

import re
from bisect import bisect_right
from collections.abc import Iterable, MutableMapping
from functools import lru_cache
from weakref import WeakValueDictionary

import regex

from fwsite.classifier.language import Language
from fwsite.classifier.unmasking import Unmasked, Unmasker
from fwsite.text import Reading, read
from fwsite.text.scripts import UNSPACED_SCRIPTS, WORD_CHARACTER
from fwsite.text.spelling import squeeze

STOP = "."
"""Stands among the words where a sentence ends."""

Span = tuple[int, int]

# Scripts written without spaces are read a character at a time.
WORD = regex.compile(rf"[{UNSPACED_SCRIPTS}]|{WORD_CHARACTER}+(?:'{WORD_CHARACTER}+)*", regex.V1)
_WORD_OR_STOP = regex.compile(rf"{WORD.pattern}|(?P<stop>[.!?;。؟।\n]+)", regex.V1)
_CHUNK = re.compile(r"\S+|\n")
_LINK = re.compile(r"[(<\[]?(?:https?://|www\.)")
_MAX_WORD_LENGTH = 40


class PlainText:
    """A text with some parts replaced by plain words, and a map back to the original message."""

    def __init__(self, source: "Reading | PlainText", changes: Iterable[Unmasked]) -> None:
        self.source = source
        self._changes: list[tuple[Span, Span]] = []  # each here, and in the source
        self.text: str = ""
        done = 0
        for start, end, words in changes:
            self.text += source.text[done:start]
            self.text += " " * self.text[-1:].isalnum()  # as between the words of a hashtag
            first = len(self.text)
            self.text += words + " " * source.text[end : end + 1].isalnum()
            self._changes.append(((first, len(self.text)), (start, end)))
            done = end
        self.text += source.text[done:]

    def span(self, start: int, end: int) -> Span:
        """Return the part of the original message that `text[start:end]` came from."""
        return self.source.span(*self.in_source(start, end))

    def in_source(self, start: int, end: int) -> Span:
        return self._origin(start)[0], self._origin(end - 1)[1]

    def _origin(self, place: int) -> Span:
        """Return the part of the source that the character at this place came from."""
        number = bisect_right(self._changes, place, key=lambda change: change[0][0])
        (_, end), origin = self._changes[number - 1] if number else ((0, 0), (0, 0))
        moved = origin[1] + place - end
        return origin if place < end else (moved, moved + 1)


class WordReader:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._spellings = language.spellings
        # Handing on the language's own string spares later look-ups a comparison.
        self._plain = {word: word for word in language.words if word not in language.spellings}
        self._unmasker = Unmasker(language)
        self._remembered = lru_cache(maxsize=20_000)(self._read_chunk)
        # Naive Bayes, the encoder and `distress` each ask about the same message.
        self.plain_text = lru_cache(maxsize=8)(self._plain_text)

    def _plain_text(self, text: str) -> PlainText:
        reading = read(text)
        return PlainText(reading, self._unmasker.unmask(reading))

    def words(self, plain: str) -> list[str]:
        words: list[str] = []
        known = self._plain.get
        for chunk in _CHUNK.findall(plain):
            if word := known(chunk):
                words.append(word)
            else:
                words += [word for word, _ in self._placed(chunk)]
        return words

    def places(self, plain: str) -> list[Span]:
        """Return where each of `words(plain)` but the stops stands."""
        return [
            (chunk.start() + start, chunk.start() + end)
            for chunk in _CHUNK.finditer(plain)
            for word, (start, end) in self._placed(chunk[0])
            if word != STOP
        ]

    def _placed(self, chunk: str) -> list[tuple[str, Span]]:
        is_short = len(chunk) <= _MAX_WORD_LENGTH
        return self._remembered(chunk) if is_short else self._read_chunk(chunk)

    def _read_chunk(self, chunk: str) -> list[tuple[str, Span]]:
        placed = []
        for found in _WORD_OR_STOP.finditer(chunk):
            if not found["stop"]:
                word = squeeze(found[0])[:_MAX_WORD_LENGTH]
                parts = (
                    self._spellings[word].split() if word in self._spellings else word.split("'")
                )
                placed += [(part, found.span()) for part in parts]
            elif found.end() == len(chunk) or not _LINK.match(chunk):
                placed.append((STOP, found.span()))
        return placed


_readers: MutableMapping[int, WordReader] = WeakValueDictionary()


def reader_of(language: Language) -> WordReader:
    """Whatever shares a language shares its reader, whose indexes are large."""
    return _readers.get(id(language)) or _readers.setdefault(id(language), WordReader(language))
