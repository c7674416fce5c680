"""Which rules the class switches own."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

# The threshold, action and tolerance of every rule that a preset wrote under schema 0001.
_PRESET_RULES = {(0.9, "block", 0.05), (0.8, "block", 0.1), (0.5, "block", 0.1)}
_PRESET_RULES |= {(0.8, action, 0) for action in ("block", "null", "shuffle")}


def upgrade() -> None:
    _add_flag("rules", "is_switch")
    _mark_switches()


def _add_flag(table: str, name: str, value: bool = False) -> None:
    # Columns are only added: rebuilding a table would endanger the rows that hang on it.
    default = sa.true() if value else sa.false()
    op.add_column(table, sa.Column(name, sa.Boolean(), nullable=False, server_default=default))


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
