"""Whether a writer means that they want to die or hurt themselves. That is no class of abuse."""

from collections.abc import Mapping
from itertools import pairwise

from fwsite.classifier.encoder import DISTRESS
from fwsite.classifier.head import NEVER, sigmoid
from fwsite.classifier.language import Language
from fwsite.classifier.mixture import Mixture
from fwsite.classifier.passages import passages
from fwsite.classifier.wording import Wording
from fwsite.classifier.words import reader_of


class DistressModel:
    def __init__(self, language: Language, mixture: Mixture) -> None:
        self._reader, self._wording = reader_of(language), Wording(language)
        self._mixture = mixture

    def score(self, text: str) -> float:
        plain = self._reader.plain_text(text)
        if screened(self._reader.words(plain.text), self._mixture.distress_words) < 0:
            return 0.0
        found = passages(self._mixture.encoder, self._wording(plain).text)
        logit = max((passage.logits[DISTRESS] for passage in found), default=NEVER)
        bias, slope = self._mixture.distress_line
        return float(sigmoid(bias + slope * logit))


def words_and_pairs(words: list[str]) -> list[tuple[str, str]]:
    return [(word, f"{before} {word}") for before, word in pairwise(["^", *words])]


def screened(words: list[str], weights: Mapping[str, float]) -> float:
    """Return the bias plus the weight of the gloomiest stretch, which padding cannot lower."""
    best = running = 0.0
    for word, pair in words_and_pairs(words):
        running = max(running + weights.get(word, 0) + weights.get(pair, 0), 0)
        best = max(best, running)
    return best + weights.get("", 0)
