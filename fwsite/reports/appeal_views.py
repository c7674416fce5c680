"""Appealing a block, and deciding an appeal as the wall's owner or as an admin."""

from flask import abort, flash, render_template, request, url_for
from sqlalchemy import Select
from werkzeug import Response

from fwsite.models.appeals import appeals_to_admin, appeals_to_owner, blocked_or_appealed
from fwsite.models.attempts import Attempt
from fwsite.models.base import db, utcnow, writing
from fwsite.reports import appeals, blueprint
from fwsite.wall.drafts import Refused
from fwsite.web.access import go_back, go_to, me
from fwsite.web.paging import paginate

blueprint.add_app_template_global(appeals.judge_for)

_AFTER_UPHOLDING = {
    "published": "The message is published, and no longer counts towards a ban.",
    "passed on": "The wall's own filter stops it too, so its owner now decides.",
    "cleared": "It no longer counts towards a ban. It could not be published, as something else "
    "stops it or its place is gone.",
    "settled": "That appeal was already dealt with.",
}


@blueprint.get("/appeals")
def my_appeals() -> str:
    page = paginate(_my_recent_blocks())
    return render_template("reports/appeals.html", page=page, a_day=appeals.MAX_APPEALS_A_DAY)


@blueprint.post("/appeals/<id:attempt_id>")
def appeal(attempt_id: int) -> Response:
    try:
        judge = appeals.lodge(_among(_my_recent_blocks(), attempt_id), utcnow())
    except Refused as refusal:
        abort(refusal.status, str(refusal))
    who = "The admin" if judge == "admin" else "The wall's owner"
    flash(f"{who} is asked to look at it. The answer comes to your inbox.")
    return go_to(".my_appeals")


@blueprint.post("/review/appeals/<id:attempt_id>/<any(uphold, decline):step>")
def decide_as_owner(attempt_id: int, step: str) -> Response:
    _decide(_among(appeals_to_owner(me().id), attempt_id), "owner", step)
    return go_back(url_for("wall.review"))


@blueprint.post("/admin/appeals/<id:attempt_id>/<any(uphold, decline):step>")
def decide_as_admin(attempt_id: int, step: str) -> Response:
    _decide(_among(appeals_to_admin(me().id), attempt_id), "admin", step)
    return go_back(url_for(".queue"))


@blueprint.post("/review/appeals")
def switch_appeals() -> Response:
    with writing(me().id):
        me().takes_appeals = request.form.get("on") == "1"
    flash(
        "Blocked authors can ask you to look." if me().takes_appeals else "You get no new appeals."
    )
    return go_to("wall.review")


def _my_recent_blocks() -> Select:
    return blocked_or_appealed(me().id, utcnow() - appeals.APPEAL_WITHIN)


def _among(attempts: Select, attempt_id: int) -> Attempt:
    found = db.session.scalar(attempts.where(Attempt.id == attempt_id))
    return found or abort(404, "That message has been dealt with, or is not yours to see.")


def _decide(attempt: Attempt, judge: str, step: str) -> None:
    if step == "uphold":
        flash(_AFTER_UPHOLDING[appeals.uphold(attempt, judge, me(), utcnow())])
    else:
        appeals.decline(attempt, judge, me(), utcnow())
        flash("The message stays blocked.")
