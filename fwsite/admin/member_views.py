"""Running a class: who may join, suspensions, admins and reset links."""

from flask import flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from wtforms import Field, RadioField, ValidationError

from fwsite.admin import blueprint
from fwsite.auth.accounts import LastAdminError
from fwsite.auth.links import reset_link
from fwsite.demo.classroom import remove_demo_class
from fwsite.models.admin_log import log_action
from fwsite.models.attempts import blocks_by_site_standard, outcomes_by_author
from fwsite.models.base import SITE, writing
from fwsite.models.cases import times_reported
from fwsite.models.friendships import friend_counts
from fwsite.models.members import (
    Member,
    demo_members,
    is_last_admin,
    member_count,
    search_members,
)
from fwsite.models.site import site
from fwsite.models.words import word_counts
from fwsite.reports.judging import is_last_judge, may_judge, suspend
from fwsite.wall.reader import reader
from fwsite.web.access import go_back, go_to, me, member_or_404
from fwsite.web.fields import Form, choices, line, render_form
from fwsite.web.paging import paginate
from fwsite.web.requests import search_query

_STEPS = {
    "suspend": ("is_suspended", True, "is suspended and signed out"),
    "reinstate": ("is_suspended", False, "can sign in again"),
    "unpause": ("paused_until", None, "can post again"),
    "promote": ("is_admin", True, "is an admin"),
    "demote": ("is_admin", False, "is no longer an admin"),
}
_WHO_MAY_REGISTER = {
    "open": "Anyone",
    "code": "Anyone with the class code",
    "closed": "Nobody without an invitation",
}
MIN_CLASS_CODE, MAX_CLASS_CODE = 6, 100


class RegistrationForm(Form):
    registration = RadioField("Who may register", choices=choices(_WHO_MAY_REGISTER))
    class_code = line("Class code", MAX_CLASS_CODE)

    def validate_class_code(self, field: Field) -> None:
        if self.registration.data == "code" and len(field.data) < MIN_CLASS_CODE:
            raise ValidationError(f"Use at least {MIN_CLASS_CODE} characters.")


@blueprint.get("/members")
def members() -> str:
    counts = {"reports": times_reported(me().id), "blocks": blocks_by_site_standard()}
    counted = {name: count.label(name) for name, count in counts.items()}
    query = search_members(search_query()).add_columns(*counted.values())
    if (sort := request.args.get("sort", "")) in counted:
        query = query.order_by(None).order_by(counted[sort].desc(), Member.username)
    page = paginate(query)
    ids = [member.id for member, _, _ in page.items]
    return render_template(
        "admin/members.html",
        page=page,
        total=member_count(),
        outcomes=outcomes_by_author(ids),
        filters=word_counts(ids),
        friends=friend_counts(ids),
        has_demo=bool(demo_members()),
    )


@blueprint.post("/members/<name>/<any(suspend, reinstate, promote, demote, unpause):step>")
def change_member(name: str, step: str) -> Response:
    member, (flag, value, result) = member_or_404(name), _STEPS[step]
    with writing(SITE, member.id):
        if step in ("suspend", "demote") and is_last_admin(member):
            flash(str(LastAdminError()), "danger")
        elif step in ("suspend", "demote") and is_last_judge(member):
            flash("This admin has reports to close first, which nobody else can judge.", "danger")
        elif step == "unpause" and not may_judge(me(), member.id):
            flash("Another admin has to do that for you.", "danger")
        elif step == "promote" and member.is_demo:
            flash("Demo accounts share one password, so they cannot be admins.", "danger")
        else:
            setattr(member, flag, value)
            details = {}
            if step == "suspend":
                suspend(member, hide_posts=bool(request.form.get("hide_posts")))
                details = {"posts": "hidden"} if member.posts_hidden else {}
            elif step == "reinstate":
                member.posts_hidden = False
            log_action(me().username, step, member=member.username, **details)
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


@blueprint.post("/registration/classmates")
def switch_classmates() -> Response:
    state = "on" if request.form.get("on") == "1" else "off"
    with writing(SITE):
        site().everyone_is_classmate = state == "on"
        log_action(me().username, f"switch “Everyone is a classmate” {state}")
    flash(f"“Everyone is a classmate” is {state}.")
    return go_to(".registration")
