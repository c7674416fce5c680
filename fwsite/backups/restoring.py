"""Brings a backup back. It is unpacked and checked before anything is replaced."""

import json
import re
import shutil
import sqlite3
import tempfile
import zipfile
import zlib
from pathlib import Path

from sqlalchemy import inspect, text
from sqlalchemy.exc import DatabaseError

from fwsite.backups import DATABASE, FORMAT, MANIFEST, BackupError
from fwsite.backups.checking import is_whole
from fwsite.backups.rows import copy_rows, opened
from fwsite.backups.saving import DamagedSite, back_up
from fwsite.models import schema
from fwsite.models.base import utcnow
from fwsite.settings import Settings

_STORED_FILE = re.compile(r"(pictures|models)/(?!\.\.?$)[^/\\]+")


def restore(site: Settings, file: Path, overwrite: bool) -> Path | None:
    """Returns where the site that was overwritten has been kept."""
    state = _state_of(site)
    if state != "empty" and not overwrite:
        raise BackupError(
            f"There is a site at {site.database_url} already. "
            "Stop its server and add --force to overwrite it."
        )
    with tempfile.TemporaryDirectory(dir=site.instance, prefix="restore-") as scratch:
        unpacked = Path(scratch)
        _unpack(file, unpacked)
        _check_and_migrate(unpacked / DATABASE)
        kept = None if state == "empty" else _keep_old_site(site, state)
        for path in (*unpacked.glob("pictures/*"), *unpacked.glob("models/*")):
            shutil.copyfile(path, site.instance / path.relative_to(unpacked))
        _replace_database(site, unpacked / DATABASE)
        if state == "in use":
            for picture in site.pictures.iterdir():
                if not (unpacked / "pictures" / picture.name).exists():
                    picture.unlink()
    return kept


def _state_of(site: Settings) -> str:
    try:
        with opened(site.database_url) as engine, engine.connect() as connection:
            has_tables = inspect(connection).has_table("members")
            anyone = has_tables and connection.scalar(text("SELECT id FROM members LIMIT 1"))
            return "in use" if anyone else "empty"
    except DatabaseError:
        if site.database_url.get_backend_name() != "sqlite":
            raise
        return "damaged"


def _unpack(file: Path, folder: Path) -> None:
    try:
        with zipfile.ZipFile(file) as archive:
            with archive.open(MANIFEST) as manifest:
                version = json.loads(manifest.read(10_000))["fwsite_backup"]
            if version != FORMAT:
                raise BackupError(f"{file} comes from a newer version of fwsite. Upgrade first.")
            wanted = [archive.getinfo(DATABASE)]
            wanted += [item for item in archive.infolist() if _STORED_FILE.fullmatch(item.filename)]
            if 2 * sum(item.file_size for item in wanted) > shutil.disk_usage(folder).free:
                raise BackupError("The disk has too little room for this backup. Free some space.")
            archive.extractall(folder, wanted)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError):
        raise BackupError(f"{file} is damaged, or is no backup. Nothing was changed.") from None


def _check_and_migrate(database: Path) -> None:
    if not is_whole(database):
        raise BackupError("The backup's database is damaged. Nothing was changed.")
    with opened(database) as engine:
        schema.upgrade(engine)


def _keep_old_site(site: Settings, state: str) -> Path:
    kept = site.instance / "backups" / f"before-restore-{utcnow():%Y%m%d-%H%M%S}"
    kept.parent.mkdir(mode=0o700, exist_ok=True)
    if state == "in use":
        try:
            back_up(site, kept.with_suffix(".zip"))
            return kept.with_suffix(".zip")
        except (DamagedSite, DatabaseError, sqlite3.DatabaseError):
            if site.database_url.get_backend_name() != "sqlite":
                raise
    kept.mkdir()
    shutil.copytree(site.pictures, kept / "pictures")
    database = Path(str(site.database_url.database))
    for path in database.parent.glob(f"{database.name}*"):
        shutil.move(path, kept)
    return kept


def _replace_database(site: Settings, restored: Path) -> None:
    if site.database_url.get_backend_name() == "sqlite":
        schema.copy_sqlite(restored, Path(str(site.database_url.database)))
        return
    with opened(site.database_url) as engine, opened(restored) as source_engine:
        schema.upgrade(engine)
        with source_engine.connect() as source, engine.begin() as target:
            copy_rows(source, target)
