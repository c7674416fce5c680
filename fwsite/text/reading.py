"""The one way to read a text, which the matcher and the classifier share."""

import re
from functools import lru_cache

from fwsite.text.direction import CONTROLS, reading_order
from fwsite.text.folding import Folded, Style, fold, is_simple
from fwsite.text.scripts import unify, words_alone
from fwsite.text.spelled_out import spelled_out
from fwsite.text.unmasking import unmask
from fwsite.text.upside_down import TURNED_LETTER, turned_upright

_CYRILLIC_OR_GREEK = re.compile("[\u0370-\u052f]")


class Reading:
    """Folded text in the order in which it is seen, with what may be disguised in it."""

    __slots__ = ("original", "others", "spaced", "span", "suspects", "text")

    def __init__(self, original: str, folded: Folded, *, exact: bool = False) -> None:
        self.original = original
        self.text = text = folded.text if exact else unify(folded.text)
        self.span = folded.span  # from places in `text` to places in `original`
        # The words alone, each moved right by one, with a space on both sides.
        self.spaced = words_alone(f" {text} ")
        self.suspects = [] if exact else unmask(folded) + spelled_out(text, self.spaced)
        self.others: list[Reading] = []  # where the text can be read in more than one way


@lru_cache(maxsize=8)  # a message is read once, however many filters and models ask
def read(text: str, exact: bool = False) -> Reading:
    """With `exact`, only direction, case and compatibility forms are undone."""
    style: Style = "exact" if exact else "usual"
    if text.isascii() or is_simple(text):
        return Reading(text, fold(text, style), exact=exact)
    order = reading_order(text) if CONTROLS.search(text) else []
    shown = "".join(text[at] for at in order) if order else text
    reading = Reading(text, _folded(shown, order, style), exact=exact)
    if not exact and _CYRILLIC_OR_GREEK.search(shown):
        other = _folded(shown, order, "other")
        if unify(other.text) != reading.text:
            reading.others.append(Reading(text, other))
    if not exact and TURNED_LETTER.search(shown):
        # Some languages are written with these letters, so the text as it stands counts too.
        upright, order = turned_upright(shown, order or list(range(len(text))))
        as_it_stands, reading = reading, Reading(text, _folded(upright, order, style))
        reading.others = [as_it_stands, *as_it_stands.others]
    return reading


def _folded(shown: str, order: list[int], style: Style) -> Folded:
    """Fold text whose characters came from the places in `order`, if it is not empty."""
    folded = fold(shown, style)
    if order:
        sources = [order[slice(*folded.span(at, at + 1))] for at in range(len(folded.text))]
        folded.starts = [min(places) for places in sources]
        folded.ends = [max(places) + 1 for places in sources]
    return folded
