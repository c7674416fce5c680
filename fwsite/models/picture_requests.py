"""The members for whose approval a held picture still waits."""

from sqlalchemy import ForeignKey, Select, exists, func, select
from sqlalchemy.orm import Mapped, joinedload, mapped_column

from fwsite.models.base import Base, Created, MemberId, db
from fwsite.models.posts import HeldMessage, is_from_heard_author, post_with_id


class PictureRequest(Base):
    __tablename__ = "picture_requests"

    attempt_id: Mapped[int] = mapped_column(
        ForeignKey("held_messages.attempt_id", ondelete="CASCADE"), primary_key=True
    )
    member_id: Mapped[MemberId] = mapped_column(primary_key=True, index=True)
    created_at: Mapped[Created]


def waiting_for(member_id: int) -> Select:
    return select(HeldMessage).join(PictureRequest).where(PictureRequest.member_id == member_id)


def pictures_to_approve(member_id: int) -> Select:
    waiting = waiting_for(member_id).where(is_from_heard_author(member_id))
    return waiting.options(joinedload(HeldMessage.author)).order_by(HeldMessage.attempt_id)


def picture_request_count(member_id: int) -> int:
    count = select(func.count()).select_from(HeldMessage).join(PictureRequest)
    theirs = count.where(PictureRequest.member_id == member_id, is_from_heard_author(member_id))
    return db.session.scalar(theirs) or 0


def awaits_members(attempt_id: int) -> bool:
    return bool(db.session.scalar(select(exists().where(PictureRequest.attempt_id == attempt_id))))


def picture_of(held: HeldMessage) -> str | None:
    """A held edit has no picture of its own."""
    edited = post_with_id(held.target_id) if held.target_id else None
    return (edited or held).picture
