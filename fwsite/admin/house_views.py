"""What holds for the whole site: the house rules, and what a profile may say."""

from flask import abort, flash, request
from flask.typing import ResponseReturnValue
from werkzeug import Response

from fwsite.admin import blueprint
from fwsite.engine.presets import SWITCHED_CLASSES, USUAL_HOUSE_RULES
from fwsite.filters.profiles import profile_scores
from fwsite.filters.rules.forms import SwitchesForm
from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, db, utcnow, writing
from fwsite.models.notices import notify
from fwsite.models.site import site
from fwsite.web.access import go_to, me, member_or_404
from fwsite.web.fields import render_form

_SUGGESTED_THRESHOLD = 0.9


@blueprint.route("/house-rules", methods=["GET", "POST"])
def house_rules() -> ResponseReturnValue:
    now = site().house_rules or {}
    form = SwitchesForm(
        data={
            c: {"on": c in now, "level": now.get(c, _SUGGESTED_THRESHOLD)} for c in SWITCHED_CLASSES
        }
    )
    if form.validate_on_submit():
        return _set_house_rules({row.name: row.level.data for row in form if row.on.data})
    return render_form("admin/house_rules.html", switches=form)


@blueprint.post("/house-rules/usual")
def usual_house_rules() -> Response:
    return _set_house_rules(USUAL_HOUSE_RULES)


def _set_house_rules(thresholds: dict[str, float]) -> Response:
    with writing(SITE):
        site().house_rules = thresholds
        log_action(me().username, "set house rules", **thresholds)
    flash("House rules saved.")
    return go_to(".house_rules")


@blueprint.post("/house-rules/beliefs")
def switch_beliefs() -> Response:
    state = "on" if request.form.get("on") == "1" else "off"
    with writing(SITE):
        site().asks_beliefs = state == "on"
        log_action(me().username, f"switch religion and politics {state}")
    flash(f"Religion and politics in profiles are {state}.")
    return go_to(".house_rules")


@blueprint.post("/members/<name>/name/<any(approve, decline):step>")
def judge_name(name: str, step: str) -> Response:
    member = member_or_404(name)
    scores = profile_scores(member, {})
    with writing(member.id):
        db.session.refresh(member)
        # The page says which name it showed, as the member may have asked for another since.
        if member.wanted_name is None or member.wanted_name != request.form.get("wanted"):
            abort(409, "This request has changed. Look at it again.")
        if step == "approve":
            member.name, member.profile_scores = member.wanted_name, scores | {"name": {}}
        member.wanted_name = None
        log_action(me().username, f"{step} a name", member=member.username)
        notify(member.id, f"name-{step}d", me().id, utcnow())
    flash(f"Name {step}d.")
    return go_to(".members")
