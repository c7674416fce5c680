"""Bring a word that mixes alphabets back into one. Words in a single alphabet are left alone."""

import json
from functools import cache
from importlib.resources import files

import regex

_ALPHABETS = r"\p{Latin}\p{Cyrillic}\p{Greek}\p{Armenian}\p{Cherokee}\p{Coptic}\p{Lisu}\p{Georgian}"
_ALPHABETS += r"\p{Canadian_Aboriginal}\p{Tifinagh}"
_WORD = regex.compile(rf"[{_ALPHABETS}](?:[0-9@$*]*+[{_ALPHABETS}])++")
_LATIN = regex.compile(r"\p{Latin}")
_CYRILLIC = regex.compile(r"\p{Cyrillic}")
_GREEK = regex.compile(r"\p{Greek}")

# Pairs that fool a reader, in both directions. Unicode's table is stricter and runs one way.
_CYRILLIC_TWINS = ("авсенкмортхупиьгіАВСЕНКМОРТХУІ", "abcehkmoptxynubriABCEHKMOPTXYI")
_GREEK_TWINS = ("αβεικηορτυνχγωςΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "abeiknoptuvxywsABEZHIKMNOPTYX")
_TO_LATIN_ONLY = dict(zip("ёЁїЇяЯИμӏ", "eEiIrRNul", strict=True))
_TO_CYRILLIC = str.maketrans(_CYRILLIC_TWINS[1], _CYRILLIC_TWINS[0])
_TO_GREEK = str.maketrans(_GREEK_TWINS[1], _GREEK_TWINS[0])


def unmix(text: str, *, prefer_latin: bool) -> str:
    """Replace look-alikes one for one, so the text keeps its length."""
    return _WORD.sub(lambda word: _unmix_word(word[0], prefer_latin), text)


def _unmix_word(word: str, prefer_latin: bool) -> str:
    latin = len(_LATIN.findall(word))
    cyrillic, greek = len(_CYRILLIC.findall(word)), len(_GREEK.findall(word))
    letters = sum(map(str.isalpha, word))
    if letters in (latin, cyrillic, greek) or not (latin or cyrillic or greek):
        return word
    as_latin = word.translate(_to_latin())
    table, alphabet = (_TO_CYRILLIC, _CYRILLIC) if cyrillic >= greek else (_TO_GREEK, _GREEK)
    as_other = "".join(c if alphabet.match(c) else _twin(c, table) for c in word)
    is_latin = len(_LATIN.findall(as_latin)) == letters
    is_other = len(alphabet.findall(as_other)) == letters
    if is_latin and (prefer_latin or not is_other):
        return as_latin
    return as_other if is_other else word


def _twin(letter: str, table: dict[int, int]) -> str:
    return letter.translate(_to_latin()).translate(table)


@cache
def _to_latin() -> dict[int, str]:
    # Importing the package's own module would keep its whole table in memory.
    source = files("confusable_homoglyphs").joinpath("confusables.json")
    table = {}
    for letter, twins in json.loads(source.read_bytes()).items():
        if len(letter) == 1 and not letter.isascii():
            for twin in (entry["c"] for entry in twins):
                if len(twin) == 1 and twin.isascii() and twin.isalpha():
                    # The table files every upright stroke under l.
                    table[letter] = "I" if twin == "l" and letter.isupper() else twin
    for foreign, latin in (_CYRILLIC_TWINS, _GREEK_TWINS):
        table.update(zip(foreign, latin, strict=True))
    return {ord(letter): twin for letter, twin in (table | _TO_LATIN_ONLY).items()}
