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
_MIN_ABUSES_TO_COUNT_ELSEWHERE = 3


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
    def names_only_who(self) -> bool:
        return self.blocked_share is None and self.earlier_bans is None

    @property
    def looks_past_this_attempt(self) -> bool:
        """Whether it can come due between two attempts on this wall."""
        share = self.blocked_share
        return share is None or self.earlier_bans is not None or share.scope == "site"


DEFAULT_BAN_RULE = BanRule(BlockedShare(above=0.8, min_attempts=5, days=7), hours=24)


class Record(Protocol):
    """One author's past, as seen from one wall."""

    def attempts(self, scope: str, since: datetime) -> AttemptCounts:
        """Leaves out whatever came before the end of the author's last ban on this wall."""

    def bans(self, scope: str, since: datetime) -> tuple[int, int]:
        """All bans, and those among them that this wall has not answered or forgiven yet."""

    def was_let_off(self, rule: BanRule) -> bool:
        """Whether the owner has lifted a ban that this rule called for."""


@dataclass(frozen=True)
class DueBan:
    rules: tuple[BanRule, ...]  # all that call for it, the longest first
    ends_at: datetime | None
    counts_elsewhere: bool
    answers_earlier_bans: bool


def due_ban(
    rules: Iterable[BanRule], author: Author, record: Record, now: datetime
) -> DueBan | None:
    """The longest ban that the rules call for."""
    rules = [rule for rule in rules if not rule.paused and rule.who.covers(author)]
    first = [r for r in rules if not r.earlier_bans and _is_blocked_often(r, record, now)]
    first += [r for r in rules if r.names_only_who and not record.was_let_off(r)]
    counts_elsewhere = any(_counts_elsewhere(rule, record, now) for rule in first)
    # A ban that is just starting counts for the rules about earlier bans.
    starting = {"wall": bool(first), "site": counts_elsewhere}
    again = [r for r in rules if _is_banned_often(r, record, now, starting)]
    if not (due := first + again):
        return None
    due.sort(key=lambda rule: (rule.hours is None, rule.hours), reverse=True)
    ends_at = None if due[0].hours is None else now + timedelta(hours=due[0].hours)
    return DueBan(tuple(due), ends_at, counts_elsewhere, answers_earlier_bans=bool(again))


def _is_blocked_often(rule: BanRule, record: Record, now: datetime) -> bool:
    if (share := rule.blocked_share) is None:
        return False
    counts = record.attempts(share.scope, now - timedelta(days=share.days))
    blocked = counts.blocked if share.scope == "wall" else counts.blocked_fairly
    return share.exceeded(blocked, counts.attempts)


def _is_banned_often(
    rule: BanRule, record: Record, now: datetime, starting: dict[str, bool]
) -> bool:
    if (earlier := rule.earlier_bans) is None:
        return False
    total, unanswered = record.bans(earlier.scope, now - timedelta(days=earlier.days))
    if total + starting[earlier.scope] < earlier.at_least:
        return False
    if rule.blocked_share:
        return _is_blocked_often(rule, record, now)
    return unanswered > 0 or starting[earlier.scope]  # the same bans are not answered twice


def _counts_elsewhere(rule: BanRule, record: Record, now: datetime) -> bool:
    """Only for repeated abuse on this very wall, so that no hair-trigger rule can set a trap."""
    if (share := rule.blocked_share) is None or share.scope != "wall":
        return False
    counts = record.attempts("wall", now - timedelta(days=share.days))
    abuses = counts.blocked_fairly
    return abuses >= _MIN_ABUSES_TO_COUNT_ELSEWHERE and share.exceeded(abuses, counts.attempts)
