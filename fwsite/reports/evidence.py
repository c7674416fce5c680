"""Copies what a member reports, as it is now. A copy holds only what that member may see."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from fwsite.models import posts
from fwsite.models.attempts import Attempt, earlier_texts
from fwsite.models.base import db
from fwsite.models.members import Member
from fwsite.models.picture_requests import picture_of
from fwsite.models.posts import STANDS, HeldMessage, Post
from fwsite.models.standing import Standing
from fwsite.models.traces import traces

MAX_NEARBY = 3  # comments on each side
MAX_EARLIER_VERSIONS = 5


@dataclass(frozen=True)
class Evidence:
    kind: str  # as in Case
    subject_id: int
    member: Member
    texts: dict[str, str]
    # Any of: "wall", "sent_at", "outcome", "was_edited", "earlier" (texts), "before", "after".
    # For a profile: "former_names", and "sent" (bodies that reached the reporter's inbox).
    context: dict[str, Any] = field(default_factory=dict)
    picture: str | None = None  # the original's name


def of_post(post: Post, here: Standing) -> Evidence:
    context: dict[str, Any] = {"wall": post.wall.username, "sent_at": post.created_at.isoformat()}
    if here.is_owner:  # it is from their log
        context["earlier"] = earlier_texts(post.id, MAX_EARLIER_VERSIONS)
    else:
        received = traces(post.author_id, here.visitor_id, post.id)
        context["earlier"] = [{"body": body} for body in received if body != post.body]
    context["was_edited"] = post.edited_at is not None
    if here.may_read:
        context |= _nearby(post)
    return Evidence("post", post.id, post.author, _filled(post.texts()), context, post.picture)


def of_logged(attempt: Attempt, texts: dict[str, str], owner: Member) -> Evidence:
    """A message that was blocked or held, or that has been edited or deleted since."""
    context = {"wall": owner.username, "sent_at": attempt.created_at.isoformat()}
    context["outcome"] = attempt.outcome
    if attempt.post_id:
        post = posts.post_with_id(attempt.post_id)
        picture = post.picture if post else None
        return Evidence("post", attempt.post_id, attempt.author, _filled(texts), context, picture)
    held = db.session.get(HeldMessage, attempt.id)
    picture = held.picture if held else None
    return Evidence("message", attempt.id, attempt.author, _filled(texts), context, picture)


def of_picture_request(held: HeldMessage) -> Evidence:
    """As the member whom it mentions is shown it."""
    wall = db.session.get_one(Member, held.wall_id)
    context = {"wall": wall.username, "sent_at": held.attempt.created_at.isoformat()}
    context["outcome"] = "held"
    texts = _filled(held.texts())
    return Evidence("message", held.attempt_id, held.author, texts, context, picture_of(held))


def of_profile(member: Member, here: Standing, now: datetime) -> Evidence:
    texts = {"name": member.name, "bio": member.bio, "topic": member.topic if here.may_read else ""}
    texts |= {name: str(value) for name, value in member.shown_attributes(now).items()}
    context = {"former_names": traces(member.id, None), "sent": traces(member.id, here.visitor_id)}
    return Evidence("profile", member.id, member, _filled(texts), context)


def _nearby(post: Post) -> dict[str, list[dict[str, str]]]:
    # Also from members whom the reporter has blacklisted: that is often the bully.
    thread = posts.comments_on(post.parent_id or post.id, STANDS & ~Post.is_hidden)
    after = list(db.session.scalars(thread.where(Post.id > post.id).limit(MAX_NEARBY)))
    before: list[Post] = []
    if post.parent_id and (parent := posts.post_with_id(post.parent_id)):
        earlier = thread.where(Post.id < post.id).order_by(None).order_by(Post.id.desc())
        before = [parent, *reversed(db.session.scalars(earlier.limit(MAX_NEARBY)).all())]
    return {
        side: [{"author": p.author.username, "body": p.body} for p in found if p.body]
        for side, found in (("before", before), ("after", after))
    }


def _filled(texts: dict[str, str]) -> dict[str, str]:
    return {part: text for part, text in texts.items() if text}
