"""Copies every row between two databases of the same schema, SQLite or PostgreSQL."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import JSON, URL, Connection, Engine, MetaData, Table, create_engine, select, text

from fwsite.models.schema import has_model

_BATCH = 2000


@contextmanager
def opened(database: URL | Path) -> Iterator[Engine]:
    url = URL.create("sqlite", database=str(database)) if isinstance(database, Path) else database
    engine = create_engine(url, hide_parameters=True)
    try:
        yield engine
    finally:
        engine.dispose()


def copy_rows(source: Connection, target: Connection) -> None:
    """Replaces the target's rows. Tables are reflected, so any schema version can be copied."""
    # The SQLite side is ours alone; a PostgreSQL database may hold other tables too.
    tables = _tables(source if source.dialect.name == "sqlite" else target)
    if target.dialect.name == "postgresql":
        target.execute(text(f"TRUNCATE {', '.join(table.name for table in tables)}"))
    else:
        target.execute(text("DELETE FROM site"))  # the one row that a migration adds
    for table in tables:
        in_order = select(table).order_by(*table.primary_key)  # a post before its comments
        rows = source.execute(in_order.execution_options(yield_per=_BATCH))
        for batch in rows.mappings().partitions():
            target.execute(table.insert(), [dict(row) for row in batch])
        if "id" in table.c and table.name != "site" and (last := _last_id(source, table.name)):
            _set_last_id(target, table.name, last)


def _tables(connection: Connection) -> list[Table]:
    metadata = MetaData()
    metadata.reflect(connection, only=has_model)  # the search index follows the posts by itself
    tables = [table for table in metadata.sorted_tables if table.name != "alembic_version"]
    for column in (column for table in tables for column in table.c):
        if isinstance(column.type, JSON):
            column.type = JSON(none_as_null=True)
        else:
            column.type = column.type.as_generic()
    return tables


def _last_id(connection: Connection, table: str) -> int | None:
    """Carried over, so that a deleted member's id is still never used again."""
    if connection.dialect.name == "sqlite":
        query = "SELECT seq FROM sqlite_sequence WHERE name = :table"
    else:
        query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(:table, 'id'))"
    return connection.scalar(text(query), {"table": table})


def _set_last_id(connection: Connection, table: str, last: int) -> None:
    statements = ["SELECT setval(pg_get_serial_sequence(:table, 'id'), :last)"]
    if connection.dialect.name == "sqlite":
        statements = [
            "DELETE FROM sqlite_sequence WHERE name = :table",
            "INSERT INTO sqlite_sequence (name, seq) VALUES (:table, :last)",
        ]
    for statement in statements:
        connection.execute(text(statement), {"table": table, "last": last})
