"""How a verdict's reasons are kept with its attempt: without repeats, and within a size."""

import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from fwsite.engine.verdict import OUTCOME_OF_ACTION, OUTCOMES, Reason

MAX_REASONS_BYTES = 8000
_MAX_DETAIL = 400
_MAX_SPANS = 50

Stored = list[dict[str, Any]]


def packed(reasons: Iterable[Reason]) -> Stored | None:
    """The strictest come first, so only the milder ones can be left out."""
    alike: dict[Reason, list[Reason]] = {}
    for reason in sorted(reasons, key=_precedence):
        alike.setdefault(replace(reason, spans=()), []).append(reason)
    stored: Stored = []
    room = MAX_REASONS_BYTES
    for reason, repeats in alike.items():
        data = {key: value for key, value in asdict(reason).items() if value is not None}
        if len(reason.detail) > _MAX_DETAIL:
            data["detail"] = reason.detail[:_MAX_DETAIL] + "…"
        data["spans"] = [span for each in repeats for span in each.spans][:_MAX_SPANS]
        if len(repeats) > 1:
            data["times"] = len(repeats)
        room -= len(json.dumps(data))
        if room < 0 and stored:
            break
        stored.append(data)
    return stored or None


def unpacked(stored: Stored | None) -> list[Reason]:
    reasons = []
    for data in stored or ():
        fields = {key: value for key, value in data.items() if key not in ("spans", "times")}
        reasons.append(Reason(**fields, spans=tuple((start, end) for start, end in data["spans"])))
        reasons += [Reason(**fields)] * (data.get("times", 1) - 1)
    return reasons


def without_links(stored: Stored) -> Stored:
    """A link's domain is a part of the message, and is erased with it."""
    return [data | {"detail": "A link."} if data["source"] == "link" else data for data in stored]


def _precedence(reason: Reason) -> tuple[int, int]:
    # Whether a message can be appealed, and to whom, is read from the first of these.
    by_source = {"house rule": 1, "rule": 2}.get(reason.source, 0)
    return -OUTCOMES.index(OUTCOME_OF_ACTION[reason.action]), by_source
