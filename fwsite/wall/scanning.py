"""Runs the link and picture scans on a draft. No database lock is held here."""

import logging
from dataclasses import replace

from fwsite.engine.links import link_findings
from fwsite.engine.verdict import Message
from fwsite.models.site import domain_listings
from fwsite.screening import PictureError, ScreenedPicture, screen_picture
from fwsite.settings import settings
from fwsite.wall.drafts import Draft, Refused

log = logging.getLogger(__name__)


def scan(draft: Draft, takes_pictures: bool) -> tuple[Message, ScreenedPicture | None]:
    message = Message(draft.body, draft.alt_text, has_picture=draft.picture is not None)
    try:
        message = replace(message, links=link_findings(draft.body, domain_listings))
    except Exception:
        log.exception("The link scan failed, so the message is held")
        message = replace(message, failed_scans=("link",))
    if draft.picture is None or not takes_pictures:
        return message, None
    picture = _screen(draft.picture, draft.filename, settings().reads_pictures)
    if picture is None:
        message = replace(message, failed_scans=(*message.failed_scans, "picture"))
        picture = _screen(draft.picture, draft.filename, read_text=False)
    if picture is None:  # without a safe copy there is nothing to hold
        raise Refused(503, "The picture could not be checked just now. Please try again.")
    return replace(
        message,
        picture_text=picture.visible_text or "",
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
