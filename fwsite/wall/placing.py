"""Puts a message that has passed, or was approved, onto the wall, and takes one off."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import delete, insert, select, update

from fwsite.models.base import db, writing
from fwsite.models.notices import notify
from fwsite.models.posts import HeldMessage, Post, held_edits_of
from fwsite.wall.pictures import delete_after_commit

_NEW_POST = insert(Post).returning(Post.id)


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

    def as_held(self, attempt_id: int) -> HeldMessage:
        columns = {name: value for name, value in vars(self).items() if name != "kind"}
        return HeldMessage(attempt_id=attempt_id, **columns)

    @classmethod
    def from_held(cls, held: HeldMessage) -> "Placement":
        content = (held.body, held.alt_text, held.warning, held.picture)
        return cls(held.wall_id, held.author_id, held.attempt.kind, held.target_id, *content)


def place(placement: Placement, now: datetime, tell_owner: str | None) -> int:
    """Returns the post's id. `tell_owner` is the kind of notice that the owner gets."""
    p = placement
    text = {"body": p.body, "alt_text": p.alt_text, "warning": p.warning}
    if p.kind == "edit" and p.target_id:
        post_id = p.target_id
        _edit(post_id, text, now)
    else:
        where = {"wall_id": p.wall_id, "author_id": p.author_id, "parent_id": p.target_id}
        columns = text | where | {"picture": p.picture, "created_at": now}
        post_id = db.session.connection().execute(_NEW_POST, columns).scalar_one()
    if tell_owner:
        notify(p.wall_id, tell_owner, p.author_id, now, post_id=post_id)
    if p.kind == "comment":
        poster_id = db.session.scalars(select(Post.author_id).where(Post.id == p.target_id)).one()
        if poster_id != p.wall_id:
            notify(poster_id, "reply", p.author_id, now, post_id=post_id)
    return post_id


def _edit(post_id: int, text: dict[str, str], now: datetime) -> None:
    post = db.session.get_one(Post, post_id)
    if post.picture:  # the fold may be for the picture, which an edit leaves as it is
        text = text | {"warning": text["warning"] or post.warning}
    db.session.execute(update(Post).where(Post.id == post_id).values(edited_at=now, **text))


def withdraw_held_edits(post_id: int) -> None:
    """An older edit must not overwrite a newer one by being approved late."""
    for held in held_edits_of(post_id):
        held.attempt.decision = "withdrawn"
        db.session.delete(held)


def remove_post(post: Post) -> None:
    with writing(post.wall_id):
        db.session.execute(delete(Post).where(Post.id == post.id))
        delete_after_commit(post.picture)
