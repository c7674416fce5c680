"""The one decision that posts, comments, edits, the tester and `fwsite check` share."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from functools import cache, partial
from itertools import product
from typing import Protocol

from fwsite.engine.conditions import Scores, holds, levels_behind
from fwsite.engine.distress import MIN_DISTRESS, texts_to_judge
from fwsite.engine.policy import Policy, Rule
from fwsite.engine.rewriting import Edit, leaves_no_word, mask, rewrite
from fwsite.engine.rulings import edits_of, rulings, word_reason
from fwsite.engine.verdict import (
    OUTCOME_OF_ACTION,
    OUTCOMES,
    REWRITES,
    SITE_STANDARD,
    WORD_SOURCES,
    Message,
    Reason,
    Span,
    Texts,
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
        policy = Policy(
            site_words=policy.site_words, house_rules=policy.house_rules, topic=policy.topic
        )
    judge = _Judge(author, policy, classifier, now, message.distress >= MIN_DISTRESS)
    texts = message.texts()
    reasons = list(_finding_reasons(message, author, policy))
    reasons += [r for part, text in texts.items() for r in judge.word_reasons(text, part)]
    try:
        reasons += judge.rule_reasons(texts, reasons)
        shown = judge.shown(texts, reasons)
        scores = judge.scores(shown)
    except Exception:
        log.exception("The classifier failed, so the message is held")
        reasons.append(Reason("fault", "hold", "The classifier could not check this message."))
        shown, scores = {p: mask(text, edits_of(reasons, p)) for p, text in texts.items()}, {}
    if leaves_no_word(message.body, edits_of(reasons, "body")):
        reasons.append(Reason("rewrite", "block", "No word was left after stripping."))
    reasons = [_workable(reason, author) for reason in reasons]
    if message.metadata_text:
        alone = decide(Message(message.metadata_text), author, policy, classifier, now)
        reasons += _metadata_reasons(alone, author)
    outcomes = (OUTCOME_OF_ACTION[reason.action] for reason in reasons)
    outcome = max(outcomes, key=OUTCOMES.index, default="published")
    return Verdict(outcome, shown["body"], shown.get("alt", ""), scores, tuple(reasons))


class _Judge:
    def __init__(
        self, author: Author, policy: Policy, model: Classifier, now: datetime, in_distress: bool
    ) -> None:
        self.author, self.policy, self.now = author, policy, now
        # The classifier is the slow part, so it sees no text twice.
        ask = cache(lambda text: model.score(text, policy.topic))
        self._score = cache(lambda text: _highest([*map(ask, texts_to_judge(text, in_distress))]))
        self._spans = cache(lambda text, name: model.spans(text, name))

    def word_reasons(self, text: str, part: str) -> Iterator[Reason]:
        for source, words in (("site word", self.policy.site_words), ("word", self.policy.words)):
            for word, match in words.find(text, self.author.name, self.now):
                yield word_reason(word, match, part, source)

    def rule_reasons(self, texts: Texts, by_words: list[Reason]) -> list[Reason]:
        """Rules judge the text that readers would get, and some rewrite it in their turn."""
        rules, after_words = self.policy.rules, self.shown(texts, by_words)
        acting = rulings(rules, self.scores(after_words), self.author)
        found = self._blame(acting, texts, after_words, by_words)

        # What then remains meets the house rules, and the rules that have not acted yet.
        so_far = by_words + found
        final = self.shown(texts, so_far)
        waiting = [rule for rule in rules if rule not in acting and rule.action not in REWRITES]
        late = rulings(waiting, self.scores(final), self.author)
        house = rulings(self.policy.house_rules, self.scores(final), self.author)
        found += self._blame(late, texts, final, so_far)
        found += [replace(r, source="house rule") for r in self._blame(house, texts, final, so_far)]
        return sorted(found, key=lambda r: (r.category or "", r.part, r.detail))

    def scores(self, texts: Texts) -> Scores:
        """Each class's highest score among the parts."""
        return _highest([self._score(text) for text in texts.values()])

    def shown(self, texts: Texts, reasons: list[Reason]) -> Texts:
        return {part: self._rewritten(text, part, reasons) for part, text in texts.items()}

    def _blame(
        self, acting: Mapping[Rule, Reason], sent: Texts, shown: Texts, earlier: list[Reason]
    ) -> list[Reason]:
        """Each ruling once for every class and part behind it, with the words that carry these."""
        reasons = []
        for rule, ruling in acting.items():
            blamed = {}
            for level, part in product(levels_behind(rule.when, self.scores(shown)), shown):
                name, scores = level.category, self._score(shown[part])
                if holds(level, scores):
                    spans = self._words_behind(name, sent[part], edits_of(earlier, part))
                    blamed[name, part] = replace(
                        ruling, category=name, part=part, spans=spans, score=scores[name]
                    )
            rewritable = {reason.part for reason in blamed.values() if reason.spans}
            reasons += [
                r if r.part in rewritable else _held(r, "No single word could be rewritten.")
                for r in blamed.values() or [ruling]
            ]
        return reasons

    def _words_behind(self, name: str, text: str, edits: list[Edit]) -> tuple[Span, ...]:
        # Masking keeps every position, so these spans are true of the text as it was sent.
        rest = mask(text, edits)
        return tuple((a, b) for a, b in self._spans(rest, name) if rest[a:b].strip("* "))

    def _rewritten(self, text: str, part: str, reasons: list[Reason]) -> str:
        """Masks instead wherever a rewrite would itself make something that the wall stops."""
        if part not in _EDITABLE_PARTS or not (edits := edits_of(reasons, part)):
            return text
        forbidden = partial(self._forbidden_words, reasons)
        result = rewrite(text, edits, forbidden)
        # "go dog kill dog yourself" must not be stripped into a threat, nor a gap into a link.
        set_off = self._rules_set_off(result)
        if (set_off and set_off - self._rules_set_off(text)) or _urls(result) - _urls(text):
            return rewrite(text, [(span, "mask") for span, _ in edits], forbidden)
        return result

    def _forbidden_words(self, known: list[Reason], candidate: str) -> list[Span]:
        dealt_with = {(r.source, r.word) for r in known if r.action not in REWRITES}
        found = self.word_reasons(candidate, "body")
        return [r.spans[0] for r in found if (r.source, r.word) not in dealt_with]

    def _rules_set_off(self, text: str) -> set[Rule]:
        return set(rulings(self.policy.rules, self._score(text), self.author))


def _highest(scores: list[Scores]) -> Scores:
    return {name: max(each[name] for each in scores) for name in scores[0]}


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


def _metadata_reasons(alone: Verdict, author: Author) -> Iterator[Reason]:
    """Nobody is shown this text and the sender may not know of it, so it can only hold."""
    yield Reason("picture", "note", "Text in the picture's file was removed.", part="metadata")
    for reason in alone.reasons:
        # The classifier was not trained on what cameras write, so it has to be sure.
        objects = reason.source in WORD_SOURCES or (reason.score or 0) >= SITE_STANDARD
        if objects and not author.is_owner:
            action = "notify" if reason.action == "notify" else "hold"
            yield replace(reason, action=action, part="metadata")
