"""Announcements: the admin's page, and what every member can do with them."""

from flask import Blueprint, abort, flash, render_template, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from wtforms import SelectField
from wtforms.validators import DataRequired

from fwsite.admin.announcing import TooManyPinned, announce, seen
from fwsite.filters.profiles import fit_for_everybody
from fwsite.models.admin_log import log_action
from fwsite.models.announcements import Announcement, Dismissal, current_announcements, pinned_for
from fwsite.models.base import SITE, db, utcnow, writing
from fwsite.web.access import go_back, go_to, me
from fwsite.web.fields import Form, choices, paragraphs, render_form

MAX_ANNOUNCEMENT = 2000
_DAYS = {"1": "A day", "3": "3 days", "7": "A week", "30": "30 days", "120": "A term (120 days)"}

# Its own, as only some of these pages are under /admin.
blueprint = Blueprint("announcements", __name__)
blueprint.add_app_template_global(pinned_for, "announcements_pinned_for")
blueprint.add_app_template_global(seen, "seen_announcement")


class AnnouncementForm(Form):
    body = paragraphs(
        "Tell the class", MAX_ANNOUNCEMENT, DataRequired("Fill this in."), fit_for_everybody
    )
    days = SelectField("Keep it pinned for", choices=choices(_DAYS), default="7")


@blueprint.route("/admin/announcements", methods=["GET", "POST"])
def manage() -> ResponseReturnValue:
    form, now = AnnouncementForm(), utcnow()
    if form.validate_on_submit():
        if me().is_paused(now):
            abort(403, "An admin has stopped you posting for a time.")
        try:
            announce(me(), form.body.data, int(form.days.data), now)
            flash("Pinned on everybody's Home.")
            return go_to(".manage")
        except TooManyPinned as error:
            form.form_errors.append(str(error))
    return render_form("admin/announcements.html", form=form, pinned=current_announcements(now))


@blueprint.post("/admin/announcements/<id:announcement_id>/remove")
def remove(announcement_id: int) -> Response:
    with writing(SITE):
        db.session.delete(db.session.get(Announcement, announcement_id) or abort(404))
        log_action(me().username, "take down an announcement")
    flash("Taken down.")
    return go_to(".manage")


@blueprint.get("/announcements")
def index() -> str:
    return render_template("announcements/index.html", pinned=current_announcements(utcnow()))


@blueprint.post("/announcements/<id:announcement_id>/dismiss")
def dismiss(announcement_id: int) -> Response:
    with writing(SITE, me().id):
        if db.session.get(Announcement, announcement_id) is None:
            abort(404, "That announcement has been taken down.")
        db.session.merge(Dismissal(announcement_id=announcement_id, member_id=me().id))
    return go_back(url_for("wall.home"))
