"""The first run: make the admin."""

import secrets

from flask import Blueprint, abort, flash, render_template, request
from flask.typing import ResponseReturnValue
from wtforms import Field, ValidationError

from fwsite.admin.member_views import MAX_CLASS_CODE, MIN_CLASS_CODE
from fwsite.auth import accounts, links
from fwsite.auth.forms import SetupForm
from fwsite.auth.views import sign_in
from fwsite.demo import classroom
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, utcnow, writing
from fwsite.models.site import site
from fwsite.reports.forms import contact_field, helpline_field
from fwsite.web.access import go_to, public
from fwsite.web.fields import line, render_form

# Not under /admin: there is no admin yet.
blueprint = Blueprint("setup", __name__)

_CODE_SIGNS = "ACDEFHJKMNPRTUVWXY3479"  # none looks like another on a whiteboard


class FirstRunForm(SetupForm):
    class_code = line(
        "Class code",
        MAX_CLASS_CODE,
        description="Students need it to register. Without one, anyone who finds the site can.",
    )
    help_contact = contact_field()
    helpline = helpline_field()

    def validate_class_code(self, field: Field) -> None:
        if 0 < len(field.data) < MIN_CLASS_CODE:
            raise ValidationError(f"Use at least {MIN_CLASS_CODE} characters, or none.")


@blueprint.route("/setup/<token>", methods=["GET", "POST"])
@public
def setup(token: str) -> ResponseReturnValue:
    _require_open(token)
    form = FirstRunForm()
    if request.method == "GET":
        form.class_code.data = _new_class_code()
    if not form.validate_on_submit():
        return render_form("admin/setup.html", form=form)
    password_hash = accounts.hash_password(form.password.data)
    with writing(SITE):
        _require_open(token)
        admin = accounts.add_member(
            form.username.data, form.email.data, password_hash, is_admin=True
        )
        site().help_contact, site().helpline = form.help_contact.data, form.helpline.data
        if form.class_code.data:
            site().registration, site().class_code = "code", form.class_code.data
        log_action(admin.username, "set up the site", registration=site().registration)
    sign_in(admin)
    if form.demo.data:
        try:
            password = classroom.add_demo_class(admin.username, utcnow())
            return render_template(
                "admin/demo.html", usernames=classroom.USERNAMES, password=password
            )
        except classroom.DemoExists as error:
            flash(str(error), "info")
    flash("The site is ready, and you are its admin.")
    return go_to("admin.dashboard")


def _new_class_code() -> str:
    signs = "".join(secrets.choice(_CODE_SIGNS) for _ in range(8))
    return f"{signs[:4]} {signs[4:]}"


def _require_open(token: str) -> None:
    if not links.opens_setup(token):
        abort(
            404,
            "This set-up link is wrong, or has been used. If you lost the demo password, "
            "get a reset link under Admin, Members.",
        )
