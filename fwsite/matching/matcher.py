"""Find a list of filters in a text."""

from collections.abc import Iterable
from functools import partial
from operator import itemgetter
from typing import NamedTuple

from fwsite.matching.index import Hit, Index
from fwsite.text import read


class Match(NamedTuple):
    """One occurrence of a filter: `text[start:end]` is what matched `word`."""

    word: str
    start: int
    end: int


_EMOJI_STYLES = ("\ufe0e", "\ufe0f")  # as text or as a picture; either belongs to the emoji
_POSITION = itemgetter(1, 2, 0)
_new_match = partial(tuple.__new__, Match)  # twice as quick as calling Match


class Matcher:
    """Filters compiled once, for any number of texts and threads.

    `exact` names those of `words` that match only as spelled, without word forms or disguises.
    """

    def __init__(self, words: Iterable[str], *, exact: Iterable[str] = ()) -> None:
        filters, as_spelled = dict.fromkeys(words), set(exact)
        self._index = Index((word for word in filters if word not in as_spelled), exact=False)
        exact_filters = [word for word in filters if word in as_spelled]
        self._exact_index = Index(exact_filters, exact=True) if exact_filters else None

    def find(self, text: str) -> list[Match]:
        """Return every match of every filter, overlapping ones too, in order of position."""
        reading = read(text)
        hits = self._index.search(reading)
        for other in reading.others:
            hits += self._index.search(other)
        if self._exact_index:
            hits += self._exact_index.search(read(text, exact=True))
        if not hits:
            return []
        matches = []
        reached: dict[str, int] = {}
        hits.sort(key=_widest_first)
        for start, end, word in hits:
            if end > reached.get(word, 0):  # else it is another reading of the hit before
                reached[word] = end
                has_style = text[end : end + 1] in _EMOJI_STYLES
                matches.append(_new_match((word, start, end + has_style)))
        matches.sort(key=_POSITION)
        return matches


def _widest_first(hit: Hit) -> tuple[int, int]:
    return hit[0], -hit[1]
