"""The link model: logistic regression over hashed features, kept in an .npz file."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from fwsite.screening.links.address import Address
from fwsite.screening.links.features import FEATURES_VERSION, SLOTS, features

SHIPPED_MODEL = Path(__file__).with_name("model.npz")


@dataclass(frozen=True)
class LinkModel:
    weights: np.ndarray
    bias: float

    def log_odds(self, address: Address) -> float:
        """Above 0, the address is stranger than all but a few honest ones."""
        values = features(address)
        return self.bias + float(self.weights[list(values)] @ np.array(list(values.values())))

    def save(self, path: Path) -> None:
        weights = self.weights.astype(np.float16)
        np.savez_compressed(path, version=FEATURES_VERSION, weights=weights, bias=self.bias)


@cache
def load_model(path: Path = SHIPPED_MODEL) -> LinkModel:
    with np.load(path, allow_pickle=False) as stored:
        if stored["version"] != FEATURES_VERSION or stored["weights"].shape != (SLOTS,):
            raise RuntimeError(f"{path} was made for other features. Rebuild it.")
        return LinkModel(stored["weights"], float(stored["bias"]))
