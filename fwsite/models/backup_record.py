"""When the last good backup was made. Kept in a file, as a backup never writes to the database."""

from datetime import UTC, datetime
from pathlib import Path

_MARKER = "last_backup"


def record_good_backup(instance: Path) -> None:
    marker = instance / _MARKER
    marker.unlink(missing_ok=True)  # it may be another user's, after a backup made as root
    marker.touch()


def last_good_backup(instance: Path) -> datetime | None:
    try:
        return datetime.fromtimestamp((instance / _MARKER).stat().st_mtime, UTC)
    except FileNotFoundError:
        return None
