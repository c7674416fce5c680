"""The models that come with the package, and any other from its file."""

import threading
from functools import cache
from pathlib import Path

from fwsite.classifier import storage
from fwsite.classifier.despair import DistressModel
from fwsite.classifier.mixed_model import MixedModel
from fwsite.classifier.model import Model
from fwsite.classifier.storage import DEFAULT_MODEL, SHIPPED_MODELS, StrPath

_loading = threading.Lock()


def shipped_path(algorithm: str) -> Path:
    """Return the file of the English model that comes with the package."""
    if algorithm not in SHIPPED_MODELS:
        raise ValueError(f"Unknown algorithm {algorithm!r}. Use {', '.join(SHIPPED_MODELS)}.")
    return Path(__file__).parent / "models" / f"{algorithm}.npz"


def load(path: StrPath | None = None) -> Model:
    """Load the model at `path`, or the shipped default. Raises ModelFileError."""
    parameters = storage.read(shipped_path(DEFAULT_MODEL) if path is None else path)
    return MixedModel(parameters) if parameters.mixture else Model(parameters)


def distress(text: str) -> float:
    """Return, from 0 to 1, whether the writer means that they want to die or hurt themselves."""
    with _loading:
        model = _distress_model()
    return model.score(text)


@cache
def _distress_model() -> DistressModel:
    return DistressModel(*storage.read_for_distress(shipped_path(DEFAULT_MODEL)))
