"""Invitations from a roster, and announcements."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "invitations",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("login", sa.Text(), nullable=False),
        sa.Column("seed", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False, unique=True),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.Column("is_withdrawn", sa.Boolean(), nullable=False),
        sa.Column("is_mailed", sa.Boolean(), nullable=False),
        sa.Column("mail_id", sa.Integer(), sa.ForeignKey("outbox.id", ondelete="SET NULL")),
        sa.Column("member_id", sa.Integer(), _goes_with("members.id")),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_invitations_mail_id", "invitations", ["mail_id"])
    op.create_table(
        "announcements",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("author_id", sa.Integer(), _goes_with("members.id"), nullable=False),
        sa.Column("body", sa.Text(), nullable=False),
        sa.Column("scores", sa.JSON(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "dismissals",
        sa.Column(
            "announcement_id", sa.Integer(), _goes_with("announcements.id"), primary_key=True
        ),
        sa.Column("member_id", sa.Integer(), _goes_with("members.id"), primary_key=True),
    )


def _goes_with(key: str) -> sa.ForeignKey:
    return sa.ForeignKey(key, ondelete="CASCADE")
