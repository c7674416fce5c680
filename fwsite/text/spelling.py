"""Which words a spelling with leetspeak, stretched letters or stars can stand for."""

import re
from collections.abc import Iterable
from itertools import groupby

from fwsite.text.suspects import Suspect

I_OR_L = "ł"  # marks a stroke that may be either; folded text never holds this letter

# The letters that each sign can stand for, the likeliest first.
_LEET = {
    "0": "o", "1": "il", "2": "z", "3": "e", "4": "a", "5": "s", "6": "gb", "7": "t", "8": "b",
    "9": "g", "@": "a", "$": "s", "!": "il", "|": "li", "+": "t", "€": "e", "£": "le", "¢": "c",
    "¡": "i", I_OR_L: "il",
}  # fmt: skip
_TO_LIKELIEST = str.maketrans({sign: letters[0] for sign, letters in _LEET.items()})
_STANDS_FOR = {sign: sign + letters for sign, letters in _LEET.items()}
_STANDS_FOR |= {"@": "@auа", "0": "0oо", "3": "3eез", "4": "4aач", "6": "6gbб", "v": "vu"}
# Everything that one sign can stand for falls into one class.
_CLASSES = (f"il1!|¡{I_OR_L}", "e3€£ез", "auv4@ач", "gb689б", "o0о", "s5$", "t7+", "z2", "c¢")
_TO_CLASS = str.maketrans({member: members[0] for members in _CLASSES for member in members})
_REPEAT = re.compile(r"(.)(?=\1)")
_TRIPLE = re.compile(r"([^\W\d])\1\1")
_STRETCH = re.compile(r"(.)\1\1+")
_MAX_RUN = 12
_RARELY_DOUBLED = "ahijkquvwxy"
# dooog and ddoogg; then doubles that English hardly has: fuuck, kkill, idiott.
ODD_DOUBLE = re.compile(
    rf"""(\w)\1 (?: \1 | (\w)\2(\w)\3
                  | (?<=[{_RARELY_DOUBLED}]) | (?<=\b[bcdfglmnprstz].) | (?<=[bcdgmnprt])s?\b )""",
    re.VERBOSE,
)
# Words that only look as if a letter had been doubled or swapped.
_REAL_WORDS = frozenset(
    """abbott baath bragg brett deann fromm garrett glenn grimm haas kidd lapp leann llama
    paar pickett rapp scott starr webb blt blts dvd pls pvp slr svn tlc""".split()  # noqa: SIM905
)

# A stretched word on the right is far more often itself than the word on the left.
_LIKELIER = {
    "god": "good", "gods": "goods", "col": "cool", "son": "soon", "to": "too", "of": "off",
    "as": "ass", "pop": "poop", "bob": "boob", "bobs": "boobs", "nob": "noob", "ben": "been",
    "ned": "need", "fed": "feed", "wed": "weed", "met": "meet", "bot": "boot", "rot": "root",
    "shot": "shoot", "mon": "moon", "non": "noon", "dom": "doom", "rom": "room", "fod": "food",
}  # fmt: skip


class Dictionary:
    """Words, looked up by any disguise of them."""

    def __init__(self, words: Iterable[str]) -> None:
        self._by_skeleton: dict[str, str] = {}  # words joined by spaces: smaller than lists
        self._by_outline: dict[tuple[str, int], list[str]] = {}  # by first letter and length
        words = list(words)
        shapes = skeleton("\n".join(words)).split("\n")  # one call is far quicker than many
        for word, shape in zip(words, shapes, strict=False):
            others = self._by_skeleton.get(shape)
            self._by_skeleton[shape] = f"{others} {word}" if others else word
            self._by_outline.setdefault((word[0], len(word)), []).append(word)

    def behind(self, suspect: Suspect) -> list[str]:
        """Return the words that the suspect may be."""
        if suspect.disguise not in ("starred", "initial"):
            alike = self._by_skeleton.get(skeleton(suspect.letters), "").split()
            return [word for word in alike if spells(suspect.letters, word)]
        letters = undo_leet(suspect.letters)
        words = self._by_outline.get((letters[0], len(letters)), [])
        for index, letter in enumerate(suspect.letters):
            if index and letter != "*":
                words = [word for word in words if word[index] in _STANDS_FOR.get(letter, letter)]
        return words


def undo_leet(word: str) -> str:
    """Read each sign of a folded word as its likeliest letter. A number stays a number."""
    return word.translate(_TO_LIKELIEST) if any(map(str.isalpha, word)) else word


def squeeze(word: str, keep: int = 2) -> str:
    """Cut each run of three or more of a character down to `keep`."""
    return _STRETCH.sub(r"\1" * keep, word)


def skeleton(word: str) -> str:
    """Return what a word shares with all its disguises, and with a few other words."""
    return _REPEAT.sub("", word.translate(_TO_CLASS))


def spells(seen: str, word: str, *, open_start: bool = False, open_end: bool = False) -> bool:
    """Whether `seen` is `word` in disguise. An open side may have more letters."""
    if seen == word:
        return True
    seen = squeeze(seen, 3)
    if seen.replace(I_OR_L, "l") in _REAL_WORDS:
        return False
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
    done = 0
    for letter, needed in runs:
        shortest_stretch = 2 if may_double or _doubles_oddly(word, done) else 3
        done += needed
        positions = {
            start + length
            for start in positions
            for length in range(needed, _run_length(seen, start, letter) + 1)
            if length == needed or (may_stretch and length >= shortest_stretch)
        }
        if not positions:
            return False
    return open_end or len(seen) in positions


def _doubles_oddly(word: str, index: int) -> bool:
    letter, stem = word[index], word.removesuffix("s")
    if letter in _RARELY_DOUBLED:
        return len(word) > 2
    if index == 0:
        return len(word) > 2 and letter in "bcdfglmnprstz"
    return index == len(stem) - 1 > 1 and letter in ("bcdgmnprt" if len(stem) > 3 else "gmp")


def _run_length(seen: str, start: int, letter: str) -> int:
    length = 0
    for character in seen[start : start + _MAX_RUN]:
        if letter not in _STANDS_FOR.get(character, character):
            break
        length += 1
    return length
