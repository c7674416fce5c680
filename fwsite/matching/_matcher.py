"""Find a list of filters in a text."""

from collections.abc import Iterable

import regex

from fwsite.matching._index import Index
from fwsite.matching._quick import Match, QuickSearch
from fwsite.matching.folding import fold_other_way

_TWO_READINGS = regex.compile(
    r"\p{Latin}\S{0,3}[\p{Cyrillic}\p{Greek}]|[\p{Cyrillic}\p{Greek}]\S{0,3}\p{Latin}"
    r"|\p{Regional_Indicator}{4}"
)


class Matcher:
    """Filters compiled once, for any number of texts and threads.

    `exact` names those of `words` that match only as spelled, without word forms or disguises.
    """

    def __init__(self, words: Iterable[str], *, exact: Iterable[str] = ()) -> None:
        filters, as_spelled = dict.fromkeys(words), set(exact)
        self._indexes = [Index((word for word in filters if word not in as_spelled), exact=False)]
        if exact_filters := [word for word in filters if word in as_spelled]:
            self._indexes.append(Index(exact_filters, exact=True))
        self._quick = [QuickSearch(index) for index in self._indexes]

    def find(self, text: str) -> list[Match]:
        """Return every match of every filter, overlapping ones too, in order of position."""
        matches = self._quick[0].find(text)
        if matches is None:
            matches = search_thoroughly(self._indexes[0], text)
        if len(self._quick) == 1:
            return matches
        exact_matches = self._quick[1].find(text)
        if exact_matches is None:
            exact_matches = search_thoroughly(self._indexes[1], text)
        return sorted(matches + exact_matches, key=_position) if exact_matches else matches


def search_thoroughly(index: Index, text: str) -> list[Match]:
    readings = [index.fold(text)]
    if not (index.exact or text.isascii()) and _TWO_READINGS.search(text):
        other = fold_other_way(text)
        if other.text != readings[0].text:
            readings.append(other)
    spans = {
        (word, *folded.span(start, end))
        for folded in readings
        for start, end, word in index.search(text, folded)
    }
    matches = []
    reached: dict[str, int] = {}
    for word, start, end in sorted(spans, key=lambda span: (span[1], -span[2])):
        if end > reached.get(word, 0):  # else it is another reading of the match before
            reached[word] = end
            has_style = text[end : end + 1] in ("\ufe0e", "\ufe0f")
            matches.append(Match(word, start, end + has_style))
    return sorted(matches, key=_position)


def _position(match: Match) -> tuple[int, int, str]:
    return match.start, match.end, match.word
