"""The last step of every algorithm: from seven kinds of evidence to calibrated scores."""

from dataclasses import dataclass

import numpy as np

from fwsite.classifier._dataset import CLASSES, NONNEUTRAL
from fwsite.classifier._pooling import Floats


@dataclass(frozen=True)
class Head:
    """A linear output layer, over Gaussian hidden units if there are `centres`."""

    weights: Floats
    bias: Floats
    centres: Floats
    widths: Floats
    bounds: Floats
    """The least and the most evidence that the hidden units cover."""

    def hidden(self, evidence: Floats) -> Floats:
        if not len(self.centres):
            return evidence
        # Beyond the last centre a Gaussian fades, which would make the worst abuse look mild.
        covered = np.clip(evidence, self.bounds[0], self.bounds[1])
        distances = (
            (covered**2).sum(axis=-1, keepdims=True)
            - 2 * covered @ self.centres.T
            + (self.centres**2).sum(axis=1)
        )
        return np.exp(-distances / (2 * self.widths**2))

    def levels(self, evidence: Floats) -> Floats:
        """Return the first level, and each class's membership if the message is not neutral."""
        return 0.5 + 0.5 * np.tanh((self.hidden(evidence) @ self.weights + self.bias) / 2)


def combine_levels(levels: Floats) -> Floats:
    """Return scores: a message is in a class only as far as it is not neutral."""
    scores = levels.copy()
    scores[..., CLASSES] *= levels[..., NONNEUTRAL, None]
    return scores
