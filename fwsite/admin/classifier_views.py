"""Comparing and switching models, and learning from members' corrections."""

from flask import abort, current_app, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug import Response
from wtforms.validators import DataRequired

from fwsite import classifier
from fwsite.admin import blueprint, comparison
from fwsite.admin.retraining import is_running, start_retraining
from fwsite.classifier.retraining import MIN_EXAMPLES
from fwsite.filters.classifiers import SiteModel, available_models
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, db, utcnow, writing
from fwsite.models.learning import LabelReport, latest_retraining, report_count, reports_with
from fwsite.models.posts import MAX_BODY
from fwsite.models.site import site
from fwsite.web.access import go_back, go_to, me
from fwsite.web.fields import Form, paragraphs
from fwsite.web.paging import paginate


class TryForm(Form):
    body = paragraphs("Message", MAX_BODY, DataRequired("Write a message to try."))


@blueprint.route("/classifier", methods=["GET", "POST"])
def models() -> ResponseReturnValue:
    form, available = TryForm(), available_models()
    cards = [comparison.card_of(model) for model in available]
    trials = comparison.try_on_each(available, form.body.data) if form.validate_on_submit() else {}
    html = render_template(
        "admin/classifier.html",
        form=form,
        cards=cards,
        site=site(),
        levels=[
            (title, measures, comparison.chart(cards, measures))
            for title, measures in (
                ("Level 1: neutral or not", comparison.MEASURES),
                ("Level 2: F1 for each class", comparison.CLASS_MEASURES),
            )
        ],
        trials=trials,
    )
    return html, 400 if form.errors else 200


@blueprint.post("/classifier/activate")
def activate_model() -> Response:
    model = SiteModel(request.form.get("model", ""))
    if model not in available_models():
        abort(404, "There is no such model.")
    try:
        model.load()
    except classifier.ModelFileError as error:
        abort(400, str(error))
    with writing(SITE):
        row = site()
        if model.name != row.active_model:
            row.previous_model, row.active_model = row.active_model, model.name
            log_action(me().username, "activate model", model=model.name)
    flash(f"{model.name} now labels every message.")
    return go_back(url_for(".models"))


@blueprint.post("/classifier/lab")
def switch_lab() -> Response:
    is_open = request.form.get("on") == "1"
    with writing(SITE):
        row = site()
        if row.lab_open != is_open:
            row.lab_open = is_open
            log_action(me().username, "open lab" if is_open else "close lab")
    flash(f"The lab is {'on' if is_open else 'off'}.")
    return go_to(".models")


@blueprint.get("/learning")
def learning() -> str:
    run = latest_retraining()
    status = "accepted" if request.args.get("show") == "accepted" else "shared"
    return render_template(
        "admin/learning.html",
        page=paginate(reports_with(status)),
        status=status,
        counts={name: report_count(name) for name in ("shared", "accepted")},
        run=run,
        running=is_running(run, utcnow()),
        min_examples=MIN_EXAMPLES,
        site=site(),
    )


@blueprint.post("/learning/<id:report_id>/<any(accept, discard):step>")
def judge_example(report_id: int, step: str) -> Response:
    with writing(SITE):
        report = db.session.get(LabelReport, report_id)
        if report is None or report.text is None:
            abort(404)
        report.status = f"{step}ed"
        if step == "discard":
            report.text = None
        log_action(me().username, f"{step} example", example=report_id)
    return go_back(url_for(".learning"))


@blueprint.post("/learning/retrain")
def retrain() -> Response:
    app = current_app._get_current_object()  # type: ignore[attr-defined]
    if report_count("accepted") < MIN_EXAMPLES:
        flash(f"Accept at least {MIN_EXAMPLES} examples first.", "warning")
    elif not start_retraining(app, me().username, utcnow()):
        flash("A retraining is running already.", "info")
    return go_to(".learning")
