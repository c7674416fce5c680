"""Queues SQLite's writers.

SQLite's own wait sleeps and retries, which leaves the database idle between transactions and
lets a writer starve. This is only a queue: SQLite's lock is still what keeps the data right.
"""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl

_threads = threading.Lock()


@contextmanager
def turn_to_write(database: str) -> Iterator[None]:
    with _threads:
        if sys.platform == "win32":  # one process serves there
            yield
            return
        # The folder, because closing any handle on the file itself would drop SQLite's locks.
        folder = os.open(Path(database).parent, os.O_RDONLY)
        try:
            _flock(folder, fcntl.LOCK_EX)
            yield
        finally:
            _flock(folder, fcntl.LOCK_UN)  # a child that is being started may share the handle
            os.close(folder)


def _flock(handle: int, operation: int) -> None:
    with suppress(OSError):  # some file systems have no such locks
        fcntl.flock(handle, operation)
