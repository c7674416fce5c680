"""Put plain text into words that the encoder's vocabulary has."""

import unicodedata
from collections.abc import Iterator

import regex

from fwsite.classifier.language import Language
from fwsite.classifier.unmasking import Unmasked
from fwsite.classifier.words import PlainText

# A row of the same emoji says no more than one does, and would cost as much as a sentence.
_EMOJI = r"(?P<emoji>\p{Extended_Pictographic})(?:(?P=emoji)|\p{Emoji_Modifier})*"
_ROW_OF_SIGNS = r"(?P<sign>[^\w\s])(?P=sign){3,}"
# It knows English alone, and would spell other scripts out letter by letter.
_UNREADABLE = r"[[\p{L}\p{M}\p{Cs}]--\p{Latin}]+"
_SIGN_FOR_A_SPACE = r"(?<=[a-z]{2})[._+~|](?=[a-z])"  # kill_yourself
_MAX_EMOJI = 60
_INK = regex.compile(r"\b(?:heavy|black|white) ")  # in a name, these mean filled or hollow
_BETTER_NAMES = {"🔪": "knife", "🖕": "middle finger"}  # Unicode has "hocho", and a long one


class Wording:
    def __init__(self, language: Language) -> None:
        # The encoder learnt chat spellings, but too few examples have "kys" or "fkn".
        self._rude = {
            spelling: words
            for spelling, words in language.spellings.items()
            if any(language.roles.get(word, "").isupper() for word in words.split())
        }
        self._pattern = regex.compile(
            rf"{_EMOJI}|{_UNREADABLE}|{_ROW_OF_SIGNS}|{_SIGN_FOR_A_SPACE}|\b\L<rude>\b",
            regex.V1,
            rude=[*self._rude, "\0"],
        )

    def __call__(self, plain: PlainText) -> PlainText:
        return PlainText(plain, self._changes(plain.text))

    def _changes(self, text: str) -> Iterator[Unmasked]:
        named = 0
        for found in self._pattern.finditer(text):
            if found["emoji"]:
                named += 1
                words = _name_of(found["emoji"]) if named <= _MAX_EMOJI else ""
            elif found["sign"]:
                words = found["sign"] * 3
            else:
                words = self._rude.get(found[0], "")
            yield Unmasked(found.start(), found.end(), words)


def _name_of(emoji: str) -> str:
    return _BETTER_NAMES.get(emoji) or _INK.sub("", unicodedata.name(emoji, "").lower())
