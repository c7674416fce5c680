"""Put plain text into words that the encoder's vocabulary has, without what would distract it.

It met markup and links only in public comments, where quiet cruelty is not labelled. So a pair of
stars or a link would hide most bullying from it.
"""

import unicodedata
from collections.abc import Iterator

import regex

from fwsite.classifier.language import Language
from fwsite.classifier.unmasking import Unmasked
from fwsite.classifier.words import PlainText

# A row of the same emoji says no more than one does, and would cost as much as a sentence.
_EMOJI = r"(?P<emoji>\p{Extended_Pictographic})(?:(?P=emoji)|\p{Emoji_Modifier})*"
_LINK = r"(?P<link>(?:https?://|www\.|\b[\w-]{1,63}\.(?:com|org|net|edu)\b)\S*)"
_LINK_JARGON = frozenset(("http", "https", "www", "com", "org", "net", "edu"))
_ROW_OF_MARKS = r"(?P<mark>[.,!?])[.,!?]+|(?P<mark>['\"])['\"]+"
_DECORATION = r"[^\p{L}\p{M}\p{N}\s.,!?'\"\p{Extended_Pictographic}]+"
# The same sign between four words or more, outside a link: "You. Are. So. Ugly."
_BEATS = regex.compile(
    rf"{_LINK}(*SKIP)(*FAIL)|(?<![\w'])[\w']++(?P<first> ?[^\w\s']{{1,4}} ?)"
    r"(?:[\w']++(?P<further>(?P=first))){2,}"
)
# It knows English alone, and would spell other scripts out letter by letter.
_UNREADABLE = r"[[\p{L}\p{M}\p{Cs}]--\p{Latin}]+"
_SIGN_FOR_A_SPACE = r"(?<=[a-z]{2})\.(?=[a-z])"  # kill.yourself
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
        self._known = language.ranks
        self._pattern = regex.compile(
            rf"{_LINK}|{_EMOJI}|{_UNREADABLE}|{_ROW_OF_MARKS}|{_DECORATION}|{_SIGN_FOR_A_SPACE}"
            r"|(?<![^\W_])\L<rude>(?![^\W_])",
            regex.V1,
            rude=[*self._rude, "\0"],
        )

    def __call__(self, plain: PlainText) -> PlainText:
        flowing = PlainText(plain, _beats(plain.text))
        return PlainText(flowing, self._changes(flowing.text))

    def _changes(self, text: str) -> Iterator[Unmasked]:
        named = 0
        for found in self._pattern.finditer(text):
            if found["emoji"]:
                named += 1
                words = _name_of(found["emoji"]) if named <= _MAX_EMOJI else ""
            elif found["mark"]:
                words = found["mark"]
            elif found["link"]:
                words = self._words_in(found["link"])
            else:
                words = self._rude.get(found[0], "")
            yield Unmasked(found.start(), found.end(), words)

    def _words_in(self, link: str) -> str:
        """A link can spell an insult. Its words make a sentence apart, so they dilute no other."""
        parts = regex.findall("[a-z]{3,}", link)
        words = [part for part in parts if part in self._known and part not in _LINK_JARGON]
        return f". {' '.join(words)}." if words else ""


def _beats(text: str) -> Iterator[Unmasked]:
    for run in _BEATS.finditer(text):
        for start, end in (run.span("first"), *run.spans("further")):
            yield Unmasked(start, end, "")


def _name_of(emoji: str) -> str:
    return _BETTER_NAMES.get(emoji) or _INK.sub("", unicodedata.name(emoji, "").lower())
