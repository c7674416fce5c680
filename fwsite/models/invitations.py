"""The roster, with a one-time invitation for each student.

A code is derived from the row's random seed and the site's secret key, which is in no database
and no backup. So the site can print or mail a code again, and a copy of its rows cannot.
"""

import hashlib
import hmac
import secrets
from datetime import datetime, timedelta

from sqlalchemy import ForeignKey, delete, exists, select, update
from sqlalchemy.orm import Mapped, joinedload, mapped_column, relationship

from fwsite.models.base import NEVER_REUSE_IDS, Base, Id, db
from fwsite.models.members import Member
from fwsite.models.notices import Mail
from fwsite.settings import settings

LIFETIME = timedelta(days=14)
KEEP_UNUSED = timedelta(days=90)  # after it ended
LINK_GOES_HERE = "<invitation link>"  # in a mail that waits in the outbox

# Crockford's Base32, which is made for typing from paper. Sixteen signs are 80 bits.
_SIGNS, _CODE_LENGTH = "0123456789abcdefghjkmnpqrstvwxyz", 16
_AS_MEANT = str.maketrans("oil", "011", "- ")


class Invitation(Base):
    __tablename__ = "invitations"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    # As on the roster, where any two of them may be empty.
    name: Mapped[str]
    email: Mapped[str]
    login: Mapped[str]
    seed: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)  # of the code, to find the row by
    expires_at: Mapped[datetime]
    is_withdrawn: Mapped[bool]
    is_mailed: Mapped[bool]  # the mail server has taken it
    mail_id: Mapped[int | None] = mapped_column(  # until the mail has left
        ForeignKey(Mail.id, ondelete="SET NULL"), index=True
    )
    member_id: Mapped[int | None] = mapped_column(ForeignKey("members.id", ondelete="CASCADE"))

    member: Mapped[Member | None] = relationship(lazy="raise")

    @property
    def label(self) -> str:
        return self.name or self.email or self.login

    @property
    def code(self) -> str:
        key, message = settings().secret_key.encode(), f"invitation {self.seed}".encode()
        secret = hmac.digest(key, message, "sha256")[:_CODE_LENGTH]
        signs = "".join(_SIGNS[byte % len(_SIGNS)] for byte in secret)
        return "-".join(signs[start : start + 4] for start in range(0, _CODE_LENGTH, 4))

    @property
    def link(self) -> str:
        return f"{settings().base_url}/join/{self.code}"

    def state(self, now: datetime) -> str:
        if self.member_id is not None:
            return "joined"
        if self.is_withdrawn:
            return "withdrawn"
        has_old_key = self.digest != _digest(self.code)
        return "expired" if self.expires_at <= now or has_old_key else "open"

    def issue(self, now: datetime) -> None:
        """Ends any earlier code."""
        self.recall_mail()
        self.seed = secrets.token_hex(16)
        self.digest, self.expires_at = _digest(self.code), now + LIFETIME
        self.is_withdrawn = self.is_mailed = False

    def withdraw(self, now: datetime) -> None:
        self.recall_mail()
        self.is_withdrawn, self.expires_at = True, now

    def recall_mail(self) -> None:
        if self.mail_id is not None:
            db.session.execute(delete(Mail).filter_by(id=self.mail_id))
            self.mail_id = None


def _digest(code: str) -> str:
    return hashlib.sha256(code.lower().translate(_AS_MEANT).encode(errors="replace")).hexdigest()


_AFRESH = select(Invitation).execution_options(populate_existing=True)


def open_invitation(code: str, now: datetime) -> Invitation | None:
    found = db.session.scalar(_AFRESH.filter_by(digest=_digest(code)))
    return found if found and found.state(now) == "open" else None


def invitation_in(mail: Mail) -> Invitation | None:
    return db.session.scalar(_AFRESH.filter_by(mail_id=mail.id))


def mark_mailed(mail: Mail) -> None:
    db.session.execute(update(Invitation).filter_by(mail_id=mail.id).values(is_mailed=True))


def all_invitations() -> list[Invitation]:
    """In the order of the rosters."""
    query = _AFRESH.options(joinedload(Invitation.member)).order_by(Invitation.id)
    return list(db.session.scalars(query))


def has_invitations() -> bool:
    return bool(db.session.scalar(select(exists().select_from(Invitation))))


def drop_unused_invitations(now: datetime) -> None:
    is_old = Invitation.expires_at < now - KEEP_UNUSED
    db.session.execute(delete(Invitation).where(is_old, Invitation.member_id.is_(None)))
