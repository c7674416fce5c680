"""Whether a writer means that they want to die or hurt themselves. That is no class of abuse."""

import re
from collections.abc import Mapping
from itertools import pairwise

from fwsite.classifier.encoder import DISTRESS
from fwsite.classifier.head import NEVER, sigmoid
from fwsite.classifier.language import Language
from fwsite.classifier.mixture import Mixture
from fwsite.classifier.passages import passages
from fwsite.classifier.wording import Wording
from fwsite.classifier.words import reader_of

_MAX_SKIMMED_LENGTH = 500  # in a longer text, the encoder can overlook one sentence
_SENTENCE_BREAK = re.compile(r"(?<=[.!?])\s|\n")


class DistressModel:
    def __init__(self, language: Language, mixture: Mixture) -> None:
        self._reader, self._wording = reader_of(language), Wording(language)
        self._mixture = mixture

    def score(self, text: str) -> float:
        plain = self._reader.plain_text(text)
        if self._gloom(plain.text) < 0:
            return 0.0
        worded = self._wording(plain).text
        found = passages(self._mixture.encoder, worded)
        if len(worded) > _MAX_SKIMMED_LENGTH:
            gloomiest = max(_SENTENCE_BREAK.split(worded), key=self._gloom)
            found += passages(self._mixture.encoder, gloomiest)
        logit = max((passage.logits[DISTRESS] for passage in found), default=NEVER)
        bias, slope = self._mixture.distress_line
        return float(sigmoid(bias + slope * logit))

    def _gloom(self, plain: str) -> float:
        return screened(self._reader.words(plain), self._mixture.distress_words)


def words_and_pairs(words: list[str]) -> list[tuple[str, str]]:
    return [(word, f"{before} {word}") for before, word in pairwise(["^", *words])]


def screened(words: list[str], weights: Mapping[str, float]) -> float:
    """Return the bias plus the weight of the gloomiest stretch, which padding cannot lower."""
    best = running = 0.0
    for word, pair in words_and_pairs(words):
        running = max(running + weights.get(word, 0) + weights.get(pair, 0), 0)
        best = max(best, running)
    return best + weights.get("", 0)
