"""The search that handles any text: fold it, walk the index, map the hits back."""

from typing import NamedTuple

import regex

from fwsite.matching.index import Index
from fwsite.text.folding import fold_other_way

_TWO_READINGS = regex.compile(
    r"\p{Latin}\S{0,3}[\p{Cyrillic}\p{Greek}]|[\p{Cyrillic}\p{Greek}]\S{0,3}\p{Latin}"
    r"|\p{Regional_Indicator}{4}"
)


class Match(NamedTuple):
    """One occurrence of a filter: `text[start:end]` is what matched `word`."""

    word: str
    start: int
    end: int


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
    return sorted(matches, key=position)


def position(match: Match) -> tuple[int, int, str]:
    return match.start, match.end, match.word
