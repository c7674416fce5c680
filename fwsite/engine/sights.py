"""What a reader's own words and rules make of a published text. No classifier runs here."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from fwsite.engine.conditions import ALWAYS, Scores, levels_behind
from fwsite.engine.policy import Rule, WordSet
from fwsite.engine.rewriting import leaves_no_word, rewrite
from fwsite.engine.rulings import edits_of, rulings, word_reason
from fwsite.engine.verdict import REWRITES, Reason, Span, Texts
from fwsite.engine.who import Author


@dataclass(frozen=True)
class Sight:
    texts: Texts  # after the reader's rewriting
    reasons: tuple[Reason, ...] = ()

    @property
    def is_stopped(self) -> bool:
        """Left out wherever the reader has not asked for it."""
        return any(reason.action in ("block", "hold") for reason in self.reasons)

    @property
    def folded_for(self) -> list[Reason]:
        return [reason for reason in self.reasons if reason.action not in REWRITES]

    def unrewritten(self) -> "Sight":
        """For a text that is of use only as it is, such as an address: a rewrite folds it."""
        return replace(self, reasons=tuple(replace(r, action="warn") for r in self.reasons))


def sight_of(
    texts: Texts,
    scores: Scores | None,
    author: Author,
    words: WordSet,
    rules: Iterable[Rule],
    now: datetime,
) -> Sight:
    """`scores` are those stored with the text, or None while it has none."""

    def found(text: str, part: str) -> list[Reason]:
        matches = words.find(text, author.name, now, "reading") if text else []
        return [word_reason(w, match, part) for w, match in matches if w.action != "notify"]

    reasons = [reason for part, text in texts.items() for reason in found(text, part)]
    known = {reason.word for reason in reasons if reason.action not in REWRITES}

    def new_words(candidate: str) -> list[Span]:
        return [reason.spans[0] for reason in found(candidate, "body") if reason.word not in known]

    shown = dict(texts)
    for part, text in texts.items():
        if edits := edits_of(reasons, part):
            shown[part] = rewrite(text, edits, new_words)
    if leaves_no_word(texts.get("body", ""), edits_of(reasons, "body")):
        reasons.append(Reason("rewrite", "block", "No word was left after stripping."))
    reasons = [replace(r, action="hold") if _needs_picture_rewritten(r) else r for r in reasons]
    return Sight(shown, (*reasons, *_rule_reasons(rules, scores, author)))


def _needs_picture_rewritten(reason: Reason) -> bool:
    return reason.part == "picture" and reason.action in REWRITES


def _rule_reasons(rules: Iterable[Rule], scores: Scores | None, author: Author) -> list[Reason]:
    usable = [rule for rule in rules if scores or rule.when == ALWAYS]
    reasons = []
    for rule, ruling in rulings(usable, scores or {}, author).items():
        # Only the classifier knows which words a rule would rewrite, so the text is folded.
        action = "warn" if ruling.action in REWRITES else ruling.action
        category = next((level.category for level in levels_behind(rule.when, scores or {})), None)
        if action != "notify":
            reasons.append(replace(ruling, action=action, category=category))
    return reasons
