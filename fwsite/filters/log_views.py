"""The owner's log of what was filtered, and their corrections to its labels."""

from contextlib import suppress
from itertools import islice

from flask import abort, flash, render_template, request
from flask.typing import ResponseReturnValue
from wtforms import BooleanField, SelectMultipleField

from fwsite.engine.verdict import OUTCOMES, RULE_SOURCES
from fwsite.filters import blueprint
from fwsite.matching import InvalidWord, clean_word
from fwsite.models.attempts import Attempt
from fwsite.models.base import db, writing
from fwsite.models.learning import LabelReport, report_count, reports_on
from fwsite.models.posts import attempts_with_text
from fwsite.vocabulary import ABUSE_CLASSES, SCORE_NAMES, WORD_CATEGORIES
from fwsite.web import labels
from fwsite.web.access import go_to, me
from fwsite.web.fields import Form, choices, render_form
from fwsite.web.paging import paginate

MAX_WAITING_REPORTS = 50
MAX_BLAMED_WORDS = 8


class ReportForm(Form):
    classes = SelectMultipleField(
        "What is this message really?",
        choices=choices(labels.CATEGORIES, (*ABUSE_CLASSES, "political")),
        description="Untick everything if it is harmless.",
    )
    share = BooleanField(
        "Share this message with the admin, to improve the classifier",
        description="The admin sees the text and your labels, but no names.",
    )

    def labels(self) -> dict[str, int]:
        ticked = set(self.classes.data or ())
        if ticked & set(ABUSE_CLASSES):
            ticked.add("nonneutral")
        return {name: int(name in ticked) for name in SCORE_NAMES}


@blueprint.app_template_global()
def blamed_words(attempt: Attempt) -> dict[str, str]:
    """The words that set off a rule, each with a category under which it could be filed."""
    blamed: dict[str, str] = {}
    for reason in attempt.reasons:
        text = (attempt.texts or {}).get(reason.part, "") if reason.source in RULE_SOURCES else ""
        category = reason.category if reason.category in WORD_CATEGORIES else "other"
        for start, end in reason.spans:
            with suppress(InvalidWord):
                blamed.setdefault(clean_word(text[start:end].lower()), str(category))
    return dict(islice(blamed.items(), MAX_BLAMED_WORDS))


@blueprint.get("/log")
def log() -> str:
    show, query = request.args.get("show", "filtered"), attempts_with_text(me().id)
    if show in OUTCOMES:
        query = query.where(Attempt.outcome == show)
    elif show != "all":
        query = query.where(Attempt.reason_data.is_not(None) | Attempt.kept_at.is_not(None))
    page = paginate(query)
    reports = reports_on([attempt.id for attempt, _ in page.items])
    return render_template("filters/log.html", page=page, show=show, reports=reports)


@blueprint.route("/log/<id:attempt_id>/label", methods=["GET", "POST"])
def correct_label(attempt_id: int) -> ResponseReturnValue:
    query = attempts_with_text(me().id).where(Attempt.id == attempt_id)
    attempt, posted = db.session.execute(query).first() or abort(404)
    text = attempt.shown_texts(posted).get("body") or abort(404)
    believed = {name: score >= 0.5 for name, score in attempt.scores.items()}
    if earlier := reports_on([attempt_id]).get(attempt_id):
        believed = earlier.labels
    form = ReportForm(
        classes=None if request.method == "POST" else [n for n, yes in believed.items() if yes],
        share=bool(earlier and earlier.text),
    )
    if form.validate_on_submit():
        if _store_report(attempt_id, form.labels(), text if form.share.data else None):
            flash("Thank you. Your correction is saved.")
            return go_to(".log", show="all" if attempt.reason_data is None else None)
        form.share.errors.append(f"{MAX_WAITING_REPORTS} of yours already wait for the admin.")
    return render_form("filters/label.html", form=form, attempt=attempt, text=text)


def _store_report(attempt_id: int, corrected: dict[str, int], shared_text: str | None) -> bool:
    with writing(me().id):
        if shared_text and report_count("shared", me().id) >= MAX_WAITING_REPORTS:
            return False
        report = reports_on([attempt_id]).get(attempt_id) or LabelReport(attempt_id=attempt_id)
        report.reporter_id, report.labels, report.text = me().id, corrected, shared_text
        # Even an accepted example goes back to the admin once its labels change.
        report.status = "shared" if shared_text else "private"
        db.session.add(report)
    return True
