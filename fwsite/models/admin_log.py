"""What admins did. Triggers in the database refuse to change or delete a row."""

from typing import Any

from sqlalchemy import JSON, Select, select
from sqlalchemy.orm import Mapped, mapped_column

from fwsite.models.base import NEVER_REUSE_IDS, Base, Created, Id, db

COMMAND_LINE = "(command line)"


class AdminAction(Base):
    __tablename__ = "admin_log"
    __table_args__ = NEVER_REUSE_IDS

    id: Mapped[Id]
    created_at: Mapped[Created]
    admin: Mapped[str]  # a name and not a key, so that the row outlives the account
    action: Mapped[str]
    details: Mapped[dict[str, Any]] = mapped_column(JSON)


def log_action(admin: str, action: str, /, **details: object) -> None:
    db.session.add(AdminAction(admin=admin, action=action, details=details))


def admin_actions() -> Select:
    return select(AdminAction).order_by(AdminAction.id.desc())
