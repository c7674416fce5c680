"""Backups: one zip file with the database (always as SQLite), pictures and trained models."""

FORMAT = 1
MANIFEST = "manifest.json"
DATABASE = "database.sqlite"


class BackupError(Exception):
    """The text names the cause and the cure."""
