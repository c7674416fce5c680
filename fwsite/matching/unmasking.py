"""Find the stretches of a text that may be a word in disguise, and what each would spell."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import regex

from fwsite.matching.spelling import I_OR_L
from fwsite.text.folding import Folded, fold
from fwsite.text.scripts import LETTER, WORD_CHARACTER

TAG = r"</?(?:[bisu]|em|strong|del|ins|span|mark|code|su[bp]|small|big)>|\[/?[bisu]\]"
_MARKUP = re.compile(rf"[*_~`\\^]|\|\||{TAG}")
_CONTRACTION = re.compile(r"[a-z]+`(?:[stdm]|ll|re|ve)!*")
_SIGNS = r"@$!|+€£¢¡"
_GROUP = regex.compile(rf"(?:{WORD_CHARACTER}++|[{_SIGNS}*_~`\\^]|{TAG})++", regex.V1)
_PART = re.compile(r"[^_!|+]+")
_LEADING = re.compile(rf"(?:[*_~`\\^]|\|\||{TAG})*+([!|+¡]*+)[@$€£¢]*+")
_TRAILING = regex.compile(rf"(?r)(?:[*_~`\\^!¡]|\|\||{TAG})*+")
_TRAILING_SIGNS = regex.compile(rf"(?r)[{_SIGNS}*_~`\\^]*+")
_GLUED_DIGITS = re.compile(r"\d*+([^\W\d_]{2,}+)\d*+")
UNIT = r"(?:st|nd|rd|th|[ap]m|[kmc]?[mgl]|[kmgt]b|bn|ms|ds|v\d+|hrs?|ft|in|oz|lbs?|yo|[cdfhkpst])"
_QUANTITY = re.compile(rf"[$€£]?\d++{UNIT}?")  # 45s is not a disguise
_STRETCH = re.compile(r"(.)\1(?:\1|(.)\2(.)\3)")  # dooog, ddoogg
_CAPITAL_I_AS_L = re.compile(
    r"(?<=[a-z1!])I|(?<=[a-z1!]I)I|(?<=[A-Z])I(?=[a-z]{2})|\bI(?!an\b|ons?\b|ota)(?=[aeiouy])"
)
_STROKES_AS_LL = re.compile(
    r"(?!(?:[bmw]e|[hmpy]a|hi)!)[b-df-hj-np-tv-z$5]+[aeiu1](?:!!(?!!)|\|\|)"
)
_EMPHASIS_OPENER = re.compile(r"(?<![\w*])\*+\w")

_SINGLE = rf"((?:{LETTER}\p{{M}}*+|[0-9@$!])(?!{WORD_CHARACTER}|'(?!s\b){LETTER}))"
_SPACER = r"[^\p{L}\p{M}\p{N}@$!']{1,5}+"
_SPELLED_OUT = regex.compile(
    rf"(?<!{WORD_CHARACTER}'?){_SINGLE}(?:{_SPACER}{_SINGLE}){{2,}}+",
    regex.V1,
)
_WORDS_OF_ONE_LETTER = ("a", "i", "u", "ua", "ur", "ura")


class Suspect(NamedTuple):
    """A stretch of folded text, and its letters without the markup or spacing."""

    start: int
    end: int
    letters: str
    starred: bool = False  # stars stand for letters
    rejoined: bool = False  # breaks were taken out, so it may be a whole phrase


class Unmasked(NamedTuple):
    suspects: list[Suspect]
    fragments: set[int]  # where the parts of a word cut up by markup start: s**kill**ful


def unmask(original: str, folded: Folded, start: int, end: int, found: Unmasked) -> None:
    """Add what is suspect in `folded.text[start:end]`, apart from words spelled out."""
    for group in _GROUP.finditer(folded.text, start, end):
        at, seen = group.start(), group[0]
        source = original[slice(*folded.span(at, group.end()))]
        if "I" in source and len(source) == len(seen):
            marked = _CAPITAL_I_AS_L.sub(I_OR_L, source)
            seen = "".join(a if a == I_OR_L else b for a, b in zip(marked, seen, strict=True))
        if seen.isalpha():
            if len(source) > len(seen) or I_OR_L in seen or _STRETCH.search(seen):
                found.suspects.append(Suspect(at, group.end(), seen, rejoined=not source.isalpha()))
        elif not (seen.isdigit() or _CONTRACTION.fullmatch(seen)):
            _unmask_group(folded.text, at, seen, found)


def _unmask_group(text: str, at: int, group: str, found: Unmasked) -> None:
    found.suspects.extend(_trimmed(at, group))
    parts = list(_PART.finditer(group))
    if len(parts) > 1:
        for part in parts:
            if not part[0].isalpha() or _STRETCH.search(part[0]):
                found.suspects.extend(_trimmed(at + part.start(), part[0]))
    if "*" in group:
        found.suspects.extend(_starred(text, at, group))
    marks = list(_MARKUP.finditer(group))
    if sum(len(mark[0]) for mark in marks if mark[0] != "_") > 1 or "__" in group:
        edges = [0, *(edge for mark in marks for edge in mark.span()), len(group)]
        pieces = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]
        for (start, end), (next_start, _) in pairwise(pieces):
            glued = group[end - 1].isalpha() and group[next_start].isalpha()
            if glued and group[end:next_start] != "_":
                found.fragments.update((at + start, at + next_start))


def _trimmed(at: int, group: str) -> Iterator[Suspect]:
    """Read a group with and without the signs and digits at its edges."""
    leading = _LEADING.match(group)
    assert leading
    starts = {leading.start(1), leading.end(1), leading.end()}
    end = _TRAILING.match(group).start()
    bare_end = _TRAILING_SIGNS.match(group, 0, end).start()
    digits_start = len(group[:bare_end].rstrip("0123456789"))
    ends = {end, bare_end}
    if group[digits_start - 1 : digits_start].isalpha():
        ends.update(range(digits_start, min(bare_end, digits_start + 3)))
    if "||" not in leading[0] and (strokes := _STROKES_AS_LL.match(group, leading.end(1))):
        yield Suspect(at + strokes.start(), at + strokes.end(), strokes[0][:-2] + "ll")
    if _QUANTITY.fullmatch(group, leading.end(1), end):
        return
    for start in starts:
        for end in ends:
            letters = _MARKUP.sub("", group[start:end])
            rejoined = len(letters) < end - start
            if _is_wordlike(letters):
                yield Suspect(at + start, at + end, _refold(letters), rejoined=rejoined)
    glued = _GLUED_DIGITS.fullmatch(group, leading.end(), bare_end)
    if glued and glued.end(1) == bare_end:
        yield Suspect(at + glued.start(1), at + bare_end, glued[1])


def _is_wordlike(letters: str) -> bool:
    return len(letters) > 1 and (any(map(str.isalpha, letters)) or letters.startswith("@$"))


def _refold(letters: str) -> str:
    # Look-alikes only show as mixed in once the letters stand together.
    return letters if letters.isascii() or I_OR_L in letters else fold(letters).text


def _starred(text: str, at: int, group: str) -> Iterator[Suspect]:
    start = len(group) - len(group.lstrip("*_~`"))
    body = group[start:].rstrip("_~`!")
    inner = body.rstrip("*")
    options = {inner}
    # Stars after a word close emphasis or mark a correction more often than they hide letters.
    closes_emphasis = start or _EMPHASIS_OPENER.search(text, max(at - 200, 0), at)
    if not closes_emphasis and ("*" in inner or body.endswith("**")):
        options.add(body)
    for letters in options:
        stars, shown = letters.count("*"), sum(c.isalpha() or c in "$@" for c in letters)
        if shown >= 2 and 0 < stars <= shown + (0 if letters[-1] == "*" else 1):
            yield Suspect(at + start, at + start + len(letters), _refold(letters), starred=True)


def spelled_out(text: str) -> Iterator[Suspect]:
    """Yield each word written as three or more single letters: "i d i o t", "d.o.g"."""
    for run in _SPELLED_OUT.finditer(text):
        spans = [run.span(1), *run.spans(2)]
        gaps = [_gap_width(text[a[1] : b[0]]) for a, b in pairwise(spans)]
        # Wider gaps may part words, as in "b.a.d d.o.g", or may be mere noise.
        for widest in set(gaps):
            cuts = [0, *(i + 1 for i, gap in enumerate(gaps) if gap > widest), len(spans)]
            for first, last in pairwise(cuts):
                if last - first >= 2:
                    yield from _spelled_words(text, spans[first:last])


def _gap_width(gap: str) -> tuple[bool, int, bool]:
    return "\n" in gap, len(gap), gap.isspace()


def _spelled_words(text: str, spans: list[tuple[int, int]]) -> Iterator[Suspect]:
    """Read a run whole, and without the real one-letter words that may stand next to it."""
    letters = [text[start:end] for start, end in spans]
    while len(letters) > 1 and letters[-1] == "!":
        letters.pop()
    spans = spans[: len(letters)]
    firsts, lasts = [0], [len(spans)]
    if text[spans[0][1]] == " ":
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
            if (last - first >= 3 or last - first == len(spans)) and _is_wordlike(word):
                yield Suspect(spans[first][0], spans[last - 1][1], _refold(word), rejoined=True)
