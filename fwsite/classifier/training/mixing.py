"""Put nb-minilm together, and fit its mixture to rows that neither of its parts has seen."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from fwsite.classifier import english
from fwsite.classifier.encoder import DISTRESS, Encoder
from fwsite.classifier.head import NONNEUTRAL, POLITICAL, sigmoid
from fwsite.classifier.mixed_model import MixedModel
from fwsite.classifier.mixture import BAYES, Mixture, terms
from fwsite.classifier.model import Model
from fwsite.classifier.pooling import Floats
from fwsite.classifier.storage import DEFAULT_MODEL
from fwsite.classifier.training import corpus
from fwsite.classifier.training.dataset import UNKNOWN, label_matrix
from fwsite.classifier.training.distress_words import learn_distress_words
from fwsite.classifier.training.fitting import Progress
from fwsite.classifier.training.lessons import is_for_validation, read_packs
from fwsite.files.labelled import Labelled

_BAYES_WEIGHTS = {
    "school": 1.5, "chat": 0.7, "topics": 1.0, "hatexplain": 1.0, "stormfront": 0.5,
    "dynahate": 0.3,
}  # fmt: skip
# The scores are calibrated for a wall, so wall messages count for most.
_VALIDATION_WEIGHTS = {
    "school-validation": 3.0, "dialects": 3.0, "dynahate": 0.3, "stormfront": 0.3,
    "hatexplain": 0.3, "hatemoji-build": 0.3,
}  # fmt: skip
# A miss costs more than a false alarm, above all where the alarm is only an offer of help.
_COST_OF_MISSED_ABUSE, _COST_OF_MISSED_DISTRESS = 1.15, 5.0
_MIN_BAYES_WEIGHT = 0.3  # retraining from reports changes only Naive Bayes


class Opinions(NamedTuple):
    """What the two parts say of each passage of some messages."""

    rows: list[corpus.Sourced]
    firsts: list[int]
    """The first passage of each row."""
    terms: Floats
    distress: Floats


def train_bayes(folder: Path, progress: Progress) -> Model:
    """Return nb-lr as it is shipped, but with the school rows, and without the validation rows."""
    public = [
        (row, source)
        for row, source in corpus.read(folder, *corpus.TRAINING_FILES)
        if "political" in row.labels or not is_for_validation(row)
    ]
    packs = read_packs(folder)
    further = [
        replace(row, weight=weight)
        for source, weight in _BAYES_WEIGHTS.items()
        for row in packs[source]
        if not is_for_validation(row) and not corpus.swears_unmarked(row)
    ]
    return next(corpus.train_english(public, ["nb-lr"], progress, further))


def mix(bayes: Model, encoder: Encoder, folder: Path) -> MixedModel:
    packs = read_packs(folder)
    unfitted = Mixture(encoder, np.zeros((BAYES + 1, POLITICAL)), np.zeros(2), {})
    opinions = opinions_on(_with(bayes, unfitted), validation_rows(packs))
    words = learn_distress_words(packs, bayes.reader)
    return _with(bayes, Mixture(encoder, *fit_mixture(opinions), words))


def _with(bayes: Model, mixture: Mixture) -> MixedModel:
    about = {**bayes.parameters.about, "algorithm": DEFAULT_MODEL}
    return MixedModel(replace(bayes.parameters, about=about, mixture=mixture))


def validation_rows(packs: dict[str, list[Labelled]]) -> list[corpus.Sourced]:
    rows = [
        (row, source)
        for source, pack in packs.items()
        for row in pack
        if source != "padding" and is_for_validation(row) and not corpus.swears_unmarked(row)
    ]
    for name in ("school-validation", "dialects"):
        rows += [(row, name) for row, _ in corpus.read(english.FOLDER, name)]
    return rows


def opinions_on(model: MixedModel, rows: Sequence[corpus.Sourced]) -> Opinions:
    kept, firsts, values, distress = [], [], [], []  # type: ignore[var-annotated]
    for row, source in rows:
        if judged := model.judged(model.reader.plain_text(row.text)):
            kept.append((row, source))
            firsts.append(len(values))
            values += [terms(passage, evidence) for passage, evidence in judged]
            distress += [passage.logits[DISTRESS] for passage, _ in judged]
    return Opinions(kept, firsts, np.array(values), np.array(distress))


def fit_mixture(opinions: Opinions) -> tuple[Floats, Floats]:
    """Return the weights of the mixture, and the line that calibrates distress."""
    importance = np.array([_VALIDATION_WEIGHTS.get(source, 1.0) for _, source in opinions.rows])
    labels = label_matrix(row.labels for row, _ in opinions.rows)
    weights = np.zeros((BAYES + 1, POLITICAL))
    for column in range(POLITICAL):
        # The nonneutral logit would otherwise be in its own mixture twice.
        level = (0, 0) if column == NONNEUTRAL else (0, None)
        bounds = [(None, None), (0, None), level, (_MIN_BAYES_WEIGHT, None)]
        values = opinions.terms[:, :, column]
        costs = importance * np.where(labels[:, column] == 1, _COST_OF_MISSED_ABUSE, 1)
        weights[:, column] = _fit(values, opinions.firsts, labels[:, column], costs, bounds)
    in_distress = np.array([row.labels.get("distress", 0) for row, _ in opinions.rows])
    values = np.column_stack([np.ones(len(opinions.distress)), opinions.distress])
    costs = importance * np.where(in_distress, _COST_OF_MISSED_DISTRESS, 1)
    return weights, _fit(values, opinions.firsts, in_distress, costs, None)


def _fit(
    values: Floats, firsts: list[int], labels: NDArray[np.int8], importance: Floats, bounds: object
) -> Floats:
    """Logistic regression in which a message has the logit of its worst passage."""
    importance = importance * (labels != UNKNOWN)
    owners = np.repeat(np.arange(len(firsts)), np.diff(firsts, append=len(values)))

    def loss_and_gradient(weights: Floats) -> tuple[float, Floats]:
        of_passages = values @ weights
        logits = np.maximum.reduceat(of_passages, firsts)
        peaks = np.flatnonzero(of_passages == logits[owners])
        worst = values[peaks[np.searchsorted(peaks, firsts)]]
        loss = importance @ (np.logaddexp(0, logits) - labels * logits)
        return loss, (importance * (sigmoid(logits) - labels)) @ worst

    return minimize(loss_and_gradient, np.full(values.shape[1], 0.5), jac=True, bounds=bounds).x
