"""Joining by invitation, which works however registration is set."""

import re
import unicodedata

from flask import abort, flash, request
from flask.typing import ResponseReturnValue

from fwsite.auth import accounts, blueprint
from fwsite.auth.forms import AccountForm
from fwsite.auth.views import REGISTRATIONS, sign_in
from fwsite.filters.profiles import objection_to, profile_scores
from fwsite.models.base import SITE, utcnow, writing
from fwsite.models.invitations import Invitation, open_invitation
from fwsite.models.members import Member, member_named
from fwsite.web.access import enforce, go_to, public
from fwsite.web.fields import render_form

_MAX_NAME = 50  # as in a profile
_MAX_SUGGESTION = 26  # leaves room for a number


@blueprint.route("/join/<token>", methods=["GET", "POST"])
@public
def join(token: str) -> ResponseReturnValue:
    invitation = _open_or_404(token)
    form = AccountForm(username=_suggested_username(invitation), email=invitation.email)
    if form.is_submitted():
        enforce(REGISTRATIONS, request.remote_addr)
    if form.validate_on_submit():
        password_hash = accounts.hash_password(form.password.data)
        listed_name = invitation.name[:_MAX_NAME].strip()
        wanted_name = listed_name if objection_to(listed_name) else None
        name = listed_name if listed_name and not wanted_name else form.username.data
        scores = profile_scores(Member(), {"name": name})
        with writing(SITE):
            # Again, as the link or the username may have been used meanwhile.
            invitation = _open_or_404(token)
            if form.validate():
                member = accounts.add_member(form.username.data, form.email.data, password_hash)
                member.name, member.wanted_name, member.profile_scores = name, wanted_name, scores
                invitation.member_id = member.id
                invitation.recall_mail()
                sign_in(member)
        if not form.errors:
            flash("Welcome! Find your friends, then choose what may be written on your wall.")
            if wanted_name:
                flash("You appear under your username until the admin approves your name.", "info")
            return go_to("wall.home")
    return render_form("auth/join.html", form=form, invitation=invitation)


def _open_or_404(token: str) -> Invitation:
    return open_invitation(token, utcnow()) or abort(
        404,
        "This invitation is mistyped, has been used, or has ended. If you have joined already, "
        "sign in. Otherwise check the address, or ask your instructor for a new invitation.",
    )


def _suggested_username(invitation: Invitation) -> str:
    """Never the school's login, which may be a student number that classmates should not see."""
    plain = unicodedata.normalize("NFKD", invitation.name).encode("ascii", "ignore").decode()
    words = re.findall(r"[a-z0-9]+", plain.lower().replace("'", ""))
    stem = ".".join(words)[:_MAX_SUGGESTION].rstrip(".")
    username, number = stem, 1
    while member_named(username):
        number += 1
        username = f"{stem}{number}"
    return username
