"""The one decision that posts, comments, edits, the tester and `fwsite check` share."""

import logging
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from functools import cache, partial
from itertools import product
from typing import Protocol

from fwsite.engine.conditions import Level, Scores, holds, levels_behind, margin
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


class _Judge:
    def __init__(self, author: Author, policy: Policy, model: Classifier, now: datetime) -> None:
        self.author, self.policy, self.now = author, policy, now
        # The classifier is the slow part, so it sees no text twice.
        self._score = cache(lambda text: model.score(text, policy.topic))
        self._spans = cache(lambda text, name: tuple(model.spans(text, name)))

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
        by_part = [self._score(text) for text in texts.values()]
        scores = {name: max(each[name] for each in by_part) for name in by_part[0]}
        reasons = []
        for rule, ruling in rulings(self.policy.rules, scores, self.author).items():
            reasons += self._blame(ruling, levels_behind(rule.when, scores), texts)
        return scores, sorted(reasons, key=lambda r: (r.category or "", r.part, r.detail))

    def _blame(
        self, ruling: Reason, levels: Iterable[Level], texts: Mapping[str, str]
    ) -> list[Reason]:
        """The ruling once for each class and part behind it, with the words that carry these."""
        blamed = {}
        for level, (part, text) in product(levels, texts.items()):
            name, scores = level.category, self._score(text)
            if holds(level, scores):
                found = replace(ruling, category=name, part=part, score=scores[name])
                blamed[name, part] = replace(found, spans=self._spans(text, name))
        rewritable = {reason.part for reason in blamed.values() if reason.spans}
        return [
            r if r.part in rewritable else _held(r, "No single word could be rewritten.")
            for r in blamed.values() or [ruling]
        ]

    def rewritten(self, text: str, part: str, reasons: list[Reason]) -> str:
        """Masks instead wherever a rewrite would itself make something that the wall stops."""
        if not (edits := _edits(reasons, part)):
            return text
        forbidden = partial(self._forbidden_words, reasons)
        result = rewrite(text, edits, forbidden)
        # "go dog kill dog yourself" must not be stripped into a threat, nor a gap into a link.
        if self._rules_set_off(result) - self._rules_set_off(text) or _urls(result) - _urls(text):
            return rewrite(text, [(span, "mask") for span, _ in edits], forbidden)
        return result

    def _forbidden_words(self, known: list[Reason], candidate: str) -> list[Span]:
        dealt_with = {(r.source, r.word) for r in known if r.action not in REWRITES}
        return [
            r.spans[0]
            for r in self.word_reasons(candidate, "body")
            if r.action not in ("warn", "notify") and (r.source, r.word) not in dealt_with
        ]

    def _rules_set_off(self, text: str) -> set[Rule]:
        return set(rulings(self.policy.rules, self._score(text), self.author))


def rulings(rules: Iterable[Rule], scores: Scores, author: Author) -> dict[Rule, Reason]:
    """Each rule that acts on these scores from this author, and what it does."""
    found = {}
    for rule in rules:
        if rule.paused or not holds(rule.when, scores):
            continue
        covered, sentence = rule.who.covers(author), describe_rule(rule)
        if covered is None:
            found[rule] = Reason("rule", "hold", f"{sentence} The author's profile does not say.")
        elif covered and rule.action == "block" and margin(rule.when, scores) < rule.tolerance:
            found[rule] = Reason("rule", "hold", f"{sentence} This was a close call.")
        elif covered:
            found[rule] = Reason("rule", rule.action, sentence)
    return found


def _editable(texts: Mapping[str, str]) -> list[str]:
    return [part for part in _EDITABLE_PARTS if part in texts]


def _edits(reasons: list[Reason], part: str) -> list[Edit]:
    rewriting = (r for r in reasons if r.part == part and r.action in REWRITES)
    return [(span, reason.action) for reason in rewriting for span in reason.spans]


def _urls(text: str) -> set[str]:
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
