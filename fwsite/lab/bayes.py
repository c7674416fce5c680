"""A Naive Bayes so plain that a student can check it with a calculator.

    sum  =  ln(abusive messages / harmless messages)
            +  for each known word, ln( P(word | abusive) / P(word | harmless) )

    P(word | class)  =  (1 + the class's messages that have the word) / the class's total

A class's total is that numerator, added up over every known word. This is the formula of
classifier/training/naive_bayes.py with alpha = 1. It judges no wall.
"""

import csv
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from fwsite.classifier.words import WORD

COUNTS_FILE = Path(__file__).with_name("counts.csv")
ALL_MESSAGES = "(all messages)"  # the file's row for the prior
_DECIMALS = 3  # weights are rounded before they are added, so the sum on the page is exact


class Counts(NamedTuple):
    abusive: int
    harmless: int


class Likelihoods(NamedTuple):
    abusive: float
    harmless: float

    @property
    def ratio(self) -> float:
        return self.abusive / self.harmless


class Step(NamedTuple):
    word: str
    counts: Counts
    likelihoods: Likelihoods
    weight: float
    running_sum: float


@dataclass(frozen=True)
class Working:
    steps: list[Step]
    unknown_words: list[str]
    log_odds: float

    @property
    def probability(self) -> float:
        return 1 / (1 + math.exp(-self.log_odds))


@dataclass(frozen=True)
class PlainBayes:
    messages: Counts
    words: Mapping[str, Counts]

    @cached_property
    def totals(self) -> Counts:
        return Counts(
            sum(counts.abusive + 1 for counts in self.words.values()),
            sum(counts.harmless + 1 for counts in self.words.values()),
        )

    @property
    def prior_weight(self) -> float:
        return _weight(self.messages.abusive / self.messages.harmless)

    def work_out(self, text: str) -> Working:
        steps, unknown_words = [], []
        running_sum = self.prior_weight
        for word in words_of(text):
            counts = self.words.get(word)
            if counts is None:
                unknown_words.append(word)
                continue
            likelihoods = Likelihoods(
                (counts.abusive + 1) / self.totals.abusive,
                (counts.harmless + 1) / self.totals.harmless,
            )
            weight = _weight(likelihoods.ratio)
            running_sum = round(running_sum + weight, _DECIMALS)
            steps.append(Step(word, counts, likelihoods, weight, running_sum))
        return Working(steps, unknown_words, running_sum)


def words_of(text: str) -> list[str]:
    """Each word once, in lower case and in order."""
    return list(dict.fromkeys(WORD.findall(text.lower().replace("’", "'"))))


@cache
def shipped_bayes() -> PlainBayes:
    return read_counts(COUNTS_FILE)


def read_counts(path: Path) -> PlainBayes:
    with path.open(encoding="utf-8", newline="") as file:
        words = {
            row["word"]: Counts(int(row["abusive"]), int(row["harmless"]))
            for row in csv.DictReader(file)
        }
    return PlainBayes(words.pop(ALL_MESSAGES), words)


def _weight(ratio: float) -> float:
    return round(math.log(ratio), _DECIMALS)
