"""`Standing.may_read` as SQL, for lists that span many walls or many readers."""

from typing import Any

from sqlalchemy import ColumnElement, and_, exists, or_
from sqlalchemy.orm import aliased

from fwsite.models.friendships import Friendship
from fwsite.models.members import Member


def may_read(wall_id: Any, reader_id: Any) -> ColumnElement[bool]:
    """Each argument is an id, or a column of the enclosing query."""
    owner, flag = aliased(Member), aliased(Friendship)
    out, back, onward, answer = (aliased(Friendship) for _ in range(4))
    hides = exists().where(flag.sender_id == wall_id, flag.getter_id == reader_id, flag.hides_wall)
    to_friend = exists().where(out.sender_id == wall_id, _both_ask(out, back))
    is_friend = to_friend.where(out.getter_id == reader_id).correlate_except(out, back)
    shares_friend = to_friend.where(
        onward.sender_id == out.getter_id, onward.getter_id == reader_id, _both_ask(onward, answer)
    ).correlate_except(out, back, onward, answer)
    is_among = or_(
        owner.read_audience == "members",
        owner.id == reader_id,
        is_friend,
        (owner.read_audience == "friends-of-friends") & shares_friend,
    )
    is_open = exists().where(owner.id == wall_id, is_among).correlate_except(owner)
    return is_open & ~hides.correlate_except(flag)


def _both_ask(edge: type[Friendship], back: type[Friendship]) -> ColumnElement[bool]:
    is_reverse = (back.sender_id == edge.getter_id) & (back.getter_id == edge.sender_id)
    return and_(is_reverse, edge.asking, back.asking)
