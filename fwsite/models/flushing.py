"""Puts SQLite's commits on the disk after the writer's turn, so that the next need not wait.

In WAL mode, `synchronous = FULL` adds one thing to NORMAL: a flush of the log after each commit,
with the write lock still held. `writing` makes that flush itself, before anybody is answered.
"""

import os
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_flush = getattr(os, "fdatasync", os.fsync)  # macOS has only the second


class NotFlushed(OSError):
    """The commit stands and readers see it, but the disk may not have it."""


def take_over_flushing(connection: sqlite3.Connection) -> str | None:
    """Return the log that must now be flushed after each commit, or None if SQLite does that."""
    (mode,) = connection.execute("PRAGMA journal_mode").fetchone()
    if mode != "wal" or sys.platform == "win32":
        connection.execute("PRAGMA synchronous = FULL")
        return None
    connection.execute("PRAGMA synchronous = NORMAL")
    _, _, database = connection.execute("PRAGMA database_list").fetchone()
    return f"{database}-wal"


@contextmanager
def flushing(log: str) -> Iterator[None]:
    # Opened first: Linux tells a later handle nothing of a fault that another has been told of.
    # Closing it is safe, as SQLite keeps no lock on this file.
    handle = os.open(log, os.O_RDONLY)
    try:
        yield
        try:
            _flush(handle)
        except OSError as error:
            raise NotFlushed(f"The disk did not confirm the change ({error}).") from error
    finally:
        os.close(handle)
