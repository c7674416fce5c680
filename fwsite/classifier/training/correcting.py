"""Make the smallest change to a model's weights that gives some messages their right labels."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
from scipy import sparse
from sklearn.linear_model import Ridge

from fwsite.classifier import english
from fwsite.classifier.head import POLITICAL, Head
from fwsite.classifier.mixed_model import MixedModel
from fwsite.classifier.mixture import BAYES
from fwsite.classifier.model import Model
from fwsite.classifier.pooling import PASSAGE_SHARE, Floats, pool
from fwsite.classifier.storage import Parameters
from fwsite.classifier.training.dataset import UNKNOWN, label_matrix
from fwsite.classifier.training.encoding import Encoded, Numbering, encode
from fwsite.files.labelled import Labelled

_ROUNDS = 4
_YES = 0.93
_YES_IN_MIXTURE = 0.99  # the encoder learns nothing, and would hold a new word back in other texts
_NO = 0.15
_SHIFTS = np.linspace(0, 8, 81)
_ANCHORS_PER_PATTERN = 6
_ANCHOR_WEIGHT = 0.1
_PENALTY = 0.05
_FUNCTION_WORDS = 150


def corrected(model: Model, rows: Sequence[Labelled]) -> Model:
    """Built-in English examples act as anchors: their evidence is asked to stay where it is."""
    old = model.parameters
    anchors = english.examples(_ANCHORS_PER_PATTERN) if old.language.roles else []
    numbering = Numbering({name: number for number, name in enumerate(old.features)})
    reported = encode(rows, old.language, numbering, with_extras=False)
    seen = np.bincount(reported.ids, minlength=len(numbering)) > 0
    encoded = encode([*rows, *anchors], old.language, numbering, with_extras=False)
    features = list(numbering)
    weights = np.zeros((len(features), old.weights.shape[1]))
    weights[: len(old.weights)] = old.weights
    movable = np.flatnonzero(seen)
    freedom = _freedom([features[number] for number in movable], old)
    labels = label_matrix(row.labels for row in rows)
    importance = np.repeat([1, _ANCHOR_WEIGHT], [len(rows), len(anchors)])
    heads = _heads(model, rows, _pooled(reported, weights[: len(seen)], old.allowance))
    yes = _YES_IN_MIXTURE if old.mixture else _YES
    # A correction changes which passage is the strongest, so it takes a few rounds.
    for column in np.tile(np.flatnonzero((labels != UNKNOWN).any(axis=0)), _ROUNDS):
        evidence = _pooled(reported, weights[: len(seen)], old.allowance)
        shifts = np.zeros(len(importance))
        for index in np.flatnonzero(labels[:, column] != UNKNOWN):
            label = labels[index, column]
            shifts[index] = _needed_shift(heads[index], evidence[index], column, label, yes)
        if shifts.any():
            values = _pooled_rows(encoded, weights[:, column])[:, movable].multiply(freedom).tocsr()
            ridge = Ridge(alpha=_PENALTY, fit_intercept=False, solver="sparse_cg")
            weights[movable, column] += ridge.fit(values, shifts, importance).coef_ * freedom
    kept = np.abs(weights).max(axis=1) > 0
    kept[0] = True
    return type(model)(
        replace(old, features=list(compress(features, kept)), weights=weights[kept].astype("f2"))
    )


def _heads(model: Model, rows: Sequence[Labelled], evidence: Floats) -> list[Head]:
    """Return, for each row, what turns its evidence into scores.

    In a mixture only Naive Bayes learns, so the encoder's opinion of a row is a fixed bias.
    """
    head, mixture = model.parameters.head, model.parameters.mixture
    if not (mixture and isinstance(model, MixedModel)):
        return [head] * len(rows)
    weights = head.weights.copy()
    weights[:, :POLITICAL] = np.eye(len(weights), POLITICAL) * mixture.weights[BAYES]
    heads = []
    for row, own in zip(rows, evidence, strict=True):
        bias = head.bias.copy()
        bias[:POLITICAL] = model.logits(row.text) - own @ weights[:, :POLITICAL]
        heads.append(replace(head, weights=weights, bias=bias))
    return heads


def _freedom(names: list[str], parameters: Parameters) -> Floats:
    """Return how readily each feature moves: hardly, if unrelated messages share it."""
    function_words = {
        "^",
        *parameters.language.words[: min(_FUNCTION_WORDS, parameters.language.common)],
    }

    def freedom(name: str) -> float:
        if function_words.issuperset(name.split()):
            return 0.1 if " " not in name else 0.4
        return 0.3 if name.startswith("#") or name != name.lower() else 1.0

    return np.array(list(map(freedom, names)))


def _pooled(encoded: Encoded, weights: Floats, allowance: Floats) -> Floats:
    passages = np.column_stack([encoded.evidence(column) for column in weights.T])
    return pool(passages[encoded.wholes], np.maximum.reduceat(passages, encoded.wholes), allowance)


def _pooled_rows(encoded: Encoded, weights: Floats) -> sparse.csr_matrix:
    strongest = encoded.matrix(encoded.strongest(encoded.evidence(weights)))
    return (1 - PASSAGE_SHARE) * encoded.matrix(encoded.wholes) + PASSAGE_SHARE * strongest


def _needed_shift(head: Head, evidence: Floats, column: int, label: int, yes: float) -> float:
    """Return the least change of evidence that earns the label, or else comes nearest to it."""
    slope = 1 if len(head.centres) else np.clip(head.weights[column, column] / 2, 0.1, 1)
    shifts = (_SHIFTS if label else -_SHIFTS) / slope
    trials = np.tile(evidence, (len(shifts), 1))
    trials[:, column] += shifts
    outputs = head.outputs(trials)[:, column]
    miss = yes - outputs if label else outputs - _NO
    return float(shifts[np.maximum(miss, 0).round(2).argmin()])
