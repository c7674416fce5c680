"""The names that every layer and every stored file shares."""

from typing import Final

ABUSE_CLASSES: Final = ("violence", "vulgar", "offensive", "hate", "sex")
SCORE_NAMES: Final = ("nonneutral", *ABUSE_CLASSES, "political")
WORD_CATEGORIES: Final = (*ABUSE_CLASSES, "political", "other")
ACTIONS: Final = ("block", "hold", "notify", "warn", "mask", "null", "shuffle", "strip")
