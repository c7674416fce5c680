"""What nb-minilm has beside Naive Bayes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fwsite.classifier.encoder import DISTRESS, Encoder
from fwsite.classifier.head import NONNEUTRAL, POLITICAL
from fwsite.classifier.passages import Passage
from fwsite.classifier.pooling import Floats
from fwsite.vocabulary import SCORE_NAMES

BAYES = 3  # the row of `terms` that Naive Bayes fills

# Nearly all false alarms are in these two classes. On validation rows, 1% of innocent wall
# messages reach a probability of 0.87, so that is where they score the 0.8 at which a wall acts.
_OFTEN_WRONG = [SCORE_NAMES.index("violence"), SCORE_NAMES.index("offensive")]
_PROBABILITIES = (0, 0.5, 0.87, 0.95, 1)
_SCORES = (0, 0.5, 0.8, 0.95, 1)


@dataclass(frozen=True)
class Mixture:
    encoder: Encoder
    weights: Floats
    """A row for each of the `terms`, and a column for `nonneutral` and each class of abuse."""
    distress_line: Floats
    """The bias and the slope that calibrate the encoder's logit of distress."""
    distress_words: Mapping[str, float]
    """Weights of words and pairs, which spare the encoder most messages. "" has the bias."""

    def mixed(self, passage: Passage, evidence: Floats) -> Floats:
        return (self.weights * terms(passage, evidence)).sum(axis=0)


def terms(passage: Passage, evidence: Floats) -> Floats:
    """Return what is weighed for each kind of abuse. The first row is for the bias."""
    ones = np.ones(DISTRESS)
    own, nonneutral = passage.logits[:DISTRESS], ones * passage.logits[NONNEUTRAL]
    return np.array([ones, own, nonneutral, evidence[:POLITICAL]])


def cautious(probabilities: Floats) -> Floats:
    """Return the scores for the mixture's probabilities. Their order stays as it is."""
    scores = probabilities.copy()
    scores[_OFTEN_WRONG] = np.interp(probabilities[_OFTEN_WRONG], _PROBABILITIES, _SCORES)
    return scores
