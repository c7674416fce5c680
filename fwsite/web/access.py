"""Who is asking. Every route needs a member unless it is marked public; /admin an admin."""

import hmac
import re
from typing import cast
from urllib.parse import quote, urlencode

from flask import Flask, abort, current_app, g, redirect, request, url_for
from flask_login import LoginManager, current_user
from werkzeug import Response

from fwsite.models.base import MAX_ID
from fwsite.models.members import Member, member_named, member_with_id
from fwsite.models.throttles import RateLimit
from fwsite.web.requests import View

_LOCAL_PATH = re.compile(r"/(?![/\\])[!-~]{0,2000}")


def public(view: View) -> View:
    view.is_public = True  # type: ignore[attr-defined]
    return view


def me() -> Member:
    return cast(Member, current_user._get_current_object())


def member_or_404(name: str) -> Member:
    return member_named(name) or abort(404)


def enforce(limit: RateLimit, who: object) -> None:
    if not limit.allows(who):
        abort(429, limit.refusal)


def this_page() -> str:
    query = urlencode(list(request.args.items(multi=True)))
    return quote(request.path) + (f"?{query}" if query else "")


def go_back(default: str) -> Response:
    """Redirect to the request's `next` if that is a path on this site."""
    target = request.values.get("next", "")
    return redirect(target if _LOCAL_PATH.fullmatch(target) else default, 303)


def go_to(endpoint: str, **values: object) -> Response:
    return redirect(url_for(endpoint, **values), 303)  # type: ignore[arg-type]


def install(app: Flask) -> None:
    logins = LoginManager(app)
    logins.session_protection = None  # a phone changes its address all day
    logins.user_loader(_load_member)
    app.before_request(_check_asker)


def _load_member(login_id: str) -> Member | None:
    member_id, _, token = login_id.partition(":")
    if not member_id.isdecimal() or int(member_id) > MAX_ID:
        return None
    member = member_with_id(int(member_id))
    if member is None or member.is_suspended:
        return None
    return member if hmac.compare_digest(member.login_token, token) else None


def _check_asker() -> Response | None:
    endpoint = request.endpoint
    if endpoint is None or endpoint in ("static", "bootstrap.static"):
        return None
    if getattr(current_app.view_functions[endpoint], "is_public", False):
        return None
    if not current_user.is_authenticated:
        if request.method not in ("GET", "HEAD"):
            g.offer_sign_in = True
            abort(403, "You are signed out. Sign in, then try again.")
        wanted = this_page()
        return redirect(url_for("auth.login", next=None if wanted == "/" else wanted))
    if request.path.startswith("/admin/") and not me().is_admin:
        abort(403, "Only admins can open this page.")
    return None
