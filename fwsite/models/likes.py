"""Who likes which post or comment."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import ForeignKey, func, select
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.models.base import Base, Created, MemberId, db
from fwsite.models.members import Member


class Like(Base):
    __tablename__ = "likes"

    post_id: Mapped[int] = mapped_column(
        ForeignKey("posts.id", ondelete="CASCADE"), primary_key=True
    )
    member_id: Mapped[MemberId] = mapped_column(primary_key=True, index=True)
    created_at: Mapped[Created]


class Likes(NamedTuple):
    total: int = 0
    is_liked: bool = False  # by the reader


def likes_of(
    post_ids: Collection[int], reader_id: int, ignored: Collection[int]
) -> dict[int, Likes]:
    """Without those of members whom the reader ignores, or whose posts an admin has hidden."""
    hidden = select(Member.id).where(Member.posts_hidden)
    query = (
        select(Like.post_id, func.count(), func.count().filter(Like.member_id == reader_id))
        .where(Like.post_id.in_(post_ids))
        .where(Like.member_id.not_in(ignored), Like.member_id.not_in(hidden))
        .group_by(Like.post_id)
    )
    return {post_id: Likes(total, own > 0) for post_id, total, own in db.session.execute(query)}
