"""Train a model of any algorithm from labelled rows."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.metrics import average_precision_score

from fwsite.classifier.head import NONNEUTRAL, POLITICAL
from fwsite.classifier.language import Language
from fwsite.classifier.model import Model
from fwsite.classifier.pooling import Floats, pool
from fwsite.classifier.storage import Parameters
from fwsite.classifier.training.algorithms import BY_NAME, Algorithm, Labels
from fwsite.classifier.training.calibration import best_cutoffs, fit_head
from fwsite.classifier.training.dataset import UNKNOWN, DataError, assign_folds, label_matrix
from fwsite.classifier.training.encoding import Encoded, Numbering, encode, learn_words
from fwsite.files.labelled import Labelled
from fwsite.vocabulary import SCORE_NAMES

Progress = Callable[[str], None]
Mask = NDArray[np.bool_]

MIN_PER_CLASS = 5

_FOLDS = 5
_MAX_ROWS_TO_TUNE = 5_000
_MAX_ROWS_TO_CROSS_FIT = 50_000
_MAX_FEATURES = 150_000
_ALLOWANCE = 0.75  # in standard deviations of the evidence


@dataclass(frozen=True)
class Prepared:
    """Rows turned into features, which every algorithm can train on."""

    language: Language
    features: list[str]
    encoded: Encoded
    matrix: sparse.csr_matrix
    labels: Labels
    weights: Floats
    folds: NDArray[np.intp]
    seconds: float
    basis: sparse.csr_matrix | None = None
    """Turns weights learnt on the columns of `matrix` into weights of `features`."""


def silent(_step: str) -> None:
    """The default for `progress`."""


def train(rows: Sequence[Labelled], algorithm: str, progress: Progress = silent) -> Model:
    """Raises DataError if the rows are too few."""
    trainable_columns(label_matrix(row.labels for row in rows))
    progress(f"Reading {len(rows):,} messages")
    return Model(fit(prepare(rows, Language(), with_extras=True), algorithm, progress))


def trainable_columns(labels: Labels) -> list[int]:
    """Return the scores that have enough examples for and against, or raise DataError."""
    yes, no = (labels == 1).sum(axis=0), (labels == 0).sum(axis=0)
    enough = np.minimum(yes, no) >= MIN_PER_CLASS
    if enough[NONNEUTRAL]:
        return np.flatnonzero(enough).tolist()
    if enough[POLITICAL]:
        return [POLITICAL]
    raise DataError(
        f"Too few examples: training needs at least {MIN_PER_CLASS} neutral and {MIN_PER_CLASS} "
        f"non-neutral messages, and has {no[NONNEUTRAL]} and {yes[NONNEUTRAL]}."
    )


def shortages(labels: Labels) -> list[str]:
    """Return a sentence for each class that has examples, but too few to learn from."""
    yes, no = (labels == 1).sum(axis=0), (labels == 0).sum(axis=0)
    trainable = trainable_columns(labels)
    return [
        f"Too few examples of {name}: {yes[column]} with it and {no[column]} without, and "
        f"training needs at least {MIN_PER_CLASS} of each. The model will score it 0."
        for column, name in enumerate(SCORE_NAMES)
        if yes[column] and column not in trainable
    ]


def prepare(rows: Sequence[Labelled], base: Language, *, with_extras: bool) -> Prepared:
    started = time.perf_counter()
    language = learn_words(rows, base)
    numbering = Numbering({"": 0})
    encoded = encode(rows, language, numbering, with_extras=with_extras)
    counts = np.bincount(encoded.ids, minlength=len(numbering)) + encoded.extras.getnnz(axis=0)
    kept = counts >= min(4, 1 + len(rows) // 20_000)
    kept[0] = True
    if not len(encoded.ids):
        raise DataError("None of the messages has a word in it.")
    encoded = encoded.keeping(kept)
    return Prepared(
        language=language,
        features=list(compress(numbering, kept)),
        encoded=encoded,
        matrix=encoded.matrix(encoded.wholes),
        labels=label_matrix(row.labels for row in rows),
        weights=np.array([row.weight for row in rows]),
        folds=assign_folds(rows, _FOLDS),
        seconds=time.perf_counter() - started,
    )


def fit(
    data: Prepared, name: str, progress: Progress = silent, calibration: Floats | None = None
) -> Parameters:
    """`calibration` is each row's weight in what the scores are calibrated to."""
    started = time.perf_counter()
    algorithm = BY_NAME[name]
    columns = trainable_columns(data.labels)
    held_out = data.folds < (_FOLDS if len(data.labels) <= _MAX_ROWS_TO_CROSS_FIT else 1)
    weights = np.zeros((len(data.features), len(SCORE_NAMES)))
    evidence = np.zeros(data.labels.shape)
    for column in columns:
        progress(f"Learning {SCORE_NAMES[column]}")
        weights[:, column], evidence[:, column] = _learn(data, algorithm, column, held_out)
    progress("Calibrating")
    head = fit_head(
        evidence[held_out],
        data.labels[held_out],
        (data.weights if calibration is None else calibration)[held_out],
        columns,
        hidden_layer=algorithm.has_hidden_layer,
    )
    kept = _worth_keeping(data, weights)
    return Parameters(
        about={
            "algorithm": name,
            "trained_on": len(data.labels),
            "training_seconds": round(data.seconds + time.perf_counter() - started, 2),
            "figures": None,
            "figures_on": "",
        },
        language=data.language,
        features=list(compress(data.features, kept)),
        weights=weights[kept].astype(np.float16),
        allowance=np.full(len(SCORE_NAMES), _ALLOWANCE),
        head=head,
        cutoffs=best_cutoffs(head.scores(evidence[held_out]), data.labels[held_out], columns),
    )


def _learn(
    data: Prepared, algorithm: Algorithm, column: int, held_out: Mask
) -> tuple[Floats, Floats]:
    """Return one score's weights, and the evidence of rows while they were held out."""
    labels = data.labels[:, column]
    known = labels != UNKNOWN
    judged = known & held_out

    def weigh(rows: Mask, setting: float) -> Floats:
        if len(np.unique(labels[rows])) < 2:
            return np.zeros(len(data.features))
        learnt = algorithm.weigh(data.matrix[rows], labels[rows], data.weights[rows], setting)
        return learnt if data.basis is None else data.basis @ learnt

    def cross_fit(setting: float) -> tuple[float, Floats, Floats]:
        whole, strongest = np.zeros((2, len(labels)))
        for fold in np.unique(data.folds[held_out]):
            here = data.folds == fold
            passages = data.encoded.evidence(weigh(known & ~here, setting))
            whole[here] = passages[data.encoded.wholes][here]
            strongest[here] = passages[data.encoded.strongest(passages)][here]
        return setting, whole, strongest

    tune = len(labels) <= _MAX_ROWS_TO_TUNE
    setting, whole, strongest = max(
        map(cross_fit, algorithm.settings_to_try if tune else [algorithm.setting]),
        key=lambda trial: average_precision_score(labels[judged], (trial[1] + trial[2])[judged]),
    )
    # Evidence in standard deviations means the same for every algorithm.
    spread = whole[judged].std() or 1.0
    return weigh(known, setting) / spread, pool(whole / spread, strongest / spread, _ALLOWANCE)


def _worth_keeping(data: Prepared, weights: Floats) -> Mask:
    influence = np.abs(weights).max(axis=1) * np.sqrt(data.matrix.getnnz(axis=0))
    kept = np.zeros(len(weights), dtype=bool)
    kept[np.argsort(-influence, kind="stable")[:_MAX_FEATURES]] = True
    kept &= influence > 0
    kept[0] = True
    return kept
