"""What admins pin on everybody's Home, and who has dismissed it."""

from datetime import datetime

from sqlalchemy import JSON, ForeignKey, bindparam, delete, exists, select
from sqlalchemy.orm import Mapped, contains_eager, mapped_column, relationship

from fwsite.models.base import NEVER_REUSE_IDS, Base, Created, Id, MemberId, db
from fwsite.models.members import Member


class Announcement(Base):
    __tablename__ = "announcements"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    author_id: Mapped[MemberId]
    body: Mapped[str]
    scores: Mapped[dict[str, float]] = mapped_column(JSON)  # for readers' own rules
    created_at: Mapped[Created]
    expires_at: Mapped[datetime]

    author: Mapped[Member] = relationship(lazy="raise")


class Dismissal(Base):
    __tablename__ = "dismissals"

    announcement_id: Mapped[int] = mapped_column(
        ForeignKey("announcements.id", ondelete="CASCADE"), primary_key=True
    )
    member_id: Mapped[MemberId] = mapped_column(primary_key=True)


# Built once: Home runs this.
_CURRENT = (
    select(Announcement)
    .join(Announcement.author)
    .options(contains_eager(Announcement.author))
    .where(Announcement.expires_at > bindparam("now"), ~Member.posts_hidden)
    .order_by(Announcement.id.desc())
)
_PINNED = _CURRENT.where(
    ~exists().where(
        Dismissal.announcement_id == Announcement.id, Dismissal.member_id == bindparam("member")
    )
)


def current_announcements(now: datetime) -> list[Announcement]:
    return list(db.session.scalars(_CURRENT, {"now": now}))


def pinned_for(member_id: int, now: datetime) -> list[Announcement]:
    return list(db.session.scalars(_PINNED, {"now": now, "member": member_id}))


def drop_ended_announcements(now: datetime) -> None:
    db.session.execute(delete(Announcement).where(Announcement.expires_at <= now))
