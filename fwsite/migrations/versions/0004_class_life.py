"""A site on which everyone is a classmate, likes, mentions and search."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    _add_flag("site", "everyone_is_classmate")
    _add_flag("site", "checklist_done")
    op.execute("UPDATE site SET checklist_done = EXISTS (SELECT 1 FROM members)")


def _add_flag(table: str, name: str) -> None:
    op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false()))
