"""The models that this site can use, and the one that it does."""

import threading
from dataclasses import dataclass
from pathlib import Path

from fwsite import classifier
from fwsite.engine.conditions import Scores
from fwsite.engine.verdict import Span
from fwsite.models.site import site_filters
from fwsite.settings import settings


@dataclass(frozen=True)
class SiteModel:
    """Loads on first use, so that a broken file fails inside `decide`, which holds the message."""

    name: str

    @property
    def path(self) -> Path:
        if self.name in classifier.SHIPPED_MODELS:
            return classifier.shipped_path(self.name)
        return settings().models / self.name

    def load(self) -> classifier.Model:
        if self.name in classifier.SHIPPED_MODELS:
            return _load(self, 0)
        # A site's own file can be trained again under the same name.
        return _load(self, self.path.stat().st_mtime_ns if self.path.exists() else 0)

    def score(self, text: str, context: str = "") -> Scores:
        return self.load().score(text, context)

    def spans(self, text: str, category: str) -> list[Span]:
        return self.load().spans(text, category)

    def opinions(self, text: str, context: str = "") -> dict[str, dict[str, float]]:
        """What each part says by itself. Nothing, if there is only one or the file is broken."""
        try:
            opinions = self.load().opinions(text, context)
        except classifier.ModelFileError:
            return {}
        return opinions if len(opinions) > 1 else {}


def active_model() -> SiteModel:
    return SiteModel(site_filters().active_model)


def available_models() -> list[SiteModel]:
    own = sorted(path.name for path in settings().models.glob("*.npz"))
    return [SiteModel(name) for name in (*classifier.SHIPPED_MODELS, *own)]


_loaded: dict[tuple[SiteModel, int], classifier.Model] = {}
_loading = threading.Lock()


def _load(model: SiteModel, modified: int) -> classifier.Model:
    key = (model, modified)
    with _loading:
        if key not in _loaded:
            _loaded.clear()  # first, so that a worker never holds two models
            _loaded[key] = classifier.load(model.path)
        return _loaded[key]
