"""@mentions, and who is told of a new message beside the wall's owner."""

import re
from collections.abc import Collection, Iterable
from datetime import datetime

from sqlalchemy import func, select

from fwsite.models.base import db
from fwsite.models.members import USERNAME, Member
from fwsite.models.notices import Notice, notify, nudge
from fwsite.models.posts import Post
from fwsite.models.readable import may_read
from fwsite.models.traces import leave_trace

MAX_MENTIONS_TOLD = 10  # for one message
MAX_COMMENTERS_TOLD = 50
_MAX_NAMES_A_QUERY = 5000

# Not inside an e-mail address or a link.
MENTION = re.compile(rf"(?<![a-z0-9/])@({USERNAME.pattern})", re.IGNORECASE | re.ASCII)


def named_in(texts: Iterable[str]) -> dict[str, Member]:
    """The mentioned members in order, by what follows each "@", in lower case."""
    typed = [name.lower() for text in texts for name in MENTION.findall(text)]
    if not typed:
        return {}
    readings = {name: _readings(name) for name in typed}
    wanted = list({reading for each in readings.values() for reading in each})
    known: dict[str, Member] = {}
    for start in range(0, len(wanted), _MAX_NAMES_A_QUERY):
        among = Member.username.in_(wanted[start : start + _MAX_NAMES_A_QUERY])
        known |= {each.username: each for each in db.session.scalars(select(Member).where(among))}
    named = {}
    for name, each in readings.items():
        if found := next((known[reading] for reading in each if reading in known), None):
            named[name] = found
    return named


def _readings(typed: str) -> list[str]:
    """A username may end in a full stop, and so may the sentence. The longest comes first."""
    return [typed, typed.removesuffix("."), typed.rstrip("._-")]


def tell_readers(
    post_id: int, wall_id: int, author_id: int, body: str, parent_id: int | None, now: datetime
) -> None:
    """Each member hears of a message once. A post without an "@" costs no query."""
    poster_id = _author_of(parent_id) if parent_id else wall_id
    if poster_id != wall_id:
        notify(poster_id, "reply", author_id, now, post_id=post_id)
    mentioned = list(dict.fromkeys(member.id for member in named_in([body]).values()))
    readers = _readers_among(mentioned[:MAX_MENTIONS_TOLD], wall_id)
    nudge(readers, "mention", author_id, now, post_id)
    if parent_id is None:
        return
    commenters = (
        select(Post.author_id)
        .where(Post.parent_id == parent_id, Post.author_id.not_in([author_id, wall_id, poster_id]))
        .where(~Post.is_hidden, Post.removed_at.is_(None))
        .group_by(Post.author_id)
        .order_by(func.max(Post.id).desc())
        .limit(MAX_COMMENTERS_TOLD)
    )
    readers = _readers_among(db.session.scalars(commenters).all(), wall_id)
    nudge(readers, "thread", author_id, now, post_id)


def keep_what_inboxes_show(
    post_id: int, wall_id: int, author_id: int, body: str, now: datetime
) -> None:
    """The wall's owner has a log. Others need this to report what is edited or deleted."""
    told = select(Notice.member_id).filter_by(post_id=post_id, actor_id=author_id)
    told = told.where(Notice.kind.in_(("mention", "reply")))
    for reader_id in _readers_among(set(db.session.scalars(told)) - {wall_id}, wall_id):
        leave_trace(author_id, body, now, reader_id, post_id)


def _author_of(post_id: int) -> int:
    return db.session.scalars(select(Post.author_id).where(Post.id == post_id)).one()


def _readers_among(member_ids: Collection[int], wall_id: int) -> list[int]:
    if not member_ids:
        return []
    readers = select(Member.id).where(Member.id.in_(member_ids), may_read(wall_id, Member.id))
    return list(db.session.scalars(readers))
