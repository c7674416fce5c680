"""Labelled messages, as training and evaluation take them."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from fwsite.classifier.head import CLASSES, NONNEUTRAL
from fwsite.files.labelled import Labelled
from fwsite.vocabulary import SCORE_NAMES

UNKNOWN = -1


class DataError(ValueError):
    """The examples cannot be used. The message says why, in a sentence for the user."""


def label_matrix(labels: Iterable[Mapping[str, int]]) -> NDArray[np.int8]:
    """Return a row for each message and a column for each score, with what follows filled in."""
    cells = [[known.get(name, UNKNOWN) for name in SCORE_NAMES] for known in labels]
    matrix = np.array(cells, dtype=np.int8).reshape(-1, len(SCORE_NAMES))
    classes, nonneutral = matrix[:, CLASSES], matrix[:, NONNEUTRAL]
    nonneutral[(classes == 1).any(axis=1)] = 1
    nonneutral[(classes == 0).all(axis=1) & (nonneutral == UNKNOWN)] = 0
    classes[nonneutral == 0] = 0
    return matrix


def assign_folds(rows: Sequence[Labelled], count: int) -> NDArray[np.intp]:
    """Deal rows into folds, so that each kind of label is spread and copies stay together."""
    families: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        families.setdefault(row.family or row.text.casefold(), []).append(index)
    members = list(families.values())
    labels = label_matrix(rows[indices[0]].labels for indices in members)
    chance = np.random.default_rng(0).random(len(members))
    folds = np.zeros(len(rows), dtype=np.intp)
    for turn, family in enumerate(np.lexsort((chance, *labels.T[::-1]))):
        folds[members[family]] = turn % count
    return folds
