"""The first run: make the admin."""

from flask import Blueprint, abort, flash, render_template
from flask.typing import ResponseReturnValue

from fwsite.auth import accounts, links
from fwsite.auth.forms import SetupForm
from fwsite.auth.views import sign_in
from fwsite.demo import classroom
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, utcnow, writing
from fwsite.models.site import site
from fwsite.reports.forms import contact_field, helpline_field
from fwsite.web.access import go_to, public
from fwsite.web.fields import render_form

# Not under /admin: there is no admin yet.
blueprint = Blueprint("setup", __name__)


class FirstRunForm(SetupForm):
    help_contact = contact_field()
    helpline = helpline_field()


@blueprint.route("/setup/<token>", methods=["GET", "POST"])
@public
def setup(token: str) -> ResponseReturnValue:
    _require_open(token)
    form = FirstRunForm()
    if not form.validate_on_submit():
        return render_form("admin/setup.html", form=form)
    password_hash = accounts.hash_password(form.password.data)
    with writing(SITE):
        _require_open(token)
        admin = accounts.add_member(
            form.username.data, form.email.data, password_hash, is_admin=True
        )
        site().help_contact, site().helpline = form.help_contact.data, form.helpline.data
        log_action(admin.username, "set up the site")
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


def _require_open(token: str) -> None:
    if not links.opens_setup(token):
        abort(
            404,
            "This set-up link is wrong, or has been used. If you lost the demo password, "
            "get a reset link under Admin, Members.",
        )
