"""Spelling tricks that survive folding: leetspeak and stretched letters."""

import re
from typing import Final

# The letters that each sign can stand for, the likeliest first.
LEET: Final = {
    "0": "o",
    "1": "il",
    "2": "z",
    "3": "e",
    "4": "a",
    "5": "s",
    "6": "gb",
    "7": "t",
    "8": "b",
    "9": "g",
    "@": "a",
    "$": "s",
    "!": "il",
    "|": "li",
    "+": "t",
    "€": "e",
    "£": "le",
    "¢": "c",
    "¡": "i",
}

_LIKELIEST = str.maketrans({sign: letters[0] for sign, letters in LEET.items()})
_STRETCH = re.compile(r"(.)\1\1+")


def undo_leet(word: str) -> str:
    """Read each sign of a folded word as its likeliest letter. A number stays a number."""
    return word.translate(_LIKELIEST) if any(map(str.isalpha, word)) else word


def squeeze(word: str, keep: int = 2) -> str:
    """Cut each run of three or more of a character down to `keep`."""
    return _STRETCH.sub(r"\1" * keep, word)
