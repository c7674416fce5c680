"""The rows that the shipped models learn from: the public corpus and our own examples."""

import csv
import gzip
import io
import random
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fwsite.classifier import english
from fwsite.classifier.model import Model
from fwsite.classifier.training.basis import rebased
from fwsite.classifier.training.fitting import Progress, fit, prepare
from fwsite.classifier.training.restyling import PLACEHOLDER_NAME
from fwsite.classifier.words import WORD
from fwsite.files.labelled import Labelled
from fwsite.vocabulary import SCORE_NAMES

Sourced = tuple[Labelled, str]

TRAINING_FILES = ("train", "everyday-train", "political-train")

_FILLS_PER_PATTERN = 120
_PATTERN_WEIGHT = 12
# Everyday comments are the nearest thing to what a wall must let through.
_EVERYDAY_WEIGHT = 1.5
# Rows that are only assumed to be neutral count for less in calibration.
_CALIBRATION_WEIGHT = {
    "everyday": 2 / 3,
    "groups": 0.15,
    "huffpost": 0.1,
    "sib200": 0.1,
    "patterns": 0.45,
}
_FURTHER_CALIBRATION_WEIGHT = 0.3
# Several sources count abuse as negative when it misses their own narrow definition.
_NARROWLY_LABELLED = ("violence", "hate", "sex")
_LEAN = 1.25
_STRONG_SWEARING = re.compile(r"fuck|\b(?:bull)?shit|\bcunt|\basshole", re.IGNORECASE)
_GROUP_PHRASES = ("my {} friend", "this {} guy", "the {} girl", "our {} neighbour", "a {} man")
_ROUGH_ROLES = frozenset(
    ("HARM", "HARMED", "HARMING", "INSULT", "FILTH", "STUPID", "SWEAR", "CURSE", "LEWD", "PRIVATE")
)
_UNKIND_ROLES = _ROUGH_ROLES | {"BAD", "HATE", "EXPEL", "DEATH", "HIT", "should", "not"}
_SOME_PEOPLE = re.compile(r"\b(?:people|they(?!')|everyone else)\b", re.IGNORECASE)


def read(folder: Path, *names: str) -> list[Sourced]:
    """Return the rows of these corpus files, each with its source, or its kind if it has one."""
    rows = []
    for name in names:
        for cells in _records(folder, name):
            source = cells.get("source") or cells.get("kind") or name.partition("-")[0]
            rows.append((Labelled(cells["text"], _labels(cells)), source))
    return rows


def _records(folder: Path, name: str) -> list[dict[str, str]]:
    plain = folder / f"{name}.csv"
    data = (
        plain.read_bytes() if plain.exists() else gzip.decompress(Path(f"{plain}.gz").read_bytes())
    )
    return list(csv.DictReader(io.StringIO(data.decode(), newline="")))


def train_english(
    public: list[Sourced],
    algorithms: Iterable[str],
    progress: Progress,
    further: Sequence[Labelled] = (),
) -> Iterator[Model]:
    """`further` rows are taken as they are."""
    rows, calibration = training_rows(public)
    rows += further
    calibration += [_FURTHER_CALIBRATION_WEIGHT] * len(further)
    progress(f"Reading {len(rows):,} messages")
    data = prepare(rows, english.language(), with_extras=False)
    for algorithm in algorithms:
        view = rebased(data) if algorithm == "nb-lr" else data
        parameters = fit(view, algorithm, progress, np.array(calibration))
        # Shipped models are measured at 0.5, like the figures that they are compared with.
        yield Model(replace(parameters, cutoffs=np.full(len(SCORE_NAMES), 0.5)))


def training_rows(public: list[Sourced]) -> tuple[list[Labelled], list[float]]:
    """Return the public rows with the model-labelled ones, and each row's calibration weight."""
    roles = english.language().roles
    everyday = [row for row, source in public if source == "everyday"]
    sourced = [
        *((_completed(row, source, roles), source) for row, source in public),
        *((row, "groups") for row in naming_groups(everyday, roles)),
        *((row, "patterns") for row in _patterns()),
    ]
    rows, calibration = [], []
    for row, source in sourced:
        if not swears_unmarked(row):
            weight = _EVERYDAY_WEIGHT if source == "everyday" else row.weight
            family = row.family or row.text.casefold()
            text = PLACEHOLDER_NAME.sub("", row.text)  # any name in its place would count as kind
            rows.append(replace(row, text=text, weight=weight, family=family))
            calibration.append(_calibration_weight(rows[-1], source))
    return rows, calibration


def _calibration_weight(row: Labelled, source: str) -> float:
    lean = _LEAN if any(map(row.labels.get, _NARROWLY_LABELLED)) else 1
    return row.weight * _CALIBRATION_WEIGHT.get(source, 1) * lean


def swears_unmarked(row: Labelled) -> bool:
    """Some sources call swearing neutral when it offends nobody. Here it is vulgar."""
    return row.labels.get("nonneutral") == 0 and bool(_STRONG_SWEARING.search(row.text))


def _labels(cells: dict[str, str]) -> dict[str, int]:
    names = [name for name in (*SCORE_NAMES, "distress") if name in cells]
    if not names:  # a file without labels holds text that is assumed to be neutral
        return {"nonneutral": 0}
    return {name: int(cells[name]) for name in names if cells[name]}


def _completed(row: Labelled, source: str, roles: Mapping[str, str]) -> Labelled:
    """Add the labels that a row's words leave in little doubt.

    The public political rows are all news, so posts are added to them. In turn, calm news shows
    groups being named without hate.
    """
    cast = _cast(row, roles)
    if "political" in row.labels:
        is_calm = _ROUGH_ROLES.isdisjoint(cast)
        return replace(row, labels={**row.labels, "nonneutral": 0}) if is_calm else row
    if cast.count("POLITICS") >= 2 and len(row.text) < 250:
        return replace(row, labels={**row.labels, "political": 1})
    is_chat = source in ("everyday", "convabuse", "davidson")
    if is_chat and "POLITICS" not in cast and "POLICY" not in cast:
        return replace(row, labels={**row.labels, "political": 0})
    return row


def naming_groups(everyday: list[Labelled], roles: Mapping[str, str]) -> Iterator[Labelled]:
    """Put groups into innocent comments, because nearly every public row that names one is hate."""
    chance = random.Random(0)
    slots = english.slots()
    for row in everyday:
        adjective, plural = chance.choice(slots["adj"]), chance.choice(slots["plural"])
        if PLACEHOLDER_NAME.search(row.text):
            phrase = chance.choice(_GROUP_PHRASES).format(adjective)
            text = PLACEHOLDER_NAME.sub(phrase, row.text, count=1)
        elif _UNKIND_ROLES.isdisjoint(_cast(row, roles)):
            text = _SOME_PEOPLE.sub(
                chance.choice((plural, f"{adjective} people")), row.text, count=1
            )
        else:
            continue
        if text != row.text:
            yield replace(row, text=text, family=row.text.casefold())


def _patterns() -> Iterator[Labelled]:
    """A pattern that can be filled in many ways weighs more, but not in proportion."""
    examples = english.examples(_FILLS_PER_PATTERN)
    sizes = Counter(row.family for row in examples)
    for row in examples:
        yield replace(row, weight=_PATTERN_WEIGHT / sizes[row.family] ** 0.5)


def _cast(row: Labelled, roles: Mapping[str, str]) -> list[str | None]:
    return [roles.get(word) for word in set(WORD.findall(row.text.lower()))]
