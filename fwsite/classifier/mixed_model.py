"""nb-minilm: Naive Bayes and the encoder each give an opinion, and a weighted sum decides."""

import numpy as np

from fwsite.classifier.encoder import DISTRESS
from fwsite.classifier.head import NEVER, NONNEUTRAL, POLITICAL, sigmoid
from fwsite.classifier.mixture import cautious
from fwsite.classifier.model import Model
from fwsite.classifier.passages import Passage, passages
from fwsite.classifier.pooling import Floats
from fwsite.classifier.storage import Parameters
from fwsite.classifier.wording import Wording
from fwsite.classifier.words import WORD, PlainText, Span
from fwsite.vocabulary import SCORE_NAMES

_BAYES_EXPLAINS_FROM = 0.5
_NEAR_THE_HOTTEST = 1.0  # in logits


class MixedModel(Model):
    def __init__(self, parameters: Parameters) -> None:
        super().__init__(parameters)
        assert parameters.mixture
        self._mixture = parameters.mixture
        self._wording = Wording(parameters.language)

    def opinions(self, text: str, context: str = "") -> dict[str, dict[str, float]]:
        plain = self.reader.plain_text(text)
        bayes = super().opinions(text, context)
        logits = [passage.logits for passage in self._passages(plain)[1]] or [
            np.full(DISTRESS, NEVER)
        ]
        encoder = sigmoid(np.max(logits, axis=0))[:DISTRESS].tolist()
        return bayes | {"encoder": dict(zip(SCORE_NAMES, encoder, strict=False))}

    def judged(self, plain: PlainText) -> list[tuple[Passage, Floats]]:
        """Return each passage with the evidence that Naive Bayes finds in it."""
        worded, found = self._passages(plain)
        judged = []
        for passage in found:
            start, end = worded.in_source(passage.places[0][0], passage.places[-1][1])
            judged.append((passage, self.evidence(worded.source.text[start:end])))
        return judged

    def logits(self, text: str) -> Floats:
        """Return the logit of each kind of abuse, from the passage that has most of it."""
        judged = self.judged(self.reader.plain_text(text))
        mixed = [self._mixture.mixed(passage, evidence) for passage, evidence in judged]
        return np.max(mixed, axis=0) if mixed else np.full(POLITICAL, NEVER)

    def _outputs(self, text: str, context: str) -> Floats:
        outputs = super()._outputs(text, context)  # politics is for Naive Bayes alone
        outputs[:POLITICAL] = cautious(sigmoid(self.logits(text)))
        return outputs

    def _blamed(self, text: str, column: int) -> list[Span]:
        """Naive Bayes names words the more exactly, so it explains what it notices too."""
        if column == POLITICAL or super()._outputs(text, "")[column] >= _BAYES_EXPLAINS_FROM:
            return super()._blamed(text, column)
        worded, found = self._passages(self.reader.plain_text(text))
        passage = max(found, key=lambda each: each.logits[column] + each.logits[NONNEUTRAL])
        heat = passage.token_logits[:, column]
        words = []
        for word in WORD.finditer(worded.text, passage.places[0][0], passage.places[-1][1]):
            own = [word.start() <= start < word.end() for start, _ in passage.places]
            words.append((heat[own].max(initial=-np.inf), word.span()))
        words = words or list(zip(heat, passage.places, strict=True))  # there are only signs
        hottest = max(logit for logit, _ in words)
        return [worded.span(*at) for logit, at in words if logit >= hottest - _NEAR_THE_HOTTEST]

    def _passages(self, plain: PlainText) -> tuple[PlainText, list[Passage]]:
        worded = self._wording(plain)
        return worded, passages(self._mixture.encoder, worded.text)
