"""The ways in: registering, signing in, and resetting a password."""

from flask import abort, flash, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_login import login_user, logout_user
from werkzeug import Response

from fwsite.auth import accounts, blueprint, browsers, forms, links
from fwsite.filters.profiles import profile_scores
from fwsite.models.base import SITE, writing
from fwsite.models.members import Member, member_named, member_with_email
from fwsite.models.site import site
from fwsite.models.throttles import RateLimit
from fwsite.notices.outbox import queue_mail
from fwsite.settings import settings
from fwsite.web.access import enforce, go_back, go_to, me, public
from fwsite.web.fields import render_form

# A class shares one address, so these are wide, and the limits for an account are tight.
SIGN_INS = RateLimit("sign-ins from this network", times=1500, minutes=5)
PASSWORD_TRIES = RateLimit("wrong passwords for this account", times=10, minutes=5)
REGISTRATIONS = RateLimit("registrations from this network", times=900, minutes=5)
RESETS = RateLimit("password resets from this network", times=300, minutes=15)
RESET_MAILS = RateLimit("password resets for this address", times=3, minutes=60)


def sign_in(member: Member) -> None:
    session.permanent = True
    login_user(member)
    browsers.remember(member)


@blueprint.route("/register", methods=["GET", "POST"])
@public
def register() -> ResponseReturnValue:
    if site().registration == "closed":
        abort(403, "Registration is closed. Ask your instructor for an invitation.")
    form = forms.RegistrationForm()
    if form.is_submitted():
        enforce(REGISTRATIONS, request.remote_addr)
    if form.validate_on_submit():
        password_hash = accounts.hash_password(form.password.data)
        scores = profile_scores(Member(), {"name": form.username.data})
        with writing(SITE):
            # Again, as a classmate may have taken the name while the password was hashed.
            if form.validate():
                member = accounts.add_member(form.username.data, form.email.data, password_hash)
                member.profile_scores = scores
                sign_in(member)
        if not form.errors:
            flash("Welcome! Find your friends, then choose what may be written on your wall.")
            return go_to("wall.home")
    return render_form("auth/register.html", form=form, needs_code=site().registration == "code")


@blueprint.route("/login", methods=["GET", "POST"])
@public
def login() -> ResponseReturnValue:
    form = forms.LoginForm()
    if form.validate_on_submit():
        member = member_named(form.username.data) or member_with_email(form.username.data)
        account = member.id if member else f"unknown {form.username.data.lower()}"
        browser = browsers.known_as(member) if member else None
        enforce(SIGN_INS, browser or request.remote_addr)
        enforce(PASSWORD_TRIES, browser or account)
        if not accounts.password_matches(member, form.password.data) or member is None:
            form.form_errors.append("Wrong username or password.")
        elif member.is_suspended:
            form.form_errors.append("This account is suspended. Ask your instructor.")
        else:
            PASSWORD_TRIES.reset(browser or account)
            sign_in(member)
            return go_back(url_for("wall.home"))
    return render_form("auth/login.html", form=form)


@blueprint.post("/logout")
def logout() -> Response:
    browsers.remember(me(), knows_password=False)  # a login may be older than the cookie
    logout_user()
    session.clear()
    return go_to(".login")


@blueprint.route("/reset", methods=["GET", "POST"])
@public
def forgot() -> ResponseReturnValue:
    form = forms.ForgotForm()
    if form.validate_on_submit():
        enforce(RESETS, request.remote_addr)
        enforce(RESET_MAILS, form.email.data)
        if member := member_with_email(form.email.data):
            with writing():
                queue_mail(member, "Reset your password", "reset", link=links.reset_link(member))
        flash("If an account has that address, a link is on its way. It works for one hour.")
        return go_to(".login")
    return render_form("auth/forgot.html", form=form, sends_mail=settings().smtp is not None)


@blueprint.route("/reset/<token>", methods=["GET", "POST"])
@public
def reset(token: str) -> ResponseReturnValue:
    member, form = links.member_to_reset(token), forms.ResetForm()
    if member and not form.validate_on_submit():
        return render_form("auth/reset.html", form=form, member=member)
    if member:
        password_hash = accounts.hash_password(form.password.data)
        with writing(member.id):
            if member := links.member_to_reset(token):
                accounts.set_password(member, password_hash)
    if member is None:
        return render_template("auth/reset.html"), 404
    browsers.remember(member)
    PASSWORD_TRIES.reset(member.id)
    flash("Your password is changed. Sign in with it.")
    return go_to(".login")
