"""Carries out a decision on a held message."""

from datetime import datetime

from fwsite.models.attempts import Attempt
from fwsite.models.base import db, writing
from fwsite.models.notices import notify
from fwsite.models.posts import HeldMessage
from fwsite.models.tallies import add_to_tallies
from fwsite.wall.pictures import delete_after_commit
from fwsite.wall.placing import Placement, place


def settle(attempt: Attempt, decision: str, now: datetime) -> bool:
    """False if it was settled before."""
    with writing(attempt.wall_id, attempt.author_id):
        held = db.session.get(HeldMessage, attempt.id, populate_existing=True)
        if held is None:
            return False
        attempt.decision = decision
        if decision == "approved":
            attempt.post_id = place(Placement.from_held(held), now, tell_owner=None)
        else:
            delete_after_commit(held.picture)
        if decision != "withdrawn":
            about = {"post_id": attempt.post_id, "moment": attempt.created_at}
            notify(attempt.author_id, decision, attempt.wall_id, now, **about)
            add_to_tallies({("review", decision): 1}, attempt.created_at)
        db.session.delete(held)
    return True
