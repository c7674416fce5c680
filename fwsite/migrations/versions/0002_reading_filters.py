"""Filters for what a member reads, house rules, and which rules the class switches own."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_HOUSE_RULES = {"violence": 0.9, "offensive": 0.9, "hate": 0.9}
# The threshold, action and tolerance of every rule that a preset wrote under schema 0001.
_PRESET_RULES = {(0.9, "block", 0.05), (0.8, "block", 0.1), (0.5, "block", 0.1)}
_PRESET_RULES |= {(0.8, action, 0) for action in ("block", "null", "shuffle")}


def upgrade() -> None:
    _add_flag("rules", "is_switch")
    _add_flag("friendships", "hides_wall")
    _add_flag("friendships", "muted")
    _add_flag("bans", "was_lifted")
    _add_flag("posts", "is_approved")
    _add_flag("posts", "is_hidden")
    _add_flag("members", "filters_reading", True)
    _add_flag("site", "asks_beliefs", True)
    _add_text("filter_words", "applies_to", "both")
    op.add_column("members", sa.Column("wanted_name", sa.Text()))
    op.add_column("members", sa.Column("profile_scores", sa.JSON()))
    op.add_column("site", sa.Column("house_rules", sa.JSON()))
    for table in ("posts", "held_messages"):
        _add_text(table, "picture_text", "")
        op.add_column(table, sa.Column("scores", sa.JSON()))
    _mark_switches()
    _copy_from_attempts()
    # A site without members is new. One in use keeps its ways until its admin chooses.
    if op.get_bind().scalar(sa.text("SELECT count(*) FROM members")) == 0:
        site = sa.table("site", sa.column("asks_beliefs"), sa.column("house_rules", sa.JSON))
        op.execute(site.update().values(asks_beliefs=False, house_rules=_HOUSE_RULES))
        op.execute("UPDATE site SET active_model = 'nb-minilm'")


def _add_flag(table: str, name: str, value: bool = False) -> None:
    # Columns are only added: rebuilding a table would endanger the rows that hang on it.
    default = sa.true() if value else sa.false()
    op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default=default))


def _add_text(table: str, name: str, value: str) -> None:
    op.add_column(table, sa.Column(name, sa.Text(), nullable=False, server_default=value))


def _copy_from_attempts() -> None:
    """Scores of a text that was then rewritten are no use: the site scores those posts anew."""
    latest = "FROM attempts WHERE id = (SELECT max(id) FROM attempts WHERE post_id = posts.id)"
    as_sent = "outcome = 'published' AND CAST(scores AS TEXT) <> '{}'"
    op.execute(
        f"UPDATE posts SET scores = (SELECT scores {latest} AND {as_sent}), "
        f"is_approved = EXISTS (SELECT 1 {latest} AND decision = 'approved')"
    )
    connection = op.get_bind()
    attempts = sa.table(
        "attempts", sa.column("id"), sa.column("post_id"), sa.column("texts", sa.JSON)
    )
    for table, key, link in (("posts", "id", "post_id"), ("held_messages", "attempt_id", "id")):
        update = sa.text(f"UPDATE {table} SET picture_text = :text WHERE {key} = :key")
        with_picture = sa.text(f"SELECT {key} FROM {table} WHERE picture IS NOT NULL")
        logged = sa.select(attempts.c[link], attempts.c.texts)
        logged = logged.where(attempts.c[link].in_(with_picture.columns(sa.column(key))))
        for row_id, texts in connection.execute(logged).all():
            if texts and texts.get("picture"):
                connection.execute(update, {"text": texts["picture"], "key": row_id})


def _mark_switches() -> None:
    """A switch showed its class's first rule. Copies of a preset's rules came by import."""
    names = ("id", "owner_id", "kind", "is_switch")
    rules = sa.table("rules", *map(sa.column, names), sa.column("definition", sa.JSON))
    query = sa.select(rules).where(rules.c.kind == "filter").order_by(rules.c.id)
    seen = set()
    for row in op.get_bind().execute(query).all():
        rule: dict[str, Any] = row.definition
        name = None if "who" in rule else rule["when"].get("class")
        if name in (None, "nonneutral") or (name == "political" and rule["action"] != "block"):
            continue
        is_copy = (rule["when"]["min"], rule["action"], rule["tolerance"]) in _PRESET_RULES
        if (row.owner_id, name) not in seen or (is_copy and name != "political"):
            op.execute(rules.update().where(rules.c.id == row.id).values(is_switch=True))
        seen.add((row.owner_id, name))
