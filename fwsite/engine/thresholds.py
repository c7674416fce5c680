"""Turns a member's answers about sample messages into one threshold."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fwsite.engine.presets import DEFAULT_THRESHOLD

MAX_CERTAINTY = 5
SAMPLES_PER_CLASS = 8
MIN_THRESHOLD, MAX_THRESHOLD = 0.1, 0.95

_CANDIDATES = [step / 100 for step in range(101)]
_SHARPNESS = 4.0
_MIN_AGREEMENT = 0.7


@dataclass(frozen=True)
class Answer:
    score: float
    filter_it: bool
    certainty: int

    @property
    def membership(self) -> float:
        """How much the message belongs to the set that this member wants filtered."""
        return 0.5 + (self.certainty if self.filter_it else -self.certainty) / 10


@dataclass(frozen=True)
class Suggestion:
    threshold: float
    basis: str  # "answers", "all filtered", "all passed", "contradictory" or "unsure"


def suggest_threshold(answers: Sequence[Answer]) -> Suggestion:
    """The centroid of the fuzzy set of thresholds that fit the answers."""
    leanings = [(a.score, 2 * a.membership - 1) for a in answers if a.certainty]
    if not leanings:
        return Suggestion(DEFAULT_THRESHOLD, "unsure")
    misfits = [
        sum(abs(leaning) for score, leaning in leanings if (score >= candidate) != (leaning > 0))
        for candidate in _CANDIDATES
    ]
    best = min(misfits)
    if 1 - best / sum(abs(leaning) for _, leaning in leanings) < _MIN_AGREEMENT:
        return Suggestion(DEFAULT_THRESHOLD, "contradictory")
    fits = [math.exp(_SHARPNESS * (best - misfit)) for misfit in misfits]
    centroid = sum(c * fit for c, fit in zip(_CANDIDATES, fits, strict=True)) / sum(fits)
    threshold = round(min(max(centroid, MIN_THRESHOLD), MAX_THRESHOLD), 2)
    if all(leaning > 0 for _, leaning in leanings):
        return Suggestion(threshold, "all filtered")
    if all(leaning < 0 for _, leaning in leanings):
        return Suggestion(max(threshold, DEFAULT_THRESHOLD), "all passed")
    return Suggestion(threshold, "answers")


def spread_samples(scored: Sequence[tuple[str, float]]) -> list[tuple[str, float]]:
    """The samples that lie nearest to evenly spaced scores."""
    remaining, chosen = list(scored), []
    for step in range(min(SAMPLES_PER_CLASS, len(remaining))):
        goal = (step + 0.5) / SAMPLES_PER_CLASS
        distances = [abs(score - goal) for _, score in remaining]
        chosen.append(remaining.pop(distances.index(min(distances))))
    return chosen
