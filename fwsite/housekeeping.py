"""A thread in each worker that sends mail, scores old posts and erases what has grown old."""

import logging
import os
import threading
from datetime import datetime, timedelta

from flask import Flask
from sqlalchemy import text

from fwsite.models.announcements import drop_ended_announcements
from fwsite.models.attempts import erase_texts
from fwsite.models.base import SITE, db, utcnow, writing
from fwsite.models.invitations import drop_unused_invitations
from fwsite.models.notices import drop_notices
from fwsite.models.search import erase_deleted_words
from fwsite.models.throttles import drop_ended_throttles
from fwsite.models.traces import erase_traces
from fwsite.notices import outbox
from fwsite.reports.judging import erase_cases
from fwsite.settings import settings
from fwsite.wall.late_scores import score_some
from fwsite.web.access import public

log = logging.getLogger(__name__)

KEEP_NOTICES = timedelta(days=90)
_ERASE_EVERY = timedelta(hours=1)
_POLL_SECONDS = 3
_SCORING_PAUSE_SECONDS = 1


def install(app: Flask) -> None:
    app.add_url_rule("/healthz", view_func=healthz)
    if app.config.get("HOUSEKEEPING", True):
        app.before_request(lambda: start(app))


@public
def healthz() -> tuple[str, dict[str, str]]:
    db.session.execute(text("SELECT 1 FROM site"))
    return "ok\n", {"Content-Type": "text/plain"}


def start(app: Flask) -> None:
    # Keyed on the process, as a thread does not survive a fork.
    key = f"fwsite.housekeeping.{os.getpid()}"
    if key not in app.extensions:
        thread = threading.Thread(target=_run, args=(app,), name="housekeeping", daemon=True)
        if app.extensions.setdefault(key, thread) is thread:
            thread.start()


def erase_old(now: datetime) -> None:
    with writing(SITE):
        erase_texts(before=now - timedelta(days=settings().keep_blocked_days))
        erase_traces(before=now - timedelta(days=settings().keep_blocked_days))
        erase_cases(closed_before=now - timedelta(days=settings().keep_reports_days))
        drop_notices(before=now - KEEP_NOTICES)
        drop_ended_throttles(now)
        drop_ended_announcements(now)
        drop_unused_invitations(now)
        erase_deleted_words()


def _run(app: Flask) -> None:
    next_erasing, is_scoring = utcnow(), False
    while True:
        try:
            with app.app_context():
                outbox.deliver_due()
                if utcnow() >= next_erasing:
                    erase_old(utcnow())
                    next_erasing, is_scoring = utcnow() + _ERASE_EVERY, True
                is_scoring = is_scoring and score_some()
        except Exception:
            is_scoring = False
            log.exception("Housekeeping failed and will be tried again")
        outbox.wait_for_mail(_SCORING_PAUSE_SECONDS if is_scoring else _POLL_SECONDS)
