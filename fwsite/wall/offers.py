"""What a member may do with each post on a page, so that no link leads to a refusal."""

from collections.abc import Sequence
from dataclasses import dataclass

from fwsite.models.posts import Post, authors_of
from fwsite.wall.reader import reader


@dataclass(frozen=True)
class Offer:
    like: bool
    comment: bool
    edit: bool


def offers_for(posts: Sequence[Post]) -> dict[int, Offer]:
    authors = {post.id: post.author_id for post in posts}
    authors |= authors_of({post.parent_id for post in posts if post.parent_id} - authors.keys())
    reader().visit({*authors.values(), *(post.wall_id for post in posts)})
    return {post.id: _offer(post, authors.get(post.parent_id or post.id)) for post in posts}


def _offer(post: Post, starter_id: int | None) -> Offer:
    member, standing_with = reader().member, reader().standing_with
    here, author = standing_with(post.wall_id), standing_with(post.author_id)
    is_shut_out = starter_id is None or standing_with(starter_id).blacklisted
    if post.is_placeholder or is_shut_out or member.is_paused(reader().now):
        return Offer(like=False, comment=False, edit=False)
    is_unwelcome = here.blacklisted or here.banned or author.blacklisted
    return Offer(
        like=here.may_read and not is_unwelcome and post.author_id not in reader().ignored,
        comment=here.may_read and here.may_post and post.parent_id is None,
        edit=here.may_post and post.author_id == member.id,
    )
