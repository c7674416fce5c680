"""Which notices a reader gets, and how repeats are grouped."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from fwsite.models.members import Member
from fwsite.models.notices import Notice
from fwsite.wall.reader import reader

MAX_EXCERPT = 140
_ASKING = ("request", "held", "appeal", "picture")
_BY_THREAD = ("comment", "reply", "thread")
_BY_ACTOR = ("post", "mention", "flagged", "risky-link")
_QUOTED = ("post", "mention", "like", *_BY_THREAD)


@dataclass(frozen=True)
class Group:
    notices: list[Notice]  # the newest first

    @property
    def actors(self) -> list[Member]:
        return list(dict.fromkeys(notice.actor for notice in self.notices))

    @property
    def is_new_request(self) -> bool:
        return self.notices[0].kind in _ASKING and not self.notices[0].is_read


def passing(notices: Sequence[Notice]) -> list[Notice]:
    """Checked when it is shown: a wall may have closed, or a post been edited, since."""
    posts = [notice.post for notice in notices if notice.post]
    reader().visit({post.wall_id for post in posts})
    shown = reader().passing([post for post in posts if reader().may_open(post)])
    return [notice for notice in notices if notice.post is None or notice.post in shown]


def group_key(notice: Notice) -> Hashable:
    """Alike for the notices that are shown as one."""
    about: int | None = notice.id
    if notice.kind in _ASKING:
        about = None
    elif notice.kind in _BY_ACTOR:
        about = notice.actor_id
    elif notice.kind == "like":
        about = notice.post_id
    elif notice.kind in _BY_THREAD and notice.post:
        about = notice.post.parent_id
    return notice.kind, notice.is_read, about


def excerpt(notice: Notice) -> str:
    """Empty for a message that would be folded, or that the notice warns of."""
    if notice.post is None or notice.kind not in _QUOTED or notice.post.warning:
        return ""
    sight = reader().see(notice.post)
    text = "" if sight.folded_for else " ".join(sight.texts["body"].split())
    if len(text) <= MAX_EXCERPT:
        return text
    # At a space, as the start of a harmless word can be a rude one.
    return text[:MAX_EXCERPT].rsplit(" ", 1)[0] + " …"
