"""Measure a model on labelled rows, or an algorithm by cross-validation."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import roc_auc_score

from fwsite.classifier.head import NONNEUTRAL, POLITICAL, split_levels
from fwsite.classifier.model import Model
from fwsite.classifier.pooling import Floats
from fwsite.classifier.training.dataset import UNKNOWN, DataError, assign_folds, label_matrix
from fwsite.classifier.training.fitting import Progress, silent, train, trainable_columns
from fwsite.files.labelled import Labelled
from fwsite.vocabulary import ABUSE_CLASSES, SCORE_NAMES

Figures = dict[str, Any]
Labels = NDArray[np.int8]
Mask = NDArray[np.bool_]


def evaluate(model: Model, rows: Sequence[Labelled]) -> Figures:
    return {
        "algorithm": model.algorithm,
        **_figures(label_matrix(row.labels for row in rows), *_predict(model, rows)),
        "training_seconds": model.parameters.about["training_seconds"],
    }


def cross_validate(
    rows: Sequence[Labelled], algorithm: str, folds: int, progress: Progress = silent
) -> Figures:
    """Pool the predictions of the folds. Each fold's model is tuned without seeing that fold."""
    labels = label_matrix(row.labels for row in rows)
    trainable_columns(labels)
    fold_of = assign_folds(rows, folds)
    if fold_of.max() + 1 < folds:
        raise DataError(f"Too few examples: {folds} folds need {folds} different messages.")
    scores, said = np.zeros(labels.shape), np.zeros(labels.shape, dtype=bool)
    seconds = 0.0
    for fold in range(folds):
        progress(f"Fold {fold + 1} of {folds}")
        here = fold_of == fold
        try:
            model = train(list(compress(rows, ~here)), algorithm)
        except DataError as error:
            raise DataError(f"With fold {fold + 1} left out: {error}") from error
        scores[here], said[here] = _predict(model, list(compress(rows, here)))
        seconds += model.parameters.about["training_seconds"]
    return {
        "algorithm": algorithm,
        "folds": folds,
        **_figures(labels, scores, said),
        "training_seconds": round(seconds / folds, 2),
    }


def with_figures(model: Model, figures: Figures, measured_on: str) -> Model:
    about = {**model.parameters.about, "figures": figures, "figures_on": measured_on}
    return type(model)(replace(model.parameters, about=about))


def _predict(model: Model, rows: Sequence[Labelled]) -> tuple[Floats, Mask]:
    scores = np.array([list(model.score(row.text, row.context).values()) for row in rows])
    return scores, split_levels(scores) >= model.parameters.cutoffs


def _figures(labels: Labels, scores: Floats, said: Mask) -> Figures:
    """`level2` is measured on truly non-neutral rows, as the literature does it.

    `end_to_end` is what a wall gets: both levels together, on all rows, at a score of 0.5.
    """
    second = labels[:, NONNEUTRAL] == 1
    levels = split_levels(scores)
    return {
        "rows": len(labels),
        "level1": _binary(labels[:, NONNEUTRAL], levels[:, NONNEUTRAL], said[:, NONNEUTRAL]),
        "level2": _by_class(labels[second], levels[second], said[second]),
        "end_to_end": _by_class(labels, scores, scores >= 0.5),
        "political": _binary(labels[:, POLITICAL], levels[:, POLITICAL], said[:, POLITICAL])
        if (labels[:, POLITICAL] == 1).any()
        else None,
    }


def _by_class(labels: Labels, scores: Floats, said: Mask) -> Figures:
    """Average over the classes that have examples."""
    columns = [SCORE_NAMES.index(name) for name in ABUSE_CLASSES]
    classes = {
        SCORE_NAMES[column]: _binary(labels[:, column], scores[:, column], said[:, column])
        for column in columns
        if (labels[:, column] == 1).any()
    }

    def mean(measure: str) -> float | None:
        values = [figures[measure] for figures in classes.values() if figures[measure] is not None]
        return round(float(np.mean(values)), 4) if values else None

    averages = {f"macro_{name}": mean(name) for name in ("precision", "recall", "f1", "auc")}
    return {**averages, "accuracy": mean("accuracy"), "kappa": mean("kappa"), "classes": classes}


def _binary(labels: Labels, scores: Floats, said: Mask) -> Figures:
    known = labels != UNKNOWN
    truth, said, count = labels[known] == 1, said[known], known.sum()
    hits, agreed = (truth & said).sum(), (truth == said).sum()
    by_chance = (truth.sum() * said.sum() + (~truth).sum() * (~said).sum()) / max(count, 1)
    has_both = 0 < truth.sum() < count
    return {
        "precision": _ratio(hits, said.sum()),
        "recall": _ratio(hits, truth.sum()),
        "f1": _ratio(2 * hits, truth.sum() + said.sum()),
        "accuracy": _ratio(agreed, count),
        "kappa": _ratio(agreed - by_chance, count - by_chance),
        "auc": round(float(roc_auc_score(truth, scores[known])), 4) if has_both else None,
        "support": int(truth.sum()),
    }


def _ratio(part: Any, whole: Any) -> float:
    return round(float(part / whole), 4) if whole else 0.0
