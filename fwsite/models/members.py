"""Members: their account, their profile and their wall's settings."""

import re
import secrets
from collections.abc import Collection
from datetime import datetime

from flask_login import UserMixin
from sqlalchemy import JSON, Select, bindparam, func, select
from sqlalchemy.orm import Mapped, mapped_column, validates

from fwsite.engine.who import TEXT_ATTRIBUTES
from fwsite.models.base import MAX_ID, NEVER_REUSE_IDS, Base, Created, Id, db
from fwsite.models.site import site_filters

USERNAME = re.compile(r"[a-z0-9][a-z0-9_.-]{0,29}")
PROFILE_TEXTS = ("name", "bio", "topic", *TEXT_ATTRIBUTES)


def new_login_token() -> str:
    return secrets.token_hex(16)


def new_version() -> int:
    # Random, so that a restored backup never meets a cache filled under the same number.
    return secrets.randbelow(MAX_ID)


class Member(UserMixin, Base):
    __tablename__ = "members"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    username: Mapped[str] = mapped_column(unique=True)
    email: Mapped[str] = mapped_column(unique=True)
    password_hash: Mapped[str]
    login_token: Mapped[str] = mapped_column(default=new_login_token)
    is_admin: Mapped[bool] = mapped_column(default=False)
    is_suspended: Mapped[bool] = mapped_column(default=False)
    posts_hidden: Mapped[bool] = mapped_column(default=False, index=True)  # only while suspended
    paused_until: Mapped[datetime | None]  # an admin has stopped them posting
    is_demo: Mapped[bool] = mapped_column(default=False)
    joined_at: Mapped[Created]

    name: Mapped[str]
    folded_name: Mapped[str]  # SQLite cannot ignore case outside ASCII
    bio: Mapped[str] = mapped_column(default="")
    age: Mapped[int | None]
    age_given_at: Mapped[datetime | None]
    gender: Mapped[str] = mapped_column(default="")
    course: Mapped[str] = mapped_column(default="")
    religion: Mapped[str] = mapped_column(default="")
    politics: Mapped[str] = mapped_column(default="")
    hidden_attributes: Mapped[list[str]] = mapped_column(JSON, default=list)
    wanted_name: Mapped[str | None]  # a refused name that waits for the admin
    # For each of PROFILE_TEXTS. None until they are scored; empty for an approved name.
    profile_scores: Mapped[dict[str, dict[str, float]] | None] = mapped_column(
        JSON(none_as_null=True)
    )

    topic: Mapped[str] = mapped_column(default="")
    read_audience: Mapped[str] = mapped_column(default="members")
    post_audience: Mapped[str] = mapped_column(default="friends")
    chose_post_audience: Mapped[bool] = mapped_column(default=False)  # see standing.writers
    approves_pictures: Mapped[bool] = mapped_column(default=False)  # that mention them
    reveal_words: Mapped[bool] = mapped_column(default=True)
    risky_links: Mapped[str] = mapped_column(default="warn")
    pictures: Mapped[str] = mapped_column(default="allow")
    warn_after: Mapped[int] = mapped_column(default=3)
    unfriend_after: Mapped[int | None]
    filters_reading: Mapped[bool] = mapped_column(default=True)
    takes_appeals: Mapped[bool] = mapped_column(default=True)
    policy_version: Mapped[int] = mapped_column(default=new_version)

    @validates("name")
    def _fold_name(self, _key: str, name: str) -> str:
        self.folded_name = name.casefold()
        return name

    def get_id(self) -> str:
        return f"{self.id}:{self.login_token}"

    def is_paused(self, now: datetime) -> bool:
        return self.paused_until is not None and self.paused_until > now

    def age_at(self, now: datetime) -> int | None:
        if self.age is None or self.age_given_at is None:
            return None
        return self.age + max(0, int((now - self.age_given_at).days / 365.25))

    def shown_attributes(self, now: datetime) -> dict[str, int | str]:
        values = {"age": self.age_at(now)} | {name: getattr(self, name) for name in TEXT_ATTRIBUTES}
        hidden = (*self.hidden_attributes, *site_filters().attributes_off)
        return {name: value for name, value in values.items() if value and name not in hidden}


# Built once: nearly every request runs these.
_WITH_ID = select(Member).where(Member.id == bindparam("id"))
_NAMED = select(Member).where(Member.username == bindparam("username"))


def member_with_id(member_id: int) -> Member | None:
    return db.session.scalar(_WITH_ID, {"id": member_id})


def member_named(name: str) -> Member | None:
    username = name.strip().lower()
    if not USERNAME.fullmatch(username):
        return None
    return db.session.scalar(_NAMED, {"username": username})


def member_with_email(email: str) -> Member | None:
    return db.session.scalar(select(Member).where(Member.email == email.strip().lower()))


def unknown_usernames(names: Collection[str]) -> list[str]:
    known = set(db.session.scalars(select(Member.username))) if names else set()
    return [name for name in names if name not in known]


def search_members(query: str) -> Select:
    wanted = query.strip().casefold()
    in_username = Member.username.contains(wanted.lstrip("@"), autoescape=True)
    in_name = Member.folded_name.contains(wanted, autoescape=True)
    return select(Member).where(in_username | in_name).order_by(Member.username)


def demo_members() -> list[Member]:
    return list(db.session.scalars(select(Member).where(Member.is_demo)))


def members_wanting_names() -> list[Member]:
    wanting = select(Member).where(Member.wanted_name.is_not(None))
    return list(db.session.scalars(wanting.order_by(Member.username)))


def member_count() -> int:
    return db.session.scalar(select(func.count()).select_from(Member)) or 0


def member_ids() -> list[int]:
    return list(db.session.scalars(select(Member.id)))


def active_admin_ids() -> list[int]:
    return list(db.session.scalars(select(Member.id).where(Member.is_admin, ~Member.is_suspended)))


def is_last_admin(member: Member) -> bool:
    return active_admin_ids() == [member.id]
