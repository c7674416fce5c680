"""Browsers that have signed in before, so that a stranger's wrong passwords lock nobody out.

A signed cookie names the browser and its accounts. It signs nobody in: it only gives the browser
a count of wrong passwords of its own, and only knowing the present password earns one.
"""

import hmac
import secrets
from datetime import timedelta

from flask import Flask, g, request, request_finished
from itsdangerous import BadData, URLSafeTimedSerializer
from werkzeug import Response

from fwsite.models.members import Member
from fwsite.settings import settings

_COOKIE = "known_browser"
_LIFETIME = timedelta(days=365)
_MAX_ACCOUNTS = 30  # classroom computers are shared


def known_as(member: Member) -> str | None:
    """Whose count this browser's tries at the account go to. None if it has never signed in."""
    name, accounts = _read()
    if member.id not in accounts:
        return None
    if accounts[member.id] == _password_mark(member):
        return f"{member.id} in {name} since {accounts[member.id]}"
    # One count for all, or whoever knew an earlier password could have stocked up on cookies.
    return f"{member.id} in an earlier browser"


def remember(member: Member, knows_password: bool = True) -> None:
    name, accounts = _read()
    earlier_mark = accounts.pop(member.id, "")
    accounts[member.id] = _password_mark(member) if knows_password else earlier_mark
    g.known_browser = _signer().dumps([name, list(accounts.items())[-_MAX_ACCOUNTS:]])


@request_finished.connect
def _set_cookie(app: Flask, response: Response) -> None:
    """After the session's cookie, which a script that keeps only the first one must get."""
    if cookie := g.get("known_browser"):
        secure = app.config["SESSION_COOKIE_SECURE"]
        response.set_cookie(
            _COOKIE, cookie, _LIFETIME, secure=secure, httponly=True, samesite="Lax"
        )


def _read() -> tuple[str, dict[int, str]]:
    """The browser's name, and a mark of each account's password when it last signed in."""
    cookie = request.cookies.get(_COOKIE, "")
    try:
        name, accounts = _signer().loads(cookie, max_age=int(_LIFETIME.total_seconds()))
    except BadData:
        return secrets.token_hex(8), {}
    return name, dict(accounts)


def _password_mark(member: Member) -> str:
    key = settings().secret_key.encode()
    return hmac.new(key, member.password_hash.encode(), "sha256").hexdigest()[:12]


def _signer() -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(settings().secret_key, salt="known-browser")
