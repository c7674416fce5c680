"""Scores a message for abuse and politics, and names the words behind each score."""

from fwsite.classifier.loading import distress, load, shipped_path
from fwsite.classifier.model import Model
from fwsite.classifier.storage import (
    ALGORITHMS,
    DEFAULT_MODEL,
    SHIPPED_MODELS,
    ModelFileError,
    describe,
)

__all__ = [
    "ALGORITHMS",
    "DEFAULT_MODEL",
    "SHIPPED_MODELS",
    "Model",
    "ModelFileError",
    "describe",
    "distress",
    "load",
    "shipped_path",
]
