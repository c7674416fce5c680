"""What goes into a decision, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fwsite.vocabulary import ABUSE_CLASSES

Span = tuple[int, int]
Texts = Mapping[str, str]  # the parts of a message, by name

OUTCOMES = ("published", "changed", "held", "blocked")  # from lenient to strict
REWRITES = ("strip", "mask", "null", "shuffle")  # where they overlap, the earlier one wins
WORD_SOURCES = ("word", "site word")
RULE_SOURCES = ("rule", "house rule")
OUTCOME_OF_ACTION = {
    "block": "blocked",
    "hold": "held",
    "notify": "published",
    "note": "published",  # only for the log: nobody can choose it
    "warn": "changed",
    **dict.fromkeys(REWRITES, "changed"),
}
# The score from which a block counts against its author on other walls too.
SITE_STANDARD = 0.8


@dataclass(frozen=True)
class LinkFinding:
    span: Span
    domain: str
    why: str
    denied: bool = False
    part: str = "body"


@dataclass(frozen=True)
class Message:
    body: str
    alt_text: str = ""
    links: tuple[LinkFinding, ...] = ()
    has_picture: bool = False
    picture_text: str = ""
    hidden_text: str = ""
    hidden_places: tuple[str, ...] = ()
    failed_scans: tuple[str, ...] = ()
    metadata_text: str = ""  # from the picture's file; the served copy has none of it
    distress: float = 0.0  # from fwsite.classifier.distress

    def texts(self) -> dict[str, str]:
        """The body, and every other part that has text, by name."""
        others = {"alt": self.alt_text, "picture": self.picture_text, "hidden": self.hidden_text}
        return {"body": self.body} | {part: text for part, text in others.items() if text}

    def logged_texts(self) -> dict[str, str]:
        return self.texts() | ({"metadata": self.metadata_text} if self.metadata_text else {})


@dataclass(frozen=True)
class Reason:
    source: str  # one of the sources above, or "link", "picture", "consent", "rewrite", "fault"
    action: str
    detail: str  # for the owner: it may name their words and rules
    category: str | None = None
    part: str = "body"
    spans: tuple[Span, ...] = ()
    word: str | None = None
    word_id: int | None = None
    score: float | None = None


@dataclass(frozen=True)
class Verdict:
    outcome: str
    text: str
    alt_text: str = ""
    scores: Mapping[str, float] = field(default_factory=dict)  # of the text that readers get
    reasons: tuple[Reason, ...] = ()

    @property
    def warning(self) -> str:
        """The categories to name on the fold, comma-separated. Empty if nothing is folded."""
        named = {reason.category or "other" for reason in self.reasons if reason.action == "warn"}
        return ",".join(sorted(named))

    @property
    def counts_elsewhere(self) -> bool:
        """Blocked by a standard that no wall owner can bend, so that traps stay on their wall."""
        if self.outcome != "blocked":
            return False
        if any(
            r.source in ("site word", "house rule") and r.action == "block" for r in self.reasons
        ):
            return True
        return any(self.scores.get(name, 0) >= SITE_STANDARD for name in ABUSE_CLASSES)

    def hits(self) -> list[tuple[str, str]]:
        """A (kind, category) pair for each word occurrence, each deciding class, each finding."""
        words = [reason for reason in self.reasons if reason.source in WORD_SOURCES]
        hits = [("word", reason.category or "other") for reason in words]
        if not any(reason.action == "block" for reason in words):
            classes = {r.category for r in self.reasons if r.source in RULE_SOURCES and r.category}
            hits += [("classifier", category) for category in sorted(classes)]
        findings = (r for r in self.reasons if r.source in ("link", "picture") and r.category)
        hits += [("finding", str(reason.category)) for reason in findings]
        if any(r.part == "picture" and r.source != "link" for r in self.reasons):
            hits.append(("finding", "picture-text"))
        return hits
