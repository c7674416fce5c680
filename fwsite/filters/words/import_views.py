"""Importing a list: choose a file, look at the preview, confirm."""

import base64
import binascii

from flask import flash, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug import Response

from fwsite.engine.rule_json import RuleError
from fwsite.engine.sentences import describe_ban_rule, describe_rule
from fwsite.files.errors import FileError
from fwsite.files.tables import MAX_FILE_BYTES
from fwsite.files.word_formats.questions import Answer, WhichColumn
from fwsite.filters.words import blueprint, importing
from fwsite.filters.words.editing import ListError
from fwsite.filters.words.forms import UploadForm
from fwsite.filters.words.views import list_editor
from fwsite.models.throttles import RateLimit
from fwsite.web.access import enforce, go_to, me
from fwsite.web.fields import render_form
from fwsite.web.requests import takes_uploads

IMPORT_STEPS = RateLimit("imports", times=200, minutes=10)


@blueprint.route("/import", methods=["GET", "POST"])
@takes_uploads(field_bytes=2 * MAX_FILE_BYTES)
def import_list() -> ResponseReturnValue:
    form = UploadForm()
    if form.validate_on_submit():
        enforce(IMPORT_STEPS, me().id)
        try:
            return _preview(form.content(MAX_FILE_BYTES), None)
        except (FileError, RuleError, ListError) as error:
            form.refuse(error)
    return render_form("filters/import.html", form=form)


@blueprint.post("/import/preview")
@takes_uploads(field_bytes=2 * MAX_FILE_BYTES)
def preview_import() -> ResponseReturnValue:
    """After the member has said which column to take."""
    enforce(IMPORT_STEPS, me().id)
    try:
        return _preview(_carried_file(), _answer())
    except (FileError, RuleError, ListError, binascii.Error) as error:
        return _start_again(error)


@blueprint.post("/import/confirm")
@takes_uploads(field_bytes=2 * MAX_FILE_BYTES)
def confirm_import() -> Response:
    enforce(IMPORT_STEPS, me().id)
    editor = list_editor()
    try:
        plan = importing.plan_import(editor, _carried_file(), _answer())
        added = importing.carry_out(editor, plan, request.form.get("with_rules", "add"))
    except (FileError, RuleError, ListError, binascii.Error) as error:
        return _start_again(error)
    flash(f"Imported {added:,} filter word{'' if added == 1 else 's'}.")
    return go_to(".index")


def _preview(data: bytes, answer: Answer | None) -> str:
    # The file rides along in the page, so a preview stores nothing.
    carried = base64.urlsafe_b64encode(data).decode()
    try:
        plan = importing.plan_import(list_editor(), data, answer)
    except WhichColumn as question:
        return render_template("filters/import_question.html", question=question, carried=carried)
    sentences = [describe_rule(rule) for rule in plan.rules or ()]
    sentences += [describe_ban_rule(rule) for rule in plan.ban_rules or ()]
    return render_template(
        "filters/import_preview.html",
        plan=plan,
        sentences=sentences,
        carried=carried,
        answer=answer,
    )


def _carried_file() -> bytes:
    return base64.urlsafe_b64decode(request.form.get("carried", "").encode())


def _answer() -> Answer | None:
    column = request.form.get("column", -1, type=int)
    return Answer(column, "heading" in request.form) if column >= 0 else None


def _start_again(error: Exception) -> Response:
    flash(f"Nothing was imported. {error}", "danger")
    return go_to(".import_list")
