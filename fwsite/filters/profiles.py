"""Judges names, usernames, profiles and topic lines as they are saved. Everybody sees these."""

import re
from collections.abc import Mapping

from flask import g
from wtforms import Field, Form, ValidationError

from fwsite.filters.classifiers import active_model
from fwsite.filters.policy.building import site_words
from fwsite.models.base import utcnow
from fwsite.models.members import PROFILE_TEXTS, Member
from fwsite.models.site import site_filters
from fwsite.vocabulary import ABUSE_CLASSES
from fwsite.web import labels
from fwsite.web.directions import isolated

MAX_PROFILE_SCORE = 0.9  # in each abuse class, also on a site without house rules
_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W_]{2})[._-]+(?=[^\W_])")


def fit_for_everybody(_form: Form, field: Field) -> None:
    """A validator. What is saved already stays, as the admin may have approved it."""
    is_new = not field.errors and field.data != field.object_data
    if is_new and (objection := objection_to(field.data)):
        raise ValidationError(objection)


def objection_to(text: str) -> str | None:
    if not text:
        return None
    for spelling in (text, _JOINT.sub(" ", text)):
        if found := site_words().find(spelling, "", utcnow()):
            match = found[0][1]
            return f"“{isolated(spelling[match.start : match.end])}” is not allowed on this site."
    limits = [(name, MAX_PROFILE_SCORE) for name in ABUSE_CLASSES]
    for name, limit in [*limits, *(site_filters().house_rules or {}).items()]:
        if _scores(text)[name] >= limit:
            return f"This is not allowed on this site: it is rated “{labels.CATEGORIES[name]}”."
    return None


def profile_scores(member: Member, changes: Mapping[str, object]) -> dict[str, dict[str, float]]:
    """What to store with these changes, for readers' own rules. Call outside a transaction."""
    stored, scores = member.profile_scores or {}, {}
    for name in PROFILE_TEXTS:
        text = str(changes.get(name, getattr(member, name)) or "")
        if text == getattr(member, name) and name in stored:
            scores[name] = stored[name]
        elif text:
            scores[name] = _scores(text)
    return scores


def _scores(text: str) -> dict[str, float]:
    known = g.setdefault("profile_scores", {})  # the form asks, and then the saving does
    if text not in known:
        scores = active_model().score(_JOINT.sub(" ", text))
        known[text] = {name: round(score, 3) for name, score in scores.items()}
    return known[text]
