"""Suggests a category for a filter word that was given none."""

from fwsite.engine.decide import Classifier
from fwsite.vocabulary import ABUSE_CLASSES

_MIN_SCORE = 0.3
# Nearly all abuse also scores as offensive, so a narrower class wins once it is likely.
_NARROW_CLASS_SCORE = 0.5


def suggest_category(word: str, classifier: Classifier) -> str:
    scores = classifier.score(word.strip("*"))
    candidates = (*ABUSE_CLASSES, "political")
    narrow = [c for c in candidates if c != "offensive" and scores[c] >= _NARROW_CLASS_SCORE]
    best = max(narrow or candidates, key=scores.__getitem__)
    return best if scores[best] >= _MIN_SCORE else "other"
