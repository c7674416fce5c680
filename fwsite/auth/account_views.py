"""One's own account: password, address, data and deletion."""

from flask import flash, send_file, session
from flask.typing import ResponseReturnValue
from flask_login import logout_user
from werkzeug import Response

from fwsite.auth import accounts, blueprint, forms
from fwsite.auth.export import archive_of
from fwsite.auth.views import sign_in
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, writing
from fwsite.models.cases import was_reported
from fwsite.models.throttles import RateLimit
from fwsite.models.words import changing_policy
from fwsite.web.access import enforce, go_to, me
from fwsite.web.fields import render_form

DOWNLOADS = RateLimit("downloads", times=10, minutes=60)


@blueprint.route("/account", methods=["GET", "POST"])
def account() -> ResponseReturnValue:
    form = forms.PasswordForm()
    if form.validate_on_submit():
        password_hash = accounts.hash_password(form.password.data)
        with writing(me().id):
            accounts.set_password(me(), password_hash)
        sign_in(me())
        flash("Password changed. You are signed out everywhere else.")
        return go_to(".account")
    return render_form("auth/account.html", form=form)


@blueprint.route("/account/email", methods=["GET", "POST"])
def change_email() -> ResponseReturnValue:
    form = forms.EmailForm()
    if form.validate_on_submit():
        with writing(me().id):
            me().email = form.email.data
        flash("E-mail address changed.")
        return go_to(".account")
    return render_form("auth/email.html", form=form)


@blueprint.get("/account/data.zip")
def download_data() -> Response:
    enforce(DOWNLOADS, me().id)
    name = f"filtered-wall-{me().username}.zip"
    response = send_file(archive_of(me()), as_attachment=True, download_name=name)
    response.headers["Cache-Control"] = "no-store"
    return response


@blueprint.route("/account/delete", methods=["GET", "POST"])
def delete_account() -> ResponseReturnValue:
    form = forms.DeleteForm()
    if form.validate_on_submit():
        try:
            with changing_policy(me().id, SITE):
                if was_reported(me().id):  # they may register afresh
                    log_action(me().username, "delete their own account after a report")
                accounts.delete_member(me())
        except accounts.LastAdminError as error:
            form.form_errors.append(str(error))
        else:
            logout_user()
            session.clear()
            flash("Your account and your messages are deleted.")
            return go_to("wall.home")
    return render_form("auth/delete.html", form=form)
