"""The first run: make the admin."""

from flask import abort, flash, render_template
from flask.typing import ResponseReturnValue

from fwsite.auth import accounts, blueprint, demo, links
from fwsite.auth.forms import SetupForm
from fwsite.auth.views import sign_in
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, utcnow, writing
from fwsite.web.access import go_to, public
from fwsite.web.fields import render_form


@blueprint.route("/setup/<token>", methods=["GET", "POST"])
@public
def setup(token: str) -> ResponseReturnValue:
    _require_open(token)
    form = SetupForm()
    if not form.validate_on_submit():
        return render_form("auth/setup.html", form=form)
    password_hash = accounts.hash_password(form.password.data)
    with writing(SITE):
        _require_open(token)
        admin = accounts.add_member(
            form.username.data, form.email.data, password_hash, is_admin=True
        )
        log_action(admin.username, "set up the site")
    sign_in(admin)
    if form.demo.data:
        try:
            password = demo.add_demo_class(admin.username, utcnow())
            return render_template("auth/demo.html", usernames=demo.USERNAMES, password=password)
        except demo.DemoExists as error:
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
