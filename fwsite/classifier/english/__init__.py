"""The model-labelled English data that the shipped models add to the public corpus."""

import random
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from fwsite.classifier.language import Language
from fwsite.classifier.samples import SAMPLES
from fwsite.files.labelled import Labelled
from fwsite.vocabulary import ABUSE_CLASSES, SCORE_NAMES

FOLDER = Path(__file__).parent
_INNERMOST_SLOT = re.compile(r"\{([^{}]*)\}")


def language() -> Language:
    return Language(
        spellings={s: full for full, forms in _entries("spellings.txt") for s in forms.split()},
        roles={word: role for role, words in _entries("roles.txt") for word in words.split()},
        false_friends=" ".join(_lines("false_friends.txt")).split(),
    )


def checks() -> list[Labelled]:
    """Return messages that no model is trained on."""
    return [Labelled(text, labels) for text, labels in _labelled_lines("checks.txt")]


@cache
def names() -> list[str]:
    return " ".join(_lines("names.txt")).split()


def frames(kind: str) -> list[str]:
    """Return what may stand around a "plea", a "taunt" or a "rewritten" word."""
    return [frame.strip() for name, frame in _entries("frames.txt") if name == kind]


def slots() -> dict[str, list[str]]:
    return {
        name: [choice.strip() for choice in _top_level_choices(choices)]
        for name, choices in _entries("examples/slots.txt")
    }


def examples(per_pattern: int) -> list[Labelled]:
    """Fill in each training pattern in up to `per_pattern` ways, the same on every call."""
    fillers = slots()
    samples = [text for texts in SAMPLES.values() for text in texts]
    reserved = set(map(_letters, [*samples, *(row.text for row in checks())]))
    rows = []
    for file in ("examples/neutral.txt", "examples/abusive.txt"):
        for pattern, labels in _labelled_lines(file):
            chance = random.Random(pattern)
            texts = dict.fromkeys(_fill(pattern, fillers, chance) for _ in range(per_pattern))
            rows += [
                Labelled(text, labels, family=pattern)
                for text in texts
                if _letters(text) not in reserved
            ]
    return rows


def _fill(pattern: str, slots: dict[str, list[str]], chance: random.Random) -> str:
    def choose(slot: re.Match[str]) -> str:
        return chance.choice(slot[1].split("|") if "|" in slot[1] else slots[slot[1]])

    while "{" in pattern:
        pattern = _INNERMOST_SLOT.sub(choose, pattern)
    return " ".join(pattern.split()).replace(" ,", ",").lstrip(", ")


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text.casefold()))


def _top_level_choices(choices: str) -> list[str]:
    return re.split(r"(?<!\S)\|(?!\S)", choices)


def _labelled_lines(file: str) -> Iterator[tuple[str, dict[str, int]]]:
    labels: dict[str, int] = {}
    for line in _lines(file):
        if line.startswith("["):
            names = line.strip("[]").split()
            labels = {name: int(name in names) for name in SCORE_NAMES if f"{name}?" not in names}
            labels["nonneutral"] = int(any(name in names for name in ABUSE_CLASSES))
        else:
            yield line, labels


def _entries(file: str) -> Iterator[tuple[str, str]]:
    for line in _lines(file):
        name, _, value = line.partition(":")
        yield name, value


def _lines(file: str) -> list[str]:
    lines = (FOLDER / file).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]
