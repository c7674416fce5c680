"""Running a class: who may join, suspensions, admins and reset links."""

from flask import flash, render_template, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from wtforms import Field, RadioField, ValidationError

from fwsite.admin import blueprint
from fwsite.auth.accounts import LastAdminError
from fwsite.auth.links import reset_link
from fwsite.demo.classroom import remove_demo_class
from fwsite.models.admin_log import log_action
from fwsite.models.attempts import outcomes_by_author
from fwsite.models.base import SITE, writing
from fwsite.models.friendships import friend_counts
from fwsite.models.members import (
    demo_members,
    is_last_admin,
    member_count,
    new_login_token,
    search_members,
)
from fwsite.models.site import site
from fwsite.models.words import word_counts
from fwsite.notices.outbox import withdraw_reset_mail
from fwsite.wall.reader import reader
from fwsite.web.access import go_back, go_to, me, member_or_404
from fwsite.web.fields import Form, choices, line, render_form
from fwsite.web.paging import paginate
from fwsite.web.requests import search_query

_STEPS = {
    "suspend": ("is_suspended", True, "is suspended and signed out"),
    "reinstate": ("is_suspended", False, "can sign in again"),
    "promote": ("is_admin", True, "is an admin"),
    "demote": ("is_admin", False, "is no longer an admin"),
}
_WHO_MAY_REGISTER = {"open": "Anyone", "code": "Anyone with the class code", "closed": "Nobody"}
MIN_CLASS_CODE = 6


class RegistrationForm(Form):
    registration = RadioField("Who may register", choices=choices(_WHO_MAY_REGISTER))
    class_code = line("Class code", 100)

    def validate_class_code(self, field: Field) -> None:
        if self.registration.data == "code" and len(field.data) < MIN_CLASS_CODE:
            raise ValidationError(f"Use at least {MIN_CLASS_CODE} characters.")


@blueprint.get("/members")
def members() -> str:
    page = paginate(search_members(search_query()))
    ids = [member.id for member in page.items]
    return render_template(
        "admin/members.html",
        page=page,
        total=member_count(),
        outcomes=outcomes_by_author(ids),
        filters=word_counts(ids),
        friends=friend_counts(ids),
        has_demo=bool(demo_members()),
    )


@blueprint.post("/members/<name>/<any(suspend, reinstate, promote, demote):step>")
def change_member(name: str, step: str) -> Response:
    member, (flag, value, result) = member_or_404(name), _STEPS[step]
    with writing(SITE, member.id):
        if step in ("suspend", "demote") and is_last_admin(member):
            flash(str(LastAdminError()), "danger")
        elif step == "promote" and member.is_demo:
            flash("Demo accounts share one password, so they cannot be admins.", "danger")
        else:
            setattr(member, flag, value)
            if step == "suspend":
                member.login_token = new_login_token()
                withdraw_reset_mail(member)
            log_action(me().username, step, member=member.username)
            flash(f"@{reader().handle(member.username)} {result}.")
    return go_back(url_for(".members")) if me().is_admin else go_to("wall.home")


@blueprint.post("/members/<name>/reset-link")
def hand_out_reset_link(name: str) -> str:
    member = member_or_404(name)
    with writing():
        log_action(me().username, "hand out a reset link", member=member.username)
    return render_template("admin/reset_link.html", member=member, link=reset_link(member))


@blueprint.post("/demo/remove")
def remove_demo() -> Response:
    remove_demo_class(me().username)
    flash("The demo class is removed.")
    return go_to(".members")


@blueprint.route("/registration", methods=["GET", "POST"])
def registration() -> ResponseReturnValue:
    form = RegistrationForm(obj=site())
    if form.validate_on_submit():
        with writing(SITE):
            form.populate_obj(site())
            log_action(me().username, "set registration", to=form.registration.data)
        flash("Registration saved.")
        return go_to(".registration")
    return render_form("admin/registration.html", form=form)
