"""Scores a message for abuse and politics, and names the words behind each score."""

from fwsite.classifier.model import Model, load, shipped_path
from fwsite.classifier.storage import ALGORITHMS, ModelFileError, describe

__all__ = ["ALGORITHMS", "Model", "ModelFileError", "describe", "load", "shipped_path"]
