"""A site on which everyone is a classmate, likes, approval of pictures, and search."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    _add_flag("site", "everyone_is_classmate")
    _add_flag("site", "checklist_done")
    op.execute("UPDATE site SET checklist_done = EXISTS (SELECT 1 FROM members)")
    _add_flag("members", "chose_post_audience")
    _add_flag("members", "approves_pictures")
    _add_flag("held_messages", "awaits_owner", True)
    _add_flag("held_messages", "is_approved")
    _add_pairs("likes", "post_id", "posts.id")
    _add_pairs("picture_requests", "attempt_id", "held_messages.attempt_id")
    op.create_index("ix_notices_member_id_id", "notices", ["member_id", "id"])
    if op.get_bind().dialect.name == "sqlite":
        _index_in_sqlite()
    else:
        _index_in_postgresql()


def _add_flag(table: str, name: str, value: bool = False) -> None:
    default = sa.true() if value else sa.false()
    op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default=default))


def _add_pairs(table: str, column: str, target: str) -> None:
    """A table with one row for a member and a message, which goes with either."""
    keys = [
        sa.Column(name, sa.Integer(), sa.ForeignKey(key, ondelete="CASCADE"), primary_key=True)
        for name, key in ((column, target), ("member_id", "members.id"))
    ]
    op.create_table(table, *keys, sa.Column("created_at", sa.DateTime(), nullable=False))
    op.create_index(f"ix_{table}_member_id", table, ["member_id"])


def _index_in_sqlite() -> None:
    """A migration that rebuilds `posts` drops these triggers, and must make them again."""
    op.execute(
        "CREATE VIRTUAL TABLE post_search USING fts5(body, alt_text, content=posts, "
        "content_rowid=id, columnsize=0, tokenize='porter unicode61 remove_diacritics 2')"
    )
    add = "INSERT INTO post_search (rowid, body, alt_text) VALUES (new.id, new.body, new.alt_text);"
    drop = (
        "INSERT INTO post_search (post_search, rowid, body, alt_text) "
        "VALUES ('delete', old.id, old.body, old.alt_text);"
    )
    for name, event, steps in (
        ("insert", "INSERT", add),
        ("delete", "DELETE", drop),
        ("update", "UPDATE OF body, alt_text", drop + add),
    ):
        op.execute(f"CREATE TRIGGER post_search_{name} AFTER {event} ON posts BEGIN {steps} END")
    op.execute("INSERT INTO post_search (post_search) VALUES ('rebuild')")


def _index_in_postgresql() -> None:
    words = "regexp_replace(body || ' ' || alt_text, '[[:punct:]]', ' ', 'g')"
    op.get_bind().exec_driver_sql(
        "CREATE INDEX post_search ON posts USING gin "
        f"((to_tsvector('english', {words}) || to_tsvector('simple', {words})))"
    )
