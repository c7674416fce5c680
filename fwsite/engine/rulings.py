"""What filter words and rules say about a text, on its way in and on its way out."""

from collections.abc import Iterable

from fwsite.engine.conditions import Scores, holds, holds_clearly
from fwsite.engine.policy import Rule, Word
from fwsite.engine.rewriting import Edit
from fwsite.engine.sentences import describe_rule
from fwsite.engine.verdict import REWRITES, Reason
from fwsite.engine.who import Author
from fwsite.matching import Match


def word_reason(word: Word, match: Match, part: str, source: str = "word") -> Reason:
    label = "Site-wide filter word" if source == "site word" else "Filter word"
    detail, spans = f"{label} “{word.word}”.", ((match.start, match.end),)
    return Reason(source, word.action, detail, word.category, part, spans, word.word, word.id)


def rulings(rules: Iterable[Rule], scores: Scores, author: Author) -> dict[Rule, Reason]:
    """Each rule that acts on these scores from this author, and what it does."""
    found = {}
    for rule in rules:
        if rule.paused or not holds(rule.when, scores):
            continue
        covered, sentence = rule.who.covers(author), describe_rule(rule)
        is_close_call = not holds_clearly(rule.when, scores, rule.tolerance)
        if covered is None:
            found[rule] = Reason("rule", "hold", f"{sentence} The author's profile does not say.")
        elif covered and rule.action == "block" and is_close_call:
            found[rule] = Reason("rule", "hold", f"{sentence} This was a close call.")
        elif covered:
            found[rule] = Reason("rule", rule.action, sentence)
    return found


def edits_of(reasons: Iterable[Reason], part: str) -> list[Edit]:
    rewriting = (r for r in reasons if r.part == part and r.action in REWRITES)
    return [(span, reason.action) for reason in rewriting for span in reason.spans]
