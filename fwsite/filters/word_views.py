"""Pages for a list of filter words. Mounted twice: for a member's list, and for the site's."""

import base64
import binascii

from flask import Blueprint, abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import ColumnElement, delete
from werkzeug import Response

from fwsite.engine.rule_json import RuleError
from fwsite.engine.sentences import describe_ban_rule, describe_rule
from fwsite.files.errors import FileError
from fwsite.files.tables import MAX_FILE_BYTES
from fwsite.files.word_lists import write_csv
from fwsite.filters import transfer
from fwsite.filters.word_forms import AllowedWordForm, UploadForm, WordForm
from fwsite.filters.word_lists import ListError, WordListEditor
from fwsite.matching import word_key
from fwsite.models import words
from fwsite.models.base import db, utcnow
from fwsite.models.friendships import friends_of
from fwsite.models.throttles import RateLimit
from fwsite.models.words import AllowedWord, FilterWord
from fwsite.vocabulary import ACTIONS, WORD_CATEGORIES
from fwsite.web import labels
from fwsite.web.access import enforce, go_back, go_to, me
from fwsite.web.fields import render_form
from fwsite.web.paging import paginate
from fwsite.web.requests import search_query, submitted_ids, takes_uploads
from fwsite.web.responses import download

blueprint = Blueprint("words", __name__)

IMPORT_STEPS = RateLimit("imports", times=200, minutes=10)
WORDS_PER_PAGE = 50


def _editor() -> WordListEditor:
    return WordListEditor(None if request.blueprint == "site_words" else me().id, me().username)


def _word_form(existing: FilterWord | None = None) -> WordForm:
    return WordForm(friends_of(me().id) if _editor().owner_id else [], existing)


def _searched() -> ColumnElement[bool]:
    query = search_query()
    return words.matching(word_key(query) if query else "", request.args.get("category", ""))


@blueprint.context_processor
def _which_list() -> dict[str, bool]:
    return {"for_site": request.blueprint == "site_words"}


@blueprint.route("", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    editor, form = _editor(), _word_form()
    if form.validate_on_submit():
        entry = transfer.categorised(form.entry(utcnow()))
        try:
            editor.add(entry)
        except ListError as error:
            form.word.errors.append(str(error))
        else:
            how = "" if form.category.data else ", as the classifier suggests"
            flash(f"Added “{entry.word}” under {labels.CATEGORIES[str(entry.category)]}{how}.")
            return go_to(".index")
    return render_form(
        "filters/words.html",
        form=form,
        page=paginate(words.search_words(editor.owner_id, _searched()), WORDS_PER_PAGE),
        total=words.words_by_category(editor.owner_id).total(),
        categories=WORD_CATEGORIES,
    )


@blueprint.route("/<id:word_id>", methods=["GET", "POST"])
def edit(word_id: int) -> ResponseReturnValue:
    editor, word = _editor(), db.session.get(FilterWord, word_id)
    if word is None or word.owner_id != editor.owner_id:
        abort(404)
    form = _word_form(word)
    if form.validate_on_submit():
        try:
            editor.change(word_id, transfer.categorised(form.entry(utcnow())))
        except ListError as error:
            form.word.errors.append(str(error))
        else:
            flash("Filter saved.")
            return go_to(".index")
    return render_form("filters/word.html", form=form, word=word)


@blueprint.post("/bulk")
def bulk() -> Response:
    which = _searched() if request.form.get("all") else FilterWord.id.in_(submitted_ids())
    asked = {"category": WORD_CATEGORIES, "action": ACTIONS}
    changes = {key: request.form[key] for key in asked if request.form.get(key) in asked[key]}
    if request.form.get("do") == "delete":
        count, done = _editor().delete_many(which), "Deleted"
    else:
        count, done = _editor().change_many(which, **changes) if changes else 0, "Changed"
    if count:
        flash(f"{done} {count:,} filter{'' if count == 1 else 's'}.")
    else:
        flash("Nothing changed. Tick some filters, and choose what to do with them.", "warning")
    return go_back(url_for(".index"))


@blueprint.route("/allowed", methods=["GET", "POST"])
def allowed() -> ResponseReturnValue:
    editor, form = _editor(), AllowedWordForm()
    if editor.owner_id is None:
        abort(404)
    if request.form.get("remove"):
        theirs = delete(AllowedWord).where(AllowedWord.owner_id == editor.owner_id)
        with words.changing_policy(editor.owner_id):
            db.session.execute(theirs.where(AllowedWord.id.in_(submitted_ids("remove"))))
        return go_to(".allowed")
    if form.validate_on_submit():
        try:
            with words.changing_policy(editor.owner_id):
                editor.insert_allowed([form.allowed.data])
            return go_to(".allowed")
        except ListError as error:
            form.allowed.errors.append(str(error))
    return render_form("filters/allowed.html", form=form, words=words.allowed_words(me().id))


@blueprint.route("/import", methods=["GET", "POST"])
@takes_uploads(field_bytes=2 * MAX_FILE_BYTES)
def import_list() -> ResponseReturnValue:
    form = UploadForm()
    if form.validate_on_submit():
        enforce(IMPORT_STEPS, me().id)
        data = form.content(MAX_FILE_BYTES)
        try:
            plan = transfer.plan_import(_editor(), data)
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
    editor = _editor()
    try:
        data = base64.urlsafe_b64decode(request.form.get("carried", "").encode())
        plan = transfer.plan_import(editor, data)
        added = transfer.carry_out(editor, plan, request.form.get("with_rules", "add"))
    except (FileError, RuleError, ListError, binascii.Error) as error:
        flash(f"Nothing was imported. {error}", "danger")
        return go_to(".import_list")
    flash(f"Imported {added:,} filter word{'' if added == 1 else 's'}.")
    return go_to(".index")


@blueprint.get("/export.csv")
def export_csv() -> Response:
    content = write_csv(transfer.entries_of(_editor().owner_id))
    return download(content, "filter-words.csv", "text/csv")


@blueprint.get("/policy.json")
def export_policy() -> Response:
    return download(transfer.policy_file(_editor().owner_id), "policy.json", "application/json")
