"""The one decision that posts, comments, edits, the tester and `fwsite check` share."""

import logging
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from functools import cache, partial
from typing import Protocol

from fwsite.engine.conditions import Scores, classes_behind, holds, margin
from fwsite.engine.policy import Policy, Rule
from fwsite.engine.rewriting import leaves_no_word, rewrite
from fwsite.engine.sentences import describe_rule
from fwsite.engine.verdict import (
    OUTCOME_OF_ACTION,
    OUTCOMES,
    REWRITES,
    Message,
    Reason,
    Span,
    Verdict,
)
from fwsite.engine.who import Author

log = logging.getLogger(__name__)

_EDITABLE_PARTS = ("body", "alt")


class Classifier(Protocol):
    def score(self, text: str, context: str = "") -> Scores: ...

    def spans(self, text: str, category: str) -> list[Span]: ...


def decide(
    message: Message, author: Author, policy: Policy, classifier: Classifier, now: datetime
) -> Verdict:
    if author.is_owner:
        policy = Policy(site_words=policy.site_words, topic=policy.topic)
    reasons = list(_finding_reasons(message, author, policy))
    scores: dict[str, float] = {}
    shown = {}
    for part, text in message.texts().items():
        found = list(_word_reasons(text, author, policy, now))
        try:
            part_scores = classifier.score(text, policy.topic)
            found += _rule_reasons(text, part_scores, author, policy.rules, classifier)
            scores = {name: max(s, scores.get(name, 0)) for name, s in part_scores.items()}
        except Exception:
            log.exception("The classifier failed, so the message is held")
            found.append(Reason("fault", "hold", "The classifier could not check this message."))
        if part in _EDITABLE_PARTS:
            edits = [(span, r.action) for r in found if r.action in REWRITES for span in r.spans]
            forbidden = partial(_forbidden_spans, author, policy, now, found)
            shown[part] = rewrite(text, edits, forbidden) if edits else text
            if part == "body" and leaves_no_word(text, edits):
                found.append(Reason("rewrite", "block", "No word was left after stripping."))
        else:
            found = [_held(r, "A picture cannot be rewritten.") for r in found]
        reasons += [replace(reason, part=part) for reason in found]
    outcomes = (OUTCOME_OF_ACTION[reason.action] for reason in reasons)
    outcome = max(outcomes, key=OUTCOMES.index, default="published")
    return Verdict(outcome, shown["body"], shown.get("alt", ""), scores, tuple(reasons))


def rule_action(rule: Rule, author: Author, scores: Scores) -> tuple[str, str] | None:
    """What the rule does, with a remark if that is not its own action. None if it is silent."""
    if rule.paused or not holds(rule.when, scores):
        return None
    covered = rule.who.covers(author)
    if covered is None:
        return "hold", " The author's profile does not say."
    if not covered:
        return None
    if rule.action == "block" and margin(rule.when, scores) < rule.tolerance:
        return "hold", " This was a close call."
    return rule.action, ""


def _word_reasons(text: str, author: Author, policy: Policy, now: datetime) -> Iterator[Reason]:
    for source, words in (("site word", policy.site_words), ("word", policy.words)):
        label = "Site-wide filter word" if source == "site word" else "Filter word"
        for word, match in words.find(text, author.name, now):
            # An owner would be the reviewer of their own message.
            action = "block" if author.is_owner and word.action == "hold" else word.action
            yield Reason(
                source,
                action,
                f"{label} “{word.word}”.",
                word.category,
                spans=((match.start, match.end),),
                word=word.word,
                word_id=word.id,
            )


def _forbidden_spans(
    author: Author, policy: Policy, now: datetime, judged: list[Reason], rewritten: str
) -> list[Span]:
    """Filter words in a rewritten text, but for those that the verdict deals with otherwise."""
    dealt_with = {
        (reason.source, reason.word) for reason in judged if reason.action not in REWRITES
    }
    return [
        reason.spans[0]
        for reason in _word_reasons(rewritten, author, policy, now)
        if reason.action not in ("warn", "notify")
        and (reason.source, reason.word) not in dealt_with
    ]


def _rule_reasons(
    text: str, scores: Scores, author: Author, rules: tuple[Rule, ...], classifier: Classifier
) -> list[Reason]:
    fired = [(rule, acted) for rule in rules if (acted := rule_action(rule, author, scores))]
    if not fired:
        return []
    spans_of = cache(lambda category: tuple(classifier.spans(text, category)))
    reasons = []
    for rule, (action, remark) in fired:
        plain = Reason("rule", action, describe_rule(rule) + remark)
        found = [
            replace(plain, category=category, spans=spans_of(category), score=scores[category])
            for category in sorted(set(classes_behind(rule.when, scores)))
        ] or [plain]
        if not any(reason.spans for reason in found):
            found = [_held(reason, "No single word could be rewritten.") for reason in found]
        reasons += found
    return sorted(reasons, key=lambda reason: (reason.category or "", reason.detail))


def _held(reason: Reason, why: str) -> Reason:
    """Turn a rewrite that cannot be carried out into a hold."""
    if reason.action not in REWRITES:
        return reason
    return replace(reason, action="hold", detail=f"{reason.detail} {why}")


def _finding_reasons(message: Message, author: Author, policy: Policy) -> Iterator[Reason]:
    for link in message.links:
        if link.denied:
            action, category = "block", "denied-link"
        else:
            # The warning page stands before the link, so the post itself is not folded.
            action = "notify" if policy.risky_links == "warn" else policy.risky_links
            category = "risky-link"
        detail = f"Link to {link.domain}. {link.why}"
        yield Reason("link", action, detail, category, spans=(link.span,))
    if message.has_picture and policy.pictures != "allow":
        if policy.pictures == "hold":
            yield Reason("picture", "hold", "Pictures on this wall wait for review.")
        else:
            yield Reason("picture", "block", "This wall takes no pictures.")
    for place in message.hidden_places:
        action = "notify" if author.is_owner else "hold"
        yield Reason("picture", action, f"Hidden message in {place}.", "hidden-message", "hidden")
    for scan in message.failed_scans:
        yield Reason("fault", "hold", f"The {scan} scan could not check this message.")
