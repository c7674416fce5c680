"""Posts and comments, and the held messages that may become one."""

from collections.abc import Collection, Sequence
from datetime import datetime

from sqlalchemy import (
    JSON,
    ColumnElement,
    CompoundSelect,
    ForeignKey,
    Index,
    Select,
    bindparam,
    func,
    literal,
    select,
    true,
    union_all,
)
from sqlalchemy.orm import Mapped, aliased, joinedload, mapped_column, relationship

from fwsite.models.appeals import appeal_count, appeals_to_owner
from fwsite.models.attempts import Attempt
from fwsite.models.base import NEVER_REUSE_IDS, Base, Created, Id, MemberId, db
from fwsite.models.friendships import friend_ids, not_ignored, walls_hidden_from
from fwsite.models.members import Member

MAX_BODY = 2000
MAX_ALT_TEXT = 300
COMMENTS_IN_LIST = 3


class Content:
    """What readers get: the text after any rewriting."""

    body: Mapped[str]
    alt_text: Mapped[str] = mapped_column(default="")
    warning: Mapped[str] = mapped_column(default="")
    picture: Mapped[str | None]
    picture_text: Mapped[str] = mapped_column(default="")
    # None until it is scored: after an upgrade, or if the classifier had failed.
    scores: Mapped[dict[str, float] | None] = mapped_column(JSON(none_as_null=True))

    def texts(self) -> dict[str, str]:
        return {"body": self.body, "alt": self.alt_text, "picture": self.picture_text}


class Post(Content, Base):
    """A comment is a post with a parent."""

    __tablename__ = "posts"
    __table_args__ = (Index(None, "wall_id", "parent_id", "id"), NEVER_REUSE_IDS)

    id: Mapped[Id]
    wall_id: Mapped[MemberId]
    author_id: Mapped[MemberId] = mapped_column(index=True)
    parent_id: Mapped[int | None] = mapped_column(ForeignKey("posts.id", ondelete="CASCADE"))
    created_at: Mapped[Created]
    edited_at: Mapped[datetime | None]
    is_approved: Mapped[bool] = mapped_column(default=False)  # by the wall's owner, as it now reads
    is_hidden: Mapped[bool] = mapped_column(default=False)  # a comment, by the author of its post
    removed_at: Mapped[datetime | None]  # by an admin, who can undo it
    # Its author's account is gone. Emptied and given to the wall's owner, it carries the comments.
    is_placeholder: Mapped[bool] = mapped_column(default=False)

    wall: Mapped[Member] = relationship(foreign_keys="Post.wall_id", lazy="raise")
    author: Mapped[Member] = relationship(foreign_keys="Post.author_id", lazy="raise")


# Partial, or "parent_id IS NULL" would tempt the planner to walk every post of the site.
_IS_COMMENT = Post.parent_id.is_not(None)
Index(None, Post.parent_id, Post.id, sqlite_where=_IS_COMMENT, postgresql_where=_IS_COMMENT)
_IS_REMOVED = Post.removed_at.is_not(None)
Index(None, Post.removed_at, sqlite_where=_IS_REMOVED, postgresql_where=_IS_REMOVED)


class HeldMessage(Content, Base):
    __tablename__ = "held_messages"

    attempt_id: Mapped[int] = mapped_column(
        ForeignKey("attempts.id", ondelete="CASCADE"), primary_key=True, autoincrement=False
    )
    wall_id: Mapped[MemberId] = mapped_column(index=True)
    author_id: Mapped[MemberId] = mapped_column(index=True)
    # The post that is commented on or edited; the attempt's kind says which.
    target_id: Mapped[int | None] = mapped_column(
        ForeignKey("posts.id", ondelete="CASCADE"), index=True
    )
    awaits_owner: Mapped[bool] = mapped_column(default=True)  # else only members that it mentions
    is_approved: Mapped[bool] = mapped_column(default=False)  # by the owner

    attempt: Mapped[Attempt] = relationship(lazy="joined", innerjoin=True)
    author: Mapped[Member] = relationship(foreign_keys="HeldMessage.author_id", lazy="raise")


def _taken_down_ids() -> CompoundSelect:
    """Few, and found by index, so that leaving them out costs a long list nothing."""
    post, comment, author = aliased(Post), aliased(Post), aliased(Member)
    removed = select(post.id).where(post.removed_at.is_not(None))
    hidden = select(post.id).where(post.author_id.in_(select(author.id).where(author.posts_hidden)))
    hidden = hidden.where(~post.is_placeholder)
    under_them = select(comment.id).where(comment.parent_id.in_(union_all(removed, hidden)))
    return union_all(removed, hidden, under_them)


# What an admin has removed or hidden, with the comments under it. It exists for no reader.
TAKEN_DOWN = _taken_down_ids()
STANDS = Post.id.not_in(TAKEN_DOWN)


def posts_with_members() -> Select:
    return select(Post).options(joinedload(Post.author), joinedload(Post.wall))


_WITH_ID = posts_with_members().where(Post.id == bindparam("id"), STANDS)


def post_with_id(post_id: int) -> Post | None:
    return db.session.scalar(_WITH_ID, {"id": post_id})


def thread_starter(post_id: int) -> int | None:
    """The author of this post or, for a comment, of the post above it."""
    top = select(func.coalesce(Post.parent_id, Post.id)).where(Post.id == post_id)
    post = aliased(Post)
    return db.session.scalar(select(post.author_id).where(post.id == top.scalar_subquery()))


def authors_of(post_ids: Collection[int]) -> dict[int, int]:
    if not post_ids:
        return {}
    query = select(Post.id, Post.author_id).where(Post.id.in_(post_ids))
    return dict(db.session.execute(query).all())


def unscored_posts(limit: int) -> list[Post]:
    unscored = posts_with_members().where(Post.scores.is_(None)).order_by(Post.id.desc())
    return list(db.session.scalars(unscored.limit(limit)))


def wall_posts(wall_id: int, author_id: int | None = None) -> Select:
    query = posts_with_members().where(Post.wall_id == wall_id, Post.parent_id.is_(None))
    if author_id is not None:
        query = query.where(Post.author_id == author_id)
    return query.order_by(Post.id.desc())


def feed_posts(member_id: int, ignored: Collection[int], newest: int, before: int) -> Select:
    """The member's wall and their friends' walls. Every audience includes friends."""
    open_walls = friend_ids(member_id).except_(walls_hidden_from(member_id)).subquery()
    walls = select(open_walls).union_all(select(literal(member_id))).cte("walls")
    (wall_id,), other = walls.c, aliased(Post)

    def listed(post: type[Post]) -> ColumnElement[bool]:
        wanted = post.author_id.not_in(ignored) if ignored else true()
        return post.parent_id.is_(None) & (post.id < before) & wanted & post.id.not_in(TAKEN_DOWN)

    # A wall that fills the page alone shows how far back to look, however long the walls grow.
    nth_newest = select(other.id).where(other.wall_id == wall_id, listed(other))
    nth_newest = nth_newest.order_by(other.id.desc()).offset(newest - 1).limit(1)
    oldest = select(func.coalesce(func.max(nth_newest.scalar_subquery()), 0)).select_from(walls)
    ids = select(Post.id).where(Post.wall_id.in_(select(wall_id)), listed(Post))
    # "+ 0" keeps the planner on the walls' index, and off a walk through every post.
    ids = ids.where(Post.id >= oldest.scalar_subquery()).order_by((Post.id + 0).desc())
    return posts_with_members().where(Post.id.in_(ids.limit(newest))).order_by(Post.id.desc())


def class_posts(readable: ColumnElement[bool], newest: int, before: int) -> Select:
    """Home where everyone is a classmate. Most walls are open, so the newest posts fill a page."""
    query = posts_with_members().where(Post.parent_id.is_(None), Post.id < before, readable)
    return query.order_by(Post.id.desc()).limit(newest)


def comments_on(post_id: int, listed: ColumnElement[bool]) -> Select:
    return posts_with_members().where(Post.parent_id == post_id, listed).order_by(Post.id)


def comments_before(comment: Post, listed: ColumnElement[bool]) -> int:
    earlier = select(func.count()).where(Post.parent_id == comment.parent_id, Post.id < comment.id)
    return db.session.scalar(earlier.where(listed)) or 0


def latest_comments(
    post_ids: Sequence[int], listed: ColumnElement[bool]
) -> dict[int, tuple[list[Post], int]]:
    """For each post, its last few comments and the number of all."""
    ranked = (
        select(
            Post.id,
            func.row_number()
            .over(partition_by=Post.parent_id, order_by=Post.id.desc())
            .label("rank"),
            func.count().over(partition_by=Post.parent_id).label("total"),
        )
        .where(Post.parent_id.in_(post_ids), listed)
        .subquery()
    )
    query = posts_with_members().add_columns(ranked.c.total).join(ranked, ranked.c.id == Post.id)
    threads: dict[int, tuple[list[Post], int]] = {}
    for comment, total in db.session.execute(
        query.where(ranked.c.rank <= COMMENTS_IN_LIST).order_by(Post.id)
    ):
        threads.setdefault(comment.parent_id, ([], total))[0].append(comment)
    return threads


def attempts_with_text(wall_id: int) -> Select:
    """The wall's attempts, each with the body of its post unless that was edited since."""
    unedited = func.coalesce(Post.edited_at, Post.created_at) == Attempt.created_at
    its_post = (Post.id == Attempt.post_id) & unedited & STANDS
    query = select(Attempt, Post.body).outerjoin(Post, its_post)
    query = query.options(joinedload(Attempt.author)).where(Attempt.wall_id == wall_id)
    return query.order_by(Attempt.id.desc())


def held_on(wall_id: int, author_id: int | None = None) -> Select:
    query = select(HeldMessage).options(joinedload(HeldMessage.author))
    if author_id is not None:
        query = query.where(HeldMessage.author_id == author_id)
    return query.where(HeldMessage.wall_id == wall_id).order_by(HeldMessage.attempt_id)


def is_from_heard_author(member_id: int) -> ColumnElement[bool]:
    is_hidden = HeldMessage.author_id.in_(select(Member.id).where(Member.posts_hidden))
    return not_ignored(HeldMessage.author_id, member_id) & ~is_hidden


def _is_for_review(owner_id: int) -> ColumnElement[bool]:
    return HeldMessage.awaits_owner & is_from_heard_author(owner_id)


def review_queue(owner_id: int) -> Select:
    return held_on(owner_id).where(_is_for_review(owner_id))


def review_count(owner_id: int) -> int:
    waiting = select(func.count()).where(HeldMessage.wall_id == owner_id)
    held = db.session.scalar(waiting.where(_is_for_review(owner_id))) or 0
    return held + appeal_count(appeals_to_owner(owner_id))


def held_count(wall_id: int | None = None, author_id: int | None = None) -> int:
    query = select(func.count()).select_from(HeldMessage)
    if wall_id is not None:
        query = query.where(HeldMessage.wall_id == wall_id)
    if author_id is not None:
        query = query.where(HeldMessage.author_id == author_id)
    return db.session.scalar(query) or 0


def held_edits_of(post_id: int) -> list[HeldMessage]:
    targeting = db.session.scalars(select(HeldMessage).where(HeldMessage.target_id == post_id))
    return [held for held in targeting if held.attempt.kind == "edit"]


def pictures_involving(member_id: int) -> list[str]:
    names: list[str | None] = []
    for table in (Post, HeldMessage):
        theirs = (table.wall_id == member_id) | (table.author_id == member_id)
        names += db.session.scalars(select(table.picture).where(theirs))
    return [name for name in names if name]
