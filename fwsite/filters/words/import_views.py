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
        data = form.content(MAX_FILE_BYTES)
        try:
            plan = importing.plan_import(list_editor(), data)
        except (FileError, RuleError, ListError) as error:
            form.refuse(error)
        else:
            sentences = [describe_rule(rule) for rule in plan.rules or ()]
            sentences += [describe_ban_rule(rule) for rule in plan.ban_rules or ()]
            # The file rides along in the page, so a preview stores nothing.
            carried = base64.urlsafe_b64encode(data).decode()
            return render_template(
                "filters/import_preview.html", plan=plan, sentences=sentences, carried=carried
            )
    return render_form("filters/import.html", form=form)


@blueprint.post("/import/confirm")
@takes_uploads(field_bytes=2 * MAX_FILE_BYTES)
def confirm_import() -> Response:
    enforce(IMPORT_STEPS, me().id)
    editor = list_editor()
    try:
        data = base64.urlsafe_b64decode(request.form.get("carried", "").encode())
        plan = importing.plan_import(editor, data)
        added = importing.carry_out(editor, plan, request.form.get("with_rules", "add"))
    except (FileError, RuleError, ListError, binascii.Error) as error:
        flash(f"Nothing was imported. {error}", "danger")
        return go_to(".import_list")
    flash(f"Imported {added:,} filter word{'' if added == 1 else 's'}.")
    return go_to(".index")
