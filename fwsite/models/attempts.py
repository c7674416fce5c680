"""Every message that met a filter, with the verdict on it."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import (
    JSON,
    ColumnElement,
    ForeignKey,
    Index,
    Text,
    bindparam,
    cast,
    func,
    insert,
    null,
    select,
    update,
)
from sqlalchemy.orm import Mapped, aliased, mapped_column, relationship

from fwsite.engine.verdict import OUTCOMES, Reason
from fwsite.models.base import NEVER_REUSE_IDS, Base, Created, Id, MemberId, db
from fwsite.models.members import Member
from fwsite.models.prepared import Prepared
from fwsite.models.stored_reasons import unpacked, without_links

_UNSYNCHRONIZED = {"synchronize_session": False}


class Attempt(Base):
    __tablename__ = "attempts"
    __table_args__ = (
        Index(None, "wall_id", "id"),
        Index(None, "author_id", "created_at"),
        Index(None, "author_id", "outcome", "wall_id", "created_at"),
        NEVER_REUSE_IDS,
    )

    id: Mapped[Id]
    wall_id: Mapped[MemberId]
    author_id: Mapped[MemberId]
    kind: Mapped[str]  # "post", "comment" or "edit"
    outcome: Mapped[str]
    counts_elsewhere: Mapped[bool]
    # False for an edit that passed, which costs nothing to repeat, and for words of distress.
    counts_for_bans: Mapped[bool] = mapped_column(default=True)
    created_at: Mapped[Created]
    fingerprint: Mapped[str]
    target_id: Mapped[int | None]  # the post that is commented on or edited; it may be gone
    post_id: Mapped[int | None] = mapped_column(
        ForeignKey("posts.id", ondelete="SET NULL"), index=True
    )
    scores: Mapped[dict[str, float]] = mapped_column(JSON)
    # Both are null for a message that no filter touched; the texts also once they are erased.
    reason_data: Mapped[list[dict[str, Any]] | None] = mapped_column(JSON(none_as_null=True))
    texts: Mapped[dict[str, str] | None] = mapped_column(JSON(none_as_null=True))
    decision: Mapped[str | None]  # on a held message: "approved", "rejected" or "withdrawn"
    # What its post said when that was edited or deleted.
    kept_texts: Mapped[dict[str, str] | None] = mapped_column(JSON(none_as_null=True))
    kept_at: Mapped[datetime | None]
    # Waiting for the "admin" or the "owner"; then "upheld" or "declined".
    appeal: Mapped[str | None]
    appealed_at: Mapped[datetime | None]

    author: Mapped[Member] = relationship(foreign_keys="Attempt.author_id", lazy="raise")
    wall: Mapped[Member] = relationship(foreign_keys="Attempt.wall_id", lazy="raise")

    @property
    def reasons(self) -> list[Reason]:
        return unpacked(self.reason_data)

    def shown_texts(self, posted: str | None) -> dict[str, str]:
        """What was sent. An untouched message is not stored twice: its post has the text."""
        if self.reason_data is None and posted is not None:
            return {"body": posted}
        return self.texts or self.kept_texts or {}


_HAS_TEXT = Attempt.texts.is_not(None)
Index(None, Attempt.created_at, sqlite_where=_HAS_TEXT, postgresql_where=_HAS_TEXT)
for _rare in (Attempt.kept_at, Attempt.appeal):
    Index(None, _rare, sqlite_where=_rare.is_not(None), postgresql_where=_rare.is_not(None))


_NEW_ATTEMPT = Prepared(insert(Attempt).returning(Attempt.id))


def add_attempt(**columns: object) -> int:
    return _NEW_ATTEMPT.run(**columns)["id"]


class Pace(NamedTuple):
    """How fast an author is sending. The twin is their last attempt, if this one repeats it."""

    last_minute: int
    twin_at: datetime | None = None
    twin_outcome: str | None = None
    twin_post_id: int | None = None
    twin_id: int | None = None
    twin_decision: str | None = None


_recent = aliased(Attempt)
_PACE = Prepared(
    select(
        select(func.count())
        .where(_recent.author_id == bindparam("author"), _recent.created_at > bindparam("since"))
        .label("last_minute"),
        Attempt.wall_id,
        Attempt.fingerprint,
        Attempt.created_at.label("twin_at"),
        Attempt.outcome.label("twin_outcome"),
        Attempt.post_id.label("twin_post_id"),
        Attempt.id.label("twin_id"),
        Attempt.decision.label("twin_decision"),
    )
    .where(Attempt.author_id == bindparam("author"))
    .order_by(Attempt.created_at.desc())
    .limit(1)
)


def pace(author_id: int, wall_id: int, fingerprint: str, now: datetime) -> Pace:
    last = _PACE.run(author=author_id, since=now - timedelta(minutes=1))
    if not last:
        return Pace(0)
    is_twin = (last.pop("wall_id"), last.pop("fingerprint")) == (wall_id, fingerprint)
    return Pace(**last) if is_twin else Pace(last["last_minute"])


_BLOCKED_COUNT = Prepared(
    select(func.count().label("blocked")).where(
        Attempt.author_id == bindparam("author"),
        Attempt.outcome == "blocked",
        Attempt.counts_for_bans,
        Attempt.wall_id == bindparam("wall"),
        Attempt.created_at >= bindparam("since"),
    )
)


def blocked_count(wall_id: int, author_id: int, since: datetime) -> int:
    return _BLOCKED_COUNT.run(author=author_id, wall=wall_id, since=since)["blocked"]


def outcomes_by_author(author_ids: list[int]) -> dict[int, dict[str, int]]:
    counts = {author_id: dict.fromkeys(OUTCOMES, 0) for author_id in author_ids}
    query = select(Attempt.author_id, Attempt.outcome, func.count())
    query = query.where(Attempt.author_id.in_(author_ids))
    for author_id, outcome, count in db.session.execute(
        query.group_by(Attempt.author_id, Attempt.outcome)
    ):
        counts[author_id][outcome] = count
    return counts


def blocks_by_site_standard() -> ColumnElement[int]:
    """For a query of members."""
    theirs = select(func.count()).where(
        Attempt.author_id == Member.id, Attempt.outcome == "blocked"
    )
    return theirs.where(Attempt.counts_elsewhere).scalar_subquery()


def keep_texts(post_id: int, texts: dict[str, str], now: datetime) -> None:
    """Notes what a post said, with the attempt that made it say so."""
    latest = select(func.max(_recent.id)).where(_recent.post_id == post_id).scalar_subquery()
    keeping = update(Attempt).where(Attempt.id == latest).values(kept_texts=texts, kept_at=now)
    db.session.execute(keeping, execution_options=_UNSYNCHRONIZED)


def earlier_texts(post_id: int, limit: int) -> list[dict[str, str]]:
    """What the post said before its edits, the first version first."""
    kept = select(Attempt.kept_texts).where(
        Attempt.post_id == post_id, Attempt.kept_at.is_not(None)
    )
    return [texts for texts in db.session.scalars(kept.order_by(Attempt.id).limit(limit)) if texts]


def erase_texts(before: datetime) -> None:
    is_old = _HAS_TEXT & (Attempt.created_at < before)
    has_link = cast(Attempt.reason_data, Text).contains('"link"')
    for attempt in db.session.scalars(select(Attempt).where(is_old, has_link)).all():
        attempt.reason_data = without_links(attempt.reason_data or [])
    sent = update(Attempt).where(is_old).values(texts=null())
    kept = update(Attempt).where(Attempt.kept_at < before).values(kept_texts=null(), kept_at=None)
    for erasing in (sent, kept):
        db.session.execute(erasing, execution_options=_UNSYNCHRONIZED)
