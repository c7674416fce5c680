"""Words that are written a letter at a time."""

import re
from collections.abc import Iterator
from itertools import pairwise

import regex

from fwsite.text.scripts import LETTER, WORD_CHARACTER
from fwsite.text.suspects import Suspect
from fwsite.text.unmasking import is_wordlike, refolded

_SINGLE = rf"((?:{LETTER}\p{{M}}*+|[0-9@$!])(?!{WORD_CHARACTER}|'(?!s\b){LETTER}))"
_SPACER = r"[^\p{L}\p{M}\p{N}@$!']{1,5}+"
_SPELLED_OUT = regex.compile(
    rf"(?<!{WORD_CHARACTER}'?){_SINGLE}(?:{_SPACER}{_SINGLE}){{2,}}+",
    regex.V1,
)
_WORDS_OF_ONE_LETTER = ("a", "i", "u", "ua", "ur", "ura")
_TWO_SYLLABLES = regex.compile(r"\b[가-힣]\s{1,2}[가-힣]\b")  # enough for a Korean word
# A text with neither of these has no such run, and they are far quicker to look for.
_THREE_SINGLES = re.compile(r" [^ ] ++[^ ] ++[^ ] ")
_SINGLE_SIGN = re.compile(r"[@$!](?<![a-z0-9@$!].)(?![a-z0-9@$!])")


def spelled_out(text: str, spaced: str) -> list[Suspect]:
    """Return each word written as three or more single letters: "i d i o t", "d.o.g"."""
    if spaced.isascii() and not (_THREE_SINGLES.search(spaced) or _SINGLE_SIGN.search(text)):
        return []
    suspects = [
        Suspect(pair.start(), pair.end(), pair[0][0] + pair[0][-1], "spelled")
        for pair in _TWO_SYLLABLES.finditer(text, overlapped=True)
    ]
    for run in _SPELLED_OUT.finditer(text):
        spans = [run.span(1), *run.spans(2)]
        gaps = [_gap_width(text[a[1] : b[0]]) for a, b in pairwise(spans)]
        # Wider gaps may part words, as in "b.a.d d.o.g", or may be mere noise.
        for widest in set(gaps):
            cuts = [0, *(i + 1 for i, gap in enumerate(gaps) if gap > widest), len(spans)]
            for first, last in pairwise(cuts):
                if last - first >= 2:
                    suspects += _spelled_words(text, spans[first:last])
    return suspects


def _gap_width(gap: str) -> tuple[bool, int, bool]:
    return "\n" in gap, len(gap), gap.isspace()


def _spelled_words(text: str, spans: list[tuple[int, int]]) -> Iterator[Suspect]:
    """Read a run whole, and without the real one-letter words that may stand next to it."""
    letters = [text[start:end] for start, end in spans]
    while len(letters) > 1 and letters[-1] == "!":
        letters.pop()
    spans = spans[: len(letters)]
    firsts, lasts = [0], [len(spans)]
    if text[spans[0][1]].isspace():
        firsts += [n for n in (1, 2, 3) if "".join(letters[:n]) in _WORDS_OF_ONE_LETTER]
    after = text[spans[-1][1] : spans[-1][1] + 2]
    sentence_goes_on = after[:1] == " " and after[1:].isalpha()
    if letters[-1] == "u" or letters[-1].isdigit() or (letters[-1] in "ai" and sentence_goes_on):
        lasts.append(len(spans) - 1)
    for first in firsts:
        for last in lasts:
            word = "".join(letters[first:last])
            gaps = {text[a[1] : b[0]] for a, b in pairwise(spans[first:last])}
            if len(gaps) > 1 and any(map(str.isdigit, word)):  # "a 1/3 share"
                continue
            if (last - first >= 3 or last - first == len(spans)) and is_wordlike(word):
                yield Suspect(spans[first][0], spans[last - 1][1], refolded(word), "spelled")
