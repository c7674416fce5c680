"""Choose the word that a disguised spelling most likely stands for."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import islice, product

from fwsite.classifier.language import Language
from fwsite.text.disguises import LEET, squeeze, undo_leet

_REPEATED = re.compile(r"((.)\2+)")
_MAX_READINGS = 32
_MAX_WORD_LENGTH = 20
_STARRED_CANDIDATES = 5000
_TWO_LETTER_CANDIDATES = 300


class Unmasker:
    def __init__(self, language: Language) -> None:
        self._ranks = language.ranks
        self._suspects = {word: rank for rank, word in enumerate(language.suspects)}
        self._suspect_lines = "\n".join(language.suspects)
        self._word_lines = "\n".join(language.words[:_STARRED_CANDIDATES])

    def is_suspect(self, word: str) -> bool:
        return word in self._suspects

    def respell(self, spelling: str) -> str | None:
        """Return the known word behind leetspeak and stretched letters."""
        if spelling.isalpha() and not _REPEATED.search(spelling):
            return spelling if spelling in self._ranks else None
        if not any(map(str.isalpha, spelling)):
            return None
        readings = [word for leet in _leet_readings(spelling) for word in _unstretched(leet)]
        word = self._likeliest(readings)
        if word and len(spelling) < 3 and self._ranks[word] > _TWO_LETTER_CANDIDATES:
            return None  # "b4" and "3d" are not words in disguise
        return word

    def unstar(self, spelling: str, *, suspects_only: bool) -> str | None:
        """Return the known word that has a letter for each star."""
        if not 3 <= len(spelling) <= _MAX_WORD_LENGTH or not any(map(str.isalpha, spelling)):
            return None
        letters = ".".join(map(re.escape, undo_leet(spelling).split("*")))
        pattern = re.compile(f"^{letters}$", re.MULTILINE)
        found = pattern.search(self._suspect_lines)
        if not found and not suspects_only:
            found = pattern.search(self._word_lines)
        return found[0] if found else None

    def divide(self, letters: str) -> list[str]:
        """Cut letters that were run together into the likeliest words."""
        costs = [0.0]
        cuts = [0]
        for end in range(1, len(letters) + 1):
            starts = range(max(0, end - _MAX_WORD_LENGTH), end)
            cost, cut = min((costs[at] + self._cost(letters[at:end]), at) for at in starts)
            costs.append(cost)
            cuts.append(cut)
        words: list[str] = []
        end = len(letters)
        while end:
            words.append(letters[cuts[end] : end])
            end = cuts[end]
        return words[::-1]

    def _cost(self, word: str) -> float:
        # By Zipf's law a word's improbability grows with the logarithm of its rank.
        rank = self._ranks.get(word)
        return 12.0 + 3 * len(word) if rank is None else 3 + math.log(rank + 1)

    def _likeliest(self, readings: Iterable[str]) -> str | None:
        known = [word for word in readings if word in self._ranks]
        last = len(self._suspects)
        return min(known, key=lambda w: (self._suspects.get(w, last), self._ranks[w]), default=None)


def _leet_readings(spelling: str) -> Iterable[str]:
    if spelling.isalpha():
        return (spelling,)
    choices = product(*(LEET.get(sign, sign) for sign in squeeze(spelling)))
    return map("".join, islice(choices, _MAX_READINGS))


def _unstretched(spelling: str) -> Iterator[str]:
    parts = _REPEATED.split(spelling)
    choices: list[tuple[str, ...]] = [(parts[0],)]
    for letter, between in zip(parts[2::3], parts[3::3], strict=True):
        choices.append((letter + between, letter * 2 + between))
    return map("".join, islice(product(*choices), _MAX_READINGS))
