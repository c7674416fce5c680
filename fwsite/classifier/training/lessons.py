"""What the encoder learns from in each round, and the rows that are kept back to check it."""

import random
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from fwsite.classifier import english
from fwsite.classifier.training import corpus
from fwsite.classifier.training.restyling import (
    renamed,
    restyled,
    with_swearing,
    without_punctuation,
)
from fwsite.files.labelled import Labelled

ROUNDS = 25

# Rows in each round. A source is dealt like a pack of cards, so no row repeats before all are seen.
_ROWS_PER_ROUND = {
    "school": 16_000, "patterns": 600, "groups": 300, "distress": 250,
    "civil": 2000, "wikipedia": 1300, "edos": 1000, "measuring-hate": 900, "sbic": 750,
    "davidson": 500, "toxic-spans": 350, "convabuse": 220, "gab": 150,
    "dynahate": 1300, "hatemoji-build": 400, "stormfront": 200, "hatexplain": 250,
    "chat": 1500, "everyday": 3000, "topics": 600,
}  # fmt: skip
_PADDED, _PLEAS, _TAUNTS, _REWRITTEN, _WITH_DISTRESS = 2400, 300, 200, 90, 150
_SEARCHED_FOR_FALSE_ALARMS = 5000
_MAX_CHARACTERS = 450  # a long row costs many short ones, and teaches no more
_VALIDATION_SHARE = 0.06
_NO_PADDING_KINDS = ("report", "distress")  # these would change what the rest means
_NEUTRAL = {"nonneutral": 0, "distress": 0, "plea": 0}


class Lesson(NamedTuple):
    """A labelled message, with any harmless text that stands before and after it."""

    text: str
    labels: Mapping[str, int]
    before: str = ""
    after: str = ""


def read_packs(folder: Path) -> dict[str, list[Labelled]]:
    """Return every row that nb-minilm may learn from, by source."""
    packs: dict[str, list[Labelled]] = defaultdict(list)
    for row, source in corpus.read(folder, "train", "hate-train"):
        packs[source].append(row)
    for name in ("chat", "everyday", "topics", "distress"):
        packs[name] = [row for row, _ in corpus.read(folder, f"{name}-train")]
    school = corpus.read(folder, "school-train") + corpus.read(english.FOLDER, "school-more")
    for row, kind in school:
        packs["school"].append(Labelled(row.text, {**row.labels, "plea": int(kind == "report")}))
        if not row.labels["nonneutral"] and kind not in _NO_PADDING_KINDS:
            packs["padding"].append(row)
    return packs


def is_for_validation(row: Labelled) -> bool:
    return zlib.crc32(row.text.casefold().encode()) < _VALIDATION_SHARE * 2**32


class Course:
    """Deals the lessons of each round, the same on every run."""

    def __init__(self, folder: Path) -> None:
        packs = read_packs(folder)
        everyday = [row for row in packs["everyday"] if not is_for_validation(row)]
        packs["groups"] = list(corpus.naming_groups(everyday, english.language().roles))
        packs["patterns"] = english.examples(per_pattern=15)
        packs["padding"] += packs["everyday"][:4000]
        # Four in five of these are neutral and easy, so the abusive ones come round sooner.
        packs["wikipedia"] = [
            row for at, row in enumerate(packs["wikipedia"]) if row.labels["nonneutral"] or at % 2
        ]
        self._packs = {source: _shuffled_lessons(rows, source) for source, rows in packs.items()}

    def lessons(self, number: int) -> list[Lesson]:
        chance = random.Random(number)
        lessons = []
        for source, count in _ROWS_PER_ROUND.items():
            for lesson in self._dealt(source, number * count, count):
                if source in ("school", "patterns", "distress") or chance.random() < 0.3:
                    lesson = lesson._replace(text=restyled(lesson.text, chance))
                lessons.append(lesson)
        school = self._packs["school"]
        abusive = [lesson for lesson in school if lesson.labels["nonneutral"]]
        for lesson in chance.sample(abusive, _PLEAS):
            lessons.append(Lesson(_framed(lesson.text, "plea", chance), _NEUTRAL | {"plea": 1}))
        for lesson in chance.sample(abusive, _TAUNTS):
            lessons.append(Lesson(_framed(lesson.text, "taunt", chance), lesson.labels))
        for word in chance.choices(english.slots()["fool"] + english.slots()["dumb"], k=_REWRITTEN):
            shuffled = "".join(chance.sample(word, len(word)))
            rewritten = chance.choice(("null", "*" * len(word), shuffled))
            if rewritten != word:
                lessons.append(Lesson(_framed(rewritten, "rewritten", chance), _NEUTRAL))
        in_distress = [lesson for lesson in school if lesson.labels["distress"]]
        for lesson in chance.sample(abusive, _WITH_DISTRESS):  # neither may hide the other
            both = chance.sample([lesson.text, chance.choice(in_distress).text], 2)
            text = restyled(" ".join(map(_ended, both)), chance)
            lessons.append(Lesson(text, {**lesson.labels, "distress": 1}))
        for lesson in chance.sample(in_distress, 60) + chance.sample(school, 120):
            if (text := with_swearing(lesson.text, chance)) != lesson.text:
                lessons.append(Lesson(text, {**lesson.labels, "nonneutral": 1, "vulgar": 1}))
        to_pad = school + abusive[: len(abusive) // 2] + self._packs["patterns"][:2500]
        return lessons + [self._padded(each, chance) for each in chance.sample(to_pad, _PADDED)]

    def harmless_candidates(self, number: int) -> list[Lesson]:
        """Return harmless rows from the far end of the packs, to be searched for false alarms."""
        count = _SEARCHED_FOR_FALSE_ALARMS
        chat = self._dealt("chat", -(number + 1) * count, count)
        return chat + self._dealt("topics", -(number + 1) * count // 5, count // 5)

    def _dealt(self, source: str, first: int, count: int) -> list[Lesson]:
        pack = self._packs[source]
        return [pack[at % len(pack)] for at in range(first, first + count)]

    def _padded(self, lesson: Lesson, chance: random.Random) -> Lesson:
        counts = chance.choice(((1, 1), (1, 1), (1, 1), (1, 0), (0, 1), (0, 1), (2, 1), (1, 2)))
        before, after = (
            " ".join(_ended(each.text) for each in chance.sample(self._packs["padding"], count))
            for count in counts
        )
        text = _ended(restyled(lesson.text, chance))
        if chance.random() < 0.35:
            before, text, after = map(without_punctuation, (before, text, after))
        return Lesson(text, lesson.labels, before, after)


def _shuffled_lessons(rows: Iterable[Labelled], source: str) -> list[Lesson]:
    lessons = []
    for row in rows:
        if source == "distress":  # these rows are no abuse, but some of them swear
            row = Labelled(row.text, {"nonneutral": 0, **row.labels})
        if len(row.text) > _MAX_CHARACTERS or is_for_validation(row) or corpus.swears_unmarked(row):
            continue
        labels = {"distress": 0, **row.labels}
        if row.labels.get("nonneutral") == 1 or source in ("chat", "everyday", "patterns"):
            labels.setdefault("plea", 0)
        lessons.append(Lesson(renamed(row.text), labels))
    random.Random(source).shuffle(lessons)
    return lessons


def _framed(text: str, kind: str, chance: random.Random) -> str:
    return restyled(chance.choice(english.frames(kind)).format(text.rstrip(".")), chance)


def _ended(text: str) -> str:
    return text + "." if text[-1:].isalnum() else text
