"""The inbox. It lies here because it is shown through the reader."""

import threading
from collections.abc import Sequence

from cachetools import LRUCache, cached
from flask import render_template
from werkzeug import Response

from fwsite.models.base import db, writing
from fwsite.models.notices import MAX_UNREAD_SHOWN, Notice, mark_read, notices_for, unread_state
from fwsite.notices import blueprint
from fwsite.wall.reader import reader
from fwsite.web.access import go_to, me
from fwsite.web.paging import paginate_passing

_MAX_REMEMBERED_BADGES = 2000


@blueprint.get("/inbox")
def inbox() -> str:
    left_out: list[Notice] = []

    def passing(notices: Sequence[Notice]) -> list[Notice]:
        kept = _passing(notices)
        left_out.extend(notice for notice in notices if notice not in kept)
        return kept

    page = paginate_passing(
        lambda count, before: notices_for(me().id, reader().ignored, before).limit(count), passing
    )
    if new := [notice.id for notice in page.items + left_out if not notice.is_read]:
        with writing():
            mark_read(me().id, new)
    return render_template("notices/inbox.html", page=page, new=new)


@blueprint.post("/inbox/read")
def read_all() -> Response:
    with writing():
        mark_read(me().id)
    return go_to(".inbox")


@blueprint.app_template_global()
def unread_count() -> int:
    """Only what the inbox would show: a badge must not announce a message that is left out."""
    ignored, (count, newest) = reader().ignored, unread_state(me().id)
    return count and _unread_shown((me().id, me().policy_version, count, newest, *ignored))


@cached(LRUCache(_MAX_REMEMBERED_BADGES), lock=threading.Lock())
def _unread_shown(_depends_on: object) -> int:
    unread = notices_for(me().id, reader().ignored).where(~Notice.is_read)
    return len(_passing(db.session.scalars(unread.limit(MAX_UNREAD_SHOWN + 1)).all()))


def _passing(notices: Sequence[Notice]) -> list[Notice]:
    shown = reader().passing([notice.post for notice in notices if notice.post])
    return [notice for notice in notices if notice.post is None or notice.post in shown]
