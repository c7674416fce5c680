"""Automatic bans, and the record of an author that ban rules read."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, Index, Select, bindparam, case, func, literal_column, select
from sqlalchemy.orm import Mapped, joinedload, mapped_column, relationship

from fwsite.engine.bans import AttemptCounts, BanRule
from fwsite.engine.sentences import describe_ban_rule
from fwsite.engine.verdict import OUTCOMES
from fwsite.models.attempts import Attempt
from fwsite.models.base import NEVER_REUSE_IDS, Base, Id, MemberId, db
from fwsite.models.members import Member
from fwsite.models.prepared import Prepared


class Ban(Base):
    __tablename__ = "bans"
    __table_args__ = (Index(None, "member_id", "wall_id"), NEVER_REUSE_IDS)

    id: Mapped[Id]
    wall_id: Mapped[MemberId] = mapped_column(index=True)
    member_id: Mapped[MemberId]
    started_at: Mapped[datetime]
    ends_at: Mapped[datetime | None]
    reason: Mapped[str]
    counts_elsewhere: Mapped[bool]
    answers_earlier_bans: Mapped[bool]
    was_lifted: Mapped[bool] = mapped_column(default=False)

    member: Mapped[Member] = relationship(foreign_keys="Ban.member_id", lazy="raise")


def in_force(now: datetime | ColumnElement[datetime]) -> ColumnElement[bool]:
    return Ban.ends_at.is_(None) | (Ban.ends_at > now)


def bans_in_force(wall_id: int, now: datetime) -> Select:
    query = select(Ban).options(joinedload(Ban.member)).order_by(Ban.id.desc())
    return query.where(Ban.wall_id == wall_id, in_force(now))


_ANYWHERE = select(
    func.count().label("attempts"),
    func.count(case((Attempt.outcome == "blocked", 1))).label("blocked"),
    func.count(case((Attempt.counts_elsewhere, 1))).label("blocked_fairly"),
).where(
    Attempt.author_id == bindparam("author"),
    Attempt.created_at > bindparam("since"),
    Attempt.counts_for_bans,
)
# Always true, but it lets the index on (author, outcome, wall, time) serve.
_ANY_OUTCOME = Attempt.outcome.in_([literal_column(f"'{name}'") for name in OUTCOMES])
_ATTEMPT_COUNTS = {
    # Posts to their own wall meet no filter, and would water the share down.
    "site": Prepared(_ANYWHERE.where(Attempt.wall_id != Attempt.author_id)),
    "wall": Prepared(_ANYWHERE.where(Attempt.wall_id == bindparam("wall"), _ANY_OUTCOME)),
}


@dataclass(frozen=True)
class AuthorRecord:
    wall_id: int
    author_id: int
    last_ban_end: datetime | None

    def attempts(self, scope: str, since: datetime) -> AttemptCounts:
        since = max(since, self.last_ban_end or since)
        counts = _ATTEMPT_COUNTS[scope].run(author=self.author_id, wall=self.wall_id, since=since)
        return AttemptCounts(**counts)

    def bans(self, scope: str, since: datetime) -> tuple[int, int]:
        theirs = Ban.member_id == self.author_id
        here = Ban.wall_id == self.wall_id
        answers = Ban.answers_earlier_bans | Ban.was_lifted  # lifting forgives all so far
        answered_until = db.session.scalar(
            select(func.max(Ban.ends_at)).where(theirs, here, answers)
        )
        counted = here if scope == "wall" else Ban.counts_elsewhere
        starts = db.session.scalars(
            select(Ban.started_at).where(theirs, counted, Ban.started_at > since)
        ).all()
        return len(starts), sum(answered_until is None or at > answered_until for at in starts)

    def was_let_off(self, rule: BanRule) -> bool:
        theirs = select(Ban.reason).filter_by(member_id=self.author_id, wall_id=self.wall_id)
        reasons = db.session.scalars(theirs.where(Ban.was_lifted))
        return any(describe_ban_rule(rule) in reason for reason in reasons)
