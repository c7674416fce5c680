"""The rows that the shipped models learn from: the public corpus and our own examples."""

import csv
import gzip
import random
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from fwsite.classifier import english
from fwsite.classifier._dataset import Row
from fwsite.classifier._reading import WORD
from fwsite.vocabulary import SCORE_NAMES

_FILLS_PER_PATTERN = 120
_PATTERN_WEIGHT = 60
# Scores are calibrated mainly to messages that people rated.
_CALIBRATION_SHARE = {"everyday": 0.1, "patterns": 0.3}
_GROUP_PHRASES = ("my {} friend", "this {} guy", "the {} girl", "our {} neighbour", "a {} man")
_GROUP_ADJECTIVES = (
    "Muslim Jewish Christian Hindu Sikh gay gay lesbian bisexual trans transgender queer black "
    "black white Asian African Arab Mexican Chinese Indian immigrant disabled autistic"
)
# GoEmotions writes this name wherever a comment had one.
_PLACEHOLDER_NAME = "Sam"


def read(folder: Path, name: str) -> list[tuple[Row, str]]:
    """Return the rows of one corpus file, each with the name of its source."""
    with gzip.open(folder / f"{name}.csv.gz", "rt", encoding="utf-8", newline="") as file:
        return [
            (Row(cells["text"], _labels(cells, name)), cells.get("source", "everyday"))
            for cells in csv.DictReader(file)
        ]


def training_rows(public: list[tuple[Row, str]]) -> tuple[list[Row], list[float]]:
    """Return the public rows with the model-labelled ones, and each row's calibration weight."""
    roles = english.lexicon().roles
    everyday = [row for row, source in public if source == "everyday"]
    sourced = [
        *((_completed(row, source, roles), source) for row, source in public),
        *((row, "everyday") for row in _naming_groups(everyday)),
        *((row, "patterns") for row in _patterns()),
    ]
    calibration = [row.weight * _CALIBRATION_SHARE.get(source, 1) for row, source in sourced]
    return [row for row, _ in sourced], calibration


def _labels(cells: dict[str, str], file: str) -> dict[str, int]:
    if file.startswith("everyday"):
        return {"nonneutral": 0}
    return {name: int(cells[name]) for name in SCORE_NAMES if cells.get(name)}


def _completed(row: Row, source: str, roles: Mapping[str, str]) -> Row:
    """Label posts as political or not where their words leave little doubt.

    The public political rows are all news, from which a model learns headlines, not opinions.
    """
    if "political" in row.labels:
        return row
    cast = [roles.get(word) for word in set(WORD.findall(row.text.lower()))]
    if cast.count("POLITICS") >= 2 and len(row.text) < 250:
        return replace(row, labels={**row.labels, "political": 1})
    is_chat = source in ("everyday", "convabuse", "davidson")
    if is_chat and "POLITICS" not in cast and "POLICY" not in cast:
        return replace(row, labels={**row.labels, "political": 0})
    return row


def _naming_groups(everyday: list[Row]) -> Iterator[Row]:
    """Put groups into innocent comments, because nearly every public row that names one is hate."""
    chance = random.Random(0)
    for row in everyday:
        if row.text.count(_PLACEHOLDER_NAME) == 1:
            phrase = chance.choice(_GROUP_PHRASES).format(chance.choice(_GROUP_ADJECTIVES.split()))
            text = row.text.replace(_PLACEHOLDER_NAME, phrase)
            yield replace(row, text=text, family=row.text.casefold())


def _patterns() -> Iterator[Row]:
    """Give each pattern the same weight, however many ways it can be filled."""
    examples = english.examples(_FILLS_PER_PATTERN)
    sizes = Counter(row.family for row in examples)
    for row in examples:
        yield replace(row, weight=min(_PATTERN_WEIGHT / sizes[row.family], 4))
