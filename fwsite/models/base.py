"""The database connection, its column types and its write transaction."""

import json
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from flask import Flask
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import (
    URL,
    Connection,
    DateTime,
    Dialect,
    ForeignKey,
    MetaData,
    Text,
    TypeDecorator,
    event,
    text,
)
from sqlalchemy.orm import DeclarativeBase, mapped_column
from sqlalchemy.pool import ConnectionPoolEntry

from fwsite.models.flushing import flushing, take_over_flushing
from fwsite.models.turns import turn_to_write

MAX_ID = 2**31 - 1
SITE = 0  # the lock for what belongs to no member
BUSY_SECONDS = 30
NEVER_REUSE_IDS = {"sqlite_autoincrement": True}


class UtcDateTime(TypeDecorator[datetime]):
    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map = {datetime: UtcDateTime, str: Text}  # noqa: RUF012


def utcnow() -> datetime:
    return datetime.now(UTC)


Id = Annotated[int, mapped_column(primary_key=True)]
MemberId = Annotated[int, mapped_column(ForeignKey("members.id", ondelete="CASCADE"))]
Created = Annotated[datetime, mapped_column(default=utcnow)]

db = SQLAlchemy(metadata=Base.metadata, session_options={"expire_on_commit": False})


def connect(app: Flask, url: URL) -> None:
    # Members' text must not reach the log through a failed statement.
    options: dict[str, Any] = {
        "hide_parameters": True,
        "json_serializer": partial(json.dumps, separators=(",", ":")),
    }
    if url.get_backend_name() == "sqlite":
        with suppress(OSError):  # it exists, or connecting will say what is wrong
            Path(str(url.database)).touch(mode=0o600, exist_ok=False)
        options["connect_args"] = {"timeout": BUSY_SECONDS, "isolation_level": "IMMEDIATE"}
    else:
        options |= {"pool_pre_ping": True, "connect_args": {"connect_timeout": 10}}
    app.config.update(SQLALCHEMY_DATABASE_URI=url, SQLALCHEMY_ENGINE_OPTIONS=options)
    db.init_app(app)
    if url.get_backend_name() == "sqlite":
        with app.app_context():
            event.listen(db.engine, "connect", _configure_sqlite)


def _configure_sqlite(connection: sqlite3.Connection, record: ConnectionPoolEntry) -> None:
    record.info["log"] = take_over_flushing(connection)
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA secure_delete = ON")  # erased text leaves the file too


_ADVISORY_LOCK = text("SELECT pg_advisory_xact_lock(:key)")


def lock(connection: Connection, *keys: int) -> None:
    """Wait for other writers of these members (in SQLite: for all) until the commit."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        for key in sorted(set(keys)):
            connection.execute(_ADVISORY_LOCK, {"key": key})


@contextmanager
def writing(*member_ids: int) -> Iterator[None]:
    """One transaction. What it reads about these members stays true until it commits."""
    session = db.session()
    if "after_commit" in session.info:
        raise RuntimeError("A transaction inside another would wait for itself.")
    connection = session.connection()
    is_sqlite, log = connection.dialect.name == "sqlite", connection.info.get("log")
    turn = turn_to_write(str(connection.engine.url.database)) if is_sqlite else nullcontext()
    session.info["after_commit"] = []
    try:
        with flushing(log) if log else nullcontext(), turn:
            try:
                lock(connection, *member_ids)
                yield
                session.commit()
            except BaseException:
                session.info["after_commit"].clear()
                session.rollback()
                raise
    finally:  # a commit stands even if its flush fails
        for follow_up in session.info.pop("after_commit"):
            follow_up()


def after_commit(follow_up: Callable[[], object]) -> None:
    db.session.info["after_commit"].append(follow_up)
