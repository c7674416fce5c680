"""Importing a roster, and looking after its invitations."""

from collections import Counter

from flask import abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue
from itsdangerous import BadData, URLSafeSerializer
from werkzeug import Response

from fwsite.admin import blueprint
from fwsite.admin.roster import RosterFull, invite_new, mail_invitations, new_among
from fwsite.files.errors import FileError
from fwsite.files.rosters import Student, read_roster
from fwsite.files.tables import MAX_FILE_BYTES
from fwsite.filters.words.forms import UploadForm
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, utcnow, writing
from fwsite.models.invitations import LIFETIME, Invitation, all_invitations
from fwsite.settings import settings
from fwsite.web.access import go_back, go_to, me
from fwsite.web.fields import render_form
from fwsite.web.requests import submitted_ids, takes_uploads


@blueprint.route("/roster", methods=["GET", "POST"])
@takes_uploads()
def roster() -> ResponseReturnValue:
    form, invited = UploadForm(), all_invitations()
    if form.validate_on_submit():
        try:
            found = read_roster(form.content(MAX_FILE_BYTES))
        except FileError as error:
            form.refuse(error)
        else:
            new = new_among(found.students, invited)
            # The students ride along in the preview's page, so a preview stores nothing.
            carried = _signer().dumps(found.students)
            return render_template(
                "admin/roster_preview.html", found=found, new=new, carried=carried
            )
    now = utcnow()
    rows = [(invitation, invitation.state(now)) for invitation in invited]
    counts = Counter(state for _, state in rows)
    return render_form("admin/roster.html", form=form, rows=rows, counts=counts, lifetime=LIFETIME)


@blueprint.post("/roster/confirm")
@takes_uploads(field_bytes=2 * MAX_FILE_BYTES)
def confirm_roster() -> Response:
    try:
        students = [Student(*row) for row in _signer().loads(request.form.get("carried", ""))]
    except BadData:
        abort(400, "This preview is damaged. Import the roster again.")
    try:
        with writing(SITE):
            invitations = invite_new(students, utcnow())
            mailed = _deliver(invitations, "import a roster")
    except RosterFull as error:
        abort(409, str(error))
    return _show_result(len(invitations), mailed)


@blueprint.post("/roster/renew")
def renew_invitations() -> Response:
    with writing(SITE):
        invitations = _chosen()
        for invitation in invitations:
            invitation.issue(utcnow())
        mailed = _deliver(invitations, "issue invitations anew")
    return _show_result(len(invitations), mailed, only=submitted_ids())


@blueprint.post("/roster/withdraw")
def withdraw_invitations() -> Response:
    with writing(SITE):
        invitations = _chosen()
        for invitation in invitations:
            invitation.withdraw(utcnow())
        _log("withdraw invitations", invitations)
    flash(f"Invitations withdrawn: {len(invitations):,}.")
    return go_back(url_for(".roster"))


@blueprint.get("/roster/sheet")
def invitation_sheet() -> str:
    now, only = utcnow(), request.args.getlist("only")
    invitations = [each for each in all_invitations() if each.state(now) == "open"]
    if only:
        invitations = [each for each in invitations if str(each.id) in only]
    elif request.args.get("unmailed"):
        invitations = [each for each in invitations if not (each.is_mailed or each.mail_id)]
    return render_template("admin/roster_sheet.html", invitations=invitations)


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(settings().secret_key, salt="roster")


def _chosen() -> list[Invitation]:
    """The unused invitations that the form names by `ids`, or by a state in `all`."""
    ids, state, now = submitted_ids(), request.form.get("all"), utcnow()
    unused = [each for each in all_invitations() if each.member_id is None]
    return [each for each in unused if each.id in ids or each.state(now) == state]


def _deliver(invitations: list[Invitation], action: str) -> int:
    mailed = mail_invitations(invitations, me()) if request.form.get("by") == "mail" else 0
    _log(action, invitations, mailed=mailed)
    return mailed


def _log(action: str, invitations: list[Invitation], **details: int) -> None:
    if invitations:  # counts and no names, as the log can never be erased
        log_action(me().username, action, students=len(invitations), **details)


def _show_result(count: int, mailed: int, only: list[int] | None = None) -> Response:
    flash(f"Invitations made: {count:,}." + (f" Going out by mail: {mailed:,}." if mailed else ""))
    if mailed == count:
        return go_to(".roster")
    return go_to(".invitation_sheet", only=only, unmailed=1)
