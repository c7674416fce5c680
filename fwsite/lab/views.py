"""The lab's two pages: a worked example, and a threshold to move."""

from flask import abort, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug import Response
from wtforms.validators import DataRequired

from fwsite.classifier import ModelFileError
from fwsite.engine.distress import MIN_DISTRESS
from fwsite.filters.classifiers import active_model
from fwsite.filters.distress import distress_in
from fwsite.lab import blueprint, thresholds
from fwsite.lab.bayes import shipped_bayes
from fwsite.lab.opinions import QUESTIONS, answer, site_opinions
from fwsite.models.site import site_filters
from fwsite.web.access import me
from fwsite.web.fields import Form, fraction, paragraphs, render_form
from fwsite.web.plotly_script import script_response, script_url

MAX_MESSAGE = 300
_USUAL_THRESHOLD = 0.5


class MessageForm(Form):
    body = paragraphs("Message", MAX_MESSAGE, DataRequired("Write a message to work out."))


class ThresholdForm(Form):
    threshold = fraction("Threshold")


@blueprint.before_request
def _must_be_open() -> None:
    if not site_filters().lab_open:
        abort(404, "The admin has switched the lab off.")


@blueprint.route("", methods=["GET", "POST"])
def worked_example() -> ResponseReturnValue:
    form, bayes = MessageForm(), shipped_bayes()
    page = {"form": form, "bayes": bayes, "questions": QUESTIONS}
    if not form.validate_on_submit():
        return render_form("lab/worked_example.html", **page)
    working = bayes.work_out(form.body.data)
    may_ask = QUESTIONS.allows(me().id)
    try:
        opinions = site_opinions(active_model(), form.body.data) if may_ask else {}
    except ModelFileError:
        opinions = {}
    return render_template(
        "lab/worked_example.html",
        **page,
        working=working,
        answer=answer(working.probability),
        may_ask=may_ask,
        opinions=opinions,
        in_distress=distress_in(form.body.data) >= MIN_DISTRESS,
    )


@blueprint.get("/threshold")
def move_threshold() -> str:
    form = ThresholdForm(request.args)
    if not form.validate():
        abort(400, "A threshold is a number from 0 to 1.")
    chosen = form.threshold.data
    threshold = _USUAL_THRESHOLD if chosen is None else abs(round(chosen, 2))
    if is_site := request.args.get("model") == "site":
        messages = thresholds.scored_by_site(active_model())
        # The abuse that the site's model scores low would be a list of what gets through.
        shown_cells = ["false_alarms", "passed"]
    else:
        messages = thresholds.scored_by_plain_bayes()
        shown_cells = ["false_alarms", "passed", "missed", "caught"]
    matrices = [thresholds.matrix_at(messages, each) for each in thresholds.THRESHOLDS]
    return render_template(
        "lab/threshold.html",
        threshold=threshold,
        is_site=is_site,
        figures=thresholds.matrix_at(messages, threshold).figures(),
        all_figures=[matrix.figures() for matrix in matrices],
        curve=thresholds.curve(matrices, threshold),
        examples={cell: thresholds.close_calls(messages, threshold, cell) for cell in shown_cells},
        plotly=script_url(".plotly_script"),
    )


@blueprint.get("/plotly.min.js")
def plotly_script() -> Response:
    return script_response()
