"""Fit a model's output layer to the evidence of messages that its weights were not trained on."""

from dataclasses import replace

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import precision_recall_curve

from fwsite.classifier._algorithms import Labels, place_hidden_units
from fwsite.classifier._dataset import NONNEUTRAL, POLITICAL, UNKNOWN
from fwsite.classifier._head import Head
from fwsite.classifier._pooling import Floats
from fwsite.vocabulary import SCORE_NAMES

_NEVER = -50.0


def fit_head(
    evidence: Floats, labels: Labels, weights: Floats, columns: list[int], *, hidden_layer: bool
) -> Head:
    """Scores outside `columns` stay at 0."""
    scores = len(SCORE_NAMES)
    bounds = np.quantile(evidence, [0.001, 0.995], axis=0)
    centres, widths = np.zeros((0, scores)), np.zeros(0)
    if hidden_layer:
        centres, widths = place_hidden_units(np.clip(evidence, *bounds))
    head = Head(np.zeros((len(centres) or scores, scores)), np.zeros(scores), centres, widths, bounds)
    head = replace(head, bias=np.full(scores, _NEVER))
    hidden = head.hidden(evidence)
    for column in columns:
        inputs = list(range(len(centres))) or _direct_inputs(column)
        share = weights * (labels[:, column] != UNKNOWN)
        if column not in (NONNEUTRAL, POLITICAL):
            share *= _second_level_share(labels, head.levels(evidence)[:, NONNEUTRAL])
        used = share > 0
        regression = LogisticRegression(C=30 if hidden_layer else 3, solver="newton-cholesky")
        regression.fit(hidden[used][:, inputs], labels[used, column], sample_weight=share[used])
        head.weights[inputs, column] = regression.coef_[0]
        head.bias[column] = regression.intercept_[0]
    return head


def best_cutoffs(levels: Floats, labels: Labels, columns: list[int]) -> Floats:
    """Return the cut-offs that maximise F1. For calibrated scores that is half the best F1."""
    cutoffs = np.full(len(SCORE_NAMES), np.nan)
    for column in columns:
        used = labels[:, column] != UNKNOWN
        if column not in (NONNEUTRAL, POLITICAL):
            used &= labels[:, NONNEUTRAL] == 1
        precision, recall, _ = precision_recall_curve(labels[used, column], levels[used, column])
        cutoffs[column] = (precision * recall / np.maximum(precision + recall, 1e-9)).max()
    return cutoffs


def _direct_inputs(column: int) -> list[int]:
    return [column] if column in (NONNEUTRAL, POLITICAL) else [NONNEUTRAL, column]


def _second_level_share(labels: Labels, first_level: Floats) -> Floats:
    """A message counts at the second level as far as it gets past the first."""
    return np.where(labels[:, NONNEUTRAL] == 1, 1.0, np.maximum(first_level, 0.01))
