"""A trained model at work: it sums the weights of a message's features. Needs NumPy alone."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from fwsite.classifier import storage
from fwsite.classifier.features import Extractor, Features, numbered
from fwsite.classifier.head import NONNEUTRAL, POLITICAL, gate
from fwsite.classifier.pooling import Floats, length_scale, pool
from fwsite.classifier.storage import Parameters, StrPath
from fwsite.classifier.words import Span
from fwsite.vocabulary import SCORE_NAMES

_DOUBTFUL, _PLAIN = 0.8, 0.95
_CONTEXT_CEILING = 0.6
_MIN_SCORE_TO_EXPLAIN = 0.1
_SHARE_OF_STRONGEST_WORD = 0.6
_SCALES = length_scale(np.arange(1000))[:, None]  # looking up is quicker than computing
_SHORT_SENTENCE = 4


class Model:
    """Scores messages. One model may serve many threads.

    `parameters` and `reader` serve this package, and may change.
    """

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._weights = parameters.weights
        numbers = numbered(parameters.features)
        self._extractor = Extractor(parameters.language, numbers.get)
        self.reader = self._extractor.reader
        self._pooled_and_strongest = lru_cache(maxsize=16)(self._sum_weights)
        self._has_extras = any(name.startswith(("style:", "context:")) for name in numbers)

    @property
    def algorithm(self) -> str:
        return self.parameters.about["algorithm"]

    def score(self, text: str, context: str = "") -> dict[str, float]:
        """Return the seven scores, each from 0 to 1. `context` is the topic it was written on."""
        return _named(self._outputs(text, context))

    def score_many(
        self, texts: Iterable[str], contexts: Iterable[str] | None = None
    ) -> list[dict[str, float]]:
        if contexts is None:
            return [self.score(text) for text in texts]
        return [self.score(text, context) for text, context in zip(texts, contexts, strict=True)]

    def spans(self, text: str, category: str) -> list[tuple[int, int]]:
        """Return the start and end of each word that carries the category, in order."""
        if category not in SCORE_NAMES:
            raise ValueError(f"Unknown category {category!r}. Use {', '.join(SCORE_NAMES)}.")
        if self.score(text)[category] < _MIN_SCORE_TO_EXPLAIN:
            return []
        spans: list[tuple[int, int]] = []
        for start, end in sorted(self._blamed(text, SCORE_NAMES.index(category))):
            if spans and start <= spans[-1][1]:  # "kys" is read as two words in one place
                start, end = spans[-1][0], max(end, spans.pop()[1])
            spans.append((start, end))
        return spans

    def save(self, path: StrPath) -> None:
        storage.write(self.parameters, path)

    def opinions(self, text: str, context: str = "") -> dict[str, dict[str, float]]:
        """Return the scores that each part of the model would give by itself."""
        return {"bayes": _named(Model._outputs(self, text, context))}

    def evidence(self, plain: str) -> Floats:
        """Return the evidence for each score in plain text, in standard deviations."""
        return self._pooled_and_strongest(plain)[0]

    def _sum_weights(self, plain: str) -> Floats:
        features = self._extractor.of_text(plain)
        passages = _passage_evidence(features, self._running_sums(features))
        strongest = passages.max(axis=0)
        return np.array((pool(passages[0], strongest, self.parameters.allowance), strongest))

    def _outputs(self, text: str, context: str) -> Floats:
        evidence = self._pooled_and_strongest(self.reader.plain_text(text).text)
        if not evidence.any():  # no feature is known
            return np.zeros(len(SCORE_NAMES))
        if not self._has_extras:
            return self._judge(evidence)
        alone = self._judge(evidence + self._extra_evidence(text, ""))
        if not context:
            return alone
        outputs = self._judge(evidence + self._extra_evidence(text, context))
        # A topic may tip a doubtful message, but never condemn one that is innocent without it.
        for column in (NONNEUTRAL, POLITICAL):
            if alone[column] < 0.5:
                outputs[column] = min(outputs[column], _CONTEXT_CEILING)
        return outputs

    def _judge(self, evidence: Floats) -> Floats:
        """The rest of a message can excuse a doubtful passage, but not one that is plainly bad."""
        pooled, strongest = self.parameters.head.outputs(evidence)
        if max(strongest.tolist()) <= _DOUBTFUL:
            return pooled
        plainness = (strongest - _DOUBTFUL) / (_PLAIN - _DOUBTFUL)
        return pooled + (strongest - pooled) * np.minimum(np.maximum(plainness, 0), 1)

    def _running_sums(self, features: Features) -> Floats:
        """Return the sum of the weights before each word, and after the last."""
        weights = self._weights.take([0, *features.ids], axis=0)
        return weights.cumsum(axis=0, dtype=np.float64).take(features.offsets, axis=0)

    def _extra_evidence(self, text: str, context: str) -> Floats:
        extras = self._extractor.of_extras(text, context)
        return np.array(list(extras.values())) @ self._weights[list(extras)]

    def _blamed(self, text: str, column: int) -> list[Span]:
        plain = self.reader.plain_text(text)
        places = self.reader.places(plain.text)
        carriers = self._carriers(self._extractor.of_text(plain.text), column)
        return [plain.span(*places[word]) for word in carriers]

    def _carriers(self, features: Features, column: int) -> list[int]:
        """Return the weightiest words of the strongest passage, and any that suffice alone."""
        sums = self._running_sums(features)
        words = np.diff(sums, axis=0)
        strongest = _passage_evidence(features, sums)[:, column].argmax()
        start, end = features.starts[strongest], features.ends[strongest]
        own = words[:, column]
        alone = self.parameters.head.scores(words * _SCALES[_SHORT_SENTENCE])
        carries = (alone[:, column] >= 0.5) & (own > 0)
        top = own[start:end].max()
        carries[start:end] |= own[start:end] >= min(top, _SHARE_OF_STRONGEST_WORD * top)
        return np.flatnonzero(carries).tolist()


def _named(outputs: Floats) -> dict[str, float]:
    return dict(zip(SCORE_NAMES, gate(outputs).tolist(), strict=True))


def _passage_evidence(features: Features, sums: Floats) -> Floats:
    edges = np.array((features.starts, features.ends))
    before, after = sums.take(edges, axis=0)
    lengths = edges[1] - edges[0]
    if features.ends[0] < len(_SCALES):
        return (after - before) * _SCALES.take(lengths, axis=0)
    return (after - before) * length_scale(lengths)[:, None]
