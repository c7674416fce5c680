"""The files of posted pictures."""

import logging
import os
import secrets
from pathlib import Path

from flask import abort, send_file
from werkzeug import Response

from fwsite.models.base import after_commit
from fwsite.screening import ScreenedPicture
from fwsite.settings import settings

log = logging.getLogger(__name__)


def picture_path(name: str) -> Path:
    return settings().pictures / name


def store_picture(picture: ScreenedPicture) -> str:
    return _store(picture.data, picture.extension)


def copy_picture(name: str | None) -> str | None:
    """A copy under a new name, which outlives the original. None if that is gone."""
    if name is None:
        return None
    try:
        data = picture_path(name).read_bytes()
    except FileNotFoundError:
        return None
    return _store(data, name.rpartition(".")[2])


def _store(data: bytes, extension: str) -> str:
    name = f"{secrets.token_hex(16)}.{extension}"
    try:
        with picture_path(name).open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # on disk before a row points at it
    except OSError:
        delete_picture(name)
        raise
    return name


def delete_picture(name: str) -> None:
    try:
        picture_path(name).unlink(missing_ok=True)
    except OSError:
        log.exception("The picture %s could not be deleted", name)


def delete_after_commit(name: str | None) -> None:
    if name:
        after_commit(lambda: delete_picture(name))


def send_picture(name: str | None) -> Response:
    """Call once the reader is known to be allowed."""
    if name is None or not picture_path(name).is_file():
        abort(404)
    response = send_file(picture_path(name), mimetype=f"image/{name.rpartition('.')[2]}")
    response.headers["Cache-Control"] = "private, no-cache"  # access is checked every time
    return response
