"""The order in which a person reads a text that holds direction controls."""

import re
from itertools import accumulate, groupby
from unicodedata import bidirectional

from bidi import get_display

CONTROLS = re.compile("[\u061c\u200f\u202a-\u202e\u2066-\u2069]")

_PARAGRAPH = re.compile("[^\n\r\x1c-\x1e\x85\u2029]+")
_RIGHT_TO_LEFT_RUN = re.compile("m*R(?:[^L]*R)?")  # with the marks of its last letter


def reading_order(text: str) -> list[int]:
    """Return the places of the characters as a person reads them, leaving out the controls."""
    order = list(range(len(text)))
    for paragraph in _PARAGRAPH.finditer(text):
        if CONTROLS.search(paragraph[0]):
            start, end = paragraph.span()
            order[start:end] = [start + at for at in _paragraph_order(paragraph[0])]
    return [at for at in order if not CONTROLS.match(text[at])]


def _paragraph_order(text: str) -> list[int]:
    levels = _levels(text)
    order = list(range(len(text)))
    for level in range(max(levels), 0, -1):  # each level reverses what is at it or above
        runs = groupby(order, key=[each >= level for each in levels].__getitem__)
        order = [at for turns, run in runs for at in list(run)[:: -1 if turns else 1]]
    # That is the order from left to right, but Arabic and Hebrew are read from the right.
    kinds = "".join(_kind(text[at], levels[at]) for at in order)
    for run in _RIGHT_TO_LEFT_RUN.finditer(kinds):
        order[run.start() : run.end()] = reversed(order[run.start() : run.end()])
    return order


def _levels(text: str) -> list[int]:
    """Return each character's level in Unicode's bidirectional algorithm. Odd runs leftwards."""
    # Only its report tells levels: one for each byte of UTF-8, and last the paragraph's own.
    characters = [character.encode(errors="replace") for character in text]
    report = str(get_display(b"".join(characters).decode(), debug=True)).rpartition("levels:")[2]
    *of_bytes, base = map(int, re.findall(r"Level\(\s*(\d+)", report))
    levels = [of_bytes[end - 1] for end in accumulate(map(len, characters))]
    return [base if bidirectional(c) == "S" else levels[at] for at, c in enumerate(text)]  # tabs


def _kind(character: str, level: int) -> str:
    if character.isalpha():
        return "R" if bidirectional(character) in ("R", "AL") else "L"
    return "m" if level % 2 and bidirectional(character) == "NSM" else " "
