"""Brings a database up to this release's schema."""

import sqlite3
import time
from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine
from sqlalchemy.exc import DBAPIError

# Imported for their tables, which must all be in the metadata.
from fwsite.models import admin_log, bans, cases, learning, notices, rules, throttles, words  # noqa: F401
from fwsite.models.announcements import Announcement  # noqa: F401
from fwsite.models.base import BUSY_SECONDS, SITE, Base, lock, utcnow
from fwsite.models.invitations import Invitation  # noqa: F401
from fwsite.models.likes import Like  # noqa: F401
from fwsite.models.picture_requests import PictureRequest  # noqa: F401
from fwsite.models.search import is_search_index
from fwsite.models.traces import Trace  # noqa: F401
from fwsite.settings import StartupError

MIGRATIONS = Path(__file__).parent.parent / "migrations"
metadata = Base.metadata


def upgrade(engine: Engine, backups: Path | None = None, to: str = "head") -> None:
    """Migrate in one transaction. A SQLite database is first copied into `backups`."""
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    try:
        with engine.connect() as connection:
            if _is_current(connection, config):
                return
            _migrate(connection, config, backups, to)
    except DBAPIError as error:
        cause = str(error.orig).strip().splitlines()[0]
        raise StartupError(
            f"The database {engine.url} cannot be used ({cause}). Check FWSITE_DATABASE_URL "
            "and that the database is running, or bring back a backup with `fwsite restore`."
        ) from None


def has_model(name: str | None, *_about: object) -> bool:
    """Whether a table or index of this name is compared with the models, and copied."""
    return not is_search_index(name)


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def _is_current(connection: Connection, config: Config) -> bool:
    script = ScriptDirectory.from_config(config)
    revision = revision_of(connection)
    if revision is not None and revision not in {s.revision for s in script.walk_revisions()}:
        raise StartupError(
            f"The database comes from a newer version of fwsite (schema {revision}). "
            "Upgrade fwsite, or restore a backup that this version made."
        )
    return revision == script.get_current_head()


def _migrate(connection: Connection, config: Config, backups: Path | None, to: str) -> None:
    is_sqlite = connection.dialect.name == "sqlite"
    if is_sqlite:
        _use_write_ahead_log(connection)
        # Rebuilding a table with foreign keys on would delete its children.
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
    try:
        lock(connection, SITE)
        if _is_current(connection, config):  # another process was quicker
            return
        if is_sqlite and backups and (revision := revision_of(connection)):
            backups.mkdir(mode=0o700, exist_ok=True)
            copy = backups / f"schema-{revision}-{utcnow():%Y%m%d-%H%M%S}.db"
            copy_sqlite(Path(str(connection.engine.url.database)), copy)
        config.attributes["connection"] = connection
        command.upgrade(config, to)
        if is_sqlite and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            raise StartupError(
                "The upgrade would break links between rows, so nothing was changed. "
                "Go back to the earlier version of fwsite and report this."
            )
        connection.commit()
    finally:
        connection.invalidate()  # rolls back, and never hands on a connection without keys


def _use_write_ahead_log(connection: Connection) -> None:
    # This one statement ignores the busy timeout when processes start together.
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
            return
        except DBAPIError as error:
            if "locked" not in str(error.orig) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def copy_sqlite(source: Path, target: Path) -> None:
    """A consistent copy, even while others write."""
    if not target.exists():  # closing a handle on an open database would drop its locks
        target.touch(mode=0o600)
    with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(target)) as copy:
        original.backup(copy)
