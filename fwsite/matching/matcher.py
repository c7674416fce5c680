"""Find a list of filters in a text."""

from collections.abc import Iterable

from fwsite.matching.index import Index
from fwsite.matching.quick import QuickSearch
from fwsite.matching.thorough import Match, position


class Matcher:
    """Filters compiled once, for any number of texts and threads.

    `exact` names those of `words` that match only as spelled, without word forms or disguises.
    """

    def __init__(self, words: Iterable[str], *, exact: Iterable[str] = ()) -> None:
        filters, as_spelled = dict.fromkeys(words), set(exact)
        self._search = QuickSearch(Index((w for w in filters if w not in as_spelled), exact=False))
        exact_filters = [word for word in filters if word in as_spelled]
        self._exact_search = (
            QuickSearch(Index(exact_filters, exact=True)) if exact_filters else None
        )

    def find(self, text: str) -> list[Match]:
        """Return every match of every filter, overlapping ones too, in order of position."""
        if self._exact_search is None:
            return self._search.find(text)
        return sorted(self._search.find(text) + self._exact_search.find(text), key=position)
