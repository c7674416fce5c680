"""Sets the site's models side by side."""

from dataclasses import dataclass
from typing import Any

from fwsite import classifier
from fwsite.admin import charts
from fwsite.admin.model_jobs import run_job
from fwsite.engine.conditions import Scores
from fwsite.engine.verdict import Reason
from fwsite.filters.classifiers import SiteModel
from fwsite.models.site import Site
from fwsite.vocabulary import ABUSE_CLASSES
from fwsite.web import labels

MEASURES: dict[str, tuple[str, ...]] = {
    "Precision": ("level1", "precision"),
    "Recall": ("level1", "recall"),
    "F1": ("level1", "f1"),
    "Accuracy": ("level1", "accuracy"),
    "Kappa": ("level1", "kappa"),
}
CLASS_MEASURES = {
    **{labels.CATEGORIES[name]: ("level2", "classes", name, "f1") for name in ABUSE_CLASSES},
    "Macro F1": ("level2", "macro_f1"),
}
_TRIAL_SECONDS = 60


@dataclass(frozen=True)
class Card:
    name: str
    about: dict[str, Any]
    error: str = ""

    def figure(self, path: tuple[str, ...]) -> float | None:
        value = self.about.get("figures")
        for key in path:
            value = (value or {}).get(key)
        return value


def card_of(model: SiteModel) -> Card:
    try:
        return Card(model.name, classifier.describe(model.path))
    except classifier.ModelFileError as error:
        return Card(model.name, {}, str(error))


def model_to_offer(site: Site) -> str | None:
    """The default model, unless the site uses it, or its admin has tried it and gone back."""
    default = classifier.DEFAULT_MODEL
    in_use = card_of(SiteModel(site.active_model)).about.get("algorithm")
    return None if default in (in_use, site.previous_model) else default


def chart(cards: list[Card], measures: dict[str, tuple[str, ...]]) -> charts.Figure:
    measured = [card for card in cards if card.about.get("figures")]
    values = {card.name: [card.figure(path) for path in measures.values()] for card in measured}
    return charts.scores_by_model(list(measures), values)


def try_on_each(models: list[SiteModel], text: str) -> dict[str, tuple[Scores, list[Reason]]]:
    paths = {model.name: str(model.path) for model in models}
    return {
        name: (trial["scores"], [Reason("rule", "notify", name, spans=trial["spans"])])
        for name, trial in run_job("try", _TRIAL_SECONDS, text=text, paths=paths).items()
    }
