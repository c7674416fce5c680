"""The member list and one's own profile."""

from flask import abort, flash, render_template, request
from flask.typing import ResponseReturnValue

from fwsite.models.base import utcnow
from fwsite.models.members import search_members
from fwsite.models.standing import standings
from fwsite.people import blueprint
from fwsite.people.forms import ProfileForm
from fwsite.web.access import go_to, me
from fwsite.web.fields import render_form
from fwsite.web.paging import paginate
from fwsite.web.requests import search_query


@blueprint.get("/members")
def members() -> str:
    page = paginate(search_members(search_query()))
    there = standings([member.id for member in page.items], me().id, utcnow())
    return render_template("people/members.html", page=page, standings=there)


@blueprint.route("/profile", methods=["GET", "POST"])
def profile() -> ResponseReturnValue:
    form, now = ProfileForm(me()), utcnow()
    if request.method == "GET":
        form.age.data = me().age_at(now)
    elif me().is_paused(now):  # or the profile would become their wall
        abort(403, "An admin has stopped you posting for a time, and that covers your profile.")
    if form.validate_on_submit():
        form.save(now)
        flash(
            "Profile saved. Your name waits for the admin."
            if form.name_is_refused
            else "Profile saved."
        )
        return go_to("wall.wall", name=me().username)
    return render_form("people/profile.html", form=form)
