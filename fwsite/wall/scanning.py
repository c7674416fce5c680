"""Runs the link and picture scans on a draft. No database lock is held here."""

import logging
import threading
from dataclasses import replace

from fwsite.engine.links import with_link_findings
from fwsite.engine.verdict import Message
from fwsite.models.site import domain_listings
from fwsite.screening import PictureError, ScreenedPicture, screen_picture
from fwsite.settings import settings
from fwsite.wall.drafts import Draft, Refused

log = logging.getLogger(__name__)

# Scans take turns, so without a limit waiting uploads would take up all of a worker's threads.
MAX_PICTURES_AT_ONCE = 4
_picture_places = threading.BoundedSemaphore(MAX_PICTURES_AT_ONCE)


def scan(draft: Draft, takes_pictures: bool) -> tuple[Message, ScreenedPicture | None]:
    message = Message(
        draft.body, draft.alt_text, has_picture=draft.picture is not None, distress=draft.distress
    )
    picture = None
    if draft.picture is not None and takes_pictures:
        if not _picture_places.acquire(blocking=False):
            raise Refused(429, "Many pictures are being checked just now. Try again in a moment.")
        try:
            message, picture = _with_picture(message, draft.picture, draft.filename)
        finally:
            _picture_places.release()
    try:
        return with_link_findings(message, domain_listings), picture
    except Exception:
        log.exception("The link scan failed, so the message is held")
        return replace(message, failed_scans=(*message.failed_scans, "link")), picture


def _with_picture(message: Message, data: bytes, filename: str) -> tuple[Message, ScreenedPicture]:
    picture = _screen(data, filename, settings().reads_pictures)
    if picture is None:
        message = replace(message, failed_scans=("picture",))
        picture = _screen(data, filename, read_text=False)
    if picture is None:  # without a safe copy there is nothing to hold
        raise Refused(503, "The picture could not be checked just now. Please try again.")
    return replace(
        message,
        picture_text=picture.visible_text or "",
        metadata_text=picture.metadata_text,
        hidden_text="\n".join(hidden.text for hidden in picture.hidden),
        hidden_places=tuple(dict.fromkeys(hidden.place for hidden in picture.hidden)),
    ), picture


def _screen(data: bytes, filename: str, read_text: bool) -> ScreenedPicture | None:
    try:
        return screen_picture(data, filename, read_text=read_text)
    except PictureError as error:
        raise Refused(400, str(error)) from None
    except Exception:
        log.exception("The picture scan failed")
        return None
