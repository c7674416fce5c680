"""The features of a message, each credited to one of its words."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import accumulate, chain
from typing import NamedTuple

from fwsite.classifier._lexicon import Lexicon
from fwsite.classifier._reading import STOP, Reader

WINDOW = 8
"""A longer sentence is also judged in overlapping runs of this many words."""

_STEP = 4
_ROLE_REACH = 5
_PATTERN_LENGTH = 4
_GRAM_SIZES = (3, 4, 5)
_FAMILIAR_RANK = 20_000
_STYLE_VALUE = 0.25
_UNKNOWN_RANK = 1 << 30


class Features(NamedTuple):
    ids: list[int]
    """Feature numbers, word after word."""
    offsets: list[int]
    """Word `i` is credited with `ids[offsets[i]:offsets[i + 1]]`."""
    starts: list[int]
    ends: list[int]
    """The passages, as ranges of words. The first is the whole message."""


class Extractor:
    """`number` gives a feature's number from its name, or None. No feature is number 0."""

    def __init__(self, lexicon: Lexicon, number: Callable[[str], int | None]) -> None:
        self.reader = Reader(lexicon)
        self._lexicon = lexicon
        self._false_friends = frozenset(lexicon.false_friends)
        self._number = number
        self._entry = lru_cache(maxsize=30_000)(self._look_up)

    def of_text(self, text: str) -> Features:
        credited: list[list[int]] = []
        starts, ends = [0], [0]
        for sentence in _sentences(self.reader.words(text)):
            first = len(credited)
            credited += self._of_sentence(sentence)
            last = len(credited)
            starts.append(first)
            ends.append(last)
            if last - first > WINDOW:
                windows = [*range(first, last - WINDOW, _STEP), last - WINDOW]
                starts += windows
                ends += [start + WINDOW for start in windows]
        ends[0] = len(credited)
        offsets = list(accumulate(map(len, credited), initial=0))
        return Features(list(chain.from_iterable(credited)), offsets, starts, ends)

    def of_extras(self, text: str, context: str) -> dict[int, float]:
        """Return the values of the features that hold for every passage: style and context."""
        length = max(len(text), 1)
        shares = {
            "capitals": 4 * sum(map(str.isupper, text)) / length,
            "punctuation": 20 * sum(map(text.count, ".,;:!?")) / length,
            "exclamations": 40 * text.count("!") / length,
            "questions": 40 * text.count("?") / length,
        }
        style = [f"style:{name}={min(round(share), 3)}" for name, share in shares.items()]
        values = dict.fromkeys(self._numbers(style), _STYLE_VALUE)
        topic = {f"context:{word}": 0 for word in self.reader.words(context) if word != STOP}
        return values | dict.fromkeys(self._numbers(list(topic)), max(len(topic), 1) ** -0.5)

    def _of_sentence(self, words: list[str]) -> list[list[int]]:
        entries = list(map(self._entry, words))
        if self._false_friends and _is_foreign([rank for _, rank, _ in entries]):
            entries = [
                ((), _UNKNOWN_RANK, "")
                if entry[1] > _FAMILIAR_RANK or word in self._false_friends
                else entry
                for word, entry in zip(words, entries, strict=True)
            ]
        number = self._number
        credited: list[list[int]] = []
        cast: list[tuple[int, str]] = []
        before, before_rank, before_role = "^", -1, ""
        for at, (word, (ids, rank, role)) in enumerate(zip(words, entries, strict=True)):
            own = list(ids)
            credited.append(own)
            # A pair counts for its rarer word, so no window sees "killing" without "killing me".
            if pair := number(f"{before} {word}"):
                (own if rank >= before_rank else credited[at - 1]).append(pair)
            if before_role and (pair := number(f"{before_role}> {word}")):
                credited[at - 1].append(pair)
            if role:
                cast.append((at, role))
                if not role.isupper():
                    role = ""
                elif pair := number(f"{before} <{role}"):
                    own.append(pair)
            before, before_rank, before_role = word, rank, role
        if before_role and (pair := number(f"{before_role}> $")):
            credited[-1].append(pair)
        self._credit_patterns(cast, credited)
        return credited

    def _credit_patterns(self, cast: list[tuple[int, str]], credited: list[list[int]]) -> None:
        """Add runs of roles, such as "i+will+HARM+you", whatever words lie between them."""
        number = self._number
        for index, (previous, pattern) in enumerate(cast):
            first = pattern
            anchor = previous if pattern.isupper() else -1
            for length, (at, role) in enumerate(cast[index + 1 : index + _PATTERN_LENGTH], 2):
                if at - previous > _ROLE_REACH:
                    break
                previous = at
                pattern = f"{pattern}+{role}"
                carries = role.isupper()
                if carries and (anchor < 0 or role != "GROUP"):
                    anchor = at
                if anchor < 0:
                    continue
                if found := number(pattern):
                    credited[anchor].append(found)
                if length > 2 and (carries or first.isupper()):
                    if found := number(f"{first}~{role}"):
                        credited[anchor].append(found)

    def _look_up(self, word: str) -> tuple[tuple[int, ...], int, str]:
        rank = self._lexicon.ranks.get(word, _UNKNOWN_RANK)
        role = self._lexicon.roles.get(word, "")
        names = [word]
        if role.isupper():
            names.append(f"+{role}")
        if rank >= self._lexicon.common:
            padded = f"<{word}>"
            names += [
                "#" + padded[at : at + size]
                for size in _GRAM_SIZES
                for at in range(len(padded) - size + 1)
            ]
        return tuple(self._numbers(names)), min(rank, _FAMILIAR_RANK) if role else rank, role

    def _numbers(self, names: list[str]) -> list[int]:
        return list(filter(None, map(self._number, names)))


def _sentences(words: list[str]) -> Iterator[list[str]]:
    start = 0
    words = [*words, STOP]
    while start < len(words):
        end = words.index(STOP, start)
        if end > start:
            yield words[start:end]
        start = end + 1


def _is_foreign(ranks: list[int]) -> bool:
    unfamiliar = sum([rank > _FAMILIAR_RANK for rank in ranks])
    return unfamiliar >= 2 and unfamiliar >= 0.4 * len(ranks)
