"""A held message waits for the wall's owner, for members whom its picture mentions, or for both."""

from collections.abc import Collection
from dataclasses import fields
from datetime import datetime

from fwsite.models.attempts import Attempt
from fwsite.models.base import db, writing
from fwsite.models.friendships import blacklists
from fwsite.models.members import Member
from fwsite.models.notices import notify, nudge, tell
from fwsite.models.picture_requests import PictureRequest, awaits_members, waiting_for
from fwsite.models.posts import HeldMessage, thread_starter
from fwsite.models.standing import standing
from fwsite.models.tallies import add_to_tallies
from fwsite.wall.pictures import delete_after_commit
from fwsite.wall.placing import Placement, notice_kind, place

_HELD = [field.name for field in fields(Placement) if field.name != "kind"]


def hold(
    placement: Placement, attempt_id: int, now: datetime, for_owner: bool, asked: Collection[int]
) -> None:
    columns = {name: getattr(placement, name) for name in _HELD}
    db.session.add(HeldMessage(attempt_id=attempt_id, awaits_owner=for_owner, **columns))
    if for_owner:
        notify(placement.wall_id, "held", placement.author_id, now)
    if asked:
        db.session.flush()
        db.session.add_all(PictureRequest(attempt_id=attempt_id, member_id=m) for m in asked)
        nudge(asked, "picture", placement.author_id, now)


def settle(attempt: Attempt, decision: str, now: datetime) -> bool:
    """Carry out the owner's decision, or the author's withdrawal. False if it came too late."""
    with writing(attempt.wall_id, attempt.author_id):
        held = db.session.get(HeldMessage, attempt.id, populate_existing=True)
        if held is None or (decision == "approved" and not held.awaits_owner):
            return False
        if decision == "approved" and _is_shut_out_of_thread(held):
            _drop(held, "withdrawn")
            return False
        if decision != "withdrawn":
            add_to_tallies({("review", decision): 1}, attempt.created_at)
        if decision == "approved":
            held.awaits_owner, held.is_approved = False, True
            _release_if_free(held, attempt.wall_id, now)
        else:
            _drop(held, decision)
        if decision == "rejected":
            notify(attempt.author_id, decision, attempt.wall_id, now, moment=attempt.created_at)
    return True


def answer_request(attempt: Attempt, member_id: int, approves: bool, now: datetime) -> None:
    with writing(attempt.wall_id, attempt.author_id):
        asked = db.session.get(PictureRequest, (attempt.id, member_id), populate_existing=True)
        if asked is None:
            return
        held = db.session.get_one(HeldMessage, attempt.id, populate_existing=True)
        # Only the owner may let in somebody who has been shut out since.
        author = db.session.get_one(Member, attempt.author_id)
        is_stopped = author.is_suspended or author.is_paused(now)
        if approves and not is_stopped and standing(attempt.wall_id, author.id, now).may_post:
            db.session.delete(asked)
            _release_if_free(held, member_id, now)
        else:
            _drop(held, "rejected")
            tell(attempt.author_id, "picture-declined", now, moment=attempt.created_at)


def drop_pictures_waiting_for(member_id: int) -> None:
    """Before an account is deleted: they could never be approved."""
    for held in db.session.scalars(waiting_for(member_id)).all():
        _drop(held, "withdrawn")


def _is_shut_out_of_thread(held: HeldMessage) -> bool:
    """A wall's owner can overrule their own blacklist, but not that of a post's author."""
    starter_id = thread_starter(held.target_id) if held.target_id else None
    if starter_id is None or starter_id == held.wall_id:
        return False
    return blacklists(starter_id, held.author_id)


def _release_if_free(held: HeldMessage, approver_id: int, now: datetime) -> None:
    if held.awaits_owner or awaits_members(held.attempt_id):
        return
    attempt = held.attempt
    placement = Placement(kind=attempt.kind, **{name: getattr(held, name) for name in _HELD})
    told = None if held.is_approved else notice_kind(attempt.kind, attempt.reasons)
    attempt.decision = "approved"
    attempt.post_id = place(placement, now, told, approved=held.is_approved)
    about = {"post_id": attempt.post_id, "moment": attempt.created_at}
    notify(attempt.author_id, "approved", approver_id, now, **about)
    db.session.delete(held)


def _drop(held: HeldMessage, decision: str) -> None:
    held.attempt.decision = decision
    delete_after_commit(held.picture)
    db.session.delete(held)
