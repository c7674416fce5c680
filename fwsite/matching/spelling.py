"""Whether a word written with leetspeak or stretched letters spells a given word."""

import re
from itertools import groupby

from fwsite.matching.word_forms import RARELY_DOUBLED
from fwsite.text.disguises import LEET

I_OR_L = "ł"  # marks a capital I that may be posing as l; folded text never holds this letter

_STANDS_FOR = {sign: sign + letters for sign, letters in LEET.items()}
_STANDS_FOR |= {"@": "@auа", "0": "0oо", "3": "3eез", "4": "4aач", "6": "6gbб", "v": "vu"}
_STANDS_FOR[I_OR_L] = "il"
# Everything that one sign can stand for falls into one class.
_CLASSES = (f"il1!|¡{I_OR_L}", "e3€£ез", "auv4@ач", "gb689б", "o0о", "s5$", "t7+", "z2", "c¢")
_TO_CLASS = str.maketrans({member: members[0] for members in _CLASSES for member in members})
_REPEAT = re.compile(r"(.)(?=\1)")
_TRIPLE = re.compile(r"([^\W\d])\1\1")
_LONGEST_RUN = 12

# A stretched word on the right is far more often itself than the word on the left.
_LIKELIER = {
    "god": "good",
    "gods": "goods",
    "col": "cool",
    "son": "soon",
    "to": "too",
    "of": "off",
    "as": "ass",
    "pop": "poop",
    "bob": "boob",
    "bobs": "boobs",
    "nob": "noob",
    "ben": "been",
    "ned": "need",
    "fed": "feed",
    "wed": "weed",
    "met": "meet",
    "bot": "boot",
    "rot": "root",
    "shot": "shoot",
    "mon": "moon",
    "non": "noon",
    "dom": "doom",
    "rom": "room",
    "fod": "food",
}


def skeleton(word: str) -> str:
    """Return what a word shares with all its disguises, and with a few other words."""
    return _REPEAT.sub("", word.translate(_TO_CLASS))


def spells(seen: str, word: str, *, open_start: bool = False, open_end: bool = False) -> bool:
    """Whether `seen` is `word` in disguise. An open side may have more letters."""
    if not _aligns(seen, word, open_start, open_end):
        return False
    if word not in _LIKELIER or seen[0] == seen[1]:  # gggoooddd stretches every letter alike
        return True
    return not _aligns(seen, _LIKELIER[word], open_start, open_end)


def _aligns(seen: str, word: str, open_start: bool, open_end: bool) -> bool:
    runs = [(letter, len(list(run))) for letter, run in groupby(word)]
    may_stretch = len(runs) > 1 and (sum(map(str.isalpha, seen)) > 1 or "$" in seen)
    # A double letter makes another word (god, good) unless the rest is plainly stretched too.
    may_double = bool(_TRIPLE.search(seen)) or len(_REPEAT.findall(seen)) > 2
    positions = set(range(len(seen))) if open_start else {0}
    for letter, needed in runs:
        shortest_stretch = 2 if may_double or letter in RARELY_DOUBLED else 3
        positions = {
            start + length
            for start in positions
            for length in range(needed, _run_length(seen, start, letter) + 1)
            if length == needed or (may_stretch and length >= shortest_stretch)
        }
        if not positions:
            return False
    return open_end or len(seen) in positions


def _run_length(seen: str, start: int, letter: str) -> int:
    length = 0
    for character in seen[start : start + _LONGEST_RUN]:
        if letter not in _STANDS_FOR.get(character, character):
            break
        length += 1
    return length
