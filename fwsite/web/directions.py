"""Keeps a member's text from reordering the page around it.

A message stands in a block of its own, whose end closes whatever direction controls it opened.
A name stands inside our sentences, so it loses its controls. Arabic and Hebrew need none there.
"""

import re
from unicodedata import bidirectional

# Embeddings, overrides, isolates, the signs that close them, and those that end a paragraph.
_CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069\u2029\x1c-\x1e\x85]")
_FIRST_STRONG_ISOLATE, _POP_ISOLATE = "\u2068", "\u2069"


def without_controls(text: str) -> str:
    return _CONTROLS.sub("", text)


def isolated(text: object) -> str:
    """What <bdi> does, also where there is no markup: a title, a label or a flash."""
    line = without_controls(str(text))
    if line.isascii() or not any(bidirectional(c) in ("R", "AL", "AN") for c in line):
        return line
    return _FIRST_STRONG_ISOLATE + line + _POP_ISOLATE
