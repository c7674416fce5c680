"""Finding filter words in text, and reading and writing lists of them."""

from fwsite.matching.folding import Folded, fold

__all__ = ["Folded", "fold"]
