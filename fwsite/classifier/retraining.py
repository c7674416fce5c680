"""Teach a model from corrected labels, without the corpus that it was trained on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Final, NamedTuple

import numpy as np

from fwsite.classifier import english
from fwsite.classifier.head import CLASSES
from fwsite.classifier.model import Model
from fwsite.classifier.training.dataset import UNKNOWN, assign_folds, label_matrix
from fwsite.files.labelled import Labelled
from fwsite.vocabulary import SCORE_NAMES

__all__ = ["MIN_EXAMPLES", "Example", "Retrained", "retrain"]

MIN_EXAMPLES: Final = 5

_BLOCKING_SCORE = 0.8


class Example(NamedTuple):
    text: str
    labels: Mapping[str, int]
    """0 or 1 for any of the score names. The others stay as the model has them."""


class Retrained(NamedTuple):
    model: Model
    before: dict[str, float | None]
    after: dict[str, float | None]
    trained_on: int
    held_out: int


def retrain(model: Model, examples: Sequence[Example]) -> Retrained:
    """Return a copy of the model that has learnt the examples, with figures before and after.

    The new model learns every example. The figure for held-out reports comes from a twin that
    was trained without a quarter of them. Raises ValueError if the examples cannot be used.
    """
    # Imported late: it brings scikit-learn, and a web worker only wants MIN_EXAMPLES.
    from fwsite.classifier.training.correcting import corrected

    rows = _checked(examples)
    held_out = assign_folds(rows, 4) == 0
    unseen = list(compress(rows, held_out))
    twin = corrected(model, list(compress(rows, ~held_out)))
    parameters = corrected(model, rows).parameters
    about = {
        **parameters.about,
        "trained_on": parameters.about["trained_on"] + len(rows),
        "figures": None,  # those of the old model no longer hold
        "figures_on": "",
    }
    new = type(model)(replace(parameters, about=about))
    reports = "Held-out reports labelled correctly"
    return Retrained(
        model=new,
        before={reports: _share_right(model, unseen), **_check_figures(model, rows)},
        after={reports: _share_right(twin, unseen), **_check_figures(new, rows)},
        trained_on=len(rows),
        held_out=len(unseen),
    )


def _checked(examples: Sequence[Example]) -> list[Labelled]:
    for example in examples:
        for name, label in example.labels.items():
            if name not in SCORE_NAMES or label not in (0, 1):
                raise ValueError(f"{name} = {label} is not a label. Give a score's name 0 or 1.")
    rows = [Labelled(text, labels) for text, labels in examples if text.strip() and labels]
    if len(rows) < MIN_EXAMPLES:
        raise ValueError(
            f"Retraining needs at least {MIN_EXAMPLES} examples, and there are {len(rows)}."
        )
    return rows


def _scores(model: Model, rows: Sequence[Labelled]) -> np.ndarray:
    scores = [list(model.score(row.text).values()) for row in rows]
    return np.array(scores).reshape(-1, len(SCORE_NAMES))


def _share_right(model: Model, rows: Sequence[Labelled]) -> float | None:
    labels = label_matrix(row.labels for row in rows)
    return _share(((labels == UNKNOWN) | (labels == (_scores(model, rows) >= 0.5))).all(axis=1))


def _check_figures(model: Model, trained_on: Sequence[Labelled]) -> dict[str, float | None]:
    """Measure on the built-in messages, which say nothing about a model of another language."""
    seen = {row.text.casefold() for row in trained_on}
    rows = [row for row in english.checks() if row.text.casefold() not in seen]
    if not model.parameters.language.roles:
        rows = []
    abusive = np.array([row.labels["nonneutral"] for row in rows], dtype=bool)
    blocked = _scores(model, rows)[:, CLASSES].max(axis=1) >= _BLOCKING_SCORE
    return {
        "Built-in abusive messages caught": _share(blocked[abusive]),
        "Built-in innocent messages let through": _share(~blocked[~abusive]),
    }


def _share(flags: np.ndarray) -> float | None:
    return float(flags.mean()) if len(flags) else None
