"""The review queue. Only its author and the wall's owner ever see a held message."""

from flask import abort, flash, render_template, url_for
from werkzeug import Response

from fwsite.models.appeals import appeals_to_owner
from fwsite.models.attempts import Attempt
from fwsite.models.base import db, utcnow
from fwsite.models.members import Member
from fwsite.models.posts import HeldMessage, review_queue
from fwsite.wall import blueprint
from fwsite.wall.holding import settle
from fwsite.wall.pictures import send_picture
from fwsite.wall.showing import why_stopped
from fwsite.web.access import go_back, me
from fwsite.web.paging import paginate

_DECISIONS = {"approve": "approved", "reject": "rejected", "withdraw": "withdrawn"}


@blueprint.get("/review")
def review() -> str:
    return render_template(
        "wall/review.html",
        page=paginate(review_queue(me().id)),
        appeals=paginate(appeals_to_owner(me().id), parameter="appeals"),
        why_stopped=why_stopped,
    )


@blueprint.post("/review/<id:attempt_id>/<any(approve, reject, withdraw):step>")
def decide_held(attempt_id: int, step: str) -> Response:
    attempt = db.session.get(Attempt, attempt_id) or abort(404)
    decider_id = attempt.author_id if step == "withdraw" else attempt.wall_id
    if decider_id != me().id or attempt.outcome != "held":
        abort(404)
    if settle(attempt, _DECISIONS[step], utcnow()):
        flash(f"Message {_DECISIONS[step]}.")
    else:
        flash("That message was already dealt with.", "info")
    return go_back(url_for(".review"))


@blueprint.get("/review/<id:attempt_id>/picture")
def held_picture(attempt_id: int) -> Response:
    held = db.session.get(HeldMessage, attempt_id)
    if held is None or me().id not in (held.wall_id, held.author_id) or _is_hidden(held):
        abort(404)
    return send_picture(held.picture)


def _is_hidden(held: HeldMessage) -> bool:
    return db.session.get_one(Member, held.author_id).posts_hidden
