"""Reports and their cases, removals, appeals, help contacts, and the lab's switch."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    _add_flag("site", "lab_open", True)
    _add_flag("site", "alerts_admin")
    _add_text("site", "help_contact")
    _add_text("site", "helpline")
    _add_flag("members", "takes_appeals", True)
    _add_flag("members", "posts_hidden")
    op.create_index("ix_members_posts_hidden", "members", ["posts_hidden"])
    op.add_column("members", sa.Column("paused_until", sa.DateTime()))
    _add_flag("posts", "is_placeholder")
    _add_rare_column("posts", sa.Column("removed_at", sa.DateTime()))
    _add_text("notices", "note")
    _add_text("notices", "excerpt")
    _extend_attempts()
    _add_cases()
    _free_examples_from_attempts()
    _erase_old_link_details()


def _add_flag(table: str, name: str, value: bool = False) -> None:
    default = sa.true() if value else sa.false()
    op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default=default))


def _add_text(table: str, name: str) -> None:
    op.add_column(table, sa.Column(name, sa.Text(), nullable=False, server_default=""))


def _add_rare_column(table: str, column: sa.Column) -> None:
    """With an index of only the rows that have a value."""
    op.add_column(table, column)
    name, is_set = column.name, sa.text(f"{column.name} IS NOT NULL")
    op.create_index(
        f"ix_{table}_{name}", table, [name], sqlite_where=is_set, postgresql_where=is_set
    )


def _extend_attempts() -> None:
    _add_flag("attempts", "counts_for_bans", True)
    op.add_column("attempts", sa.Column("target_id", sa.Integer()))
    op.add_column("attempts", sa.Column("kept_texts", sa.JSON()))
    _add_rare_column("attempts", sa.Column("kept_at", sa.DateTime()))
    _add_rare_column("attempts", sa.Column("appeal", sa.Text()))
    op.add_column("attempts", sa.Column("appealed_at", sa.DateTime()))
    op.execute(
        "UPDATE attempts SET counts_for_bans = false WHERE kind = 'edit' AND outcome <> 'blocked'"
    )


def _add_cases() -> None:
    op.create_table(
        "cases",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("subject_id", sa.Integer(), nullable=False),
        sa.Column("member_id", sa.Integer(), sa.ForeignKey("members.id", ondelete="SET NULL")),
        sa.Column("username", sa.Text(), nullable=False),
        sa.Column("is_urgent", sa.Boolean(), nullable=False),
        sa.Column("opened_at", sa.DateTime(), nullable=False),
        sa.Column("closed_at", sa.DateTime()),
        sa.Column("measures", sa.JSON(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("is_example", sa.Boolean(), nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "reports",
        sa.Column("id", sa.Integer(), primary_key=True),
        sa.Column(
            "case_id", sa.Integer(), sa.ForeignKey("cases.id", ondelete="CASCADE"), nullable=False
        ),
        sa.Column("reporter_id", sa.Integer(), sa.ForeignKey("members.id", ondelete="SET NULL")),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("texts", sa.JSON(), nullable=False),
        sa.Column("context", sa.JSON(), nullable=False),
        sa.Column("picture", sa.Text()),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_cases_kind_subject_id", "cases", ["kind", "subject_id"])
    op.create_index("ix_cases_member_id", "cases", ["member_id"])
    op.create_index("ix_cases_closed_at", "cases", ["closed_at"])
    op.create_index("ix_reports_case_id", "reports", ["case_id"])
    op.create_index("ix_reports_reporter_id", "reports", ["reporter_id"])


def _free_examples_from_attempts() -> None:
    """SQLite rebuilds the table for this. No rows hang on it, but its last id must carry over."""
    connection, last_id = op.get_bind(), None
    its_counter = "FROM sqlite_sequence WHERE name = 'label_reports'"
    if connection.dialect.name == "sqlite":
        last_id = connection.scalar(sa.text(f"SELECT seq {its_counter}"))
    with op.batch_alter_table(
        "label_reports", table_kwargs={"sqlite_autoincrement": True}
    ) as table:
        table.alter_column("attempt_id", existing_type=sa.Integer(), nullable=True)
    if last_id:
        op.execute(f"DELETE {its_counter}")
        op.execute(f"INSERT INTO sqlite_sequence VALUES ('label_reports', {last_id})")


def _erase_old_link_details() -> None:
    """Erasing a message's text used to leave its links' domains in the reasons."""
    reasons = sa.column("reason_data", sa.JSON)
    attempts = sa.table("attempts", sa.column("id"), sa.column("texts"), reasons)
    erased = sa.select(attempts.c.id, reasons).where(attempts.c.texts.is_(None))
    with_link = erased.where(sa.cast(reasons, sa.Text).contains('"link"'))
    connection = op.get_bind()
    for row_id, stored in connection.execute(with_link).all():
        bare = [r | {"detail": "A link."} if r["source"] == "link" else r for r in stored]
        connection.execute(attempts.update().filter_by(id=row_id).values(reason_data=bare))
