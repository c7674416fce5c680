"""Find the stretches of a text that may be a word in disguise, and what each would spell."""

import re
from collections.abc import Iterator
from itertools import pairwise

import regex

from fwsite.text.folding import Folded, fold
from fwsite.text.scripts import WORD_CHARACTER, unify
from fwsite.text.spelling import I_OR_L, ODD_DOUBLE
from fwsite.text.suspects import Disguise, Suspect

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
_UNIT = r"(?:st|nd|rd|th|[ap]m|[kmc]?[mgl]|[kmgt]b|bn|ms|ds|v\d+|hrs?|ft|in|oz|lbs?|yo|[cdfhkpst])"
_QUANTITY = re.compile(rf"[$€£]?\d++{_UNIT}?")  # 45s is not a disguise
_CONSONANT = "[b-df-hj-np-tv-xz]"
_L_AS_I = re.compile(rf"l(?<![aeiouy]l)(?<![aeiouy]ll)(?={_CONSONANT}|(?<=[a-z]l)o)")
_SWAPPED_LETTER = re.compile(rf"{_L_AS_I.pattern}|v(?<={_CONSONANT}v)(?={_CONSONANT})")
_CAPITAL_I_AS_L = re.compile(
    r"(?<=[a-z1!])I|(?<=[a-z1!]I)I|(?<=[A-Z])I(?=[a-z]{2})|\bI(?!an\b|ons?\b|ota)(?=[aeiouy])"
)
_STROKES_AS_LL = re.compile(
    r"(?!(?:[bmw]e|[hmpy]a|hi)!)[b-df-hj-np-tv-z$5]+[aeiu1](?:!!(?!!)|\|\|)"
)
_EMPHASIS_OPENER = re.compile(r"(?<![\w*])\*+\w")
_CUT = regex.compile(
    rf"(?<!{WORD_CHARACTER}|[@$']){WORD_CHARACTER}++(?:[^\s'`;\p{{L}}\p{{N}}]{WORD_CHARACTER}++)++",
    regex.V1,
)
_CUT_KOREAN = regex.compile(
    r"(?<![가-힣])[가-힣]++(?:(?:[^\s\p{L}]|\p{Block=Hangul_Jamo}){1,3}+[가-힣]++)++"
)
_MIN_CUT_LETTERS = 4  # in shorter ones the parts are too often words: do-g, a.ss
_HUMP = regex.compile(r"[\p{Ll}\d]\p{Lu}|\p{Lu}\p{Lu}\p{Ll}")
_CAMEL_PART = regex.compile(r"\p{Lu}+(?!\d*\p{Ll})|[\p{Lu}\p{Ll}][\p{Ll}\d@$]*+")
_NAME_PREFIXES = ("Mc", "Mac", "De", "Di", "La", "Le")

_PLAIN_WORD = re.compile(r"""["(]*[A-HJ-Za-z][a-z']*+(?!(?<=[aeiu])!!)[.,?!:;")]*""")
_CHUNK = re.compile(r"\S+")
_MAX_REMEMBERED, _MAX_REMEMBERED_LENGTH = 20_000, 30


def unmask(folded: Folded) -> list[Suspect]:
    """Return what is suspect in a text, apart from words spelled out."""
    suspects = list(_rejoined(folded)) if folded.unusual else []
    if any(map(_remembered, folded.cased.split())):
        for chunk in _CHUNK.finditer(folded.cased):
            at = chunk.start()
            for start, end, letters, disguise in _remembered(chunk[0]):
                # Stars after a word close emphasis, if there is some, more often than they hide.
                if not (letters.endswith("*") and _in_emphasis(folded.text, at + start)):
                    suspects.append(Suspect(at + start, at + end, letters, disguise))
    return suspects


def _rejoined(folded: Folded) -> Iterator[Suspect]:
    """Yield the words that had something invisible inside."""
    for chunk in filter(None, (_CHUNK.match(folded.text, at) for at in folded.unusual)):
        for group in _GROUP.finditer(folded.text, *chunk.span()):
            if len(range(*folded.span(*group.span()))) > len(group[0]):
                yield Suspect(group.start(), group.end(), unify(group[0]), "rejoined")


def _in_emphasis(text: str, at: int) -> bool:
    return bool(_EMPHASIS_OPENER.search(text, max(at - 200, 0), at))


def _suspects_in(cased: str) -> tuple[Suspect, ...]:
    """Read a stretch between spaces."""
    if _PLAIN_WORD.fullmatch(cased) and not _is_respelt(cased.lower()):
        return ()
    chunk = unify(cased.casefold())
    suspects = list(_cut(chunk))
    for group in _GROUP.finditer(chunk):
        at, end = group.span()
        if group[0].isdigit() or _CONTRACTION.fullmatch(group[0]):
            continue
        seen = _with_strokes_marked(group[0], cased[at:end])
        if not seen.isalpha():
            suspects += *_signed(at, seen), *_fragments(at, seen)
        elif _is_respelt(seen):
            suspects.append(Suspect(at, end, seen, "respelt"))
        suspects += _camel_parts(chunk, at, cased[at:end])
    return tuple(suspects)


class _Memory(dict[str, tuple[Suspect, ...]]):
    """Most words are common ones. This is several times as quick as `lru_cache`."""

    def __missing__(self, chunk: str) -> tuple[Suspect, ...]:
        suspects = _suspects_in(chunk)
        if len(self) >= _MAX_REMEMBERED:
            self.clear()
        if len(chunk) <= _MAX_REMEMBERED_LENGTH:
            self[chunk] = suspects
        return suspects


_remembered = _Memory().__getitem__


def _with_strokes_marked(seen: str, cased: str) -> str:
    """Mark each capital I that may be posing as an l, and each l that may be posing as an i."""
    for stroke in _CAPITAL_I_AS_L.finditer(cased) if "I" in cased else ():
        seen = seen[: stroke.start()] + I_OR_L + seen[stroke.end() :]
    return _L_AS_I.sub(I_OR_L, seen)


def _is_respelt(word: str) -> bool:
    return I_OR_L in word or bool(ODD_DOUBLE.search(word) or _SWAPPED_LETTER.search(word))


def _signed(at: int, group: str) -> Iterator[Suspect]:
    """Read a group of letters and signs whole, and in the parts that some signs may divide."""
    yield from _trimmed(at, group)
    parts = list(_PART.finditer(group))
    for part in parts if len(parts) > 1 else ():
        if not part[0].isalpha() or _is_respelt(part[0]):
            yield from _trimmed(at + part.start(), part[0])
    if "*" in group:
        yield from _starred(at, group)


def _fragments(at: int, group: str) -> Iterator[Suspect]:
    marks = list(_MARKUP.finditer(group))
    if sum(len(mark[0]) for mark in marks if mark[0] != "_") > 1 or "__" in group:
        edges = [0, *(edge for mark in marks for edge in mark.span()), len(group)]
        pieces = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]
        for (start, end), (next_start, next_end) in pairwise(pieces):
            glued = group[end - 1].isalpha() and group[next_start].isalpha()
            if glued and group[end:next_start] != "_":
                yield Suspect(at + start, at + end, "", "fragment")
                yield Suspect(at + next_start, at + next_end, "", "fragment")


def _camel_parts(chunk: str, at: int, cased: str) -> Iterator[Suspect]:
    """Read the words of LoserOfTheYear, but none in sKill, clASS, HiTlEr or McDonald."""
    parts = list(_CAMEL_PART.finditer(cased)) if _HUMP.search(cased) else []
    words = [part[0] for part in parts]
    if len(words) < 2 or words[0] in _NAME_PREFIXES or max(map(len, words)) < 3:
        return
    has_stray_letter = any(len(word) == 1 and word not in "AIU" for word in words)
    ends_shouted = words[0].islower() and words[1].isupper() and len(words) == 2
    if chunk[at - 1 : at] == "#" or not (has_stray_letter or ends_shouted):
        for part in parts:
            start = at + part.start()
            word = chunk[start : at + part.end()].rstrip("0123456789")
            yield Suspect(start, start + len(word), word, "part")


def _cut(chunk: str) -> Iterator[Suspect]:
    for found in _CUT.finditer(chunk):
        if sum(map(str.isalpha, found[0])) >= _MIN_CUT_LETTERS:
            yield Suspect(
                found.start(), found.end(), refolded("".join(filter(str.isalnum, found[0]))), "cut"
            )
    for found in _CUT_KOREAN.finditer(chunk):
        yield Suspect(found.start(), found.end(), re.sub("[^가-힣]", "", found[0]), "cut")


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
        yield Suspect(at + strokes.start(), at + strokes.end(), strokes[0][:-2] + "ll", "respelt")
    if _QUANTITY.fullmatch(group, leading.end(1), end):
        return
    for start in starts:
        for end in ends:
            letters = _MARKUP.sub("", group[start:end])
            disguise: Disguise = "rejoined" if len(letters) < end - start else "respelt"
            if is_wordlike(letters):
                yield Suspect(at + start, at + end, refolded(letters), disguise)
    glued = _GLUED_DIGITS.fullmatch(group, leading.end(), bare_end)
    if glued and glued.end(1) == bare_end:
        yield Suspect(at + glued.start(1), at + bare_end, glued[1], "respelt")


def is_wordlike(letters: str) -> bool:
    return len(letters) > 1 and (any(map(str.isalpha, letters)) or letters.startswith("@$"))


def refolded(letters: str) -> str:
    # Look-alikes only show as mixed in once the letters stand together.
    return letters if letters.isascii() or I_OR_L in letters else unify(fold(letters).text)


def _starred(at: int, group: str) -> Iterator[Suspect]:
    start = len(group) - len(group.lstrip("*_~`"))
    body = group[start:].rstrip("_~`!")
    inner = body.rstrip("*")
    options = {inner}
    # Stars after a word close emphasis or mark a correction more often than they hide letters.
    if not start and ("*" in inner or body.endswith("**")):
        options.add(body)
    for letters in options:
        stars, shown = letters.count("*"), sum(c.isalpha() or c in "$@" for c in letters)
        if shown >= 2 and 0 < stars <= shown + (0 if letters[-1] == "*" else 1):
            yield Suspect(at + start, at + start + len(letters), refolded(letters), "starred")
        elif shown and stars > 1:
            yield Suspect(at + start, at + start + len(letters), refolded(letters), "initial")
