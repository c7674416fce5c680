"""Puts SQLite's commits on the disk after the writer's turn, so that the next need not wait.

In WAL mode, `synchronous = FULL` adds one thing to NORMAL: a flush of the log after each commit,
with the write lock still held. `writing` makes that flush itself, before anybody is answered.
"""

import os
import sqlite3
import sys
from contextlib import suppress

_flush = getattr(os, "fdatasync", os.fsync)  # macOS has only the second


def take_over_flushing(connection: sqlite3.Connection) -> str | None:
    """Return the log that must now be flushed after each commit, or None if SQLite does that."""
    (mode,) = connection.execute("PRAGMA journal_mode").fetchone()
    if mode != "wal" or sys.platform == "win32":
        connection.execute("PRAGMA synchronous = FULL")
        return None
    connection.execute("PRAGMA synchronous = NORMAL")
    _, _, database = connection.execute("PRAGMA database_list").fetchone()
    return f"{database}-wal"


def flush(log: str) -> None:
    # SQLite keeps no lock on this file, and removes it only once the database has all of it.
    with suppress(FileNotFoundError):
        handle = os.open(log, os.O_RDONLY)
        try:
            _flush(handle)
        finally:
            os.close(handle)
