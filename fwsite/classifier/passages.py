"""The encoder skims a whole message, then looks at its doubtful passages by themselves.

So friendly padding cannot hide a threat, and an ordinary message is read only once.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fwsite.classifier.encoder import DISTRESS, MAX_TOKENS, PLEA, Encoder, pooled
from fwsite.classifier.head import NONNEUTRAL
from fwsite.classifier.pooling import Floats
from fwsite.classifier.words import Span

_SENTENCE_END = re.compile(r"[.!?]+[\"')]*(?=\s)|\S(?=\s*\n)")
_PAGE = MAX_TOKENS - 2  # the most that is read at once
_OVERLAP = 16
_DOUBTFUL = 0.0  # a passage with a lower logit, where it stands, gets no second look
_MIN_PASSAGE_TOKENS = 3
_MAX_SENTENCE_TOKENS = 36  # in a shorter one, a window only tears words from their meaning


class Passage(NamedTuple):
    logits: Floats
    token_logits: Floats
    places: list[Span]
    """Where each token stands in the text."""


def passages(encoder: Encoder, text: str) -> list[Passage]:
    """Return the passages that the message is judged by. There are none if it has no tokens."""
    ids, places = encoder.tokens(text)
    stops = {stop.end() for stop in _SENTENCE_END.finditer(text)}
    ends = [at + 1 for at, (_, end) in enumerate(places) if end in stops]

    def read(start: int, end: int) -> Passage:
        logits = encoder.logits(ids[start:end])
        return Passage(pooled(logits), logits[1:-1], places[start:end])

    found = []
    for start, end in _pages(len(ids), ends):
        found.append(page := read(start, end))
        inner_ends = [at - start for at in ends if start < at < end]
        found += [read(start + a, start + b) for a, b in _doubtful(page, inner_ends)]
    return found


def _pages(length: int, sentence_ends: list[int]) -> Iterator[Span]:
    start = 0
    while length - start > _PAGE:
        ends = [end for end in sentence_ends if start + _PAGE // 2 < end <= start + _PAGE]
        yield start, ends[-1] if ends else start + _PAGE
        start = ends[-1] if ends else start + _PAGE - _OVERLAP
    if length:
        yield start, length


def _doubtful(page: Passage, sentence_ends: list[int]) -> Iterator[Span]:
    """Yield the worst sentences, pairs of them and windows, up to the length of the page."""
    # What a plea for help quotes is not held against it.
    columns = [DISTRESS] if page.logits[PLEA] > 0 else [NONNEUTRAL, DISTRESS]
    heat = page.token_logits[:, columns].max(axis=1)
    if heat.max() < _DOUBTFUL:
        return
    edges = [0, *sentence_ends, len(heat)]
    candidates = {*pairwise(edges), *zip(edges, edges[2:], strict=False)}
    if np.diff(edges).max() > _MAX_SENTENCE_TOKENS:
        candidates.add(_hottest_window(heat))
    budget = len(heat)
    for logit, (start, end) in sorted(
        ((float(pooled(heat[start:end])), (start, end)) for start, end in candidates), reverse=True
    ):
        if logit > _DOUBTFUL and _MIN_PASSAGE_TOKENS <= end - start < len(heat) and budget > 0:
            budget -= end - start
            yield start, end


def _hottest_window(heat: Floats) -> Span:
    """Return the run of tokens with the greatest sum above the level of doubt."""
    sums = np.concatenate([[0], np.cumsum(heat - _DOUBTFUL)])
    end = int((sums - np.minimum.accumulate(sums))[1:].argmax()) + 1
    return int(sums[:end].argmin()), end
