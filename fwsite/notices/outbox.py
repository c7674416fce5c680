"""Mail is stored with the change that causes it, and leaves after the commit."""

import logging
import threading
from datetime import timedelta

from flask import current_app
from sqlalchemy import delete

from fwsite.models.base import after_commit, db, utcnow, writing
from fwsite.models.members import Member
from fwsite.models.notices import Mail, claim_mail, next_due_mail
from fwsite.notices.transport import send
from fwsite.settings import settings

log = logging.getLogger(__name__)

# Longer than a slow delivery; after it, mail that a killed worker held is free again.
_CLAIM = timedelta(minutes=10)
_FIRST_RETRY_SECONDS = 5
_MAX_RETRY_SECONDS = 3600

_mail_queued = threading.Event()


def queue_mail(member: Member, subject: str, template: str, **context: object) -> None:
    if member.is_demo:
        return
    body = current_app.jinja_env.get_template(f"mail/{template}.txt").render(
        member=member, base_url=settings().base_url, **context
    )
    db.session.add(Mail(member_id=member.id, recipient=member.email, subject=subject, body=body))
    after_commit(_mail_queued.set)


def wait_for_mail(seconds: float) -> None:
    _mail_queued.wait(seconds)
    _mail_queued.clear()


def deliver_due() -> None:
    while mail := next_due_mail(utcnow()):
        with writing():
            claimed = claim_mail(mail, until=utcnow() + _CLAIM)
        if claimed:
            _deliver(mail)


def _deliver(mail: Mail) -> None:
    try:
        send(mail)
    except (OSError, ValueError) as error:
        log.warning("Mail %s was not sent and will be tried again: %r", mail.id, error)
        wait = min(_FIRST_RETRY_SECONDS * 2 ** min(mail.tries - 1, 20), _MAX_RETRY_SECONDS)
        with writing():
            mail.next_try_at = utcnow() + timedelta(seconds=wait)
            mail.last_error = repr(error)[:200]
    else:
        with writing():
            db.session.execute(delete(Mail).where(Mail.id == mail.id))
