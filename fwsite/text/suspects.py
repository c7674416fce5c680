"""A stretch of text that may be a word in disguise."""

from typing import Literal, NamedTuple

Disguise = Literal[
    "respelt",  # k1ll, kiiill
    "rejoined",  # k**il**l
    "spelled",  # k i l l
    "cut",  # ki-ll
    "part",  # the Kill of #KillThemAll
    "fragment",  # the kill of s**kill**ful, which is no word by itself
    "starred",  # k*ll
    "initial",  # k***
]


class Suspect(NamedTuple):
    start: int
    end: int
    letters: str  # without the markup or spacing
    disguise: Disguise
