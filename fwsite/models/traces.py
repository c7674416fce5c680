"""Copies of what a bully could show somebody and then take back. Only a report reveals them."""

from datetime import datetime

from sqlalchemy import ForeignKey, Index, Select, delete, insert, select
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.models.base import NEVER_REUSE_IDS, Base, Created, Id, MemberId, db

MAX_TRACES = 50  # of one author for one reader


class Trace(Base):
    """A message that reached the reader's inbox from another wall, or else a former name."""

    __tablename__ = "traces"
    __table_args__ = (Index(None, "author_id", "reader_id"), NEVER_REUSE_IDS)

    id: Mapped[Id]
    author_id: Mapped[MemberId]
    reader_id: Mapped[int | None] = mapped_column(
        ForeignKey("members.id", ondelete="CASCADE"), index=True
    )
    post_id: Mapped[int | None]  # it may be gone
    text: Mapped[str]
    created_at: Mapped[Created]


def leave_trace(
    author_id: int, text: str, now: datetime, reader_id: int | None, post_id: int | None = None
) -> None:
    about = {"author_id": author_id, "reader_id": reader_id, "post_id": post_id}
    db.session.execute(insert(Trace).values(text=text, created_at=now, **about))
    surplus = _newest_first(author_id, reader_id).with_only_columns(Trace.id).offset(MAX_TRACES)
    db.session.execute(delete(Trace).where(Trace.id.in_(surplus.correlate(None))))


def traces(author_id: int, reader_id: int | None, post_id: int | None = None) -> list[str]:
    """Each text once, the oldest first. Without a reader, they are the author's former names."""
    query = _newest_first(author_id, reader_id)
    if post_id is not None:
        query = query.where(Trace.post_id == post_id)
    return list(dict.fromkeys(reversed(db.session.scalars(query).all())))


def erase_traces(before: datetime) -> None:
    db.session.execute(delete(Trace).where(Trace.created_at < before))


def _newest_first(author_id: int, reader_id: int | None) -> Select:
    theirs = select(Trace.text).filter_by(author_id=author_id, reader_id=reader_id)
    return theirs.order_by(Trace.id.desc())
