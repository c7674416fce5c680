"""Ban rules and their arithmetic."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Protocol

from fwsite.engine.who import EVERYONE, Author, Who

MAX_BAN_RULES = 10
MAX_WINDOW_DAYS = 365
MAX_BAN_HOURS = 24 * 365
MAX_COUNT = 1000
SCOPES = ("wall", "site")
_ABUSES_TO_COUNT_ELSEWHERE = 3


@dataclass(frozen=True)
class AttemptCounts:
    attempts: int
    blocked: int
    blocked_fairly: int  # by the site's standard: see Verdict.counts_elsewhere


@dataclass(frozen=True)
class BlockedShare:
    above: float
    min_attempts: int
    days: int
    scope: str = "wall"

    def exceeded(self, blocked: int, attempts: int) -> bool:
        return attempts >= self.min_attempts and blocked / attempts > self.above


@dataclass(frozen=True)
class EarlierBans:
    at_least: int
    days: int
    scope: str = "wall"


@dataclass(frozen=True)
class BanRule:
    blocked_share: BlockedShare | None = None
    earlier_bans: EarlierBans | None = None
    hours: int | None = None  # None: until the owner lifts it
    who: Who = EVERYONE
    paused: bool = False

    @property
    def looks_past_this_attempt(self) -> bool:
        """Whether it can come due between two attempts on this wall."""
        share = self.blocked_share
        return self.earlier_bans is not None or (share is not None and share.scope == "site")


DEFAULT_BAN_RULE = BanRule(BlockedShare(above=0.8, min_attempts=5, days=7), hours=24)


class Record(Protocol):
    """One author's past, as seen from one wall."""

    def attempts(self, scope: str, since: datetime) -> AttemptCounts:
        """Leaves out whatever came before the end of the author's last ban on this wall."""

    def bans(self, scope: str, since: datetime) -> tuple[int, int]:
        """All bans, and those among them that no ban on this wall has answered yet."""


@dataclass(frozen=True)
class DueBan:
    rule: BanRule
    ends_at: datetime | None
    counts_elsewhere: bool
    answers_earlier_bans: bool


def due_ban(
    rules: Iterable[BanRule], author: Author, record: Record, now: datetime
) -> DueBan | None:
    """The longest ban that the rules call for."""
    rules = [rule for rule in rules if not rule.paused and rule.who.covers(author)]
    due: list[BanRule] = []
    fair = False
    # Rules about earlier bans go last, as a ban that is just starting counts for them.
    for rule in sorted(rules, key=lambda rule: rule.earlier_bans is not None):
        starting = {"wall": any(r.earlier_bans is None for r in due), "site": fair}
        if (earlier := rule.earlier_bans) is not None:
            total, unanswered = record.bans(earlier.scope, now - timedelta(days=earlier.days))
            is_news = unanswered or starting[earlier.scope] or rule.blocked_share
            if total + starting[earlier.scope] < earlier.at_least or not is_news:
                continue
        if (share := rule.blocked_share) is not None:
            counts = record.attempts(share.scope, now - timedelta(days=share.days))
            blocked = counts.blocked if share.scope == "wall" else counts.blocked_fairly
            if not share.exceeded(blocked, counts.attempts):
                continue
            fair = fair or (earlier is None and _counts_elsewhere(share, counts))
        due.append(rule)
    if not due:
        return None
    longest = max(due, key=lambda rule: (rule.hours is None, rule.hours))
    ends_at = None if longest.hours is None else now + timedelta(hours=longest.hours)
    return DueBan(longest, ends_at, fair, any(rule.earlier_bans for rule in due))


def _counts_elsewhere(share: BlockedShare, counts: AttemptCounts) -> bool:
    """Only for repeated abuse on this very wall, so that no hair-trigger rule can set a trap."""
    enough = share.scope == "wall" and counts.blocked_fairly >= _ABUSES_TO_COUNT_ELSEWHERE
    return enough and share.exceeded(counts.blocked_fairly, counts.attempts)
