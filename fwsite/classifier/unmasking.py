"""Choose the words that the disguised parts of a reading most likely stand for."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from fwsite.classifier.language import Language
from fwsite.text import Dictionary, Reading, Suspect
from fwsite.text.spelling import undo_leet

_MAX_WORD_LENGTH = 20
_MAX_GLUED_LENGTH = 40
# Ranks by frequency. A disguise of a word rarer than these is more likely something else.
_MAX_RANK, _COMMON_RANK, _MAX_TWO_LETTER_RANK = 20_000, 6000, 300
_DOUBLE = re.compile(r"(.)\1")


class Unmasked(NamedTuple):
    """The plain words for `reading.text[start:end]`."""

    start: int
    end: int
    words: str


class Unmasker:
    def __init__(self, language: Language) -> None:
        self._ranks = language.ranks
        self._spellings = language.spellings
        self._rude = {word: rank for rank, word in enumerate(language.suspects)}
        self._addressees = [w for w, role in language.roles.items() if role == "you" and len(w) > 2]
        known = [*language.words[:_MAX_RANK], *language.suspects, *language.spellings]
        self._dictionary = Dictionary(dict.fromkeys(known))
        self._words_for = lru_cache(maxsize=5000)(self._choose)
        self._corrected = lru_cache(maxsize=5000)(self._correct)

    def unmask(self, reading: Reading) -> list[Unmasked]:
        """Return the changes in order."""
        found = []
        for suspect in sorted(reading.suspects, key=lambda each: each.disguise == "cut"):
            start, end = suspect.start, suspect.end
            if words := self._words_for(suspect._replace(start=0, end=0), reading.text[start:end]):
                found.append(Unmasked(start, end, words))
        found.sort(key=self._precedence)
        changes = []
        taken: set[int] = set()
        for change in (*found, *self._misspelt(reading)):
            if taken.isdisjoint(places := range(change.start, change.end)):
                taken.update(places)
                changes.append(change)
        return sorted(changes)

    def _precedence(self, change: Unmasked) -> tuple[bool, int, bool]:
        """Of two changes that overlap, a single word wins, then the longer, then the rude one."""
        return " " in change.words, change.start - change.end, change.words not in self._rude

    def _choose(self, suspect: Suspect, written: str) -> str:
        """Return the words for a suspect, or "" to leave it as it is written."""
        word = self._likeliest(self._dictionary.behind(suspect))
        is_rude = word in self._rude or word in self._spellings
        if suspect.disguise == "part":
            return word or written
        if suspect.disguise == "spelled" and not is_rude and self._rank(word) > _COMMON_RANK:
            return " ".join(self._divided(undo_leet(suspect.letters)))
        if word != written and self._is_a_word_itself(written):
            return ""
        return word if is_rude or self._is_believable(word, suspect, written) else ""

    def _is_a_word_itself(self, written: str) -> bool:
        """A rare rude word may still be a disguise that the training messages had too."""
        if written in self._rude:
            return self._rank(written) < _COMMON_RANK
        return written in self._ranks or written in self._spellings

    def _is_believable(self, word: str, suspect: Suspect, written: str) -> bool:
        """Whether a word that is not rude is what the suspect means."""
        if word == written.lstrip("@"):  # the "every" of "every1", or a mention
            return False
        if suspect.disguise == "cut":
            return any(self._rank(part) > _COMMON_RANK for part in re.split(r"\W", written))
        if "*" in suspect.letters:
            return "*" in suspect.letters.strip("*") and self._rank(word) < _COMMON_RANK
        return len(word) > 2 or self._rank(word) < _MAX_TWO_LETTER_RANK  # "3d" is no disguise

    def _misspelt(self, reading: Reading) -> Iterator[Unmasked]:
        """Mend what takes a word list to notice: "stuppid", "idiotz" and "killyourself"."""
        end = 0
        for word in reading.spaced.split():
            if word not in self._ranks and len(word) <= _MAX_GLUED_LENGTH:
                start = reading.spaced.find(f" {word} ", end)
                end = start + len(word)
                if word not in self._spellings and (words := self._corrected(word)):
                    yield Unmasked(start, end, words)

    def _correct(self, word: str) -> str:
        guesses = [word[: at.start()] + word[at.start() + 1 :] for at in _DOUBLE.finditer(word)]
        guesses += re.sub("z$", "s", word), re.sub("in$", "ing", word)
        found = self._likeliest([guess for guess in guesses if self._rank(guess) < _MAX_RANK])
        if len(found) > 4 or (len(found) == 4 and found in self._rude):
            return found
        # Dividing any unknown word would find swearing in surnames.
        parts = self._divided(word) if any(map(word.__contains__, self._addressees)) else []
        return " ".join(parts) if all(self._rank(part) < _COMMON_RANK for part in parts) else ""

    def _divided(self, letters: str) -> list[str]:
        """Cut letters that were run together into the likeliest words."""
        costs, cuts = [0.0], [0]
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

    def _likeliest(self, words: list[str]) -> str:
        """People disguise rude words, so one of those wins. Otherwise the commonest does."""
        last = len(self._rude)
        return min(
            words, key=lambda word: (self._rude.get(word, last), self._rank(word)), default=""
        )

    def _rank(self, word: str) -> float:
        return self._ranks.get(word, math.inf)
