"""Takes a consistent copy of a running site. It changes nothing, and does not migrate."""

import json
import os
import re
import shutil
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection, inspect, text

from fwsite.backups import DATABASE, FORMAT, MANIFEST, BackupError
from fwsite.backups.checking import holds_what_is_lost, is_backup, is_whole, members_ever
from fwsite.backups.rows import copy_rows, opened
from fwsite.models import schema
from fwsite.models.base import utcnow
from fwsite.settings import Settings

_TABLES_WITH_PICTURES = ("posts", "held_messages", "reports")
_DATED = re.compile(r"fwsite-\d{4}-\d\d-\d\d-\d{6}\.zip")


class DamagedSite(BackupError):
    """The live database cannot be copied whole."""


class Backup(NamedTuple):
    file: Path
    members_ever: int
    missing_pictures: list[str]  # named by the database, but not in the state folder


def back_up(site: Settings, file: Path) -> Backup:
    """Nothing is replaced until the new copy has been checked."""
    replaces = file.exists() and file.stat().st_size > 0
    if replaces and not is_backup(file):
        raise BackupError(f"{file} exists and is no backup. Choose another name.")
    with tempfile.TemporaryDirectory(dir=site.instance, prefix="backup-") as scratch:
        database, kept = Path(scratch, DATABASE), Path(scratch, "pictures")
        kept.mkdir()
        # Linked before and after the snapshot, as posts come and go meanwhile.
        _keep_pictures(site.pictures, kept)
        _snapshot(site, database)
        _keep_pictures(site.pictures, kept)
        if not is_whole(database):
            raise DamagedSite(
                "The site's database is damaged or blank, so no backup was made or replaced. "
                "Bring back the last one with `fwsite restore`."
            )
        with opened(database) as engine, engine.connect() as snapshot:
            pictures = _picture_names(snapshot)
        missing = [name for name in pictures if not (kept / name).exists()]
        members = members_ever(database)
        if replaces and holds_what_is_lost(file, members, missing, site.instance):
            raise BackupError(
                f"{file} holds members or pictures that this site lacks, so it was not replaced. "
                "Restore it, or choose another name."
            )
        contents = {DATABASE: database}
        contents |= {f"pictures/{name}": kept / name for name in pictures if name not in missing}
        contents |= {f"models/{path.name}": path for path in site.models.glob("*.npz")}
        _write_archive(file, contents)
    return Backup(file, members, missing)


def add_dated_copy(site: Settings, folder: Path, keep: int) -> Backup:
    """Then deletes all but the newest `keep`, sparing any that hold what the site has lost."""
    made = back_up(site, folder / f"fwsite-{utcnow():%Y-%m-%d-%H%M%S}.zip")
    earlier = [
        file for file in folder.iterdir() if _DATED.fullmatch(file.name) and file != made.file
    ]
    for file in sorted(earlier, reverse=True)[keep - 1 :]:
        if not holds_what_is_lost(file, made.members_ever, made.missing_pictures, site.instance):
            file.unlink()
    return made


def _picture_names(snapshot: Connection) -> list[str]:
    tables = filter(inspect(snapshot).has_table, _TABLES_WITH_PICTURES)  # an older schema has fewer
    queries = (f"SELECT picture FROM {table} WHERE picture IS NOT NULL" for table in tables)
    return list(snapshot.scalars(text(" UNION ".join(queries))))


def _keep_pictures(folder: Path, kept: Path) -> None:
    for picture in folder.iterdir():
        with suppress(FileNotFoundError):
            try:
                os.link(picture, kept / picture.name)
            except FileExistsError:
                pass
            except OSError:  # a file system without hard links
                shutil.copyfile(picture, kept / picture.name)


def _snapshot(site: Settings, target: Path) -> None:
    no_site = BackupError(
        f"There is no site at {site.database_url}. "
        "Set FWSITE_INSTANCE and FWSITE_DATABASE_URL as the server has them."
    )
    if site.database_url.get_backend_name() == "sqlite":
        if not (source := Path(str(site.database_url.database))).exists():
            raise no_site
        schema.copy_sqlite(source, target)
        return
    with opened(site.database_url) as engine, engine.connect() as live, opened(target) as copy:
        live.execution_options(isolation_level="REPEATABLE READ")
        if (revision := schema.revision_of(live)) is None:
            raise no_site
        schema.upgrade(copy, to=revision)
        with copy.begin() as snapshot:
            copy_rows(live, snapshot)


def _write_archive(file: Path, contents: dict[str, Path]) -> None:
    # Only a whole backup gets the name, and only its owner can read it.
    handle, draft = tempfile.mkstemp(dir=file.parent, prefix=f"{file.name}.")
    try:
        with os.fdopen(handle, "wb") as stream:
            with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                manifest = {"fwsite_backup": FORMAT, "made_at": utcnow().isoformat()}
                archive.writestr(MANIFEST, json.dumps(manifest))
                for name, path in contents.items():
                    archive.write(path, name)
            stream.flush()
            os.fsync(stream.fileno())
        with zipfile.ZipFile(draft) as written:
            if written.testzip():
                raise BackupError(f"The copy in {file.parent} did not read back. Check the disk.")
        Path(draft).replace(file)
    finally:
        Path(draft).unlink(missing_ok=True)
