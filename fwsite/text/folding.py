"""Reduce text to the letters a reader sees, and remember where each one came from."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

import regex

from fwsite.text.look_alikes import unmix
from fwsite.text.scripts import FLAGS

Style = Literal["usual", "other", "exact"]

# A stretch between ASCII spaces that holds anything but printable ASCII.
_UNUSUAL_CHUNK = re.compile(r"(?<![^ \t-\r])[!-~]*+[^ -~\t-\r][^ \t-\r]*")
_NOT_SIMPLE = re.compile(r"[^ -~\t-\r’“”–—\U0001f300-\U0001faff]")
_INVISIBLE = regex.compile(r"[\p{Default_Ignorable_Code_Point}\p{Cf}\p{Cc}]")
# Accents that any script may borrow, and the optional vowel points of Hebrew and Arabic.
_DECORATION = regex.compile(
    r"[\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u061a\u064b-\u0652\u0656-\u065f\u0670"
    r"\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f]"
)
_TAKES_NO_MARKS = regex.compile(r"[\p{Latin}\p{Greek}\P{L}]")
_LATIN_LETTER_NAME = re.compile(
    r"(?:(?:NEGATIVE )?(?:CIRCLED|SQUARED|PARENTHESIZED) )?LATIN "
    r"(?:(SMALL|CAPITAL) LETTER|LETTER SMALL CAPITAL) (?:DOTLESS |SCRIPT )?([A-Z])"
    r"(?: BAR| WITH .*)?"
)
_REGIONAL_LETTERS = re.compile("[\U0001f1e6-\U0001f1ff]+")
_REPLACEMENTS = {
    **dict.fromkeys("‘’‛ʼʹ′´＇", "'"),
    **dict.fromkeys("“”„‟", '"'),
    **dict.fromkeys("‐‑‒−", "-"),
    **dict.fromkeys("\u2800\u3164\uffa0", " "),  # letters and symbols that show as a blank
    "æ": "ae",
    "Æ": "AE",
    "œ": "oe",
    "Œ": "OE",
    "ð": "d",
    "Ð": "D",
    "ѐ": "е",
    "ѝ": "и",
    "\u0640": "",  # the Arabic stroke that only stretches a word
}


class Folded:
    """Folded text, with a map back to the original."""

    __slots__ = ("cased", "ends", "starts", "text", "unusual")

    def __init__(
        self,
        cased: str,
        starts: Sequence[int] = (),
        ends: Sequence[int] = (),
        unusual: Sequence[int] = (),
    ) -> None:
        self.cased = cased
        self.text = cased.casefold()  # as long as `cased`, which has "ss" for "ß" already
        self.starts = starts  # where each character came from; empty when nothing moved
        self.ends = ends
        self.unusual = unusual  # where the chunks start that were more than ASCII

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Return the part of the original that `text[start:end]` came from."""
        if not self.starts:
            return start, end
        if start == end:
            edge = self.starts[start] if start < len(self.starts) else self.ends[-1]
            return edge, edge
        return min(self.starts[start:end]), max(self.ends[start:end])


def fold(text: str, style: Style = "usual") -> Folded:
    """Undo case, added accents, invisible characters, styled letters and mixed-in look-alikes.

    A mixed word that could be Latin or Cyrillic becomes Latin, unless the style is "other".
    The style "exact" undoes only case and compatibility forms.
    """
    if text.isascii() and text.isprintable():
        return Folded(text)
    if is_simple(text):
        quoted = text if style == "exact" else text.replace("“", '"').replace("”", '"')
        return Folded(quoted.replace("’", "'"))
    cased = ""
    starts: list[int] = []
    ends: list[int] = []
    unusual = []
    done = 0
    for found in _UNUSUAL_CHUNK.finditer(text):
        at = found.start()
        letters, chunk_starts, chunk_ends = _fold_chunk(found[0], style)
        unusual.append(len(cased) + at - done)
        cased += text[done:at] + letters
        starts += [*range(done, at), *(at + offset for offset in chunk_starts)]
        ends += [*range(done + 1, at + 1), *(at + offset for offset in chunk_ends)]
        done = found.end()
    starts += range(done, len(text))
    ends += range(done + 1, len(text) + 1)
    return Folded(cased + text[done:], starts, ends, unusual)


def is_simple(text: str) -> bool:
    """Whether the text has only ASCII, curly quotes, dashes and emoji, so that nothing moves."""
    return not _NOT_SIMPLE.search(text)


def _fold_chunk(chunk: str, style: Style) -> tuple[str, list[int], list[int]]:
    exact = style == "exact"
    if not exact:
        chunk = _REGIONAL_LETTERS.sub(_spell_flags, chunk)
    letters, starts, ends = _visible_letters(chunk, exact)
    if not exact and not letters.isascii():
        letters = unmix(letters, prefer_latin=style == "usual")
    if len(letters.casefold()) != len(letters):  # ß becomes ss
        sources = [i for i, letter in enumerate(letters) for _ in letter.casefold()]
        return letters.casefold(), [starts[i] for i in sources], [ends[i] for i in sources]
    return letters, starts, ends


def _spell_flags(run: re.Match[str]) -> str:
    """Regional indicators show as flags if they pair up into countries, and else as letters."""
    letters = "".join(chr(ord(symbol) - 0x1F1E6 + ord("a")) for symbol in run[0])
    return run[0] if FLAGS.fullmatch(letters) else letters


def _visible_letters(chunk: str, exact: bool) -> tuple[str, list[int], list[int]]:
    letters: list[str] = []
    starts: list[int] = []
    ends: list[int] = []
    base = " "
    for index, character in enumerate(chunk):
        for letter in _plain_form(character, exact):
            if letter > "\u02ff" and _attaches(letter):
                joined = _attach(letters[-1] if letters else " ", letter, base, exact)
                if len(joined) == 1:
                    if letters:
                        letters[-1], ends[-1] = joined, index + 1
                    continue
            else:
                base = letter
            letters.append(letter)
            starts.append(index)
            ends.append(index + 1)
    return "".join(letters), starts, ends


def _attaches(letter: str) -> bool:
    """Whether this is a mark, or the vowel or final consonant of a Hangul syllable."""
    return unicodedata.category(letter)[0] == "M" or "\u1161" <= letter <= "\u11c2"


def _attach(previous: str, mark: str, base: str, exact: bool) -> str:
    """Return one character if the mark merges or is dropped, and two if it stands by itself."""
    composed = unicodedata.normalize("NFC", previous + mark)
    if exact:
        return composed if len(composed) == 1 else previous + mark
    if _TAKES_NO_MARKS.match(base) and not mark.isalpha():
        return previous
    if len(composed) == 1:
        return _plain_form(composed, False)[:1]
    if _DECORATION.match(mark) or ("\u0400" <= base <= "\u052f" and not mark.isalpha()):
        return previous
    return previous + mark


@lru_cache(maxsize=8192)
def _plain_form(character: str, exact: bool) -> str:
    """Return what one character stands for, in its own case."""
    if character.isspace():
        return character if character.isascii() else " "
    if exact:
        if character in "\ufe0e\ufe0f":  # text or picture style of one and the same emoji
            return ""
        return "'" if character in "‘’ʼ" else _compatible_form(character)
    if character in _REPLACEMENTS:
        return _REPLACEMENTS[character]
    if _INVISIBLE.match(character):
        return ""
    if named := _LATIN_LETTER_NAME.fullmatch(unicodedata.name(character, "")):
        return named[2] if named[1] == "CAPITAL" else named[2].lower()
    return "".join(_without_accents(letter) for letter in _compatible_form(character))


def _compatible_form(character: str) -> str:
    form = unicodedata.normalize("NFKC", character)
    # Spelling out ™ or ½ would glue letters to the word before it.
    is_sign = unicodedata.category(character) in ("So", "No", "Sk", "Sc")
    return character if len(form) > (1 if is_sign else 4) else form


def _without_accents(letter: str) -> str:
    if letter.isalpha() and _TAKES_NO_MARKS.match(letter):
        letter = unicodedata.normalize("NFD", letter)[0]
    return _REPLACEMENTS.get(letter, letter)
