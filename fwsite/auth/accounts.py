"""Making, securing and deleting accounts."""

import threading
from functools import cache

from sqlalchemy import delete
from werkzeug.security import check_password_hash, generate_password_hash

from fwsite.engine.bans import DEFAULT_BAN_RULE
from fwsite.engine.presets import PRESETS
from fwsite.models.base import db
from fwsite.models.members import Member, is_last_admin, new_login_token
from fwsite.models.posts import pictures_involving
from fwsite.models.rules import add_rules
from fwsite.notices.outbox import withdraw_reset_mail
from fwsite.wall.holding import drop_pictures_waiting_for
from fwsite.wall.pictures import delete_after_commit
from fwsite.wall.placing import leave_placeholders

# The work of Werkzeug's default in half its memory: 16 MB, and one at a time in a worker.
_METHOD = "scrypt:16384:8:2"
_hashing = threading.Lock()


class LastAdminError(Exception):
    def __init__(self) -> None:
        super().__init__("This is the only admin. Make another member an admin first.")


def hash_password(password: str) -> str:
    with _hashing:
        return generate_password_hash(password, _METHOD)


def password_matches(member: Member | None, password: str) -> bool:
    """As slow for an unknown name as for a known one."""
    known = member.password_hash if member else _decoy_hash()
    with _hashing:
        return check_password_hash(known, password) and member is not None


@cache
def _decoy_hash() -> str:
    return hash_password(new_login_token())


def add_member(name: str, email: str, password_hash: str, **flags: bool) -> Member:
    """A member with a new wall's rules. Call inside a transaction."""
    member = Member(
        username=name.lower(), name=name, email=email, password_hash=password_hash, **flags
    )
    db.session.add(member)
    db.session.flush()
    add_rules(member.id, [*PRESETS["balanced"].rules, DEFAULT_BAN_RULE])
    return member


def set_password(member: Member, password_hash: str) -> None:
    """Ends every login, and every reset link. Call inside a transaction."""
    member.password_hash, member.login_token = password_hash, new_login_token()
    withdraw_reset_mail(member)


def delete_member(member: Member) -> None:
    """Call inside `changing_policy(member.id, SITE)`."""
    if is_last_admin(member):
        raise LastAdminError
    for picture in pictures_involving(member.id):
        delete_after_commit(picture)
    drop_pictures_waiting_for(member.id)
    leave_placeholders(member.id)
    db.session.execute(delete(Member).where(Member.id == member.id))
