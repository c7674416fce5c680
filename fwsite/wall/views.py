"""Reading walls and posts."""

from functools import partial

from flask import abort, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user
from werkzeug import Response

from fwsite.engine.links import domains_of, judge
from fwsite.models import posts
from fwsite.models.base import utcnow
from fwsite.models.posts import Post
from fwsite.models.site import domain_listings, site_filters
from fwsite.models.standing import Standing, standing
from fwsite.screening import find_links
from fwsite.wall import blueprint
from fwsite.wall.forms import MessageForm
from fwsite.wall.pictures import send_picture
from fwsite.wall.reader import reader
from fwsite.wall.showing import cards_of, threads_of
from fwsite.web.access import me, member_or_404, public
from fwsite.web.paging import paginate, paginate_passing

COMMENTS_PER_PAGE = 50


def visible_post(post_id: int) -> tuple[Post, Standing]:
    """Authors can always see what they wrote, so that they can delete it."""
    post = posts.post_with_id(post_id) or abort(404)
    here = standing(post.wall_id, me().id, utcnow())
    if post.author_id != me().id and not here.may_read:
        abort(404)
    if post.is_hidden and me().id not in (
        post.author_id,
        post.wall_id,
        posts.thread_starter(post.id),
    ):
        abort(404)
    return post, here


@blueprint.get("/")
@public
def home() -> str:
    if not current_user.is_authenticated:
        return render_template("wall/welcome.html")
    newest = partial(posts.feed_posts, me().id, reader().ignored)
    if site_filters().everyone_is_classmate:
        newest = partial(posts.class_posts, reader().readable())
    page = paginate_passing(newest, reader().passing)
    threads = threads_of(page.items, asked_for=False)
    return render_template("wall/feed.html", page=page, threads=threads, form=MessageForm("post"))


@blueprint.get("/u/<name>")
def wall(name: str) -> str:
    owner = member_or_404(name)
    here = reader().standing_with(owner.id)
    on_wall = posts.wall_posts(owner.id, author_id=None if here.may_read else me().id)
    page = paginate(on_wall.where(reader().listed()))
    return render_template(
        "wall/wall.html",
        owner=owner,
        here=here,
        page=page,
        threads=threads_of(page.items, with_comments=here.may_read),
        held=paginate(posts.held_on(owner.id, me().id), parameter="held"),
        form=MessageForm("post"),
    )


@blueprint.get("/posts/<id:post_id>")
def show_post(post_id: int) -> ResponseReturnValue:
    post, here = visible_post(post_id)
    starter_id = posts.thread_starter(post.id) if post.parent_id else post.author_id
    listed = reader().listed(with_hidden=me().id in (starter_id, post.wall_id))
    if post.parent_id and here.may_read:
        number = posts.comments_before(post, listed) // COMMENTS_PER_PAGE + 1
        where = {"page": number if number > 1 else None, "_anchor": f"post-{post.id}"}
        return redirect(url_for(".show_post", post_id=post.parent_id, **where))  # type: ignore[arg-type]
    page = (
        paginate(posts.comments_on(post.id, listed), COMMENTS_PER_PAGE) if here.may_read else None
    )
    return render_template(
        "wall/post.html",
        post=post,
        page=page,
        cards=cards_of([post, *(page.items if page else ())]),
        form=MessageForm("comment", post),
    )


@blueprint.get("/posts/<id:post_id>/picture")
def picture(post_id: int) -> Response:
    post, _ = visible_post(post_id)
    return send_picture(None if post.author_id in reader().ignored else post.picture)


@blueprint.get("/posts/<id:post_id>/links/<id:number>")
def link_warning(post_id: int, number: int) -> str:
    post, _ = visible_post(post_id)
    links = [] if post.author_id in reader().ignored else find_links(post.body)
    link = links[number] if number < len(links) else abort(404)
    finding = judge(link, domain_listings(domains_of([link])))
    return render_template("wall/link.html", post=post, link=link, finding=finding)
