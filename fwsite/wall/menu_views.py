"""Liking a post, and muting a word from it."""

from flask import abort, flash, jsonify, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response

from fwsite.files.entries import WordEntry
from fwsite.filters.words.editing import WordListEditor, refusal_into
from fwsite.models.base import db, utcnow, writing
from fwsite.models.likes import Like, Likes, likes_of
from fwsite.models.notices import nudge
from fwsite.models.posts import Post, post_with_id
from fwsite.models.throttles import RateLimit
from fwsite.wall import blueprint
from fwsite.wall.forms import MuteWordsForm
from fwsite.wall.offers import offers_for
from fwsite.wall.reader import reader
from fwsite.wall.views import visible_post
from fwsite.web.access import enforce, go_back, me
from fwsite.web.fields import render_form

LIKES = RateLimit("likes", times=200, minutes=10)


@blueprint.post("/posts/<id:post_id>/like")
def like(post_id: int) -> Response:
    """`on` is 1 or 0, so that a double click does no harm. Without it, the like is toggled."""
    post, _ = visible_post(post_id)
    enforce(LIKES, me().id)
    may_like = offers_for([post])[post.id].like
    with writing(post.wall_id, me().id):
        mine = db.session.get(Like, (post.id, me().id))
        wanted = request.form.get("on", "0" if mine else "1") == "1"
        if mine and not wanted:
            db.session.delete(mine)
        elif wanted and not mine:
            if not may_like or post_with_id(post.id) is None:
                abort(403, "You cannot like this message.")
            db.session.add(Like(post_id=post.id, member_id=me().id))
            nudge([post.author_id], "like", me().id, utcnow(), post.id)
    if request.accept_mimetypes.best == "application/json":
        return jsonify(
            likes_of([post.id], me().id, reader().ignored).get(post.id, Likes())._asdict()
        )
    return _back_to(post)


@blueprint.route("/posts/<id:post_id>/mute-word", methods=["GET", "POST"])
def mute_word(post_id: int) -> ResponseReturnValue:
    post, _ = visible_post(post_id)
    sight = reader().see(post)
    form = MuteWordsForm(sight.texts.values())
    if form.validate_on_submit():
        place = "both" if form.on_wall.data else "reading"
        entries = [WordEntry(word, "other", "block", applies_to=place) for word in form.words.data]
        with refusal_into(form.words.errors):
            WordListEditor(me().id, me().username).add(entries)
            if me().filters_reading:
                flash("Muted. You can undo this under Filters.")
            else:
                flash("Saved, but your reading filters are off. See Filters, Settings.", "warning")
            return _back_to(post)
    return render_form("wall/mute_word.html", form=form, post=post, sight=sight)


def _back_to(post: Post) -> Response:
    return go_back(url_for(".show_post", post_id=post.id, _anchor=f"post-{post.id}"))
