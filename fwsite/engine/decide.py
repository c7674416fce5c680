"""The one decision that posts, comments, edits, the tester and `fwsite check` share."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Protocol

from fwsite.engine.conditions import Scores, holds, levels_behind, margin
from fwsite.engine.policy import Policy, Rule
from fwsite.engine.rewriting import Edit, leaves_no_word, mask, rewrite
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
from fwsite.screening import find_links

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
    judge, texts = _Judge(author, policy, classifier, now), message.texts()
    reasons = list(_finding_reasons(message, author, policy))
    reasons += [r for part, text in texts.items() for r in judge.word_reasons(text, part)]
    scores: Scores = {}
    try:
        scores, by_rules = judge.label(texts)
        reasons += by_rules
        shown = {part: judge.rewritten(texts[part], part, reasons) for part in _editable(texts)}
    except Exception:
        log.exception("The classifier failed, so the message is held")
        reasons.append(Reason("fault", "hold", "The classifier could not check this message."))
        shown = {p: mask(texts[p], _edits(reasons, p)) for p in _editable(texts)}
    if leaves_no_word(message.body, _edits(reasons, "body")):
        reasons.append(Reason("rewrite", "block", "No word was left after stripping."))
    reasons = [_workable(reason, author) for reason in reasons]
    outcomes = (OUTCOME_OF_ACTION[reason.action] for reason in reasons)
    outcome = max(outcomes, key=OUTCOMES.index, default="published")
    return Verdict(outcome, shown["body"], shown.get("alt", ""), scores, tuple(reasons))


@dataclass(frozen=True)
class _Judge:
    author: Author
    policy: Policy
    classifier: Classifier
    now: datetime

    def word_reasons(self, text: str, part: str) -> Iterator[Reason]:
        for source, words in (("site word", self.policy.site_words), ("word", self.policy.words)):
            label = "Site-wide filter word" if source == "site word" else "Filter word"
            for word, match in words.find(text, self.author.name, self.now):
                detail, spans = f"{label} “{word.word}”.", ((match.start, match.end),)
                yield Reason(
                    source, word.action, detail, word.category, part, spans, word.word, word.id
                )

    def label(self, texts: Mapping[str, str]) -> tuple[Scores, list[Reason]]:
        """Each class's highest score among the parts, and what the rules make of these."""
        by_part = {part: self._score(text) for part, text in texts.items()}
        scores = {name: max(each[name] for each in by_part.values()) for name in by_part["body"]}
        reasons, spans = [], dict[tuple[str, str], tuple[Span, ...]]()
        for rule, (action, remark) in self._fired(scores).items():
            blamed = {
                (part, level.category)
                for level in levels_behind(rule.when, scores)
                for part in texts
                if holds(level, by_part[part])
            }
            for part, name in blamed - spans.keys():
                spans[part, name] = tuple(self.classifier.spans(texts[part], name))
            plain = Reason("rule", action, describe_rule(rule) + remark)
            found = [
                replace(plain, category=c, part=p, spans=spans[p, c], score=by_part[p][c])
                for p, c in blamed
            ] or [plain]
            with_spans = {reason.part for reason in found if reason.spans}
            reasons += [
                r if r.part in with_spans else _held(r, "No single word could be rewritten.")
                for r in found
            ]
        return scores, sorted(reasons, key=lambda r: (r.category or "", r.part, r.detail))

    def rewritten(self, text: str, part: str, reasons: list[Reason]) -> str:
        """Masks instead wherever a rewrite would itself make something that the wall stops."""
        if not (edits := _edits(reasons, part)):
            return text
        dealt_with = {(r.source, r.word) for r in reasons if r.action not in REWRITES}

        def forbidden_words(candidate: str) -> list[Span]:
            return [
                r.spans[0]
                for r in self.word_reasons(candidate, part)
                if r.action not in ("warn", "notify") and (r.source, r.word) not in dealt_with
            ]

        result = rewrite(text, edits, forbidden_words)
        # "go dog kill dog yourself" must not be stripped into a threat, nor a gap into a link.
        new_rules = self._fired(self._score(result)).keys() - self._fired(self._score(text)).keys()
        if new_rules or _addresses(result) - _addresses(text):
            return rewrite(text, [(span, "mask") for span, _ in edits], forbidden_words)
        return result

    def _score(self, text: str) -> Scores:
        return self.classifier.score(text, self.policy.topic)

    def _fired(self, scores: Scores) -> dict[Rule, tuple[str, str]]:
        """Each rule that acts, with its action, and a remark if that is not the rule's own."""
        fired = {}
        for rule in self.policy.rules:
            if rule.paused or not holds(rule.when, scores):
                continue
            if (covered := rule.who.covers(self.author)) is None:
                fired[rule] = "hold", " The author's profile does not say."
            elif covered and rule.action == "block" and margin(rule.when, scores) < rule.tolerance:
                fired[rule] = "hold", " This was a close call."
            elif covered:
                fired[rule] = rule.action, ""
        return fired


def _editable(texts: Mapping[str, str]) -> list[str]:
    return [part for part in _EDITABLE_PARTS if part in texts]


def _edits(reasons: list[Reason], part: str) -> list[Edit]:
    rewriting = (r for r in reasons if r.part == part and r.action in REWRITES)
    return [(span, reason.action) for reason in rewriting for span in reason.spans]


def _addresses(text: str) -> set[str]:
    return {link.url for link in find_links(text)}


def _workable(reason: Reason, author: Author) -> Reason:
    if reason.part not in _EDITABLE_PARTS:
        reason = _held(reason, "A picture cannot be rewritten.")
    if author.is_owner and reason.source == "site word" and reason.action == "hold":
        return replace(reason, action="block")  # or they would review their own message
    return reason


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
        yield Reason("link", action, detail, category, link.part, (link.span,))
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
