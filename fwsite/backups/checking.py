"""Tells whether a copy of the database is whole, and whether an older backup may go."""

import sqlite3
import tempfile
import zipfile
import zlib
from contextlib import closing
from pathlib import Path

from fwsite.backups import DATABASE, MANIFEST


def is_backup(file: Path) -> bool:
    return zipfile.is_zipfile(file) and zipfile.Path(file, MANIFEST).exists()


def is_whole(database: Path) -> bool:
    """Every page, row and index can be read, and the schema has a version."""
    try:
        with closing(sqlite3.connect(database)) as connection:
            is_sound = connection.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",)
            version = connection.execute("SELECT version_num FROM alembic_version").fetchone()
    except sqlite3.DatabaseError:
        return False
    return is_sound and version is not None


def members_ever(database: Path) -> int:
    """The last id given to a member, which on one site only grows. 0 if there is no member."""
    query = (
        "SELECT seq FROM sqlite_sequence WHERE name = 'members' AND EXISTS (SELECT 1 FROM members)"
    )
    with closing(sqlite3.connect(database)) as connection:
        row = connection.execute(query).fetchone()
    return row[0] if row else 0


def holds_what_is_lost(backup: Path, members: int, missing: list[str], scratch: Path) -> bool:
    """Whether it has more than `members` ever, or one of the `missing` pictures."""
    try:
        with zipfile.ZipFile(backup) as archive, tempfile.TemporaryDirectory(dir=scratch) as folder:
            if not set(archive.namelist()).isdisjoint(f"pictures/{name}" for name in missing):
                return True
            return members_ever(Path(archive.extract(DATABASE, folder))) > members
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, sqlite3.DatabaseError):
        return False  # it is damaged, and could not be restored
