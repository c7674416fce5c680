"""Reporting a post, a comment, a profile, a picture to approve, or a message in one's log."""

from collections.abc import Callable
from functools import partial

from flask import abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from werkzeug.exceptions import NotFound

from fwsite.models.attempts import Attempt
from fwsite.models.base import db, utcnow
from fwsite.models.members import is_last_admin
from fwsite.models.posts import HeldMessage, attempts_with_text
from fwsite.models.standing import standing
from fwsite.models.throttles import RateLimit
from fwsite.people import friends
from fwsite.reports import appeals, blueprint, evidence
from fwsite.reports.filing import file_report
from fwsite.reports.forms import ReportForm
from fwsite.wall.consent_views import waiting_for_me
from fwsite.wall.holding import answer_request, settle
from fwsite.wall.views import visible_post
from fwsite.web.access import go_back, me, member_or_404

REPORTS = RateLimit("reports", times=30, minutes=60)


@blueprint.route("/posts/<id:post_id>/report", methods=["GET", "POST"])
def report_post(post_id: int) -> ResponseReturnValue:
    try:
        post, here = visible_post(post_id)
    except NotFound:
        abort(
            404,
            "That message is gone, or is not yours to see. If it was on your wall, you can still "
            "report it from Filters, Log. If it mentioned or answered you, report its author's "
            "profile: the admin then gets a copy.",
        )
    if post.is_placeholder:
        abort(404)
    return _report(evidence.of_post(post, here), url_for("wall.wall", name=post.wall.username))


@blueprint.route("/u/<name>/report", methods=["GET", "POST"])
def report_profile(name: str) -> ResponseReturnValue:
    member, now = member_or_404(name), utcnow()
    copy = evidence.of_profile(member, standing(member.id, me().id, now), now)
    return _report(copy, url_for("wall.wall", name=member.username))


@blueprint.route("/filters/log/<id:attempt_id>/report", methods=["GET", "POST"])
def report_logged(attempt_id: int) -> ResponseReturnValue:
    """With `reject` in the address, it also turns down a message that waits for review."""
    attempt, posted = _in_my_log(attempt_id)
    held = db.session.get(HeldMessage, attempt.id)
    texts = attempt.shown_texts(posted) or (held.texts() if held else abort(404))
    reject = partial(_reject, attempt) if request.args.get("reject") else None
    return _report(evidence.of_logged(attempt, texts, me()), url_for("filters.log"), reject)


@blueprint.route("/pictures/<id:attempt_id>/report", methods=["GET", "POST"])
def report_picture(attempt_id: int) -> ResponseReturnValue:
    """Also declines it."""
    held = waiting_for_me(attempt_id)
    decline = partial(answer_request, held.attempt, me().id, approves=False, now=utcnow())
    return _report(evidence.of_picture_request(held), url_for("wall.picture_requests"), decline)


@blueprint.post("/review/<id:attempt_id>/blacklist")
def reject_and_blacklist(attempt_id: int) -> Response:
    attempt, _ = _in_my_log(attempt_id)
    if (author := attempt.author).id == me().id:
        abort(404)
    _reject(attempt)
    friends.blacklist(me(), author, hide_wall=bool(request.form.get("hide_wall")))
    flash("Message rejected, and its author blacklisted.")
    return go_back(url_for("wall.review"))


def _in_my_log(attempt_id: int) -> tuple[Attempt, str | None]:
    query = attempts_with_text(me().id).where(Attempt.id == attempt_id)
    attempt, posted = db.session.execute(query).first() or abort(404)
    return attempt, posted


def _reject(attempt: Attempt) -> None:
    if not settle(attempt, "rejected", utcnow()):
        appeals.decline(attempt, "owner", me(), utcnow())


def _report(
    copy: evidence.Evidence, back: str, reject: Callable[[], None] | None = None
) -> ResponseReturnValue:
    form, member = ReportForm(), copy.member
    if member.id == me().id:
        abort(400, "You cannot report yourself. If you need somebody to talk to, open Help.")

    def page(status: int) -> tuple[str, int]:
        judges_self = member.is_admin and is_last_admin(member)
        context = {"form": form, "copy": copy, "rejects": reject, "judges_self": judges_self}
        return render_template("reports/report.html", **context), status

    if not form.validate_on_submit():
        return page(400 if request.method == "POST" else 200)
    if not REPORTS.allows(me().id):
        form.form_errors.append(REPORTS.refusal)
        return page(429)
    file_report(copy, me(), form.reason.data, form.note.data, utcnow())
    if reject:
        reject()
    if form.blacklist.data:
        friends.blacklist(me(), member, hide_wall=True)
    if form.mute.data:
        friends.set_muted(me(), member, True)
    flash(
        "Thank you. The admin has your report, and you will hear when it has been dealt with. "
        "If anybody is in danger now, do not wait: call your local emergency number."
    )
    return go_back(back)
