"""Queries for appeals. An appeal is a state of the blocked attempt."""

from datetime import datetime

from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import joinedload

from fwsite.models.attempts import Attempt
from fwsite.models.base import db
from fwsite.models.cases import for_admin
from fwsite.models.friendships import not_ignored
from fwsite.models.members import Member


def _waiting_for(judge: str) -> ColumnElement[bool]:
    """An appeal lapses when its text is erased."""
    return (Attempt.appeal == judge) & Attempt.texts.is_not(None)


def _with_members(query: Select) -> Select:
    return query.options(joinedload(Attempt.author), joinedload(Attempt.wall))


def appeals_to_owner(owner_id: int) -> Select:
    mine = select(Attempt).where(_waiting_for("owner"), Attempt.wall_id == owner_id)
    mine = mine.where(Attempt.author_id.not_in(select(Member.id).where(Member.posts_hidden)))
    return _with_members(mine.where(not_ignored(Attempt.author_id, owner_id)).order_by(Attempt.id))


def appeals_to_admin(admin_id: int) -> Select:
    waiting = select(Attempt).where(_waiting_for("admin"), for_admin(Attempt.author_id, admin_id))
    return _with_members(waiting.order_by(Attempt.id))


def appeal_count(appeals: Select) -> int:
    return db.session.scalar(appeals.with_only_columns(func.count(Attempt.id)).order_by(None)) or 0


def blocked_or_appealed(author_id: int, since: datetime) -> Select:
    theirs = select(Attempt).where(Attempt.author_id == author_id, Attempt.created_at > since)
    theirs = theirs.where((Attempt.outcome == "blocked") | Attempt.appeal.is_not(None))
    return _with_members(theirs.order_by(Attempt.id.desc()))


def appeals_since(author_id: int, since: datetime) -> list[Attempt]:
    theirs = select(Attempt).where(Attempt.author_id == author_id, Attempt.appeal.is_not(None))
    return list(db.session.scalars(theirs.where(Attempt.appealed_at > since)))
