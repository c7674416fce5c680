"""Takes a consistent copy of a running site. It changes nothing, and does not migrate."""

import json
import os
import shutil
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path

from sqlalchemy import text

from fwsite.backups import DATABASE, FORMAT, MANIFEST, BackupError
from fwsite.backups.rows import copy_rows, opened
from fwsite.models import schema
from fwsite.models.base import utcnow
from fwsite.settings import Settings

_PICTURES = text(
    "SELECT picture FROM posts WHERE picture IS NOT NULL "
    "UNION SELECT picture FROM held_messages WHERE picture IS NOT NULL"
)


def back_up(site: Settings, file: Path) -> list[str]:
    """Returns the pictures that the database names but the state folder lacks."""
    if file.exists() and file.stat().st_size and not _is_backup(file):
        raise BackupError(f"{file} exists and is no backup. Choose another name.")
    with tempfile.TemporaryDirectory(dir=site.instance, prefix="backup-") as scratch:
        database, kept = Path(scratch, DATABASE), Path(scratch, "pictures")
        kept.mkdir()
        # Linked before and after the snapshot, as posts come and go meanwhile.
        _keep_pictures(site.pictures, kept)
        _snapshot(site, database)
        _keep_pictures(site.pictures, kept)
        with opened(database) as engine, engine.connect() as snapshot:
            pictures = list(snapshot.scalars(_PICTURES))
        contents = {DATABASE: database}
        contents |= {f"pictures/{name}": kept / name for name in pictures if (kept / name).exists()}
        contents |= {f"models/{path.name}": path for path in site.models.glob("*.npz")}
        _write_archive(file, contents)
        return [name for name in pictures if not (kept / name).exists()]


def _is_backup(file: Path) -> bool:
    return zipfile.is_zipfile(file) and zipfile.Path(file, MANIFEST).exists()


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
        Path(draft).replace(file)
    finally:
        Path(draft).unlink(missing_ok=True)
