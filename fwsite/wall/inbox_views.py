"""The inbox. It lies here because it is shown through the reader."""

import threading
from collections import defaultdict
from collections.abc import Hashable, Sequence

from cachetools import LRUCache, cached
from flask import render_template
from werkzeug import Response

from fwsite.models.base import db, writing
from fwsite.models.notices import MAX_UNREAD_SHOWN, Notice, mark_read, notices_for, unread_state
from fwsite.notices import blueprint
from fwsite.wall.inbox import Group, excerpt, group_key, passing
from fwsite.wall.reader import reader
from fwsite.web.access import go_to, me
from fwsite.web.paging import paginate_passing

_MAX_REMEMBERED_BADGES = 2000


@blueprint.get("/inbox")
def inbox() -> str:
    left_out: list[Notice] = []
    alike: dict[Hashable, list[Notice]] = defaultdict(list)

    def newest_of_each_group(notices: Sequence[Notice]) -> list[Notice]:
        kept = passing(notices)
        left_out.extend(notice for notice in notices if notice not in kept)
        for notice in kept:
            alike[group_key(notice)].append(notice)
        return [notice for notice in kept if alike[group_key(notice)][0] is notice]

    page = paginate_passing(
        lambda count, before: notices_for(me().id, reader().ignored, before).limit(count),
        newest_of_each_group,
    )
    oldest = (page.ends_at or 0) if page.has_next else 0  # the next page has the rest
    groups = [Group([n for n in alike[group_key(head)] if n.id >= oldest]) for head in page.items]
    groups.sort(key=lambda group: not group.is_new_request)
    shown = [notice for group in groups for notice in group.notices]
    if new := [notice.id for notice in shown + left_out if not notice.is_read]:
        with writing():
            mark_read(me().id, new)
    context = {"page": page, "groups": groups, "new": new, "excerpt": excerpt}
    return render_template("notices/inbox.html", **context)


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
    return len(passing(db.session.scalars(unread.limit(MAX_UNREAD_SHOWN + 1)).all()))
