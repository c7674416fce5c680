"""Changes of style that must not change a label. Abusive and harmless rows get them alike."""

import random
import re

from fwsite.classifier import english

# The everyday comments have this wherever they had a name, and are all neutral.
PLACEHOLDER_NAME = re.compile(r"\bSam\b")

_TEXTING = {
    "you": "u u u yu ya", "your": "ur ur yr", "you're": "ur youre your", "are": "r", "to": "2",
    "for": "4 fr", "the": "da d de", "and": "n nd", "with": "wif wit w", "what": "wat wot",
    "that": "dat tat", "this": "dis", "then": "den", "will": "wil wl", "come": "cum cm",
    "see": "c", "why": "y", "be": "b", "know": "noe kno", "don't": "dun dnt", "have": "hav hv",
    "tomorrow": "tmr tmrw 2moro", "tonight": "2nite tonite", "later": "l8r ltr", "home": "hm",
    "people": "ppl", "because": "cos bc coz", "please": "pls plz", "just": "jus juz",
    "school": "sch skl", "about": "abt bout", "want": "wan wnt", "when": "wen", "not": "nt",
    "everyone": "every1", "someone": "sum1", "going": "goin", "already": "liao alr",
}  # fmt: skip
_OPENERS = ("hey", "oi", "eh", "bro", "yo", "ok", "lol", "ngl", "btw", "dey")
_CLOSERS = (
    *("lah", "lor", "leh", "ah", "da", "yaar", "na", "abeg", "innit", "mate", "bro", "fr", "tbh"),
    *("lol", "haha", "ok?", "x", ":)", "...", "!!", "😂", "🙂", "❤️", "😭"),
)
_WORD = re.compile(r"[a-z']+")


def restyled(text: str, chance: random.Random) -> str:
    text = text.lower().replace("’", "'")
    if chance.random() < 0.2:
        text = _addressed(text, chance)
    if chance.random() < 0.25:
        text = _WORD.sub(lambda word: _texted(word[0], chance), text)
    if chance.random() < 0.1:
        text = _WORD.sub(lambda word: _mistyped(word[0], chance), text)
    if chance.random() < 0.3:
        text = text.replace("'", "")
    if chance.random() < 0.2:
        text = without_punctuation(text)
    if chance.random() < 0.2:  # the full stop at the end comes or goes
        text = text[:-1] if text.endswith(".") else text + "."
    if chance.random() < 0.08:
        text = f"{chance.choice(_OPENERS)} {text}"
    if chance.random() < 0.12:
        text = f"{text.rstrip('.')} {chance.choice(_CLOSERS)}"
    return text


def renamed(text: str) -> str:
    """Without this, a model learns that nothing said to Sam is abuse."""
    if not PLACEHOLDER_NAME.search(text):
        return text
    chance = random.Random(text)
    return PLACEHOLDER_NAME.sub(lambda _: chance.choice(english.names()), text)


def with_swearing(text: str, chance: random.Random) -> str:
    """This makes a message vulgar, and changes nothing else."""
    swearing = chance.choice(("fucking", "fucking", "fuckin", "fkn"))
    return re.sub(r"\b(to|so|just|wanna|gonna|a|this|my) ", rf"\1 {swearing} ", text, count=1)


def without_punctuation(text: str) -> str:
    return re.sub(r"[.,!?;:]+(?=\s|$)", "", text)


def _addressed(text: str, chance: random.Random) -> str:
    name, bare = chance.choice(english.names()).lower(), text.rstrip(".")
    ways = (f"{bare} {name}", f"{bare}, {name}", f"{bare} @{name}", f"{name} {text}")
    return chance.choice((*ways, f"{name}, {text}", f"@{name} {text}"))


def _texted(word: str, chance: random.Random) -> str:
    if word in _TEXTING and chance.random() < 0.7:
        return chance.choice(_TEXTING[word].split())
    return word


def _mistyped(word: str, chance: random.Random) -> str:
    if len(word) < 5 or chance.random() > 0.25:
        return word
    at = chance.randrange(1, len(word) - 1)
    before, letter, after = word[:at], word[at], word[at + 1 :]
    dropped, doubled = before + after, before + letter * 2 + after
    swapped = before + after[0] + letter + after[1:]
    return chance.choice((dropped, doubled, swapped))
