"""The features of a message, each credited to one of its words."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain
from typing import NamedTuple

from fwsite.classifier.language import Language
from fwsite.classifier.words import STOP, reader_of
from fwsite.text.scripts import unify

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


class _Entry(NamedTuple):
    ids: tuple[int, ...]  # the word's own features
    rank: int  # by frequency
    role: str


_MUTED = _Entry((), _UNKNOWN_RANK, "")


class Features(NamedTuple):
    ids: list[int]
    """Feature numbers, word after word."""
    offsets: list[int]
    """Word `i` is credited with `ids[offsets[i]:offsets[i + 1]]`."""
    starts: tuple[int, ...]
    ends: tuple[int, ...]
    """The passages, as ranges of words. The first is the whole message."""


class Extractor:
    """`number` gives a feature's number from its name, or None. No feature is number 0."""

    def __init__(self, language: Language, number: Callable[[str], int | None]) -> None:
        self.reader = reader_of(language)
        self._language = language
        self._false_friends = frozenset(language.false_friends)
        self._number = number
        self._entry = lru_cache(maxsize=30_000)(self._look_up)
        self._patterns = lru_cache(maxsize=20_000)(self._look_up_patterns)

    def of_text(self, plain: str) -> Features:
        """`plain` is the text of `reader.plain_text(message)`."""
        credited: list[list[int]] = []
        passages = []
        for words in _sentences(self.reader.words(plain)):
            first = len(credited)
            words, entries = self._in_own_language(words)
            credited += self._of_sentence(words, entries)
            loaded = [first + at for at, entry in enumerate(entries) if entry.role in _LOADED_ROLES]
            passages += _passages(first, len(credited), loaded)
        starts, ends = zip((0, len(credited)), *passages, strict=True)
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
        words = self.reader.words(self.reader.plain_text(context).text)
        topic = {f"context:{word}": 0 for word in words if word != STOP}
        return values | dict.fromkeys(self._numbers(list(topic)), max(len(topic), 1) ** -0.5)

    def _in_own_language(self, words: list[str]) -> tuple[list[str], list[_Entry]]:
        """Look the words up. In a foreign sentence, mute those that could be misread."""
        entries = list(map(self._entry, words))
        if self._false_friends and _is_foreign(words, entries):
            for at, word in enumerate(words):
                if entries[at].rank > _FAMILIAR_RANK or word in self._false_friends:
                    words[at], entries[at] = "", _MUTED
        return words, entries

    def _of_sentence(self, words: list[str], entries: list[_Entry]) -> list[list[int]]:
        """Return the features that are credited to each word."""
        credited = [list(entry.ids) for entry in entries]
        self._add_word_pairs(words, entries, credited)
        cast = [(at, entry.role) for at, entry in enumerate(entries) if entry.role]
        self._add_neighbours_of_roles(words, cast, credited)
        self._add_runs_of_roles(cast, credited)
        return credited

    def _add_word_pairs(
        self, words: list[str], entries: list[_Entry], credited: list[list[int]]
    ) -> None:
        """A pair counts for its rarer word, so no window sees "killing" without "killing me"."""
        before = "^"
        for at, word in enumerate(words):
            if pair := self._number(f"{before} {word}"):
                is_rarer = at == 0 or entries[at].rank >= entries[at - 1].rank
                credited[at if is_rarer else at - 1].append(pair)
            before = word

    def _add_neighbours_of_roles(
        self, words: list[str], cast: list[tuple[int, str]], credited: list[list[int]]
    ) -> None:
        """Pair a role that carries meaning with the words on either side: "will <HARM"."""
        edged = ["^", *words, "$"]
        for at, role in cast:
            if role.isupper():
                credited[at] += self._numbers([f"{edged[at]} <{role}", f"{role}> {edged[at + 2]}"])

    def _add_runs_of_roles(self, cast: list[tuple[int, str]], credited: list[list[int]]) -> None:
        places: list[int] = []
        run: tuple[str, ...] = ()
        for at, role in cast:
            if places and at - places[-1] > _ROLE_REACH:
                run = ()
            places.append(at)
            run = (*run[1 - _PATTERN_LENGTH :], role)
            for from_end, pattern in self._patterns(run):
                credited[places[from_end]].append(pattern)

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
        return _Entry(
            tuple(self._numbers(names)), min(rank, _FAMILIAR_RANK) if role else rank, role
        )

    def _numbers(self, names: list[str]) -> list[int]:
        return list(filter(None, map(self._number, names)))


def numbered(features: Sequence[str]) -> dict[str, int]:
    """A stored model may spell a letter in a variant that readings no longer have."""
    return {unify(features[number]): number for number in reversed(range(len(features)))}


def character_grams(word: str) -> list[str]:
    padded = f"<{word}>"
    return [
        "#" + padded[at : at + size] for size in _GRAM_SIZES for at in range(len(padded) - size + 1)
    ]


def _passages(first: int, last: int, loaded: list[int]) -> list[tuple[int, int]]:
    """Return a sentence, its overlapping windows, and a close-up of each loaded word."""
    passages = [(first, last)]
    if last - first > _WINDOW:
        starts = [*range(first, last - _WINDOW, _STEP), last - _WINDOW]
        passages += [(start, start + _WINDOW) for start in starts]
    if last - first > _CLOSE_UP:
        starts = [min(max(at - 2, first), last - _CLOSE_UP) for at in loaded]
        passages += [(start, start + _CLOSE_UP) for start in starts]
    return passages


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
