"""Asking, accepting, ending, rating, muting and blacklisting."""

from datetime import datetime

from sqlalchemy import update
from werkzeug.exceptions import Forbidden

from fwsite.models import friendships
from fwsite.models.bans import Ban, in_force
from fwsite.models.base import db, writing
from fwsite.models.members import Member
from fwsite.models.notices import notify, withdraw_notice
from fwsite.models.standing import standing

MAX_FRIENDS = 1000


def ask_or_accept(member: Member, other: Member, now: datetime) -> bool:
    """True if they are friends now."""
    with writing(member.id, other.id):
        there = standing(other.id, member.id, now)
        if there.asking:
            return there.is_friend
        if member.is_paused(now) and not there.invited:
            raise Forbidden(
                "An admin has stopped you posting for a time, and that covers requests."
            )
        if not there.may_ask:
            raise Forbidden("You cannot send this member a friend request.")
        if friendships.asking_count(member.id) >= MAX_FRIENDS:
            raise Forbidden(f"You can have {MAX_FRIENDS:,} friends and open requests.")
        row = friendships.ensure_row(member.id, other.id)
        row.asking, row.barred, row.date = True, False, now
        notify(other.id, "accepted" if there.invited else "request", member.id, now)
        return bool(there.invited)


def unfriend(member: Member, other: Member) -> None:
    """Also declines their request, and undoes one's own."""
    with writing(member.id, other.id):
        friendships.end_friendship(member.id, other.id)
        withdraw_notice(other.id, "request", member.id)


def rate(member: Member, friend: Member, kind: str, trust: float, now: datetime) -> None:
    with writing(member.id, friend.id):
        if not standing(member.id, friend.id, now).is_friend:
            raise Forbidden("You can rate only your friends.")
        row = friendships.ensure_row(member.id, friend.id)
        row.type, row.trust = kind, trust


def blacklist(owner: Member, other: Member, hide_wall: bool = False) -> None:
    with writing(owner.id, other.id):
        row = friendships.ensure_row(owner.id, other.id)
        row.blist, row.hides_wall = True, row.hides_wall or hide_wall
        answer = friendships.row(other.id, owner.id)
        if not (row.asking and answer and answer.asking):  # a request that still waits is void
            friendships.end_friendship(owner.id, other.id)
            withdraw_notice(other.id, "request", owner.id)


def set_muted(member: Member, other: Member, muted: bool) -> None:
    """Nothing that the other can see changes."""
    with writing(member.id, other.id):
        friendships.ensure_row(member.id, other.id).muted = muted
        friendships.drop_empty_rows(member.id, other.id)


def let_back_in(owner: Member, other: Member, now: datetime) -> None:
    """Lifts the blacklist flag, a ban, and being unfriended for good."""
    with writing(owner.id, other.id):
        if row := friendships.row(owner.id, other.id):
            row.blist = row.hides_wall = row.barred = False
            friendships.drop_empty_rows(owner.id, other.id)
        bans = update(Ban).where(Ban.wall_id == owner.id, Ban.member_id == other.id, in_force(now))
        if db.session.scalars(bans.values(ends_at=now, was_lifted=True).returning(Ban.id)).all():
            notify(other.id, "ban-lifted", owner.id, now)
