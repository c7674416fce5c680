"""What a threshold does to the shipped test set, which no model is trained on."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from fwsite.classifier import english
from fwsite.filters.classifiers import SiteModel
from fwsite.lab.bayes import shipped_bayes

THRESHOLDS = [hundredths / 100 for hundredths in range(101)]
_MAX_EXAMPLES = 5


class Scored(NamedTuple):
    text: str
    is_abusive: bool
    score: float

    def cell(self, threshold: float) -> str:
        """Where the message falls in the confusion matrix."""
        if self.score >= threshold:
            return "caught" if self.is_abusive else "false_alarms"
        return "missed" if self.is_abusive else "passed"


@dataclass(frozen=True)
class Matrix:
    caught: int = 0
    missed: int = 0
    false_alarms: int = 0
    passed: int = 0

    @property
    def precision(self) -> float | None:
        return _share(self.caught, self.caught + self.false_alarms)

    @property
    def recall(self) -> float | None:
        return _share(self.caught, self.caught + self.missed)

    def figures(self) -> dict[str, int | str]:
        """Every number that the page shows for one threshold."""
        shares = {"precision": self.precision, "recall": self.recall}
        return vars(self) | {
            name: "undefined" if share is None else f"{share:.2f}" for name, share in shares.items()
        }


def matrix_at(messages: Sequence[Scored], threshold: float) -> Matrix:
    return Matrix(**Counter(message.cell(threshold) for message in messages))


def close_calls(messages: Sequence[Scored], threshold: float, cell: str) -> list[Scored]:
    """The cell's messages that lie nearest to the threshold."""
    inside = [message for message in messages if message.cell(threshold) == cell]
    return sorted(inside, key=lambda message: abs(message.score - threshold))[:_MAX_EXAMPLES]


def curve(matrices: Sequence[Matrix], threshold: float) -> dict[str, Any]:
    """A Plotly figure of precision and recall at each of THRESHOLDS, with a line at this one."""
    line = {"type": "scatter", "mode": "lines", "x": THRESHOLDS}
    precision = {"name": "Precision", "y": [matrix.precision for matrix in matrices]}
    recall = {"name": "Recall", "y": [matrix.recall for matrix in matrices]}
    marker = {"type": "line", "x0": threshold, "x1": threshold, "y0": 0, "y1": 1}
    return {
        "data": [line | precision, line | recall | {"line": {"dash": "dash"}}],
        "layout": {
            "xaxis": {"title": {"text": "Threshold"}, "range": [0, 1], "zeroline": False},
            "yaxis": {"range": [0, 1.02], "hoverformat": ".2f", "zeroline": False},
            "shapes": [marker | {"line": {"color": "#888", "width": 2}}],
        },
    }


@cache
def scored_by_plain_bayes() -> list[Scored]:
    return _score_all(lambda text: shipped_bayes().work_out(text).probability)


_scoring = threading.Lock()


def scored_by_site(model: SiteModel) -> list[Scored]:
    """Takes seconds, so a worker does it once for a model, even if a class asks all together."""
    model.load()  # says so if the file is missing or broken
    with _scoring:
        return _scored_by_file(model, model.path.stat().st_mtime_ns)


@lru_cache(maxsize=1)
def _scored_by_file(model: SiteModel, _modified: int) -> list[Scored]:
    return _score_all(lambda text: model.score(text)["nonneutral"])


def _score_all(score: Callable[[str], float]) -> list[Scored]:
    return [
        Scored(row.text, bool(row.labels["nonneutral"]), score(row.text))
        for row in english.checks()
    ]


def _share(part: int, whole: int) -> float | None:
    return part / whole if whole else None
