"""Many messages as arrays, for training."""

from array import array
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fwsite.classifier.features import Extractor
from fwsite.classifier.language import Language
from fwsite.classifier.pooling import Floats, length_scale
from fwsite.classifier.words import WORD
from fwsite.files.labelled import Labelled
from fwsite.text import read
from fwsite.text.spelling import squeeze

Indices = NDArray[np.intp]

_COMMON_WORD_COUNT = 150
_MAX_WORDS = 40_000
_MAX_SUSPECTS = 1500


class Numbering(dict[str, int]):
    """Gives each new feature the next number."""

    def __missing__(self, name: str) -> int:
        self[name] = len(self)
        return self[name]


@dataclass(frozen=True)
class Encoded:
    """The passages of all messages, one message after another."""

    ids: NDArray[np.int32]
    lows: Indices
    highs: Indices
    """Passage `p` has the features `ids[lows[p]:highs[p]]`."""
    scales: Floats
    wholes: Indices
    """The first passage of each message, which is all of it."""
    extras: sparse.csr_matrix
    """Context and style, a row for each message."""

    @property
    def owners(self) -> Indices:
        """The message that each passage belongs to."""
        return np.repeat(np.arange(len(self.wholes)), np.diff(self.wholes, append=len(self.lows)))

    def matrix(self, passages: Indices) -> sparse.csr_matrix:
        """Return a row of feature values for each of these passages."""
        lengths = self.highs[passages] - self.lows[passages]
        pointers = np.concatenate([[0], np.cumsum(lengths)])
        places = np.arange(pointers[-1]) + np.repeat(self.lows[passages] - pointers[:-1], lengths)
        ids = self.ids[places]
        values = np.repeat(self.scales[passages], lengths) * (ids > 0)
        rows = sparse.csr_matrix((values, ids, pointers), (len(passages), self.extras.shape[1]))
        rows.sum_duplicates()
        return rows + self.extras[self.owners[passages]]

    def evidence(self, weights: Floats) -> Floats:
        """Return every passage's evidence under one column of weights."""
        sums = np.concatenate([[0], np.cumsum(weights[self.ids])])
        own = (sums[self.highs] - sums[self.lows]) * self.scales
        return own + (self.extras @ weights)[self.owners]

    def strongest(self, evidence: Floats) -> Indices:
        """Return each message's passage with the most evidence."""
        peaks = np.flatnonzero(evidence == np.maximum.reduceat(evidence, self.wholes)[self.owners])
        return peaks[np.searchsorted(peaks, self.wholes)]

    def keeping(self, features: NDArray[np.bool_]) -> "Encoded":
        """Drop the other features, and number these afresh."""
        kept = features[self.ids]
        moved = np.concatenate([[0], np.cumsum(kept)])
        return replace(
            self,
            ids=(np.cumsum(features, dtype=np.int32) - 1)[self.ids[kept]],
            lows=moved[self.lows],
            highs=moved[self.highs],
            extras=self.extras[:, features],
        )


def encode(
    rows: Sequence[Labelled], language: Language, numbering: Numbering, *, with_extras: bool
) -> Encoded:
    extractor = Extractor(language, numbering.__getitem__)
    ids, lows, highs, lengths, wholes = (array("i") for _ in range(5))
    extra_ids: list[int] = []
    extra_values: list[float] = []
    extra_pointers = [0]
    for row in rows:
        features = extractor.of_text(extractor.reader.plain_text(row.text).text)
        wholes.append(len(lows))
        for start, end in zip(features.starts, features.ends, strict=True):
            lows.append(len(ids) + features.offsets[start])
            highs.append(len(ids) + features.offsets[end])
            lengths.append(end - start)
        ids.extend(features.ids)
        if with_extras:
            extras = extractor.of_extras(row.text, row.context)
            extra_ids += extras
            extra_values += extras.values()
        extra_pointers.append(len(extra_ids))
    return Encoded(
        ids=np.array(ids, dtype=np.int32),
        lows=np.array(lows, dtype=np.intp),
        highs=np.array(highs, dtype=np.intp),
        scales=length_scale(np.array(lengths, dtype=np.intp)),
        wholes=np.array(wholes, dtype=np.intp),
        extras=sparse.csr_matrix(
            (extra_values, extra_ids, extra_pointers), (len(rows), len(numbering)), dtype=float
        ),
    )


def learn_words(rows: Sequence[Labelled], base: Language) -> Language:
    """Add the words of these messages to a language."""
    counts: Counter[str] = Counter()
    in_abuse: Counter[str] = Counter()
    for row in rows:
        words = set(WORD.findall(read(row.text).text))
        counts.update(words)
        if any(
            label
            for name, label in row.labels.items()
            if name not in ("political", "distress", "plea")
        ):
            in_abuse.update(words)
    least = 3 if len(rows) > 20_000 else 1
    plain = [word for word in counts if word.isalpha() and squeeze(word) == word and len(word) < 30]
    ranked = sorted(plain, key=lambda word: (-counts[word], word))
    known = [word for word in ranked[:_MAX_WORDS] if counts[word] >= least]
    suspects = [w for w in known if len(w) > 2 and in_abuse[w] > 0.7 * (counts[w] + 3)]
    return replace(
        base,
        words=known,
        suspects=suspects[:_MAX_SUSPECTS],
        common=sum(counts[word] >= _COMMON_WORD_COUNT for word in known),
    )
