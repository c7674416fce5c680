"""Decisions with scores that the test chooses."""

from datetime import UTC, datetime

from fwsite.engine.decide import decide
from fwsite.engine.policy import Policy, WordSet
from fwsite.engine.verdict import Message
from fwsite.engine.who import Author
from fwsite.vocabulary import SCORE_NAMES

NOW = datetime(2026, 3, 1, tzinfo=UTC)
BOB = Author("bob")


class FixedScores:
    def __init__(self, blame="", **scores):
        self.scores, self.blame = dict.fromkeys(SCORE_NAMES, 0.0) | scores, blame

    def score(self, text, context=""):
        return self.scores

    def spans(self, text, category):
        start = text.find(self.blame)
        return [(start, start + len(self.blame))] if self.blame and start >= 0 else []


def judge(message, *words, rules=(), allowed=(), author=BOB, model=None, now=NOW, **policy):
    message = Message(message) if isinstance(message, str) else message
    policy = Policy(WordSet(words, allowed), tuple(rules), **policy)
    return decide(message, author, policy, model or FixedScores(), now)
