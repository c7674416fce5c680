"""Masks, nulls, shuffles and strips parts of a text."""

import random
import re
from collections.abc import Callable, Iterable

from fwsite.engine.verdict import REWRITES, Span

Edit = tuple[Span, str]
FindForbidden = Callable[[str], list[Span]]

_MAX_SHUFFLES = 12
_MAX_MASKING_ROUNDS = 3
_CLOSING_PUNCTUATION = ".,;:!?)]"


def rewrite(text: str, edits: Iterable[Edit], find_forbidden: FindForbidden) -> str:
    """Apply the edits. Where that would spell a forbidden word, mask instead."""
    merged = _merge(edits)
    rewritten = _apply(text, merged, find_forbidden)
    if not find_forbidden(rewritten):
        return rewritten
    for _ in range(_MAX_MASKING_ROUNDS):
        text = mask(text, merged)
        merged = [(span, "mask") for span in find_forbidden(text)]
        if not merged:
            return text
    return "*" * len(text)


def mask(text: str, edits: Iterable[Edit]) -> str:
    for (start, end), _ in edits:
        text = text[:start] + "*" * (end - start) + text[end:]
    return text


def leaves_no_word(text: str, edits: Iterable[Edit]) -> bool:
    stripped = {i for (start, end), action in edits if action == "strip" for i in range(start, end)}
    return bool(stripped) and not any(c.isalnum() for i, c in enumerate(text) if i not in stripped)


def _merge(edits: Iterable[Edit]) -> list[Edit]:
    merged: list[Edit] = []
    for (start, end), action in sorted(edits):
        if merged and start < merged[-1][0][1]:
            (start, earlier_end), earlier_action = merged.pop()
            end = max(end, earlier_end)
            action = min(action, earlier_action, key=REWRITES.index)
        merged.append(((start, end), action))
    return merged


def _apply(text: str, edits: list[Edit], find_forbidden: FindForbidden) -> str:
    # From the right, so that the spans still to come stay true.
    for (start, end), action in reversed(edits):
        before, word, after = text[:start], text[start:end], text[end:]
        if action == "strip":
            text = _close_gap(before, after)
        elif action == "null":
            text = f"{before}null{after}"
        else:
            shuffled = _shuffle(word, find_forbidden) if action == "shuffle" else None
            text = before + (shuffled or "*" * len(word)) + after
    return text.strip() if any(action == "strip" for _, action in edits) else text


def _close_gap(before: str, after: str) -> str:
    left, right = before.rstrip(" \t"), after.lstrip(" \t")
    had_space = left != before or right != after
    needs_space = left[-1:] not in "\n([" and right[:1] not in "\n" + _CLOSING_PUNCTUATION
    return left + (" " if had_space and needs_space else "") + right


def _shuffle(word: str, find_forbidden: FindForbidden) -> str | None:
    letters = re.findall(r"\S", word)
    generator = random.Random(word.encode(errors="replace"))  # the tester and the wall agree
    for _ in range(_MAX_SHUFFLES):
        generator.shuffle(letters)
        for order in (letters, letters[1:] + letters[:1]):
            source = iter(order)
            shuffled = "".join(c if c.isspace() else next(source) for c in word)
            if shuffled.casefold() != word.casefold() and not find_forbidden(shuffled):
                return shuffled
    return None
