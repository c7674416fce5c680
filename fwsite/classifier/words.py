"""Turn a message into plain words, seeing through disguises and keeping their places."""

import re
from functools import lru_cache
from operator import itemgetter

import regex

from fwsite.classifier.language import Language
from fwsite.classifier.unmasking import Unmasker
from fwsite.text.disguises import squeeze, undo_leet
from fwsite.text.folding import fold

STOP = "."
"""Stands among the words where a sentence ends."""

Placed = tuple[str, int, int]

# Scripts written without spaces are read a character at a time.
_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}]"
_LETTER = rf"[[\p{{L}}\p{{M}}\p{{Nd}}]--{_UNSPACED}]"
WORD = regex.compile(rf"{_UNSPACED}|{_LETTER}+(?:'{_LETTER}+)*", regex.V1)
_WORD_OR_STOP = regex.compile(rf"{WORD.pattern}|(?P<stop>[.!?;。؟।]+)", regex.V1)
_SIGNED_WORD = regex.compile(rf"(?:{_LETTER}|[@$*€£¢']|[!|+¡]+(?={_LETTER}))+", regex.V1)
_CHUNK = re.compile(r"\S+|\n")
_SPELLED_OUT = re.compile(r"(?<![\w'])(?:[\w@$!|][.\-_*,/]? ){2,}[\w@$](?![\w'])")
_MARKUP = re.compile(r"</?[a-z]{1,6}/?>|\[/?[a-z]{1,6}\]|&[a-z]{2,6};")
_SEPARATORS = regex.compile(rf"[^{_LETTER}@$!|€£¢]+", regex.V1)
_LINK = re.compile(r"[(<\[]?(?:https?://|www\.)")
_WORD_OF = itemgetter(0)
_MAX_WORD_LENGTH = 40
_GLUED_WORD_RANK = 6000


class Reader:
    def __init__(self, language: Language) -> None:
        self._ranks = language.ranks
        self._spellings = language.spellings
        # Handing on the language's own string spares later look-ups a comparison.
        self._plain = {word: word for word in language.words if word not in language.spellings}
        self._addressees = [w for w, role in language.roles.items() if role == "you" and len(w) > 2]
        self._unmasker = Unmasker(language)
        self._remembered = lru_cache(maxsize=20_000)(self._read_chunk)

    def words(self, text: str) -> list[str]:
        words: list[str] = []
        plain = self._plain.get
        for chunk in _CHUNK.findall(_join_spelled_out(fold(text).text)):
            if word := plain(chunk):
                words.append(word)
            else:
                words += map(_WORD_OF, self._placed(chunk))
        return words

    def places(self, text: str) -> list[tuple[int, int]]:
        """Return where each of `words(text)` but the stops stands in the original text."""
        folded = fold(text)
        return [
            folded.span(chunk.start() + start, chunk.start() + end)
            for chunk in _CHUNK.finditer(_join_spelled_out(folded.text))
            for word, start, end in self._placed(chunk[0])
            if word != STOP
        ]

    def _placed(self, chunk: str) -> tuple[Placed, ...]:
        return (
            self._remembered(chunk) if len(chunk) <= _MAX_WORD_LENGTH else self._read_chunk(chunk)
        )

    def _read_chunk(self, chunk: str) -> tuple[Placed, ...]:
        if chunk == "\n":
            return ((STOP, 0, 1),)
        end = len(chunk.rstrip('.,!?:;")'))
        bare = chunk[:end].lstrip('"(')
        if bare in self._ranks or bare in self._spellings:
            placed = [(bare, end - len(bare), end)]
        elif bare.isascii() and bare.replace("'", "").isalpha():
            placed = self._piece(chunk, end - len(bare), end)
        elif _LINK.match(chunk):
            placed = _plain_words(chunk, 0, end, stops=False)
        else:
            placed = self._unusual_chunk(chunk[:end])
        if chunk[end:].strip(',:")'):
            placed.append((STOP, end, len(chunk)))
        return tuple(
            [(word, first, last) for found, first, last in placed for word in self._full(found)]
        )

    def _full(self, word: str) -> list[str]:
        return self._spellings[word].split() if word in self._spellings else word.split("'")

    def _unusual_chunk(self, chunk: str) -> list[Placed]:
        # Blanking keeps the offsets. "~" is a separator that ends no sentence.
        chunk = _MARKUP.sub(_blank_markup, chunk)
        pieces = list(_SIGNED_WORD.finditer(chunk))
        if not pieces:
            return _plain_words(chunk, 0, len(chunk))
        start, end = pieces[0].start(), pieces[-1].end()
        if whole := self._rejoined(chunk, start, end):
            return whole + _plain_words(chunk, end, len(chunk))
        placed: list[Placed] = []
        done = 0
        for piece in pieces:
            placed += _plain_words(chunk, done, piece.start()) + self._piece(chunk, *piece.span())
            done = piece.end()
        return placed + _plain_words(chunk, done, len(chunk))

    def _rejoined(self, chunk: str, start: int, end: int) -> list[Placed]:
        """Read a word that separators or markup have broken up, if this is one."""
        spelling = chunk[start:end]
        parts = [part for part in _SEPARATORS.split(spelling) if part]
        letters = "".join(parts)
        if len(parts) < 2 or spelling in self._spellings or not any(map(str.isalpha, letters)):
            return []
        if "*" in spelling and (word := self._unmasker.unstar(spelling, suspects_only=True)):
            return [(word, start, end)]
        word = letters if letters in self._ranks else self._unmasker.respell(letters)
        if len(parts) == len(letters) > 2:
            if word and self._unmasker.is_suspect(word):
                return [(word, start, end)]
            return self._spelled_out(chunk, start, letters)
        are_words = "'" in spelling or all(self._ranks.get(part, 3000) < 3000 for part in parts)
        if word and (not are_words or (self._unmasker.is_suspect(word) and "'" not in spelling)):
            return [(word, start, end)]
        return []

    def _spelled_out(self, chunk: str, start: int, letters: str) -> list[Placed]:
        offsets = [at for at in range(start, len(chunk)) if not _SEPARATORS.match(chunk[at])]
        placed = []
        done = 0
        for word in self._unmasker.divide(undo_leet(letters)):
            placed.append((word, offsets[done], offsets[done + len(word) - 1] + 1))
            done += len(word)
        return placed

    def _piece(self, chunk: str, start: int, end: int) -> list[Placed]:
        spelling = chunk[start:end]
        if "*" in spelling and not (spelling[0] == spelling[-1] == "*"):
            only_at_an_end = "*" not in spelling.strip("*")
            if word := self._unmasker.unstar(spelling, suspects_only=only_at_an_end):
                return [(word, start, end)]
        start += len(spelling) - len(spelling.lstrip("*'"))
        spelling = spelling.strip("*'")
        end = start + len(spelling)
        if spelling in self._ranks or spelling in self._spellings:
            return [(spelling, start, end)]
        if word := self._unmasker.respell(spelling):
            return [(word, start, end)]
        if glued := self._unglued(spelling, start):
            return glued
        if spelling.isascii() and spelling.isalpha():
            return [(squeeze(spelling)[:_MAX_WORD_LENGTH], start, end)]
        return [
            (word if word in self._spellings else self._unmasker.respell(word) or word, first, last)
            for word, first, last in _plain_words(chunk, start, end)
        ]

    def _unglued(self, spelling: str, start: int) -> list[Placed]:
        """Read "killyourself". Dividing any unknown word would find swearing in surnames."""
        if len(spelling) > _MAX_WORD_LENGTH or not any(
            map(spelling.__contains__, self._addressees)
        ):
            return []
        placed = []
        for word in self._unmasker.divide(spelling):
            if self._ranks.get(word, _GLUED_WORD_RANK) >= _GLUED_WORD_RANK:
                return []
            placed.append((word, start, start + len(word)))
            start += len(word)
        return placed


def _join_spelled_out(text: str) -> str:
    """Make one chunk of "k i l l", without moving any character."""
    return _SPELLED_OUT.sub(lambda run: run[0].replace(" ", "~"), text)


def _blank_markup(tag: re.Match[str]) -> str:
    name = tag[0].strip("<>[]/&;")
    is_markup = len(name) < 3 or name in ("span", "strong", "del", "sub", "sup", "shy", "amp")
    return "~" * len(tag[0]) if is_markup else tag[0]


def _plain_words(chunk: str, start: int, end: int, *, stops: bool = True) -> list[Placed]:
    return [
        (
            STOP if found["stop"] else squeeze(found[0])[:_MAX_WORD_LENGTH],
            found.start(),
            found.end(),
        )
        for found in _WORD_OR_STOP.finditer(chunk, start, end)
        if stops or not found["stop"]
    ]
