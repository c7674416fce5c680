"""Find a list of filters in a text."""

from collections.abc import Iterable
from typing import NamedTuple

from fwsite.matching.index import Hit, Index
from fwsite.text import read


class Match(NamedTuple):
    """One occurrence of a filter: `text[start:end]` is what matched `word`."""

    word: str
    start: int
    end: int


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
        if len(hits) > 1:
            hits = _widest(hits)
        # An emoji's choice of text or picture style belongs to it.
        return [
            Match(word, start, end + text.startswith(("\ufe0e", "\ufe0f"), end))
            for start, end, word in hits
        ]


def _widest(hits: list[Hit]) -> list[Hit]:
    """Drop each hit that is only another reading of a wider one, and sort the rest."""
    kept = []
    reached: dict[str, int] = {}
    for start, end, word in sorted(hits, key=lambda hit: (hit[0], -hit[1])):
        if end > reached.get(word, 0):
            reached[word] = end
            kept.append((start, end, word))
    return sorted(kept)
