"""What differs between the algorithms: how features get their weights, and the hidden layer."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression, Ridge

from fwsite.classifier.pooling import Floats
from fwsite.classifier.training.naive_bayes import log_count_ratios

Labels = NDArray[np.int8]

_MAX_HIDDEN_UNITS = 96
_ROWS_PER_HIDDEN_UNIT = 25


@dataclass(frozen=True)
class Algorithm:
    weigh: Callable[[sparse.csr_matrix, Labels, Floats, float], Floats]
    """Returns a weight for each feature, from rows, their labels and weights, and a setting."""
    setting: float
    """The setting for a large corpus, chosen on a validation part of the public one."""
    settings_to_try: tuple[float, ...]
    has_hidden_layer: bool = False


def _weighted_ratios(
    rows: sparse.csr_matrix, labels: Labels, weights: Floats, freedom: float
) -> Floats:
    ratios = log_count_ratios(rows, labels, weights, alpha=0.5)
    regression = LogisticRegression(
        C=freedom, solver="liblinear", dual=True, max_iter=20, intercept_scaling=3, random_state=0
    )
    # More passes take three times as long and measure no better.
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        regression.fit(rows.multiply(ratios).tocsr(), labels, sample_weight=weights)
    return regression.coef_[0] * ratios


def _discriminant(
    rows: sparse.csr_matrix, labels: Labels, weights: Floats, penalty: float
) -> Floats:
    """Return the least-squares direction that separates the labels in TF-IDF space.

    Distances mean little among 100,000 features, so the network's input is one such direction
    for each score.
    """
    rarity = np.log((rows.shape[0] + 1) / (rows.getnnz(axis=0) + 1))
    rarity /= np.log(rows.shape[0])
    ridge = Ridge(alpha=penalty, solver="sparse_cg", tol=1e-3)
    ridge.fit(rows.multiply(rarity).tocsr(), labels.astype(float), sample_weight=weights)
    return ridge.coef_ * rarity


def place_hidden_units(evidence: Floats) -> tuple[Floats, Floats]:
    """Return the centres and widths of Gaussian units that cover this evidence."""
    distinct = np.unique(evidence, axis=0)
    wanted = np.clip(len(evidence) // _ROWS_PER_HIDDEN_UNIT, 6, _MAX_HIDDEN_UNITS)
    means = KMeans(min(wanted, len(distinct)), n_init=2, random_state=0).fit(distinct)
    centres = means.cluster_centers_
    # Wide units overlap, which keeps scores smooth between the centres.
    spread = np.linalg.norm(centres[:, None] - centres, axis=2).mean(axis=1)
    return centres, np.maximum(spread, 0.1)


BY_NAME = {
    "nb-lr": Algorithm(_weighted_ratios, 0.8, (0.1, 0.5, 2.5)),
    "nb": Algorithm(log_count_ratios, 0.3, (0.1, 0.3, 1.0)),
    "rbfn": Algorithm(_discriminant, 1.0, (0.3, 1.5, 6.0), has_hidden_layer=True),
}
