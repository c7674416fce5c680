"""Fit a model's output layer to the evidence of messages that its weights were not trained on."""

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import precision_recall_curve

from fwsite.classifier.head import CLASSES, NEVER, NONNEUTRAL, POLITICAL, Head, split_levels
from fwsite.classifier.pooling import Floats
from fwsite.classifier.training.algorithms import Labels, place_hidden_units
from fwsite.classifier.training.dataset import UNKNOWN
from fwsite.vocabulary import SCORE_NAMES


def fit_head(
    evidence: Floats, labels: Labels, weights: Floats, columns: list[int], *, hidden_layer: bool
) -> Head:
    """Scores outside `columns` stay at 0."""
    scores = len(SCORE_NAMES)
    bounds = np.quantile(evidence, [0.001, 0.995], axis=0)
    centres: Floats = np.zeros((0, scores))
    widths: Floats = np.zeros(0)
    if hidden_layer:
        centres, widths = place_hidden_units(np.clip(evidence, *bounds))
    output = np.zeros((len(centres) or scores, scores))
    head = Head(output, np.full(scores, NEVER), centres, widths, bounds)
    hidden = head.hidden(evidence)
    for column in columns:
        inputs = list(range(len(centres))) or _direct_inputs(column)
        used = labels[:, column] != UNKNOWN
        regression = LogisticRegression(C=30 if hidden_layer else 1, solver="newton-cholesky")
        regression.fit(hidden[used][:, inputs], labels[used, column], sample_weight=weights[used])
        head.weights[inputs, column] = regression.coef_[0]
        head.bias[column] = regression.intercept_[0]
    return head


def best_cutoffs(scores: Floats, labels: Labels, columns: list[int]) -> Floats:
    """Return the cut-offs that maximise F1. For calibrated scores that is half the best F1."""
    levels = split_levels(scores)
    cutoffs = np.full(len(SCORE_NAMES), np.nan)
    for column in columns:
        used = labels[:, column] != UNKNOWN
        if column not in (NONNEUTRAL, POLITICAL):
            used &= labels[:, NONNEUTRAL] == 1
        precision, recall, _ = precision_recall_curve(labels[used, column], levels[used, column])
        cutoffs[column] = (precision * recall / np.maximum(precision + recall, 1e-9)).max()
    return cutoffs


def _direct_inputs(column: int) -> list[int]:
    return [POLITICAL] if column == POLITICAL else [*range(NONNEUTRAL, CLASSES.stop)]
