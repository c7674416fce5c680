"""Copies of what could otherwise be shown to a member and then taken back."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "traces",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("author_id", sa.Integer(), _goes_with("members.id"), nullable=False),
        sa.Column("reader_id", sa.Integer(), _goes_with("members.id")),
        sa.Column("post_id", sa.Integer()),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_traces_author_id_reader_id", "traces", ["author_id", "reader_id"])
    op.create_index("ix_traces_reader_id", "traces", ["reader_id"])


def _goes_with(key: str) -> sa.ForeignKey:
    return sa.ForeignKey(key, ondelete="CASCADE")
