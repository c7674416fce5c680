"""The forms of a word, made by spelling rules."""

import re

from fwsite.matching.irregular import (
    DOUBLES_IN_PLURAL,
    FORM_OF_ANOTHER,
    NO_VERB_FORMS,
    WORDS_OF_THEIR_OWN,
)

_ALREADY_PLURAL = re.compile(r"(?:[^aiosu]|ea|^.|^[dhn]o)s$")
_F_TO_VES = re.compile(r"(?:kni|wi|li)fe$|(?:[aeo]l|lea|loa|thie|ar|hoo)f$")
_SHORT_VOWEL_ENDING = re.compile(r"(?:^|[^aeiou]|qu)[aeiou][bcdfgklmnprtvz]$")
_SYLLABLE = re.compile(r"[aeiou]+|(?<=[^aeiou])y")
_VOWELS = "aeiou"
_KOREAN_PARTICLES = "이가은는을를의에도만과와야아들"
_ARTICLES = {  # attached in front: "the", "and the", "to the" and so on
    re.compile("[ء-ي]"): ("ال", "وال", "بال", "فال", "كال", "لل", "يا"),
    re.compile("[א-ת]"): ("ה", "וה", "שה"),
}


def word_forms(word: str) -> list[str]:
    """Return a folded word with its plural, -ed and -ing forms."""
    if "가" <= word[-1] <= "힣" and len(word) > 1:
        return [word, *(word + particle for particle in _KOREAN_PARTICLES)]
    for alphabet, articles in _ARTICLES.items() if len(word) > 2 else ():
        if alphabet.match(word):
            return [word, *(article + word for article in articles)]
    if len(word) < 2 or not (word.isascii() and word[-1].isalpha()):
        return [word]
    if _ALREADY_PLURAL.search(word) and word not in ("lens", "summons"):
        return [word]  # cops is not the singular of copses
    forms = [
        form for form in plurals(word) + _verb_forms(word) if form != FORM_OF_ANOTHER.get(word)
    ]
    return [word, *(form for form in forms if form not in WORDS_OF_THEIR_OWN)]


def plurals(word: str) -> list[str]:
    if word in DOUBLES_IN_PLURAL:
        return [word + "es", word + word[-1] + "es"]
    if word.endswith("s"):
        return [word + "es"]
    if word.endswith(("x", "z", "sh")):
        return [word + "s", word + "es"]
    if word.endswith(("ch", "o")) and word not in ("to", "so", "no"):
        return [word + "s", word + "es"]
    if _ends_in_consonant_and_y(word):
        return [word + "s", word[:-1] + "ies"]
    if _F_TO_VES.search(word):
        return [word + "s", word[: word.rindex("f")] + "ves"]
    return [word + "s"]


def _ends_in_consonant_and_y(word: str) -> bool:
    return word[-1] == "y" and len(word) > 2 and word[-2] not in _VOWELS


def _verb_forms(word: str) -> list[str]:
    syllables = len(_SYLLABLE.findall(word))
    if word in ("be", "do", "go"):
        return [word + "ing"]
    if len(word) < 3 or not syllables or word in NO_VERB_FORMS:
        return []
    if word.endswith("ie"):
        return [word + "d", word[:-2] + "ying"]
    if word.endswith(("ee", "oe", "ye")):
        return [word + "d", word + "ing"]
    if word.endswith("e"):
        has_stem = syllables > 1 or word.endswith("ue")  # "the" has none: shed, thing
        return [word + "d", word[:-1] + "ing"] if has_stem else []
    if _ends_in_consonant_and_y(word):
        return [word[:-1] + "ied", word + "ing"]
    stems = [word, word + "s"] if word in DOUBLES_IN_PLURAL and word[-1] == "s" else [word]
    if _SHORT_VOWEL_ENDING.search(word):
        doubled = word + ("k" if word[-1] == "c" else word[-1])
        # One syllable always doubles. Longer words follow their stress, which spelling hides.
        stems = [doubled] if syllables == 1 else [word, doubled]
    return [stem + ending for stem in stems for ending in ("ed", "ing")]


def slang_forms(word: str, forms: list[str]) -> list[str]:
    """Return forms such as killin and idiotz."""
    if len(word) < 3 or not (word.isascii() and word.isalpha()) or word[-1] in "aeiousxz":
        return []
    found = [form[:-1] for form in forms[1:] if form.endswith("ing")]
    if len(word) > 3:
        found.append(word + "z")
    return [form for form in found if form not in WORDS_OF_THEIR_OWN]
