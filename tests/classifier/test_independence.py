"""What the models are measured with cannot come out of what they are trained on."""

import re
from functools import cache

import pytest

from fwsite.classifier import english
from fwsite.classifier.training import corpus
from tests.classifier.test_scores import NEUTRAL


def letters(text):
    return re.sub(r"[^a-z{|}]", "", text.lower())


def as_expression(pattern):
    """Every text that the pattern can make, without its spaces and signs."""
    slots = english.slots()
    while slot := re.search(r"\{(\w+)\}", pattern):
        pattern = pattern.replace(slot[0], "{" + "|".join(slots[slot[1]]) + "|#}")
    return "#".join(map(letters, pattern.split("#"))).replace("{", "(?:").replace("}", ")")


@cache
def trained_on():
    patterns = {row.family for row in english.examples(per_pattern=20)}
    rows = [letters(row.text) for row, _ in corpus.read(english.FOLDER, "school-more")]
    return re.compile("|".join(map(as_expression, patterns))), set(rows)


def can_be_trained_on(text):
    patterns, rows = trained_on()
    return bool(letters(text)) and (
        letters(text) in rows or bool(patterns.fullmatch(letters(text)))
    )


def test_what_a_pattern_makes_is_recognised():
    assert all(can_be_trained_on(row.text) for row in english.examples(per_pattern=2))


@pytest.mark.parametrize("name", ["checks", "neutral cases", "school-validation", "dialects"])
def test_held_out_messages_cannot_be_trained_on(name):
    texts = {"checks": [row.text for row in english.checks()], "neutral cases": NEUTRAL}.get(name)
    texts = texts or [row.text for row, _ in corpus.read(english.FOLDER, name)]
    assert [text for text in texts if can_be_trained_on(text)] == []
