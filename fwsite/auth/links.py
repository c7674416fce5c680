"""The signed links that stand in for a password: first-run set-up and password reset."""

import hashlib
import hmac
from datetime import timedelta

from itsdangerous import BadData, URLSafeTimedSerializer

from fwsite.models.base import db
from fwsite.models.members import Member, active_admin_ids
from fwsite.settings import settings

RESET_LIFETIME = timedelta(hours=1)


def setup_link() -> str | None:
    """None once there is an admin. The last admin cannot be removed, so it works once."""
    return None if active_admin_ids() else f"{settings().base_url}/setup/{_setup_token()}"


def opens_setup(token: str) -> bool:
    is_right = hmac.compare_digest(token.encode(errors="replace"), _setup_token().encode())
    return is_right and not active_admin_ids()


def reset_link(member: Member) -> str:
    return f"{settings().base_url}/reset/{_signer().dumps([member.id, _account_state(member)])}"


def member_to_reset(token: str) -> Member | None:
    try:
        member_id, state = _signer().loads(token, max_age=int(RESET_LIFETIME.total_seconds()))
    except BadData:
        return None
    member = db.session.get(Member, member_id, populate_existing=True)
    return member if member and state == _account_state(member) else None


def _setup_token() -> str:
    return hmac.new(settings().secret_key.encode(), b"setup", "sha256").hexdigest()[:32]


def _signer() -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(settings().secret_key, salt="password-reset")


def _account_state(member: Member) -> str:
    return hashlib.sha256(f"{member.login_token}{member.email}".encode()).hexdigest()[:16]
