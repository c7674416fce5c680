"""Puts a judged message onto the wall, and takes one off."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, delete, exists, insert, select, update
from sqlalchemy.orm import aliased

from fwsite.engine.verdict import Reason
from fwsite.models.attempts import keep_texts
from fwsite.models.base import db, writing
from fwsite.models.notices import notify
from fwsite.models.posts import STANDS, Post, held_edits_of
from fwsite.models.prepared import Prepared
from fwsite.wall.mentions import keep_what_inboxes_show, tell_readers
from fwsite.wall.pictures import delete_after_commit

_NEW_POST = Prepared(insert(Post).returning(Post.id))


@dataclass(frozen=True)
class Placement:
    wall_id: int
    author_id: int
    kind: str
    target_id: int | None
    body: str
    alt_text: str
    warning: str
    picture: str | None
    picture_text: str
    scores: dict[str, float] | None


def place(
    placement: Placement, now: datetime, tell_owner: str | None, approved: bool = False
) -> int:
    """Returns the post's id. `tell_owner` is the kind of notice that the owner gets."""
    p = placement
    text: dict[str, Any] = {"body": p.body, "alt_text": p.alt_text, "warning": p.warning}
    text |= {"scores": p.scores, "is_approved": approved}
    if p.kind == "edit" and p.target_id:
        post_id = p.target_id
        _edit(post_id, text, now)
    else:
        where = {"wall_id": p.wall_id, "author_id": p.author_id, "parent_id": p.target_id}
        columns = (
            text | where | {"picture": p.picture, "picture_text": p.picture_text, "created_at": now}
        )
        post_id = _NEW_POST.run(**columns)["id"]
    if tell_owner:
        notify(p.wall_id, tell_owner, p.author_id, now, post_id=post_id)
    parent_id = p.target_id if p.kind == "comment" else None
    tell_readers(post_id, p.wall_id, p.author_id, p.body, parent_id, now)
    if p.kind != "post" or "@" in p.body:
        keep_what_inboxes_show(post_id, p.wall_id, p.author_id, p.body, now)
    return post_id


def notice_kind(kind: str, reasons: Sequence[Reason]) -> str | None:
    """What the wall's owner is told of a message."""
    if any(reason.source == "link" for reason in reasons):
        return "risky-link"
    if any(reason.action == "notify" for reason in reasons):
        return "flagged"
    return None if kind == "edit" else kind


def _edit(post_id: int, text: dict[str, Any], now: datetime) -> None:
    post = db.session.get_one(Post, post_id)
    _keep_in_log(post, now)
    if post.picture:  # the fold may be for the picture, which an edit leaves as it is
        text = text | {"warning": text["warning"] or post.warning}
    if post.picture_text:  # and so may the scores: an edit must not wash them clean
        old, new = post.scores, text["scores"]
        text["scores"] = {name: max(new[name], old[name]) for name in new} if old and new else None
    db.session.execute(update(Post).where(Post.id == post_id).values(edited_at=now, **text))


def withdraw_held_edits(post_id: int) -> None:
    """An older edit must not overwrite a newer one by being approved late."""
    for held in held_edits_of(post_id):
        held.attempt.decision = "withdrawn"
        db.session.delete(held)


def delete_post(post: Post, now: datetime) -> None:
    _delete(post.wall_id, Post.id == post.id, now)


def delete_messages(wall_id: int, author_id: int, now: datetime) -> None:
    """All that one author has on a wall, with the comments under it."""
    _delete(wall_id, (Post.wall_id == wall_id) & (Post.author_id == author_id), now)


def _delete(wall_id: int, chosen: ColumnElement[bool], now: datetime) -> None:
    with writing(wall_id):
        ids = select(Post.id).where(chosen).correlate(None)
        going = select(Post).where(Post.id.in_(ids) | Post.parent_id.in_(ids), STANDS)
        for post in db.session.scalars(going).all():
            _keep_in_log(post, now)
        for picture in db.session.scalars(delete(Post).where(chosen).returning(Post.picture)).all():
            delete_after_commit(picture)


def _keep_in_log(post: Post, now: datetime) -> None:
    """So that nobody can write something on a wall, let it be read, and take it back unseen."""
    if post.author_id != post.wall_id:
        db.session.refresh(post, ["body", "alt_text"])  # another edit may just have landed
        keep_texts(post.id, {part: text for part, text in post.texts().items() if text}, now)


def leave_placeholders(author_id: int) -> None:
    """Before an account is deleted: empties its posts on other walls that others have answered."""
    comment = aliased(Post)
    answered = exists().where(comment.parent_id == Post.id, comment.author_id != author_id)
    theirs = update(Post).where(Post.author_id == author_id, Post.wall_id != author_id, answered)
    emptied: dict[str, Any] = dict.fromkeys(("body", "alt_text", "warning", "picture_text"), "")
    emptied |= {"picture": None, "scores": {}, "edited_at": None, "is_placeholder": True}
    db.session.execute(
        theirs.values(author_id=Post.wall_id, **emptied),
        execution_options={"synchronize_session": False},
    )
