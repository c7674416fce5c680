"""The order in which a browser shows a text that holds direction controls.

This is the Unicode Bidirectional Algorithm (UAX #9), whose rule numbers the comments give,
without its rules for brackets and for signs inside numbers. The libraries that know isolates
return the reordered text, but not where each character came from.
"""

import re
from collections import defaultdict
from itertools import groupby
from typing import NamedTuple
from unicodedata import bidirectional

CONTROLS = re.compile("[\u061c\u200f\u202a-\u202e\u2066-\u2069]")

_PARAGRAPH = re.compile("[^\n\r\x1c-\x1e\x85\u2029]+")
_RIGHT_TO_LEFT_RUN = re.compile("R(?:[^L]*R)?")
_ISOLATES, _EMBEDDINGS = ("LRI", "RLI", "FSI"), ("LRE", "RLE", "LRO", "RLO")
_KINDS = {"L": "L", "R": "R", "AL": "R", "EN": "EN", "AN": "AN"}
_MAX_LEVEL = 125


class _Context(NamedTuple):
    level: int  # even levels run left to right, and odd ones right to left
    override: str  # "L" or "R" where every character is forced to run that way
    isolate: int  # the place of the control that opened the isolate, or -1
    opener: str


def reading_order(text: str) -> list[int]:
    """Return the places of the characters as a person reads them, leaving out the controls."""
    order = list(range(len(text)))
    for paragraph in _PARAGRAPH.finditer(text):
        if CONTROLS.search(paragraph[0]):
            start, end = paragraph.span()
            order[start:end] = [start + at for at in _paragraph_order(paragraph[0])]
    return [at for at in order if not CONTROLS.match(text[at])]


def _paragraph_order(text: str) -> list[int]:
    classes = [bidirectional(character) for character in text]
    levels = _levels(classes)
    order = list(range(len(text)))
    for level in range(max(levels), 0, -1):  # L2
        runs = groupby(order, key=[each >= level for each in levels].__getitem__)
        order = [at for turns, run in runs for at in list(run)[:: -1 if turns else 1]]
    # That is the order from left to right, but Arabic and Hebrew are read from the right.
    letters = "".join(_strong(classes[at]) if text[at].isalpha() else " " for at in order)
    for run in _RIGHT_TO_LEFT_RUN.finditer(letters):
        start, end = run.span()
        while start and classes[order[start - 1]] == "NSM" and levels[order[start - 1]] % 2:
            start -= 1  # the marks of the run's last letter
        order[start:end] = reversed(order[start:end])
    return order


def _levels(classes: list[str]) -> list[int]:
    starts_right = _first_strong(classes)
    base = int(starts_right[-1])
    contexts = _contexts(classes, base, starts_right)
    isolates = defaultdict(list)
    for at, context in enumerate(contexts):
        if classes[at] not in (*_EMBEDDINGS, "PDF", "BN"):  # X9
            isolates[context.isolate].append(at)
    levels: dict[int, int] = {}
    for places in isolates.values():
        runs = [(level, list(run)) for level, run in groupby(places, lambda at: contexts[at].level)]
        beside = [base, *(level for level, _ in runs), base]
        for number, (level, run) in enumerate(runs):  # X10
            before, after = ("LR"[max(level, beside[number + side]) % 2] for side in (0, 2))
            kinds = _resolved([contexts[at].override or classes[at] for at in run], before)
            for at, kind in zip(run, _with_neutrals(kinds, before, after, level), strict=True):
                raised = kind != "R" if level % 2 else {"L": 0, "R": 1}.get(kind, 2)  # I1, I2
                levels[at] = level + raised
    resolved = [base]
    for at, name in enumerate(classes):  # L1: a tab is always at the paragraph's level
        resolved.append(base if name == "S" else levels.get(at, resolved[-1]))
    return resolved[1:]


def _first_strong(classes: list[str]) -> dict[int, bool]:
    """P2: whether the paragraph (-1) and each isolate have a right-to-left letter first."""
    found: dict[int, bool] = {}
    open_isolates = [-1]
    for at, name in enumerate(classes):
        if name in _ISOLATES:
            open_isolates.append(at)
        elif name == "PDI" and len(open_isolates) > 1:
            open_isolates.pop()
        elif name in ("L", "R", "AL"):
            found.setdefault(open_isolates[-1], name != "L")
    return defaultdict(bool, found)


def _contexts(classes: list[str], base: int, starts_right: dict[int, bool]) -> list[_Context]:
    """X1 to X8: follow the controls, each of which opens or closes a context."""
    stack = [_Context(base, "", -1, "")]
    contexts = []
    for at, name in enumerate(classes):
        if name == "PDF" and stack[-1].opener in _EMBEDDINGS:
            stack.pop()
        elif name == "PDI" and stack[-1].isolate >= 0:
            while stack.pop().opener not in _ISOLATES:
                pass
        contexts.append(outer := stack[-1])
        if name in _ISOLATES or name in _EMBEDDINGS:
            is_right = starts_right[at] if name == "FSI" else name[0] == "R"
            level = outer.level + (2 if outer.level % 2 == is_right else 1)
            override = name[0] if name[-1] == "O" else ""
            if level > _MAX_LEVEL:  # too deep to have any effect
                level, override = outer.level, outer.override
            stack.append(_Context(level, override, at if name[-1] == "I" else outer.isolate, name))
    return contexts


def _resolved(classes: list[str], before: str) -> list[str]:
    """W1 and W7: a mark goes with its letter, and a digit with a Latin word. "" is neutral."""
    kinds = [before]
    last_strong = before
    for name in classes:
        kind = kinds[-1] if name == "NSM" else _KINDS.get(name, "")
        last_strong = kind if kind in ("L", "R") else last_strong
        kinds.append("L" if kind == "EN" and last_strong == "L" else kind)
    return kinds[1:]


def _with_neutrals(kinds: list[str], before: str, after: str, level: int) -> list[str]:
    """N1 and N2: spaces and signs go with their neighbours, if these agree."""
    edged = [before, *kinds, after]
    for is_neutral, run in groupby(range(len(edged)), key=lambda at: not edged[at]):
        if is_neutral:
            places = list(run)
            left, right = _strong(edged[places[0] - 1]), _strong(edged[places[-1] + 1])
            for at in places:
                edged[at] = left if left == right else "LR"[level % 2]
    return edged[1:-1]


def _strong(kind: str) -> str:
    return "R" if kind in ("R", "AL", "EN", "AN") else "L"
