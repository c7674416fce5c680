"""Decisions that store and count nothing: the tester, and the preview of a rule."""

from dataclasses import dataclass, replace
from datetime import datetime

from fwsite.engine.decide import decide
from fwsite.engine.links import with_link_findings
from fwsite.engine.policy import Policy, Rule
from fwsite.engine.verdict import Message, Verdict
from fwsite.filters.classifiers import active_model
from fwsite.filters.distress import distress_in
from fwsite.filters.policy.authors import authors_on, stranger, without_inferred_trust
from fwsite.filters.policy.building import filters_of, policy_of
from fwsite.models.attempts import Attempt
from fwsite.models.base import db
from fwsite.models.members import Member
from fwsite.models.posts import attempts_with_text
from fwsite.models.site import domain_listings

RECENT_MESSAGES = 100


def try_message(owner: Member, sender: Member | None, body: str, now: datetime) -> Verdict:
    policy = policy_of(owner, filters_of(owner))
    author = authors_on(owner, [sender], now, policy.rules)[sender.id] if sender else stranger()
    message = with_link_findings(Message(body, distress=distress_in(body)), domain_listings)
    return decide(message, without_inferred_trust(author), policy, active_model(), now)


@dataclass(frozen=True)
class Effect:
    tried: int
    caught: list[tuple[Attempt, str, Verdict]]


def try_rules(owner: Member, rules: list[Rule], now: datetime) -> Effect:
    """What these rules alone would have done to the wall's recent messages."""
    others = attempts_with_text(owner.id).where(Attempt.author_id != owner.id)
    rows = db.session.execute(others.limit(RECENT_MESSAGES))
    recent = [(a, text) for a, posted in rows if (text := a.shown_texts(posted).get("body"))]
    policy = Policy(rules=tuple(replace(rule, paused=False) for rule in rules), topic=owner.topic)
    authors = authors_on(owner, {attempt.author for attempt, _ in recent}, now, policy.rules)
    model, caught = active_model(), []
    for attempt, text in recent:
        author = without_inferred_trust(authors[attempt.author_id])
        verdict = decide(Message(text, distress=distress_in(text)), author, policy, model, now)
        if verdict.reasons:
            caught.append((attempt, text, verdict))
    return Effect(len(recent), caught)
