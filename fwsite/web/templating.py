"""What every template can use."""

import secrets
from collections.abc import Iterable
from datetime import datetime, timedelta
from itertools import groupby

from flask import Flask
from markupsafe import Markup

from fwsite.engine.verdict import Reason
from fwsite.models.base import utcnow
from fwsite.models.friendships import request_count
from fwsite.models.learning import report_count
from fwsite.models.notices import MAX_UNREAD_SHOWN
from fwsite.models.picture_requests import picture_request_count
from fwsite.models.posts import held_count, review_count
from fwsite.models.site import site_filters
from fwsite.settings import settings
from fwsite.web import labels
from fwsite.web.access import this_page
from fwsite.web.directions import isolated


def install(app: Flask) -> None:
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters.update(time=time_element, ago=ago, marked=marked, isolated=isolated)
    app.jinja_env.globals.update(labels=labels, MAX_UNREAD_SHOWN=MAX_UNREAD_SHOWN)
    for function in (
        settings,
        site_filters,
        utcnow,
        this_page,
        held_count,
        review_count,
        report_count,
        request_count,
        picture_request_count,
    ):
        app.add_template_global(function)
    app.add_template_global(lambda: secrets.token_urlsafe(9), "new_submission")


def time_element(moment: datetime) -> Markup:
    """In UTC, until site.js puts it in the reader's zone."""
    return Markup('<time datetime="{}">{}</time>').format(
        moment.isoformat(timespec="seconds"), _in_utc(moment)
    )


def ago(moment: datetime) -> Markup:
    """Such as "5 min ago". After a week, the date."""
    age = utcnow() - moment
    if age >= timedelta(days=7):
        return time_element(moment)
    if age.days > 0:
        said = f"{age.days} day{'s' if age.days > 1 else ''} ago"
    elif age >= timedelta(hours=1):
        said = f"{age.seconds // 3600} h ago"
    else:
        said = f"{age.seconds // 60} min ago" if age >= timedelta(minutes=1) else "just now"
    return Markup('<time class="ago" datetime="{}" title="{}">{}</time>').format(
        moment.isoformat(timespec="seconds"), _in_utc(moment), said
    )


def _in_utc(moment: datetime) -> str:
    return f"{moment.day} {moment:%b %Y, %H:%M} UTC"


def marked(text: str, reasons: Iterable[Reason], part: str = "body") -> Markup:
    spans = [span for reason in reasons if reason.part == part for span in reason.spans]
    inside = {index for start, end in spans for index in range(start, end)}
    return Markup().join(
        Markup("<mark>{}</mark>" if is_marked else "{}").format("".join(c for _, c in run))
        for is_marked, run in groupby(enumerate(text), key=lambda pair: pair[0] in inside)
    )
