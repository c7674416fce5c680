from flask import abort, flash, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import ColumnElement, delete
from werkzeug import Response

from fwsite.files.word_lists import write_csv
from fwsite.filters.policy import exporting
from fwsite.filters.words import blueprint
from fwsite.filters.words.editing import WordListEditor, categorised, refusal_into
from fwsite.filters.words.forms import AllowedWordForm, NewWordsForm, WordForm
from fwsite.matching import word_key
from fwsite.models import words
from fwsite.models.base import db, utcnow
from fwsite.models.friendships import friends_of
from fwsite.models.members import Member
from fwsite.models.words import AllowedWord, FilterWord
from fwsite.vocabulary import ACTIONS, WORD_CATEGORIES
from fwsite.web import labels
from fwsite.web.access import go_back, go_to, me
from fwsite.web.directions import isolated
from fwsite.web.fields import render_form
from fwsite.web.paging import paginate
from fwsite.web.requests import search_query, submitted_ids
from fwsite.web.responses import download

WORDS_PER_PAGE = 50
_MAX_NAMED_IN_FLASH = 5  # it travels in the cookie


def list_editor() -> WordListEditor:
    return WordListEditor(None if request.blueprint == "site_words" else me().id, me().username)


def _friends() -> list[Member]:
    return friends_of(me().id) if list_editor().owner_id else []


def _searched() -> ColumnElement[bool]:
    query = search_query()
    return words.matching(word_key(query) if query else "", request.args.get("category", ""))


@blueprint.context_processor
def _which_list() -> dict[str, bool]:
    return {"for_site": request.blueprint == "site_words"}


@blueprint.route("", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    editor, form = list_editor(), NewWordsForm(_friends())
    if form.validate_on_submit():
        entries = [categorised(entry) for entry in form.entries(utcnow())]
        with refusal_into(form.word.errors):
            added = [
                f"“{isolated(e.word)}” under {labels.CATEGORIES[str(e.category)]}"
                for e in editor.add(entries)
            ]
            said = (
                ", ".join(added) if len(added) <= _MAX_NAMED_IN_FLASH else f"{len(added)} filters"
            )
            flash(f"Added {said}{'' if form.category.data else ', as the classifier suggests'}.")
            return go_back(url_for(".index"))
    return render_form(
        "filters/words.html",
        form=form,
        page=paginate(words.search_words(editor.owner_id, _searched()), WORDS_PER_PAGE),
        total=words.words_by_category(editor.owner_id).total(),
        categories=WORD_CATEGORIES,
    )


@blueprint.route("/<id:word_id>", methods=["GET", "POST"])
def edit(word_id: int) -> ResponseReturnValue:
    editor, word = list_editor(), db.session.get(FilterWord, word_id)
    if word is None or word.owner_id != editor.owner_id:
        abort(404)
    form = WordForm(_friends(), word)
    if form.validate_on_submit():
        with refusal_into(form.word.errors):
            editor.change(word_id, categorised(form.entry(utcnow())))
            flash("Filter saved.")
            return go_to(".index")
    return render_form("filters/word.html", form=form, word=word)


@blueprint.post("/bulk")
def bulk() -> Response:
    which = _searched() if request.form.get("all") else FilterWord.id.in_(submitted_ids())
    asked: dict[str, tuple[str, ...]] = {"category": WORD_CATEGORIES, "action": ACTIONS}
    if list_editor().owner_id:
        asked["applies_to"] = tuple(labels.PLACES)
    changes = {key: request.form[key] for key in asked if request.form.get(key) in asked[key]}
    if request.form.get("do") == "delete":
        count, done = list_editor().delete_many(which), "Deleted"
    else:
        count, done = list_editor().change_many(which, **changes) if changes else 0, "Changed"
    if count:
        flash(f"{done} {count:,} filter{'' if count == 1 else 's'}.")
    else:
        flash("Nothing changed. Tick some filters, and choose what to do with them.", "warning")
    return go_back(url_for(".index"))


@blueprint.route("/allowed", methods=["GET", "POST"])
def allowed() -> ResponseReturnValue:
    editor, form = list_editor(), AllowedWordForm()
    if editor.owner_id is None:
        abort(404)
    if request.form.get("remove"):
        theirs = delete(AllowedWord).where(AllowedWord.owner_id == editor.owner_id)
        with words.changing_policy(editor.owner_id):
            db.session.execute(theirs.where(AllowedWord.id.in_(submitted_ids("remove"))))
        return go_to(".allowed")
    if form.validate_on_submit():
        with refusal_into(form.allowed.errors):
            with words.changing_policy(editor.owner_id):
                editor.insert_allowed([form.allowed.data])
            return go_to(".allowed")
    return render_form("filters/allowed.html", form=form, words=words.allowed_words(me().id))


@blueprint.get("/export.csv")
def export_csv() -> Response:
    content = write_csv(exporting.entries_of(list_editor().owner_id))
    return download(content, "filter-words.csv", "text/csv")


@blueprint.get("/policy.json")
def export_policy() -> Response:
    return download(
        exporting.policy_file(list_editor().owner_id), "policy.json", "application/json"
    )
