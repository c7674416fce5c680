"""The features of a message, each credited to one of its words."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import accumulate, chain
from typing import NamedTuple

from fwsite.classifier.language import Language
from fwsite.classifier.words import STOP, Reader

# A sentence is also judged in overlapping windows, and close up around each loaded word.
_WINDOW, _STEP, _CLOSE_UP = 8, 4, 4
_LOADED_ROLES = frozenset(
    ("HARM", "HARMED", "HARMING", "HIT", "DEATH", "WEAPON", "HATE", "EXPEL", "LEWD", "PRIVATE")
)
_SURELY_ENGLISH = frozenset(
    ("you", "your", "yourself", "the", "is", "this", "that", "she", "they", "and", "with", "it")
)
_ROLE_REACH = 5
_PATTERN_LENGTH = 4
_GRAM_SIZES = (3, 4, 5)
_FAMILIAR_RANK = 20_000
_STYLE_VALUE = 0.25
_UNKNOWN_RANK = 1 << 30

_Entry = tuple[tuple[int, ...], int, str]
"""A word's own features, its rank by frequency, and its role."""

_MUTED: _Entry = ((), _UNKNOWN_RANK, "")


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

    def __init__(self, language: Language, number: Callable[[str], int | None]) -> None:
        self.reader = Reader(language)
        self._language = language
        self._false_friends = frozenset(language.false_friends)
        self._number = number
        self._entry = lru_cache(maxsize=30_000)(self._look_up)
        self._patterns = lru_cache(maxsize=20_000)(self._look_up_patterns)

    def of_text(self, text: str) -> Features:
        credited: list[list[int]] = []
        starts, ends = [0], [0]
        for sentence in _sentences(self.reader.words(text)):
            first = len(credited)
            features, carriers = self._of_sentence(sentence)
            credited += features
            last = len(credited)
            starts.append(first)
            ends.append(last)
            if last - first > _WINDOW:
                windows = [*range(first, last - _WINDOW, _STEP), last - _WINDOW]
                starts += windows
                ends += [start + _WINDOW for start in windows]
            if last - first > _CLOSE_UP:
                for at in carriers:
                    start = min(first + max(at - 2, 0), last - _CLOSE_UP)
                    starts.append(start)
                    ends.append(start + _CLOSE_UP)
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

    def _of_sentence(self, words: list[str]) -> tuple[list[list[int]], list[int]]:
        """Return each word's features, and the places of the words that deserve a close look."""
        entries = list(map(self._entry, words))
        if self._false_friends and _is_foreign(words, entries):
            words = [
                "" if rank > _FAMILIAR_RANK or word in self._false_friends else word
                for word, (_, rank, _) in zip(words, entries, strict=True)
            ]
            entries = [self._entry(word) if word else _MUTED for word in words]
        carriers: list[int] = []
        number = self._number
        credited: list[list[int]] = []
        roles: list[str] = []
        cast: list[list[int]] = []  # the features of the words that have those roles
        since_role = since_carrier = _PATTERN_LENGTH
        before, before_rank, before_role = "^", -1, ""
        previous: list[int] = []
        for word, (ids, rank, role) in zip(words, entries, strict=True):
            own = [*ids]
            credited.append(own)
            # A pair counts for its rarer word, so no window sees "killing" without "killing me".
            if pair := number(f"{before} {word}"):
                (own if rank >= before_rank else previous).append(pair)
            if before_role and (pair := number(f"{before_role}> {word}")):
                previous.append(pair)
            before_role = ""
            since_role += 1
            if role:
                if since_role > _ROLE_REACH:
                    roles.clear()
                roles.append(role)
                cast.append(own)
                since_role = 0
                since_carrier += 1
                if role.isupper():
                    before_role, since_carrier = role, 0
                    if role in _LOADED_ROLES:
                        carriers.append(len(credited) - 1)
                    if pair := number(f"{before} <{role}"):
                        own.append(pair)
                if since_carrier < _PATTERN_LENGTH:
                    for place, pattern in self._patterns(tuple(roles[-_PATTERN_LENGTH:])):
                        cast[place].append(pattern)
            before, before_rank, previous = word, rank, own
        if before_role and (pair := number(f"{before_role}> $")):
            previous.append(pair)
        return credited, carriers

    def _look_up_patterns(self, roles: tuple[str, ...]) -> list[tuple[int, int]]:
        """Return the runs of roles that end with the last, such as "i+will+HARM+you".

        Each comes with the place, counted from the end, of the role that it is credited to.
        """
        found = []
        for length in range(2, len(roles) + 1):
            run = roles[-length:]
            carriers = [at - length for at, role in enumerate(run) if role.isupper()]
            if carriers:
                # In "GROUP+be+FILTH" the slur is to blame, not the name of the group.
                place = max(carriers, key=lambda at: (run[at] != "GROUP", at))
                names = ["+".join(run)]
                if length > 2 and (run[0].isupper() or run[-1].isupper()):
                    names.append(f"{run[0]}~{run[-1]}")
                found += [(place, number) for number in self._numbers(names)]
        return found

    def _look_up(self, word: str) -> _Entry:
        rank = self._language.ranks.get(word, _UNKNOWN_RANK)
        role = self._language.roles.get(word, "")
        names = [word]
        if role.isupper():
            names.append(f"+{role}")
        if rank >= self._language.common:
            names += character_grams(word)
        return tuple(self._numbers(names)), min(rank, _FAMILIAR_RANK) if role else rank, role

    def _numbers(self, names: list[str]) -> list[int]:
        return list(filter(None, map(self._number, names)))


def character_grams(word: str) -> list[str]:
    padded = f"<{word}>"
    return [
        "#" + padded[at : at + size] for size in _GRAM_SIZES for at in range(len(padded) - size + 1)
    ]


def _sentences(words: list[str]) -> Iterator[list[str]]:
    start = 0
    words = [*words, STOP]
    while start < len(words):
        end = words.index(STOP, start)
        if end > start:
            yield words[start:end]
        start = end + 1


def _is_foreign(words: list[str], entries: list[_Entry]) -> bool:
    # "you stoopid fukker" is misspelt, not foreign.
    if not _SURELY_ENGLISH.isdisjoint(words):
        return False
    unfamiliar = len([rank for _, rank, _ in entries if rank > _FAMILIAR_RANK])
    return unfamiliar >= 2 and unfamiliar >= 0.3 * len(entries)
