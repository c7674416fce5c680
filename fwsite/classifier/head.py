"""The last step of every algorithm: from seven kinds of evidence to calibrated scores."""

from dataclasses import dataclass

import numpy as np

from fwsite.classifier.pooling import Floats
from fwsite.vocabulary import ABUSE_CLASSES, SCORE_NAMES

NONNEUTRAL = SCORE_NAMES.index("nonneutral")
POLITICAL = SCORE_NAMES.index("political")
CLASSES = slice(NONNEUTRAL + 1, NONNEUTRAL + 1 + len(ABUSE_CLASSES))
NEVER = -50.0  # a logit that makes a score of 0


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

    def outputs(self, evidence: Floats) -> Floats:
        return sigmoid(self.hidden(evidence) @ self.weights + self.bias)

    def scores(self, evidence: Floats) -> Floats:
        return gate(self.outputs(evidence))


def sigmoid(logits: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(logits / 2)  # this form cannot overflow


def gate(outputs: Floats) -> Floats:
    """Join the levels, in place: a message is in a class only as far as it is not neutral."""
    np.minimum(outputs[..., CLASSES], outputs[..., NONNEUTRAL, None], out=outputs[..., CLASSES])
    return outputs


def split_levels(scores: Floats) -> Floats:
    """Replace each class's score by its membership given that the message is not neutral."""
    levels = scores.copy()
    levels[..., CLASSES] /= np.maximum(scores[..., NONNEUTRAL, None], 1e-12)
    return levels
