"""The admin's queue. A case shows the copy that was reported, and never the wall behind it."""

from datetime import datetime

from flask import abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from werkzeug.exceptions import Conflict

from fwsite.models import cases, posts
from fwsite.models.admin_log import log_action
from fwsite.models.appeals import appeal_count, appeals_to_admin
from fwsite.models.base import SITE, db, utcnow, writing
from fwsite.models.cases import Case
from fwsite.models.learning import LabelReport
from fwsite.models.standing import standing
from fwsite.reports import blueprint, evidence, judging
from fwsite.reports.forms import DecisionForm, ExampleForm, RemovalForm
from fwsite.wall.pictures import send_picture
from fwsite.wall.views import visible_post
from fwsite.web import labels
from fwsite.web.access import go_back, go_to, me
from fwsite.web.fields import choices, render_form
from fwsite.web.paging import paginate


@blueprint.app_template_global()
def waiting_for_admin() -> int:
    return cases.open_case_count(me().id) + appeal_count(appeals_to_admin(me().id))


@blueprint.get("/admin/reports")
def queue() -> str:
    closed = request.args.get("show") == "closed"
    return render_template(
        "reports/queue.html",
        closed=closed,
        page=paginate((cases.closed_cases if closed else cases.open_cases)(me().id)),
        appeals=None if closed else paginate(appeals_to_admin(me().id), parameter="appeals"),
    )


@blueprint.route("/admin/reports/<id:case_id>", methods=["GET", "POST"])
def show_case(case_id: int) -> ResponseReturnValue:
    case, form = _case(case_id), DecisionForm()
    status = 400 if request.method == "POST" else 200
    if form.validate_on_submit():
        try:
            judging.close_case(case, me(), form.decision(), form.seen.data or 0, utcnow())
        except Conflict as conflict:
            form.form_errors.append(conflict.description)
            status = 409
        else:
            flash("Case closed.")
            return go_to(".queue")
    form.measures.choices = choices(labels.MEASURES, judging.possible_measures(case))
    html = render_template(
        "reports/case.html",
        case=case,
        form=form,
        post=judging.post_of(case),
        example=ExampleForm.for_case(case) if _example_text(case) else None,
        parse_time=datetime.fromisoformat,
    )
    return html, status


@blueprint.get("/admin/reports/<id:case_id>/pictures/<id:number>")
def reported_picture(case_id: int, number: int) -> Response:
    reports = _case(case_id).reports
    return send_picture(reports[number].picture if number < len(reports) else None)


@blueprint.post("/admin/reports/<id:case_id>/restore")
def restore_post(case_id: int) -> Response:
    if judging.restore_post(_case(case_id), me(), utcnow()):
        flash("The message is back, and its author is told.")
    else:
        flash("There is no removed message to put back.", "info")
    return go_to(".show_case", case_id=case_id)


@blueprint.post("/admin/reports/<id:case_id>/example")
def send_to_learning(case_id: int) -> Response:
    form = ExampleForm()
    with writing(SITE):
        case = _case(case_id)
        if not (text := _example_text(case)) or not form.validate():
            abort(400, "Only the message of a closed case can become an example, and only once.")
        example = LabelReport(reporter_id=me().id, labels=form.labels(), status="shared", text=text)
        db.session.add(example)
        case.is_example = True
        log_action(me().username, "send a case to Learning", case=case.id)
    flash("It waits under Learning, without any names of accounts.")
    return go_to(".show_case", case_id=case_id)


@blueprint.route("/admin/posts/<id:post_id>/remove", methods=["GET", "POST"])
def remove_post(post_id: int) -> ResponseReturnValue:
    """Any post that the admin can read, or that was reported to them."""
    reported = cases.cases_for(me().id).filter_by(kind="post", subject_id=post_id)
    if db.session.scalar(reported.limit(1)):
        post = posts.post_with_id(post_id) or abort(404)
    else:
        post, _ = visible_post(post_id)
    if post.is_placeholder:
        abort(404)
    if not judging.may_judge(me(), post.author_id):  # or they could close a case about themselves
        abort(403, "This message is your own. You can delete it instead.")
    form, now = RemovalForm(), utcnow()
    if not form.validate_on_submit():
        case = cases.open_case_on("post", post_id)
        return render_form("reports/remove.html", form=form, post=post, case=case)
    here = standing(post.wall_id, me().id, now)
    if here.may_read or cases.open_case_on("post", post_id):
        copy = evidence.of_post(post, here)
    else:  # what it says by now was never reported
        copy = evidence.Evidence("post", post.id, post.author, {})
    wall = url_for("wall.wall", name=post.wall.username)
    judging.remove_post(copy, me(), form.note.data, now)
    flash("Removed, and its author is told. You can undo this under Admin, Reports, Closed.")
    return go_back(wall)


def _case(case_id: int) -> Case:
    return db.session.scalar(cases.cases_for(me().id).where(Case.id == case_id)) or abort(404)


def _example_text(case: Case) -> str | None:
    if case.closed_at is None or case.is_example or case.kind not in ("post", "message"):
        return None
    return case.reports[0].texts.get("body")
