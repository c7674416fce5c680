"""Approving the pictures that mention me."""

from flask import abort, flash, render_template, request, url_for
from werkzeug import Response

from fwsite.models.base import db, utcnow, writing
from fwsite.models.picture_requests import picture_of, pictures_to_approve
from fwsite.models.posts import HeldMessage
from fwsite.wall import blueprint
from fwsite.wall.holding import answer_request
from fwsite.wall.pictures import send_picture
from fwsite.web.access import go_back, go_to, me
from fwsite.web.paging import paginate


@blueprint.get("/pictures")
def picture_requests() -> str:
    return render_template("wall/pictures.html", page=paginate(pictures_to_approve(me().id)))


@blueprint.post("/pictures")
def switch_picture_approval() -> Response:
    with writing(me().id):
        me().approves_pictures = request.form.get("on") == "1"
    flash(f"You are {'now' if me().approves_pictures else 'no longer'} asked about pictures.")
    return go_to(".picture_requests")


@blueprint.get("/pictures/<id:attempt_id>")
def requested_picture(attempt_id: int) -> Response:
    return send_picture(picture_of(waiting_for_me(attempt_id)))


@blueprint.post("/pictures/<id:attempt_id>/<any(approve, decline):step>")
def decide_picture(attempt_id: int, step: str) -> Response:
    answer_request(waiting_for_me(attempt_id).attempt, me().id, step == "approve", utcnow())
    flash("Picture approved." if step == "approve" else "Declined. It will not be published.")
    return go_back(url_for(".picture_requests"))


def waiting_for_me(attempt_id: int) -> HeldMessage:
    query = pictures_to_approve(me().id).where(HeldMessage.attempt_id == attempt_id)
    return db.session.scalar(query) or abort(404, "That picture no longer waits for you.")
