"""What a member may type as a filter, and the parts it is made of."""

import re
import unicodedata
from typing import Final, NamedTuple

from fwsite.text.folding import fold
from fwsite.text.scripts import ATOM

MAX_WORD_LENGTH: Final = 100
MAX_WORDS: Final = 10_000

_UNSTORABLE = re.compile(r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufffd]")
# Left behind by copying and pasting. Joiners stay: Persian and emoji are spelled with them.
_STRAY_INVISIBLES = re.compile(r"[\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_REGULAR_EXPRESSION = re.compile(
    r"""\\[bBdDsSwW](?![a-z])|^\\b|\\[.(\[]\w  # \b, \d, \.
    | (?<!\w)\.[*+] | \.[*+]. | \.\+           # .* and .+
    | \(\?[a-z:=!<] | \(\w[^()|]*\|[^()]*\)    # (?i) and (a|b)
    | \[[^\]]*\w-\w\] | \w\[[^\]]+\]
    | \[(?![^\W\d_]{4,}\]\w)[^\]]+\][\w+?{]    # [ck]at, but not [spoiler]s
    | \{\d+,?\d*\} | ^\^[^\W_]{2} | ^/[^/]{2,}/[gim]*$
    | [^\W\d]{3}\|[^\W\d]{3}
    """,
    re.VERBOSE,
)
_HYPHEN_BETWEEN_WORDS = re.compile(r"(?<=[^\W_])-(?=[^\W_])")


class InvalidWord(ValueError):
    """A word or phrase that cannot be a filter. Its str() is a sentence to show to a member."""


class Atom(NamedTuple):
    """One word or sign of a filter."""

    text: str
    is_word: bool
    after_space: bool
    open_start: bool = False
    open_end: bool = False


def clean_word(raw: str) -> str:
    """Return the filter tidied for storing, or raise InvalidWord with the reason."""
    word = " ".join(_STRAY_INVISIBLES.sub("", raw).split())
    if len(word) <= 4 * MAX_WORD_LENGTH:  # normalising is slow on long rows of marks
        word = unicodedata.normalize("NFC", word)
    if len(word) > MAX_WORD_LENGTH:
        raise InvalidWord(
            f"This filter is too long: it can have at most {MAX_WORD_LENGTH} characters."
        )
    if _UNSTORABLE.search(word):
        raise InvalidWord("This filter holds a damaged or control character. Type it again.")
    if _REGULAR_EXPRESSION.search(word):
        raise InvalidWord(
            "This looks like a regular expression, and filters cannot use those. "
            "Type a plain word, with * at its start or end to stand for any letters."
        )
    if not (word.isascii() and word.isalnum()):
        _check_reach(word)
    return word


def word_key(word: str) -> str:
    """Return what two filters share if they differ only in case, spacing or styling."""
    return " ".join(fold(_STRAY_INVISIBLES.sub("", word), "exact").text.split())


def _check_reach(word: str) -> None:
    folded = fold(word).text.strip()
    if not folded:
        raise InvalidWord("This filter is empty or invisible, so it would match nothing.")
    atoms = parse_filter(folded)
    if not atoms:
        raise InvalidWord("A * by itself would match everything. Put it on a word, as in idiot*.")
    if folded.startswith("* ") or folded.endswith(" *"):
        raise InvalidWord("A * has to touch its word, as in idiot*. Remove the space.")
    only = atoms[0]
    too_common = only.open_start or only.open_end or only.text in ".,!?'\"-_:;"
    if len(atoms) == 1 and len(only.text) == 1 and too_common and only.text < "\u2e80":
        raise InvalidWord("This filter would match nearly everything. Make it longer.")


def parse_filter(folded: str) -> list[Atom]:
    """Split a folded filter into atoms. There are none if it has nothing to look for."""
    if folded.isascii() and folded.isalnum():
        return [Atom(folded, True, False)]
    body = folded.strip()
    if not body.replace("*", "").strip():
        return []
    # A row of stars, as in "f***", is spelling. Only a single one is a wildcard.
    open_start = body.startswith("*") and not body.startswith("**")
    open_end = body.endswith("*") and not body.endswith("**")
    body = _HYPHEN_BETWEEN_WORDS.sub(" ", body[open_start : len(body) - open_end].strip())
    atoms = [
        Atom(found[0], bool(found[1]), body[found.start() - 1].isspace())
        for found in ATOM.finditer(body)
    ]
    atoms[0] = atoms[0]._replace(open_start=open_start and atoms[0].is_word)
    atoms[-1] = atoms[-1]._replace(open_end=open_end and atoms[-1].is_word)
    return atoms
