"""Posting, commenting, editing, hiding and deleting."""

from flask import abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response

from fwsite.engine.verdict import REWRITES, Verdict
from fwsite.models.attempts import Attempt
from fwsite.models.base import db, utcnow, writing
from fwsite.models.members import Member
from fwsite.models.posts import thread_starter
from fwsite.models.standing import standing
from fwsite.wall import blueprint, placing
from fwsite.wall.consent import AWAITS_CONSENT
from fwsite.wall.drafts import Refused
from fwsite.wall.forms import MessageForm
from fwsite.wall.publish import publish, require_may_post, require_not_paused
from fwsite.wall.showing import warning_for_author
from fwsite.wall.support import listen_for_distress
from fwsite.wall.views import visible_post
from fwsite.web.access import go_back, go_to, me, member_or_404
from fwsite.web.requests import takes_uploads


@blueprint.post("/u/<name>/posts")
@takes_uploads()
def create_post(name: str) -> ResponseReturnValue:
    distress = listen_for_distress()
    return _send(member_or_404(name), MessageForm("post"), distress)


@blueprint.get("/u/<name>/posts")
def reopened(name: str) -> Response:
    """A blocked author's address bar shows this."""
    return go_to(".wall", name=member_or_404(name).username)


@blueprint.post("/posts/<id:post_id>/comments")
def comment(post_id: int) -> ResponseReturnValue:
    distress = listen_for_distress()
    post, here = visible_post(post_id)
    if post.parent_id is not None or post.is_placeholder or not here.may_read:
        abort(404)
    return _send(post.wall, MessageForm("comment", post), distress)


@blueprint.route("/posts/<id:post_id>/edit", methods=["GET", "POST"])
def edit_post(post_id: int) -> ResponseReturnValue:
    distress = listen_for_distress()
    post, _ = visible_post(post_id)
    if post.author_id != me().id or post.is_placeholder:
        abort(403, "Only its author can edit a message.")
    return _send(post.wall, MessageForm("edit", post), distress)


@blueprint.post("/posts/<id:post_id>/delete")
def delete_post(post_id: int) -> Response:
    post, _ = visible_post(post_id)
    if me().id not in (post.author_id, post.wall_id):
        abort(403, "Only its author and the wall's owner can delete a message.")
    placing.delete_post(post, utcnow())
    flash("Comment deleted." if post.parent_id else "Post deleted.")
    return go_back(url_for(".wall", name=post.wall.username))


@blueprint.post("/posts/<id:post_id>/<any(hide, unhide):step>")
def hide_comment(post_id: int, step: str) -> Response:
    comment, _ = visible_post(post_id)
    if comment.parent_id is None or thread_starter(comment.id) != me().id:
        abort(403, "You can hide only the comments under your own posts.")
    with writing(comment.wall_id):
        comment.is_hidden = step == "hide"
    flash("Comment hidden. Its author is not told." if comment.is_hidden else "Comment shown.")
    return go_back(url_for(".show_post", post_id=comment.parent_id))


@blueprint.post("/u/<name>/clear")
def clear_author(name: str) -> Response:
    """What a blacklisted member left on my wall is out of my sight, but not of others'."""
    placing.delete_messages(me().id, member_or_404(name).id, utcnow())
    flash("Their posts and comments on your wall are deleted.")
    return go_back(url_for("people.blacklist_page"))


def _send(owner: Member, form: MessageForm, distress: float) -> ResponseReturnValue:
    def again(status: int, **context: object) -> tuple[str, int]:
        return render_template("wall/compose.html", owner=owner, form=form, **context), status

    now = utcnow()
    try:
        if not form.validate_on_submit():
            require_not_paused(me(), now)
            require_may_post(standing(owner.id, me().id, now))
            return again(400 if request.method == "POST" else 200)
        if form.target and form.changes_nothing:
            return go_back(url_for(".show_post", post_id=form.target.id))
        result = publish(me(), owner, form.draft(distress), now)
    except Refused as refusal:
        return again(refusal.status, refusal=refusal)
    if result.verdict.outcome == "blocked":
        warning = warning_for_author(result.verdict, owner.reveal_words)
        attempt = db.session.get(Attempt, result.attempt_id) if warning.by_classifier else None
        return again(422, warning=warning, here=standing(owner.id, me().id, now), attempt=attempt)
    if not (result.verdict.outcome == "held" and result.post_id):  # a repeat, approved meanwhile
        _tell_author(result.verdict)
    if form.kind != "post" and result.post_id:
        return go_back(url_for(".show_post", post_id=result.post_id))
    if form.target:  # it is held
        return go_back(url_for(".show_post", post_id=form.target.id))
    return go_back(url_for(".wall", name=owner.username))


def _tell_author(verdict: Verdict) -> None:
    told, is_rewritten = [], any(reason.action in REWRITES for reason in verdict.reasons)
    if verdict.outcome == "held":
        if AWAITS_CONSENT in verdict.reasons:
            told.append("Your picture is held: a member whom it mentions approves pictures first.")
        else:
            told.append("Your message is held until the wall's owner has reviewed it.")
        if is_rewritten:
            told.append("This wall's filter has also changed it.")
    else:
        if is_rewritten:
            told.append("This wall's filter changed your message before publishing it.")
        if verdict.warning:
            told.append("Your message is published, folded behind a content warning.")
        if any(reason.source == "link" for reason in verdict.reasons):
            told.append("Your link looks risky, so readers see a warning before it opens.")
        if any(reason.category == "hidden-message" for reason in verdict.reasons):
            told.append("The picture carried a hidden message, which was removed.")
    if told:
        flash(" ".join(told), "warning")
