"""Mail is stored with the change that causes it, and leaves after the commit."""

import logging
import threading
from datetime import timedelta

from flask import current_app
from sqlalchemy import delete, select, update

from fwsite.models.admin_log import log_action
from fwsite.models.base import after_commit, db, utcnow, writing
from fwsite.models.invitations import LINK_GOES_HERE, invitation_in, mark_mailed
from fwsite.models.members import Member
from fwsite.models.notices import Mail, claim_mail, next_due_mail
from fwsite.notices.transport import final_refusal, send
from fwsite.settings import settings

log = logging.getLogger(__name__)

# Longer than a slow delivery; after it, mail that a killed worker held is free again.
_CLAIM = timedelta(minutes=15)
_FIRST_RETRY_SECONDS = 5
_MAX_RETRY_SECONDS = 3600
_MAX_AGE = timedelta(days=5)  # RFC 5321, 4.5.4.1
_RESET_SUBJECT = "Reset your password"
_MAX_RESET_AGE = timedelta(hours=1)  # its link lives no longer

_mail_queued = threading.Event()


def queue_mail(member: Member, subject: str, template: str, **context: object) -> None:
    if member.is_demo:
        return
    body = current_app.jinja_env.get_template(f"mail/{template}.txt").render(
        member=member, base_url=settings().base_url, **context
    )
    db.session.add(Mail(member_id=member.id, recipient=member.email, subject=subject, body=body))
    after_commit(_mail_queued.set)


def withdraw_reset_mail(member: Member) -> None:
    """Call in the transaction that ends the member's reset links."""
    db.session.execute(delete(Mail).filter_by(member_id=member.id, subject=_RESET_SUBJECT))


def wait_for_mail(seconds: float) -> None:
    _mail_queued.wait(seconds)
    _mail_queued.clear()


def deliver_due() -> None:
    while mail := next_due_mail(utcnow()):
        with writing():
            claimed = claim_mail(mail, until=utcnow() + _CLAIM)
        if claimed and _is_outdated(mail):
            _drop(mail)
        elif claimed:
            _deliver(mail)


def _is_outdated(mail: Mail) -> bool:
    if invitation := invitation_in(mail):
        return invitation.state(utcnow()) != "open" or utcnow() - mail.created_at >= _MAX_AGE
    address_now = db.session.scalar(select(Member.email).filter_by(id=mail.member_id))
    max_age = _MAX_RESET_AGE if mail.subject == _RESET_SUBJECT else _MAX_AGE
    return address_now != mail.recipient or utcnow() - mail.created_at >= max_age


def _with_link(mail: Mail) -> Mail:
    """An invitation's link goes into a copy, so that it is never stored."""
    if (invitation := invitation_in(mail)) is None:
        return mail
    copy = Mail(id=mail.id, recipient=mail.recipient, subject=mail.subject)
    copy.created_at, copy.body = mail.created_at, mail.body.replace(LINK_GOES_HERE, invitation.link)
    return copy


def _deliver(mail: Mail) -> None:
    try:
        send(_with_link(mail))
    except (OSError, ValueError) as error:
        if code := final_refusal(error):
            log.warning("Mail %s was refused for good: %r", mail.id, error)
            with writing():
                log_action("(mail server)", "refuse a mail for good", code=code)
            _drop(mail)
        else:
            log.warning("Mail %s was not sent and will be tried again: %r", mail.id, error)
            _postpone(mail, error)
    else:
        _drop(mail, was_sent=True)


def _postpone(mail: Mail, error: Exception) -> None:
    wait = min(_FIRST_RETRY_SECONDS * 2 ** min(mail.tries - 1, 20), _MAX_RETRY_SECONDS)
    later = {"next_try_at": utcnow() + timedelta(seconds=wait), "last_error": repr(error)[:200]}
    with writing():  # it may have been withdrawn meanwhile
        db.session.execute(update(Mail).filter_by(id=mail.id).values(later))


def _drop(mail: Mail, was_sent: bool = False) -> None:
    with writing():
        if was_sent:
            mark_mailed(mail)
        db.session.execute(delete(Mail).filter_by(id=mail.id))
