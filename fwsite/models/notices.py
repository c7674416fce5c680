"""The inbox, and mail that is waiting to leave."""

from collections.abc import Collection
from datetime import datetime, timedelta

from sqlalchemy import ForeignKey, Index, Select, bindparam, delete, func, insert, select, update
from sqlalchemy.orm import Mapped, joinedload, mapped_column, relationship

from fwsite.models.bans import Ban, in_force
from fwsite.models.base import MAX_ID, NEVER_REUSE_IDS, Base, Created, Id, MemberId, db
from fwsite.models.friendships import Friendship, not_ignored
from fwsite.models.members import Member
from fwsite.models.posts import TAKEN_DOWN, Post
from fwsite.models.prepared import Prepared

MAX_UNREAD_SHOWN = 99
MAX_NUDGES_A_DAY = 10  # of one kind, from one member to another


class Notice(Base):
    __tablename__ = "notices"
    __table_args__ = (
        Index(None, "member_id", "is_read", "id"),
        Index(None, "member_id", "id"),
        NEVER_REUSE_IDS,
    )

    id: Mapped[Id]
    member_id: Mapped[MemberId]
    actor_id: Mapped[MemberId] = mapped_column(index=True)
    kind: Mapped[str]  # templates/notices/inbox.html has a sentence for each
    post_id: Mapped[int | None] = mapped_column(
        ForeignKey("posts.id", ondelete="CASCADE"), index=True
    )
    moment: Mapped[datetime | None]  # when a ban ends, or when a reviewed message was sent
    note: Mapped[str] = mapped_column(default="")  # an admin's reason
    excerpt: Mapped[str] = mapped_column(default="")  # of the member's own message
    created_at: Mapped[Created]
    is_read: Mapped[bool] = mapped_column(default=False)

    actor: Mapped[Member] = relationship(foreign_keys="Notice.actor_id", lazy="raise")
    post: Mapped[Post | None] = relationship(lazy="raise")


_NEW_NOTICE = Prepared(insert(Notice))


def notify(member_id: int, kind: str, actor_id: int, now: datetime, **about: object) -> None:
    if member_id != actor_id:
        _NEW_NOTICE.run(member_id=member_id, actor_id=actor_id, kind=kind, created_at=now, **about)


def nudge(
    member_ids: Collection[int], kind: str, actor_id: int, now: datetime, post_id: int | None = None
) -> None:
    """A notice that anybody can cause from anywhere, and that must not become a way to pester.

    It comes once for a message and a few times a day, and never past a blacklist, mute or ban.
    """
    wanted = set(member_ids) - {actor_id}
    if not wanted:
        return
    sent = select(Notice.member_id).where(Notice.actor_id == actor_id, Notice.member_id.in_(wanted))
    today = sent.where(Notice.kind == kind, Notice.created_at > now - timedelta(days=1))
    spared = today.group_by(Notice.member_id).having(func.count() >= MAX_NUDGES_A_DAY)
    ignoring = select(Friendship.sender_id).where(
        Friendship.getter_id == actor_id, Friendship.blist | Friendship.muted
    )
    banning = select(Ban.wall_id).where(Ban.member_id == actor_id, in_force(now))
    told = [sent.where(Notice.post_id == post_id)] if post_id else []
    for member_id in wanted - set(db.session.scalars(spared.union(ignoring, banning, *told))):
        notify(member_id, kind, actor_id, now, post_id=post_id)


def tell(member_id: int, kind: str, now: datetime, **about: object) -> None:
    """A notice from the site. It stands in the member's own name, so no mute can hide it."""
    db.session.add(
        Notice(member_id=member_id, actor_id=member_id, kind=kind, created_at=now, **about)
    )


_STANDS = Notice.post_id.is_(None) | Notice.post_id.not_in(TAKEN_DOWN)
_THEIRS = select(Notice.id).where(Notice.member_id == bindparam("member"))
_RECENT = Prepared(
    _THEIRS.where(
        Notice.kind == bindparam("kind"),
        Notice.actor_id == bindparam("actor"),
        Notice.created_at > bindparam("since"),
    ).limit(1)
)
_unread = _THEIRS.filter_by(is_read=False).where(not_ignored(Notice.actor_id, bindparam("member")))
_unread = _unread.where(_STANDS).order_by(Notice.id.desc()).limit(MAX_UNREAD_SHOWN + 1)
_UNREAD = select(func.count(), func.max(_unread.subquery().c.id))


def was_notified(member_id: int, kind: str, actor_id: int, since: datetime) -> bool:
    return bool(_RECENT.run(member=member_id, kind=kind, actor=actor_id, since=since))


def withdraw_notice(member_id: int, kind: str, actor_id: int) -> None:
    db.session.execute(delete(Notice).filter_by(member_id=member_id, kind=kind, actor_id=actor_id))


def notices_for(member_id: int, ignored: Collection[int], before: int = MAX_ID) -> Select:
    about = (joinedload(Notice.actor), joinedload(Notice.post).joinedload(Post.author))
    query = select(Notice).options(*about).where(Notice.actor_id.not_in(ignored), _STANDS)
    return query.where(Notice.member_id == member_id, Notice.id < before).order_by(Notice.id.desc())


def unread_state(member_id: int) -> tuple[int, int | None]:
    """How many notices are unread, and the newest of them."""
    count, newest = db.session.connection().execute(_UNREAD, {"member": member_id}).one()
    return count, newest


def mark_read(member_id: int, notice_ids: list[int] | None = None) -> None:
    unread = update(Notice).filter_by(member_id=member_id, is_read=False)
    if notice_ids is not None:
        unread = unread.where(Notice.id.in_(notice_ids))
    db.session.execute(unread.values(is_read=True))


def drop_notices(before: datetime) -> None:
    db.session.execute(delete(Notice).where(Notice.created_at < before))


class Mail(Base):
    __tablename__ = "outbox"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    member_id: Mapped[MemberId] = mapped_column(index=True)
    recipient: Mapped[str]
    subject: Mapped[str]
    body: Mapped[str]
    created_at: Mapped[Created]
    next_try_at: Mapped[Created] = mapped_column(index=True)
    tries: Mapped[int] = mapped_column(default=0)
    last_error: Mapped[str | None]


def next_due_mail(now: datetime) -> Mail | None:
    due = select(Mail).where(Mail.next_try_at <= now).order_by(Mail.next_try_at, Mail.id)
    return db.session.scalar(due.limit(1).execution_options(populate_existing=True))


def claim_mail(mail: Mail, until: datetime) -> bool:
    """True for the one worker that gets to send it."""
    unclaimed = update(Mail).where(Mail.id == mail.id, Mail.tries == mail.tries)
    claim = unclaimed.values(next_try_at=until, tries=mail.tries + 1)
    return db.session.scalar(claim.returning(Mail.id)) is not None


def stuck_mail() -> tuple[int, str | None]:
    """How many mails have failed so far, and one of the errors."""
    query = select(func.count(Mail.last_error), func.max(Mail.last_error))
    count, error = db.session.execute(query).one()
    return count, error
